package project

import (
	"errors"
	"io/fs"
	"os"
	"strings"
	"testing"
)

// wantResolved checks names against the file each gives or, after "!", a part of its error.
func (s site) wantResolved(snap *Snapshot, from string, cases map[string]string) {
	s.t.Helper()
	for name, want := range cases {
		src, err := snap.Load(s.path(from), name)
		message, refused := strings.CutPrefix(want, "!")
		switch {
		case refused && (err == nil || !strings.Contains(err.Error(), message)):
			s.t.Errorf("%q gives error %v, want %q", name, err, message)
		case !refused && err != nil:
			s.t.Errorf("%q: %v", name, err)
		case !refused && s.rel(src.Name()) != want:
			s.t.Errorf("%q gives %s, want %s", name, s.rel(src.Name()), want)
		}
	}
}

func TestSearchOrder(t *testing.T) {
	s := newSite(t, files{
		"heitml.toml": `include = ["one", "TWO"]`,
		"sub/a.hei":   "", "one/a.hei": "", "one/b.hei": "", "two/b.hei": "", "two/c.hei": "", "c.hei": "", "d.hei": "",
		"sub/E.HEI": "", "e.hei": "", "Parts/Nav.HTM": "", "one/STDLAY.HEI": "", "cafe\u0301 noir.hei": "",
		"sub/d.hei/keep": "", "image.hei": "GIF\x00",
	})
	snap := Open(s.dir).WithBuffer(s.path("two/new/unsaved.hei"), "")
	s.wantResolved(snap, "sub/page.hei", map[string]string{
		"a.hei": "sub/a.hei", "./a.hei": "sub/a.hei", "b.hei": "one/b.hei", "c.hei": "two/c.hei", "d.hei": "d.hei",
		"e.hei": "e.hei", "A.hei": "sub/a.hei", `parts\nav.htm`: "Parts/Nav.HTM", "Café noir.hei": "cafe\u0301 noir.hei",
		"stdlay.hei": "one/STDLAY.HEI", "SES.hei": "<bundled>/ses.hei", "new/unsaved.hei": "two/new/unsaved.hei",
		"image.hei": "!image.hei: binary file",
		"sess.hei":  `!cannot find "sess.hei" in sub, one, two, the project root or the bundled library; did you mean "ses.hei"?`,
	})
	if _, err := snap.Resolve(s.path("a.hei"), "none.hei"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file gives %v", err)
	}
	for target, want := range map[string]string{
		s.path("one/b.hei"): "b.hei", s.path("two/b.hei"): "two/b.hei", s.path("c.hei"): "", "<bundled>/ses.hei": "ses.hei",
	} {
		if got, _ := snap.IncludeName(s.path("sub/page.hei"), target); got != want {
			t.Errorf("IncludeName(%s) = %q, want %q", target, got, want)
		}
	}
}

func TestAFileIsNotSuggestedToItself(t *testing.T) {
	s := newSite(t, files{"about.hei": ""})
	snap := Open(s.dir)
	for from, want := range map[string]bool{"about.hei": false, "index.hei": true} {
		_, err := snap.Resolve(s.path(from), "layout.hei")
		if !errors.Is(err, fs.ErrNotExist) || strings.Contains(err.Error(), `did you mean "about.hei"?`) != want {
			t.Errorf("from %s: %v", from, err)
		}
	}
}

func TestAmbiguousCase(t *testing.T) {
	s := newSite(t, files{"nav.hei": "", "NAV.hei": ""})
	if entries, _ := os.ReadDir(s.dir); len(entries) < 2 {
		t.Skip("this file system ignores letter case")
	}
	s.wantResolved(Open(s.dir), "page.hei", map[string]string{"NAV.hei": "NAV.hei", "Nav.hei": "!both NAV.hei and nav.hei match"})
}

func TestSecureRules(t *testing.T) {
	s := newSite(t, files{
		"site/a.hei": "", "site/a.inc": "", "site/.env": "", "site/real/b.hei": "",
		"site/link.hei": "-> a.hei", "site/linked": "-> real", "site/env.hei": "-> .env", "site/loop.hei": "-> loop.hei",
		"site/out.hei": "-> ../private/p.hei", "site/out": "-> ../private", "private/p.hei": "",
		"common/s.hei": "", "common/s.xml": "", "common/p.hei": "-> ../private/p.hei", "common/xml.hei": "-> s.xml",
	})
	open := func(config string) *Snapshot {
		return Open(s.path("site")).WithBuffer(s.path("site/heitml.toml"), "include = ['../common']\n"+config)
	}
	const from, outside = "site/real/page.hei", "!outside the project and its include folders"
	s.wantResolved(open(""), from, map[string]string{
		"": "!empty", "/a.hei": "!must be relative", `c:\a.hei`: "!must be relative", "a.inc": "!must end in",
		"../a.hei": `!".."`, `x\..\b.hei`: `!".."`, "link.hei": "!symbolic link", "linked/b.hei": "!symbolic link",
		"s.hei": "common/s.hei", "s.xml": "!only .hei and .heitml",
	})
	relaxed := map[string]string{
		"../a.hei": "site/a.hei", "link.hei": "site/a.hei", "linked/b.hei": "site/real/b.hei", "loop.hei": "!in a circle",
		"out.hei": outside, "out/p.hei": outside, "../../private/p.hei": outside, "p.hei": outside,
		"env.hei": "!a link to .env", "xml.hei": "!only .hei and .heitml",
	}
	s.wantResolved(open("include-all = true"), from, relaxed)
	s.wantResolved(open("secure = false"), from, relaxed)
	s.wantResolved(open("secure = false"), from, map[string]string{
		"a.inc": "site/a.inc", ".env": "!hidden", s.path("site/a.hei"): "site/a.hei", s.path("private/p.hei"): "!cannot find",
	})
}
