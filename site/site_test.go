package site_test

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/site"
)

// A fixture is a site in a folder of its own.
type fixture struct {
	*site.Site
	t   testing.TB
	dir string

	// modified, if not zero, dates the next file, which is otherwise too young to be trusted.
	modified time.Time
}

// open takes names and texts in turn.
func open(t testing.TB, modified time.Time, files ...string) *fixture {
	f := &fixture{t: t, dir: t.TempDir(), modified: modified}
	for i := 0; i < len(files); i += 2 {
		f.write(files[i], files[i+1])
	}
	var err error
	f.Site, err = site.Open(f.dir, site.Options{})
	f.must(err)
	t.Cleanup(f.Close)
	return f
}

var longAgo = time.Date(1999, 5, 1, 0, 0, 0, 0, time.UTC)

func (f *fixture) must(err error) {
	f.t.Helper()
	if err != nil {
		f.t.Fatal(err)
	}
}

func (f *fixture) write(name, text string) {
	path := filepath.Join(f.dir, name)
	f.must(os.MkdirAll(filepath.Dir(path), 0o750))
	f.must(os.WriteFile(path, []byte(text), 0o600))
	if !f.modified.IsZero() {
		f.modified = f.modified.Add(time.Second)
		f.must(os.Chtimes(path, f.modified, f.modified))
	}
}

func (f *fixture) get(url string) (string, error) {
	var out strings.Builder
	_, err := f.Run(&out, httptest.NewRequest(http.MethodGet, url, nil))
	return out.String(), err
}

func (f *fixture) expect(url, want string) {
	f.t.Helper()
	if got, err := f.get(url); got != want || err != nil {
		f.t.Errorf("%s gives %q, %v; want %q", url, got, err, want)
	}
}

func (f *fixture) expectError(url, part string) {
	f.t.Helper()
	if _, err := f.get(url); err == nil || !strings.Contains(err.Error(), part) {
		f.t.Errorf("%s gives the error %v; want one with %q", url, err, part)
	}
}

func TestRunSeesChanges(t *testing.T) {
	for _, include := range []string{"<include part.hei>", "<include>part.hei</include>"} {
		for _, modified := range []time.Time{{}, longAgo} {
			f := open(t, modified, "sub/p.hei", include, "part.hei", "<include deep.hei>", "deep.hei", "1", "lib/part.hei", "lib", "old/part.hei", "old")
			const url = "/sub/p.hei"
			f.expect(url, "1")
			f.write("deep.hei", "2")
			f.expect(url, "2")
			f.must(os.Remove(filepath.Join(f.dir, "deep.hei")))
			f.expectError(url, `cannot find "deep.hei"`)
			for _, step := range [][3]string{
				{"DEEP.HEI", "3", "3"},
				{"DEEP.HEI", "4", "4"},
				{".heitml", "include = old", "old"},
				{"heitml.toml", `include = ["lib"]`, "lib"},
				{"sub/part.hei", "near", "near"},
				{"sub/p.hei", "alone", "alone"},
			} {
				f.write(step[0], step[1])
				f.expect(url, step[2])
			}
			f.write("heitml.toml", "inclde = []")
			f.expectError(url, "heitml.toml:1:1")
			f.write("heitml.toml", "")
			f.must(os.Remove(filepath.Join(f.dir, "sub", "p.hei")))
			f.expectError(url, "no such page")
		}
	}
}

func TestDataLastUntilTheSeedChanges(t *testing.T) {
	f := open(t, longAgo, "heitml.toml", "[databases.d]\nseeds = [\"s.sql\"]", "s.sql", "create table t as select 1 n;",
		"p.hei", "<dbupdate>update t set n = n + 1</dbupdate><dbquery r>select n from t<dbrow><? r.n></dbquery>")
	f.expect("/p.hei", "2")
	f.expect("/p.hei", "3")
	f.write("s.sql", "create table t as select 7 n;")
	f.expect("/p.hei", "8")
}

func TestWhichPageAURLNames(t *testing.T) {
	f := open(t, longAgo, "index.hei", "top", "Shop/index.heitml", "shop", "Shop/Caf.hei", "caf\xe9", ".old/p.hei", "", "notes.txt", "", "empty/a.txt", "")
	f.expect("/", "top")
	f.expect("/Shop/", "shop")
	f.expect("/shop/caf.hei", "café")
	outside := open(t, longAgo, "p.hei", "")
	_ = os.Symlink(filepath.Join(outside.dir, "p.hei"), filepath.Join(f.dir, "out.hei"))
	_ = os.Symlink("notes.txt", filepath.Join(f.dir, "notes.hei"))
	for _, url := range []string{"/none.hei", "/.old/p.hei", "/notes.txt", "/empty/", "/out.hei", "/notes.hei", "/../" + filepath.Base(outside.dir) + "/p.hei"} {
		if _, err := f.get(url); !errors.Is(err, site.ErrNoPage) {
			t.Errorf("%s gives %v", url, err)
		}
	}
}

