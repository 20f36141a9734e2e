package lsp_test

import (
	"os"
	"testing"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/internal/testing/lsptest"
)

// The library assigns "tała" in ISO-8859-2, which in Windows-1251 is another name.
func TestClosedFilesFollowTheSitesCharset(t *testing.T) {
	t.Parallel()
	const latin2, cyrillic = "<meta charset=iso-8859-2>", "<meta charset=windows-1251>"
	c := start(t, files{"head.hei": latin2, "lib.hei": "<let ta\xb3a = 1>"})
	c.Open("page.hei", "<include lib.hei><? tała>")
	c.AwaitRules("page.hei")

	c.Open("head.hei", latin2)
	c.Change("head.hei", nil, cyrillic)
	c.AwaitRules("page.hei", "undeclared-variable")

	c.Forget()
	config, _ := source.PathOf(c.URI("heitml.toml"))
	must(t, os.WriteFile(config, []byte(`encoding = "latin2"`), 0o600))
	c.Notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": c.URI("heitml.toml"), "type": 1}}})
	c.AwaitRules("page.hei")
}

func TestAGuessedEncodingIsReported(t *testing.T) {
	t.Parallel()
	c := start(t, files{"a.hei": "<meta charset=koi8-r>", "b.hei": "<meta charset=big5>", "page.hei": "gr\xfcn"})
	c.Open("page.hei", "grün")
	c.AwaitRules("page.hei", "encoding")
}

func TestFormattingFollowsTheStyleSheetOnDisk(t *testing.T) {
	t.Parallel()
	c := start(t, files{"head.hei": "<link rel=stylesheet href=s.css>", "s.css": "kbd { white-space: pre }"})
	c.Open("part.hei", "<kbd>\nx</kbd>")
	countEdits := func() int {
		var edits []lsptest.Object
		c.Call("textDocument/formatting", c.Document("part.hei", "options", object{"tabSize": 2, "insertSpaces": true}), &edits)
		return len(edits)
	}
	if countEdits() != 0 {
		t.Error("styled text is indented")
	}
	sheet, _ := source.PathOf(c.URI("s.css"))
	must(t, os.WriteFile(sheet, nil, 0o600))
	if countEdits() != 1 {
		t.Error("text that is not styled any more stays")
	}
}
