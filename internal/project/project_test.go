package project

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/heitml-tools/heitml/internal/source"
)

// files maps slashed paths to texts. A text "-> TARGET" makes a symbolic link.
type files map[string]string

// A site is a folder of test files.
type site struct {
	t   *testing.T
	dir string
}

func newSite(t *testing.T, content files) site {
	s := site{t, source.Canonical(t.TempDir())}
	s.write(content)
	return s
}

func (s site) path(rel string) string { return filepath.Join(s.dir, filepath.FromSlash(rel)) }

func (s site) write(content files) {
	s.t.Helper()
	for rel, text := range content {
		must(s.t, os.MkdirAll(filepath.Dir(s.path(rel)), 0o750))
		if target, ok := strings.CutPrefix(text, "-> "); !ok {
			must(s.t, os.WriteFile(s.path(rel), []byte(text), 0o600))
		} else if err := os.Symlink(target, s.path(rel)); err != nil {
			s.t.Skip("no symbolic links here:", err)
		}
	}
}

func (s site) rel(name string) string { return filepath.ToSlash(source.Relative(s.dir, name)) }

func (s site) wantNames(what string, got []string, want ...string) {
	s.t.Helper()
	var rels []string
	for _, name := range got {
		rels = append(rels, s.rel(name))
	}
	if diff := cmp.Diff(want, rels, cmpopts.EquateEmpty()); diff != "" {
		s.t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func TestFindRoot(t *testing.T) {
	s := newSite(t, files{"a/heitml.toml": "", "a/x/p.hei": "", "b/x/y/p.hei": "", "c/x/p.hei": "", "d/x/p.hei": ""})
	t.Chdir(s.path("c"))
	workspaces := []string{s.path("b"), s.path("b/x"), s.path("a/x")}
	for path, want := range map[string]string{
		s.path("a/x/p.hei"): "a", s.path("b/x/y/p.hei"): "b/x", s.path("c/x/p.hei"): "c",
		s.path("d/x/p.hei"): "d/x", s.path("d"): "d", "untitled:1": "b",
	} {
		s.wantNames("root of "+path, []string{FindRoot(path, workspaces...)}, want)
	}
}

func TestFiles(t *testing.T) {
	s := newSite(t, files{
		"heitml.toml": `ignore = ["old", "/draft-*.hei"]`,
		"a.hei":       "", "B.HEI": "", "sub dir/é.HeItMl": "", "sub dir/draft-1.hei": "", "a.html": "", "a.hic": "",
		".hidden.hei": "", ".git/a.hei": "", "node_modules/a.hei": "", "sub dir/old/a.hei": "", "draft-1.hei": "",
		"other/heitml.toml": "", "other/a.hei": "",
		"twin.hei": "-> a.hei", "html.hei": "-> a.html", "up": "-> .", "up.hei": "-> .", ".git/config": "", "git.hei": "-> .git/config",
	})
	snap := Open(s.dir)
	for _, name := range []string{"new.hei", "a.hei", "old/new.hei", ".git/new.hei", "other/new.hei", "notes.txt"} {
		snap = snap.WithBuffer(s.path(name), "")
	}
	s.wantNames("files", snap.Files(), "B.HEI", "a.hei", "html.hei", "new.hei", "sub dir/draft-1.hei", "sub dir/é.HeItMl")
}

func TestSelect(t *testing.T) {
	s := newSite(t, files{
		"site/a.hei": "", "site/page.txt": "", "site/out.hei": "-> ../secret.hei", "secret.hei": "",
		"site/shop/heitml.toml": `ignore = ["skip.hei"]`, "site/shop/b.hei": "", "site/shop/skip.hei": "",
	})
	t.Chdir(s.path("site"))
	selections, errs := Select([]string{".", "a.hei", "page.txt", "shop/skip.hei", "absent.hei"})
	if len(selections) != 2 || len(errs) != 2 {
		t.Fatalf("got %v and %v", selections, errs)
	}
	s.wantNames("outer project", selections[0].Files, "site/a.hei", "site/page.txt")
	s.wantNames("nested project", selections[1].Files, "site/shop/b.hei")
	for i, want := range []string{"out.hei: symbolic link that leads out", "absent.hei: no such file"} {
		if !strings.HasPrefix(errs[i].Error(), want) {
			t.Errorf("error %q, want %q", errs[i], want)
		}
	}
}

func TestReadInside(t *testing.T) {
	s := newSite(t, files{"site/seed.sql": "disk", "site/out.sql": "-> ../secret", "secret": "secret"})
	snap := Open(s.path("site")).WithBuffer(s.path("site/seed.sql"), "buffer")
	if file, err := snap.ReadInside("seed.sql"); err != nil || file.Text() != "buffer" {
		t.Errorf("seed.sql: %v, %v", file, err)
	}
	for _, rel := range []string{"out.sql", "../secret", s.path("secret")} {
		if _, err := snap.ReadInside(rel); err == nil || err.Error() != rel+": lies outside the project" {
			t.Errorf("%s: %v", rel, err)
		}
	}
}

func TestBundledCopy(t *testing.T) {
	for _, variable := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(variable, t.TempDir())
	}
	const name = "<bundled>/ses.hei"
	path, err := BundledCopy(name)
	must(t, err)
	must(t, os.Chmod(path, 0o600))
	must(t, os.WriteFile(path, []byte("damaged"), 0o600))
	_, err = BundledCopy(name)
	must(t, err)

	if text, _, _ := source.ReadFile(path); text != bundledFiles()[name].Text() {
		t.Errorf("the copy holds %.20q", text)
	}
	if info, _ := os.Stat(path); info.Mode()&0o222 != 0 {
		t.Errorf("the copy has mode %v", info.Mode())
	}
	if got, ok := BundledName(path); !ok || got != name {
		t.Errorf("BundledName(%q) = %q, %v", path, got, ok)
	}
	if got, ok := BundledName(filepath.Join(t.TempDir(), "library-1", "ses.hei")); ok {
		t.Errorf("a user's file is taken for %q", got)
	}
}
