package lsp_test

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/internal/testing/lsptest"
)

// askAt opens a page of one line, in which "|" is the cursor, and asks there.
func askAt(c *lsptest.Client, method, marked string, result any, more ...any) {
	c.Open("page.hei", strings.Replace(marked, "|", "", 1))
	position := lsptest.Object{"line": 0, "character": strings.Index(marked, "|")}
	c.Call("textDocument/"+method, c.Document("page.hei", append(more, "position", position)...), result)
}

func TestCompletionKeepsWhatFollowsTheCursor(t *testing.T) {
	for _, test := range []struct{ marked, label, inserted, replaced string }{
		{"<def price></def><p><pri|Each pot</p>", "price", "pri", "pri"},
		{"<def price></def><pri|ze>", "price", "pri", "prize"},
		{"<let total = 1; ? to|other>", "total", "to", "toother"},
		{"<let total = 1; ? |other>", "total", "", ""},
		{"<whi|>", "while", "whi", "whi"},
	} {
		for _, supported := range []bool{false, true} {
			item := lsptest.Object{"completionItem": lsptest.Object{"insertReplaceSupport": supported}}
			c := lsptest.Start(t, nil, lsptest.Object{"textDocument": lsptest.Object{"completion": item}})
			var list struct {
				Items []struct {
					Label    string
					TextEdit struct{ Range, Insert, Replace *lsptest.Range }
				}
			}
			askAt(c, "completion", test.marked, &list)
			var got []string
			text := strings.Replace(test.marked, "|", "", 1)
			for _, item := range list.Items {
				for _, r := range []*lsptest.Range{item.TextEdit.Range, item.TextEdit.Insert, item.TextEdit.Replace} {
					if r != nil && item.Label == test.label {
						got = append(got, text[r.Start.Character:r.End.Character])
					}
				}
			}
			want := []string{test.inserted}
			if supported {
				want = append(want, test.replaced)
			}
			if !slices.Equal(got, want) {
				t.Errorf("%s: the ranges hold %q, want %q", test.marked, got, want)
			}
		}
	}
}

func TestNoActiveParameter(t *testing.T) {
	for _, supported := range []bool{false, true} {
		information := lsptest.Object{"signatureInformation": lsptest.Object{"noActiveParameterSupport": supported}}
		c := lsptest.Start(t, nil, lsptest.Object{"textDocument": lsptest.Object{"signatureHelp": information}})
		var help struct {
			Signatures      []struct{ Parameters []any }
			ActiveParameter json.RawMessage
		}
		echo := lsptest.Object{"triggerKind": 3, "isRetrigger": true, "activeSignatureHelp": lsptest.Object{"signatures": []any{}, "activeParameter": -1}}
		askAt(c, "signatureHelp", "<def box a></def><box 1 2|>", &help, "context", echo)
		active, parameters := string(help.ActiveParameter), len(help.Signatures[0].Parameters)
		if supported && (active != "null" || parameters != 1) || !supported && (active != "" || parameters != 0) {
			t.Errorf("with support %t, the active one of %d parameters is %q", supported, parameters, active)
		}
	}
}

func TestEditorWithItsOwnHTML(t *testing.T) {
	root := source.Canonical(t.TempDir())
	lsptest.WriteFiles(t, root, map[string]string{"other.hei": ""})
	c := lsptest.StartIn(t, root, lsptest.Object{"initializationOptions": lsptest.Object{"htmlCompletion": false}})
	for marked, want := range map[string][]string{
		"<div><if true></|": {"/if"},
		"<td |>":            nil,
		"<td align=|>":      nil,
		`<a href="|">`:      {"other.hei"},
	} {
		var list struct{ Items []struct{ Label string } }
		askAt(c, "completion", marked, &list)
		var got []string
		for _, item := range list.Items {
			got = append(got, item.Label)
		}
		if !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", marked, got, want)
		}
	}
}
