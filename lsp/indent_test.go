package lsp_test

import (
	"testing"

	"github.com/heitml-tools/heitml/internal/testing/lsptest"
)

func TestEnterIndentsAsTheFormatterWould(t *testing.T) {
	t.Parallel()
	c := start(t, nil)
	c.Open("page.hei", "")
	for _, test := range []struct{ before, indent, after string }{
		{envBox + "\n<box>\n", "  ", "\n</box>"},
		{"<ul>\n  <li>one\n", "    ", "\n</ul>"},
		{"<if true>\r\n  <p>one</p>\r\n", "", "</if>"},
		{"<div>\n\t<if true>\n", "\t  ", "\n</if></div>"},
		{"<div>\n<p>old style</p>\n", "", "\n</div>"},
		{"<def f a;\n  if a;\n", "    ", "\n  /if;\n/def>"},
		{"<pre>\n kept\n", " ", "\n</pre>"},
	} {
		text := lsptest.Text{Content: test.before + " " + test.after}
		c.Change("page.hei", nil, text.Content)
		var edits []lsptest.TextEdit
		c.Call("textDocument/onTypeFormatting", c.Document("page.hei", "position", text.Position(len(test.before)+1), "ch", "\n",
			"options", object{"tabSize": 8, "insertSpaces": true}), &edits)
		if got, err := text.Apply(edits); err != nil || got != test.before+test.indent+test.after {
			t.Errorf("after %q: got %q, %v", test.before, got, err)
		}
	}
}
