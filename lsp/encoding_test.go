package lsp_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/testing/lsptest"
)

func TestAMisreadFileIsNotEdited(t *testing.T) {
	t.Parallel()
	c := start(t, files{"lib.hei": envBox, "page.hei": usesBox + "gr\xfcn<let  a=1>"})
	c.Open("page.hei", usesBox+"gr\ufffdn<let  a=1>")
	err := c.Try("textDocument/rename", c.Document("lib.hei", "position", position(0, 9), "newName", "panel"), nil)
	if err == nil || !strings.Contains(err.Error(), "page.hei is stored as Windows-1252") {
		t.Errorf("got %v", err)
	}
	var edits []lsptest.TextEdit
	if c.Call("textDocument/formatting", c.Document("page.hei", "options", object{"tabSize": 2, "insertSpaces": true}), &edits); edits != nil {
		t.Errorf("formatted: %v", edits)
	}
}

func TestEncodingsForTheEditor(t *testing.T) {
	t.Parallel()
	for _, test := range []struct {
		name string
		site files
		want string // of page.hei
	}{
		{"nothing tells", files{"page.hei": "plain"}, `{}`},
		{"the layout tells", files{"page.hei": "plain", "l.hei": `<meta charset="koi8-r">`}, `{"file":"koi8-r","site":"koi8-r"}`},
		{"the neighbours tell", files{"page.hei": "plain", "l.hei": "gr\xfcn"}, `{"file":"windows-1252","site":"windows-1252","guessed":true}`},
		{"UTF-8 stays", files{"page.hei": "grün", "l.hei": `<meta charset="latin1">`}, `{"file":"utf-8","site":"windows-1252"}`},
		{"one old file", files{"page.hei": "plain", "l.hei": "gr\xfcn", "m.hei": "grün"}, `{}`},
	} {
		c := start(t, test.site)
		var got []json.RawMessage
		c.Call("heitml/encodings", object{"textDocuments": []object{{"uri": c.URI("page.hei")}}}, &got)
		if string(got[0]) != test.want {
			t.Errorf("%s: got %s", test.name, got[0])
		}
	}
}
