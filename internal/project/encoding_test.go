package project

import (
	"os"
	"runtime"
	"strings"
	"testing"
)

const (
	latin2   = "<meta charset=iso-8859-2>"
	cyrillic = "<meta charset=windows-1251>"

	// One byte that reads as ³, ł and і in Windows-1252, ISO-8859-2 and Windows-1251.
	oldLetter = "\xb3"
)

func (s site) wantText(snap *Snapshot, rel, want string) {
	s.t.Helper()
	if got := fileOf(s.t, snap, s.path(rel)).Text(); !strings.HasSuffix(got, want) {
		s.t.Errorf("%s reads %q, want it to end in %q", rel, got, want)
	}
}

func TestEncodingOfAFile(t *testing.T) {
	for name, test := range map[string]struct {
		site        files
		want, doubt string
	}{
		"nothing declared":      {files{}, "³", ""},
		"UTF-8 first":           {files{"p.hei": latin2 + "ł", ConfigName: "encoding = 'koi8-r'"}, "ł", ""},
		"own before configured": {files{"p.hei": latin2 + oldLetter, ConfigName: "encoding = 'cp1251'"}, "ł", ""},
		"configured":            {files{"a.hei": latin2, ConfigName: "encoding = 'cp1251' # \xe4"}, "і", ""},
		"layout":                {files{"lib/a.hei": latin2, "b.hei": "<meta charset=latin2>" + oldLetter}, "ł", ""},
		"HTML layout":           {files{"head.html": latin2}, "ł", ""},
		"heitml before HTML":    {files{"a.hei": latin2, "manual.html": cyrillic}, "ł", ""},
		"other projects":        {files{"a.hei": latin2, "b/b.hei": cyrillic, "b/" + ConfigName: "", "old.hei": cyrillic, ConfigName: "ignore = ['old.hei']"}, "ł", ""},
		"several":               {files{"a.hei": latin2, "b.hei": cyrillic}, "³", "iso-8859-2 in a.hei, windows-1251 in b.hei; set `encoding`"},
		"left behind":           {files{"a.hei": "<meta charset=utf-8>"}, "³", "utf-8 in a.hei, which this file is not in"},
		"wrongly configured":    {files{ConfigName: "encoding = 'utf-8'"}, "³", "not in UTF-8"},
		"ISO-2022-JP":           {files{"p.hei": "\x1b$BF|\x1b(B", "a.hei": "<meta charset=iso-2022-jp>"}, "日", ""},
	} {
		t.Run(name, func(t *testing.T) {
			s := newSite(t, files{"p.hei": oldLetter})
			s.write(test.site)
			snap := Open(s.dir)
			must(t, snap.ConfigErr())
			s.wantText(snap, "p.hei", test.want)
			if got := snap.EncodingDoubt(s.path("p.hei")); (got == "") != (test.doubt == "") || !strings.Contains(got, test.doubt) {
				t.Errorf("the doubt is %q, want %q", got, test.doubt)
			}
		})
	}
}

func TestTextFollowsTheLayoutAndTheConfiguration(t *testing.T) {
	s := newSite(t, files{"p.hei": oldLetter, "head.hei": latin2})
	head := s.path("head.hei")
	first := Open(s.dir)
	s.wantText(first, "p.hei", "ł")

	opened := first.WithBuffer(head, latin2)
	if typed := opened.WithEdit(head, 0, 0, "x"); fileOf(t, typed, s.path("p.hei")) != fileOf(t, first, s.path("p.hei")) {
		t.Error("an edit beside the meta element made another version of the page")
	}
	s.wantText(opened.WithBuffer(head, cyrillic), "p.hei", "і")
	s.wantText(opened.WithBuffer(head, ""), "p.hei", "³")
	s.wantText(opened.WithBuffer(s.path(ConfigName), "encoding = 'windows-1251'"), "p.hei", "і")

	s.write(files{"head.hei": cyrillic})
	s.wantText(first.WithDiskChanges(head), "p.hei", "і")
	s.wantText(first, "p.hei", "ł")
}

func TestLiveSeesAnotherCharset(t *testing.T) {
	s := newSite(t, files{"p.hei": oldLetter, "head.hei": latin2})
	live := NewLive(s.dir)
	s.wantText(live.Look().At(s.path("p.hei")), "p.hei", "ł")
	s.write(files{"head.hei": cyrillic})
	s.wantText(live.Look().At(s.path("p.hei")), "p.hei", "і")
}

func TestUTF8NeedsNoOtherFile(t *testing.T) {
	s := newSite(t, files{"p.hei": "ł", "q.hei": "a", "head.hei": latin2})
	snap := Open(s.dir)
	s.wantText(snap, "p.hei", "ł")
	s.wantText(snap, "q.hei", "a")
	if snap.AsText("ł") != "ł" || snap.EncodingDoubt(s.path("p.hei")) != "" || snap.disk.known(s.path("head.hei")) != nil {
		t.Error("the layout was read")
	}
}

func TestEncodingForNewLetters(t *testing.T) {
	s := newSite(t, files{"ascii.hei": "a", "utf8.hei": "ł"})
	for _, test := range []struct{ head, file, want string }{
		{"", "ascii.hei", "utf-8"}, {latin2, "ascii.hei", "iso-8859-2"}, {latin2, "new.hei", "iso-8859-2"}, {latin2, "utf8.hei", "utf-8"},
	} {
		s.write(files{"head.hei": test.head})
		if enc, guessed := Open(s.dir).EncodingOf(s.path(test.file)); enc.Label() != test.want || guessed {
			t.Errorf("%+v: got %v, %v", test, enc, guessed)
		}
	}
}

func TestFileNamesInTheSitesEncoding(t *testing.T) {
	s := newSite(t, files{"p.hei": latin2})
	old := s.path(oldLetter + ".hei")
	if runtime.GOOS != "linux" || os.WriteFile(old, nil, 0o600) != nil {
		t.Skip("file names must be Unicode here")
	}
	snap := Open(s.dir)
	included, _ := snap.Resolve(s.path("p.hei"), "ł.hei")
	linked, _ := snap.FileOfURL(s.path("p.hei"), "ł.hei")
	if included != old || linked != old {
		t.Errorf("an include finds %q and a link %q", included, linked)
	}
}

func TestMistakesInTheEncodingKey(t *testing.T) {
	for value, want := range map[string]string{"'windows1251'": `did you mean "windows-1251"`, "'utf-16'": "byte-order mark", "1252": "string"} {
		err := Open(newSite(t, files{ConfigName: "encoding = " + value}).dir).ConfigErr()
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", value, err)
		}
	}
}