func TestFormsAndFailures(t *testing.T) {
	f := open(t, longAgo, "p.hei", "<? ff.a><? ff.b>\n<? 1/0>")
	post := func(contentType, body string) (string, error) {
		r := httptest.NewRequest(http.MethodPost, "/p.hei?a=1", strings.NewReader(body))
		r.Header.Set("Content-Type", contentType)
		var out strings.Builder
		_, err := f.Run(&out, r)
		return out.String(), err
	}
	out, err := post("application/x-www-form-urlencoded", "b=2")
	if failure, ok := errors.AsType[*interp.Error](err); !ok || failure.Line != 2 || out != "12\n" {
		t.Errorf("got %q, %v", out, err)
	}
	if out, err := post("multipart/form-data; boundary=x", "--x\r\nbroken"); !errors.Is(err, site.ErrBadRequest) || out != "" {
		t.Errorf("a broken form gives %q, %v", out, err)
	}
}

func TestEffectsAreOnlyRecorded(t *testing.T) {
	f := open(t, longAgo, "p.hei", `<writefile "a.txt">a</writefile><shell>echo b > b.txt</shell>`)
	result, err := f.Render(t.Context(), io.Discard, site.Job{File: "p.hei"})
	f.must(err)
	entries, _ := os.ReadDir(f.dir)
	if len(result.Effects) != 2 || result.Effects[0].Done || result.Effects[1].Done || len(entries) != 1 {
		t.Errorf("the effects are %+v, and the folder has %v", result.Effects, entries)
	}
}

func TestOpen(t *testing.T) {
	f := open(t, longAgo, "heitml.toml", "", "sub/p.hei", "")
	inner, err := site.Open(filepath.Join(f.dir, "sub"), site.Options{})
	f.must(err)
	if inner.Root() != f.Root() {
		t.Errorf("the root is %s, not %s", inner.Root(), f.Root())
	}
	f.write("heitml.toml", "inclde = []")
	for name, want := range map[string]string{"none": "none: ", "sub/p.hei": "is a file", "sub": "heitml.toml:1:1: "} {
		if _, err := site.Open(filepath.Join(f.dir, name), site.Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("opening %s gives %v", name, err)
		}
	}
}

func TestCheckAndFix(t *testing.T) {
	f := open(t, longAgo, "a.hei", "<? typo>")
	findings, err := f.Check(t.Context(), "a.hei", "none.hei")
	if len(findings) != 1 || findings[0].Rule != "undeclared-variable" || !errors.Is(err, os.ErrNotExist) {
		t.Errorf("got %v, %v", findings, err)
	}
	f.write("a.hei", "")
	f.write("b.hei", "<let n=1><if n > 5>caf\xe9</if>")
	findings, err = f.Check(t.Context())
	if len(findings) != 1 || findings[0].Rule != "greater-than" || err != nil {
		t.Errorf("after the edits: %v, %v", findings, err)
	}
	written, err := f.Fix(t.Context())
	findings, _ = f.Check(t.Context())
	if len(written) != 1 || len(findings) != 0 || err != nil {
		t.Errorf("Fix wrote %v, left %v and gives %v", written, findings, err)
	}
}

func TestConcurrentRunsBesideEdits(t *testing.T) {
	f := open(t, longAgo, "p.hei", "<include>defs.hei</include><include>use.hei</include>", "defs.hei", "<def twice s><? s+s></def>", "use.hei", "<twice ff.k>")
	var runs sync.WaitGroup
	for i := range 4 {
		runs.Go(func() {
			for range 30 {
				f.expect(fmt.Sprint("/p.hei?k=", i), fmt.Sprintf("%d%[1]d", i))
			}
		})
	}
	for i := range 10 {
		f.write("other.hei", fmt.Sprint(i))
		f.expect("/other.hei", fmt.Sprint(i))
		_, err := f.Check(t.Context())
		f.must(err)
	}
	runs.Wait()
}

// BenchmarkRequest runs the nursery's index in a new site and in one that has run it before.
func BenchmarkRequest(b *testing.B) {
	request := httptest.NewRequest(http.MethodGet, "/index.hei", nil)
	for _, name := range []string{"first", "again"} {
		b.Run(name, func(b *testing.B) {
			var s *site.Site
			var err error
			b.ReportAllocs()
			for b.Loop() {
				if s == nil || name == "first" {
					if s, err = site.Open("../examples/nursery", site.Options{}); err != nil {
						b.Fatal(err)
					}
				}
				if _, err := s.Run(io.Discard, request); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
