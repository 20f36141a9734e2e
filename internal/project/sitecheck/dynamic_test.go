package sitecheck

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// siteOfParts has a page in shop, and fragments that all read a variable of its.
func siteOfParts(t *testing.T, config string) *project.Snapshot {
	t.Helper()
	root := source.Canonical(t.TempDir())
	files := map[string]string{"heitml.toml": "include = [\"lib\"]\n" + config}
	for name := range strings.FieldsSeq(`shop/tab_a.hei shop/Tab_B.hei shop/tab_c.html shop/de/menu.hei shop/menu.hei
		lib/tab_l.hei tab_r.hei tab_a.hei blog/tab_x.hei blog/menu.hei`) {
		files[name] = "<? lent>"
	}
	for name, text := range files {
		path := filepath.Join(root, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return project.Open(root)
}

func TestFilesOfADynamicInclude(t *testing.T) {
	const tabs = "lib/tab_l.hei shop/Tab_B.hei shop/tab_a.hei tab_r.hei"
	strict, open := siteOfParts(t, ""), siteOfParts(t, "include-all = true")
	for _, c := range []struct {
		site          *project.Snapshot
		content, want string
	}{
		{strict, `tab_<? ff.k>.hei`, tabs},
		{strict, `./tab_<? ff.k>.hei`, tabs},
		{strict, "\n .\\TAB_<? ff.k>.Hei\n", tabs},
		{strict, `<let k = trim(ff.k)> <? "tab_"><? k>.hei`, tabs},
		{strict, `t<? ff.j>_<? ff.k>.hei`, tabs},
		{strict, `tab_<? ff.k>.html`, "shop/tab_c.html"},
		{strict, `t<? ff.j>_l<? ff.k>`, "lib/tab_l.hei"},
		{strict, `blog\<? ff.k>`, "blog/menu.hei blog/tab_x.hei"},
		{strict, `<? ff.k>/menu.hei`, "blog/menu.hei shop/de/menu.hei shop/menu.hei"},
		{strict, `shop/<? ff.k>/menu.hei`, "shop/de/menu.hei shop/menu.hei"},
		{strict, `tab_b.hei`, "shop/Tab_B.hei"},
		{strict, `tab_<if isdecl(ff.k)>a<elsif ff.j>l<else>r</if>.hei`, "lib/tab_l.hei shop/tab_a.hei tab_r.hei"},
		{strict, `<if ff.k>de/</if>menu.hei`, "shop/de/menu.hei shop/menu.hei"},
		{strict, "<if ff.k>\n menu.hei\n<else>\n blog/t<? ff.j>\n</if>", "blog/tab_x.hei shop/menu.hei"},
		{strict, `tab_<let pick()>.hei`, tabs},
		{strict, "tab_" + strings.Repeat("<if ff.k>q</if>", 40) + ".hei", tabs},
		{open, `../tab_<? ff.k>.hei`, "tab_a.hei tab_r.hei"},
		{open, `..\blog\.\tab_<? ff.k>.hei`, "blog/tab_x.hei"},
		{open, `<? ff.k>/../tab_x.hei`, "blog/tab_x.hei"},
	} {
		page := filepath.Join(c.site.Root(), "shop", "start.hei")
		snap := c.site.WithBuffer(page, "<include>"+c.content+"</include>")
		include := link.NewDynamicInclude(snap.Page(page).Root().Child(syntax.IncludeBlock), snap)
		var got []string
		for _, file := range include.Files(snap.Includable(page)) {
			rel, _ := snap.Rel(file)
			got = append(got, rel)
		}
		if strings.Join(got, " ") != c.want {
			t.Errorf("%q names %q, want %q", c.content, got, c.want)
		}
	}
}

func TestOnlyFilesThatADynamicIncludeCanNameAreExcused(t *testing.T) {
	site := siteOfParts(t, "")
	snap := site.WithBuffer(filepath.Join(site.Root(), "shop", "start.hei"), `<let lent = 1><include>./tab_<? lent>.hei</include>`)
	findings, err := Check(t.Context(), snap, snap.Files())
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, f := range findings {
		if f.Rule == "undeclared-variable" {
			rel, _ := snap.Rel(f.Source.Name())
			got = append(got, rel)
		}
	}
	const want = "blog/menu.hei blog/tab_x.hei shop/de/menu.hei shop/menu.hei tab_a.hei"
	if strings.Join(got, " ") != want {
		t.Errorf("reported in %q, want %q", got, want)
	}
}
