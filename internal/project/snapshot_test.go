package project

import (
	"fmt"
	"os"
	"slices"
	"testing"

	"github.com/heitml-tools/heitml/internal/parallel"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/internal/testing/sitegen"
)

func fileOf(t *testing.T, snap *Snapshot, name string) *File {
	t.Helper()
	file, err := snap.File(name)
	must(t, err)
	return file
}

func TestSnapshotsAreImmutable(t *testing.T) {
	s := newSite(t, files{"a.hei": "one", "b.hei": "other"})
	a, b := s.path("a.hei"), s.path("b.hei")
	first := Open(s.dir)
	fileOf(t, first, a)
	other := fileOf(t, first, b)
	s.write(files{"a.hei": "twö"})
	changed := first.WithDiskChanges(a)
	opened := changed.WithBuffer(a, "twä")
	edited := opened.WithEdit(a, 4, 99, "!")
	for want, snap := range map[string]*Snapshot{"one": first, "twö": edited.WithoutBuffer(a), "twä": opened, "twä!": edited} {
		if file := fileOf(t, snap, a); file.Text() != want || file.Source.Text() != want {
			t.Errorf("the text is %q, want %q", file.Text(), want)
		}
		if fileOf(t, snap, b) != other {
			t.Errorf("with %q, an unchanged file was read again", want)
		}
	}
}

func TestSameTextKeepsItsSource(t *testing.T) {
	s := newSite(t, files{"a.hei": "gr\xfcn"})
	a, snap := s.path("a.hei"), Open(s.dir)
	src := fileOf(t, snap, a).Source
	opened := snap.WithBuffer(a, "grün")
	for what, next := range map[string]*Snapshot{"opening": opened, "closing": opened.WithoutBuffer(a), "touching": snap.WithDiskChanges(a)} {
		if fileOf(t, next, a).Source != src {
			t.Errorf("%s gives a new source", what)
		}
	}
	if enc := fileOf(t, opened.WithoutBuffer(a), a).Encoding; enc != source.Windows1252 {
		t.Errorf("after closing the encoding is %v", enc)
	}
}

func TestDiskChanges(t *testing.T) {
	s := newSite(t, files{"page.hei": "<include lib/deep/a.hei>"})
	page, snap := s.path("page.hei"), Open(s.dir)
	wantErrors := func(when string, want int) {
		if got := snap.Page(page).Errors(); len(got) != want {
			t.Errorf("%s the page has errors %v", when, got)
		}
	}
	wantErrors("at first", 1)
	s.write(files{"lib/deep/a.hei": ""})
	snap = snap.WithDiskChanges(s.path("lib/deep/a.hei"))
	wantErrors("with the include", 0)
	s.wantNames("files", snap.Files(), "lib/deep/a.hei", "page.hei")
	must(t, os.RemoveAll(s.path("lib")))
	snap = snap.WithDiskChanges(s.path("lib"))
	wantErrors("without its folder", 1)
}

func TestPages(t *testing.T) {
	s := newSite(t, files{
		"p.hei": "<include lib.hei><include head.html>", "q.hei": `<include name="lib.hei" />`,
		"lib.hei": "<includeonce deep.hei>", "deep.hei": "", "head.html": "<\n include menu.hei>", "menu.hei": "",
		"x.hei":  "// <include p.hei>\n/*\n<include q.hei> */<include>q.hei</include><include x.hei>",
		"c2.hei": "<include c3.hei>", "c3.hei": "<include c2.hei><include c1.hei>", "c1.hei": "",
	})
	snap := Open(s.dir)
	s.wantNames("pages", snap.Pages(), "c2.hei", "p.hei", "q.hei", "x.hei")
	s.wantNames("dynamic pages", snap.DynamicPages(), "x.hei")
	s.wantNames("includers", snap.Includers(s.path("deep.hei")), "lib.hei")
	s.wantNames("includes", snap.Includes(s.path("p.hei")), "deep.hei", "head.html", "lib.hei", "menu.hei")
	for name, want := range map[string][]string{
		"deep.hei": {"p.hei", "q.hei"}, "menu.hei": {"p.hei"}, "p.hei": {"p.hei"}, "c1.hei": {"c2.hei"}, "unknown.txt": {"unknown.txt"},
	} {
		s.wantNames("pages of "+name, snap.PagesOf(s.path(name)), want...)
	}
	tree, page := snap.TreeOf(s.path("deep.hei"))
	s.wantNames("tree and page", []string{tree.Name(), page.Name()}, "deep.hei", "p.hei")

	snap = snap.WithBuffer(s.path("q.hei"), "").WithBuffer("untitled:1", "<include deep.hei>")
	s.wantNames("with buffers", snap.PagesOf(s.path("deep.hei")), "p.hei", "untitled:1")
	snap = snap.WithEdit(s.path("q.hei"), 0, 0, "<include p.hei>")
	s.wantNames("after an edit", snap.PagesOf(s.path("deep.hei")), "q.hei", "untitled:1")
}

func TestDefiners(t *testing.T) {
	s := newSite(t, files{
		"a.hei": "<include z.hei><def Session></def>", "z.hei": "<defenv\n session><defbody></defenv>", "open.hei": "",
		"no.hei": "// <def session></def>\n<def c; inherit Object; def session; /def; /def>",
	})
	snap := Open(s.dir).WithBuffer(s.path("open.hei"), "")
	s.wantNames("definers", slices.Collect(snap.Definers("SESSION")), "z.hei", "<bundled>/ses.hei", "a.hei")
	snap = snap.WithEdit(s.path("open.hei"), 0, 0, "<def typed></def>")
	s.wantNames("after an edit", slices.Collect(snap.Definers("typed")), "open.hei")
}

func TestKeystrokeKeepsTheIndex(t *testing.T) {
	s := newSite(t, sitegen.Site(20))
	library := s.path(sitegen.Shared)
	snap := Open(s.dir).WithEdit(library, 0, 0, "")
	parallel.Each(4, func(int) { snap.Index() })
	if _, parsed := snap.pages.peek(s.path(sitegen.PagePath(0))); parsed || !snap.Indexed() {
		t.Errorf("parsed a page: %v; indexed: %v", parsed, snap.Indexed())
	}
	next := snap.WithEdit(library, 0, 0, "x\n")
	if next.graph() != snap.graph() || len(next.PagesOf(library)) != 20 {
		t.Errorf("the graph was rebuilt, or the library has pages %v", next.PagesOf(library))
	}
}

func BenchmarkIndex(b *testing.B) {
	dir := b.TempDir()
	must(b, sitegen.Write(dir, sitegen.LargePages))
	for b.Loop() {
		Open(dir).Index()
	}
}

func BenchmarkKeystroke(b *testing.B) {
	for _, pages := range []int{sitegen.LargePages / 10, sitegen.LargePages} {
		b.Run(fmt.Sprint(pages, "pages"), func(b *testing.B) {
			s := site{dir: b.TempDir()}
			must(b, sitegen.Write(s.dir, pages))
			library := s.path(sitegen.Shared)
			snap := Open(s.dir).WithEdit(library, 0, 0, "\n")
			snap.Index()
			for b.Loop() {
				snap = snap.WithEdit(library, 0, 1, "\n")
				snap.PagesOf(library)
			}
		})
	}
}
