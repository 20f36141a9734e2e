package lsp_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/internal/testing/lsptest"
)

func TestRenameAndMoveSeeTheDiskAsItIs(t *testing.T) {
	t.Parallel()
	site := files{"lib.hei": "<def logo>*</def>", "a.hei": "<include lib.hei><logo>"}
	c := start(t, site)
	c.Open("lib.hei", site["lib.hei"])
	root, _ := source.PathOf(c.URI(""))
	for _, name := range []string{"b.hei", "c.hei", "sub/d.hei"} {
		site["a.hei"] = "moved on " + site["a.hei"]
		site[name] = "<include lib.hei><logo>"
		lsptest.WriteFiles(t, root, files{"a.hei": site["a.hei"], name: site[name]})
		var renamed, moved lsptest.WorkspaceEdit
		c.Call("textDocument/rename", c.Document("lib.hei", "position", position(0, 6), "newName", "mark"), &renamed)
		want := files{}
		for name, text := range site {
			want[name] = strings.ReplaceAll(text, "logo", "mark")
		}
		if got := edited(t, c, site, renamed); !maps.Equal(got, want) {
			t.Errorf("renamed: got %q, want %q", got, want)
		}

		site["a.hei"] = "\n" + site["a.hei"]
		lsptest.WriteFiles(t, root, files{"a.hei": site["a.hei"]})
		c.Call("workspace/willRenameFiles", object{"files": []object{{"oldUri": c.URI("lib.hei"), "newUri": c.URI("parts.hei")}}}, &moved)
		if got := edited(t, c, site, moved)["a.hei"]; got != strings.ReplaceAll(site["a.hei"], "lib", "parts") {
			t.Errorf("moved: got %q", got)
		}
	}
}

func TestEditsKeepToTheLettersOfAnEncoding(t *testing.T) {
	t.Parallel()
	c := start(t, files{"lib.hei": "<def logo>*</def>", "old.hei": "<include lib.hei>gr\xfcn<logo>"})
	c.Open("lib.hei", "<def logo>*</def>")
	renameTo := func(name string) error {
		return c.Try("textDocument/rename", c.Document("lib.hei", "position", position(0, 6), "newName", name), nil)
	}
	must(t, renameTo("größe"))
	if err := renameTo("godło"); err == nil || !strings.Contains(err.Error(), "old.hei is stored as") {
		t.Errorf("got %v", err)
	}
	var edit lsptest.WorkspaceEdit
	c.Call("workspace/willRenameFiles", object{"files": []object{{"oldUri": c.URI("lib.hei"), "newUri": c.URI("godło.hei")}}}, &edit)
	if len(edit.DocumentChanges) > 0 {
		t.Errorf("got %v", edit)
	}
	c.Await("window/showMessage", "old.hei is stored as")
}
