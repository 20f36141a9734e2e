package library_test

import (
	"html"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project/library"
	"github.com/heitml-tools/heitml/internal/testing/hosttest"
)

var (
	failure  = regexp.MustCompile(`FAIL .*`)
	nextLink = regexp.MustCompile(`FOLLOW(?:" href=| )(\S+)`)
)

// TestPages runs each testdata/*_test.hei, and follows its links until it is done. See testdata/expect.hei.
func TestPages(t *testing.T) {
	pages, _ := filepath.Glob("testdata/*_test.hei")
	root, err := filepath.Abs("testdata")
	hosttest.Check(t, err)
	for _, page := range pages {
		t.Run(filepath.Base(page), func(t *testing.T) {
			s := hosttest.Open(t, host.Options{}, root)
			link := filepath.Base(page)
			for range 30 {
				output := s.Get(link).Succeeds().Output
				for _, line := range failure.FindAllString(output, -1) {
					t.Errorf("%s: %s", link, line)
				}
				next := nextLink.FindStringSubmatch(output)
				if next == nil {
					if !strings.Contains(output, "DONE") {
						t.Errorf("%s neither ends the test nor leads on:\n%s", link, output)
					}
					return
				}
				link = strings.TrimPrefix(html.UnescapeString(next[1]), "/")
			}
			t.Error("the links never end")
		})
	}
}

func TestEachLibraryHasTestsAndComments(t *testing.T) {
	uncommented := regexp.MustCompile(`(?m)^[^/].*\n\n? *def(env|class)? [A-Za-z].*`)
	names, _ := fs.Glob(library.FS, "*.hei")
	for _, name := range names {
		text, _ := fs.ReadFile(library.FS, name)
		for _, found := range uncommented.FindAllString(regexp.MustCompile(`(?m)^ +//`).ReplaceAllString(string(text), "//"), -1) {
			if !strings.HasPrefix(strings.TrimSpace(found), "//") {
				t.Errorf("%s: no comment for hover at %q", name, found)
			}
		}
		if _, err := os.Stat("testdata/" + strings.TrimSuffix(name, ".hei") + "_test.hei"); err != nil && name != "counters.hei" {
			t.Errorf("%s has no tests: %v", name, err)
		}
	}
}

func TestBasicKeepsLinksInTheSession(t *testing.T) {
	s := hosttest.New(t, host.Options{}, nil)
	const query, hidden = "_session=ID&amp;_step=2", `<input type="hidden" name="_session" value="ID"><input type="hidden" name="_step" value="2">`
	for text, want := range map[string]string{
		`<A HREF=b.hei>unclosed <a href="<? "c" + ".HEI">?k=1#top">`: `<A HREF=b.hei?` + query + `>unclosed <a href="c.HEI?k=1&amp;` + query + `#top">`,
		`<base target=main><area href='../'><a href=x/ target="">`:   `<base target=main><area href='../?` + query + `&amp;_window=main'><a href=x/?` + query + ` target="">`,
		`<frame src="m.hei" name=menu>`:                              `<frame src="m.hei?` + query + `&amp;_window=menu" name=menu>`,
		`<form><a href=?p=2></form>`:                                 `<form>` + hidden + `<a href=?p=2&amp;` + query + `></form>`,
		`<form action=b.hei><sessionHidden></form><sa "b.hei"/>`:     `<form action=b.hei>` + hidden + `</form><a href="b.hei?` + query + `"></a>`,

		`<a href="http://example.org/a.hei"><a href="/\example.org/"><a href="&#47;/example.org/"><form action=//example.org></form>`: "",
		`<a href="#top"><a name=x><a href=mailto:x><a href=p.gif><!-- <a href=b.hei> --><script>"<a href=b.hei>"</script>`:            "",
		`<base href="http://example.org/"><a href=b.hei>`:                                                                             "",
	} {
		if want == "" {
			want = text
		}
		output := s.Page(`<include basic.hei><session mode="create">` + text).Succeeds().Output
		if got := regexp.MustCompile(`[A-Z2-7]{26}`).ReplaceAllString(output, "ID"); got != want {
			t.Errorf("%s prints\n%s, want\n%s", text, got, want)
		}
	}
	s.Page(`<include basic.hei><a href=b.hei>`).Prints(`<a href=b.hei>`)
	if got := s.Page(`<include basic.hei>so far<? 1/0>`).Fails("zero").Output; got != "so far" {
		t.Errorf("a failing page prints %q", got)
	}
}

func TestOwnCopiesWorkBesideBundledOnes(t *testing.T) {
	s := hosttest.New(t, host.Options{}, hosttest.Files{
		"ses.hei": `<defenv session mode=""><defbody></defenv><def sessionUrl>card=7</def><defenv sa href>mine</defenv>`,
	})
	s.Page(`<include ses.hei><include std.hei><include basic.hei><session><sa "x"/><a href=b.hei></session>`).Prints("mine<a href=b.hei?card=7>")
	s.Page(`<include ses.hei><include dbs.hei><let ff._dbs1 = "1"><dbsQuery r>select 1 from json_each('[1,2,3,4,5,6,7,8,9,10,11]')</dbsQuery><dbsControlLine r>`).
		Shows("_dbs1=2&amp;card=7")

	s = hosttest.New(t, host.Options{}, hosttest.Files{"std.hei": `<def stdloc name>[<? name>]</def>`})
	s.Page(`<include ses.hei><session mode="create"><sa "x"/>`).Shows("_session=")
	s.Page(`<include std.hei><include stdlay.hei><stdpage/>`).Shows("[head]", "[bgbody][endbody]", "[onload]")
}

func TestVendorLibraryIsNamed(t *testing.T) {
	hosttest.New(t, host.Options{}, nil).Page("<include lib/DBA.hei>").Fails("vendor library", "folder lib", "heitml.toml")
}
