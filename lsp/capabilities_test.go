package lsp_test

import (
	"encoding/json"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/testing/lsptest"
	"github.com/heitml-tools/heitml/lsp"
)

func TestEveryCapabilityIsServed(t *testing.T) {
	t.Parallel()
	methods := map[string][]string{
		"positionEncoding": nil, "textDocumentSync": nil,
		"workspace":                        {"workspace/willRenameFiles"},
		"workspaceSymbolProvider":          {"workspace/symbol"},
		"executeCommandProvider":           {"workspace/executeCommand"},
		"documentFormattingProvider":       {"textDocument/formatting"},
		"documentRangeFormattingProvider":  {"textDocument/rangeFormatting"},
		"documentOnTypeFormattingProvider": {"textDocument/onTypeFormatting"},
		"renameProvider":                   {"textDocument/rename", "textDocument/prepareRename"},
		"semanticTokensProvider":           {"textDocument/semanticTokens/full", "textDocument/semanticTokens/range"},
		"callHierarchyProvider":            {"textDocument/prepareCallHierarchy", "callHierarchy/incomingCalls", "callHierarchy/outgoingCalls"},
		"typeHierarchyProvider":            {"textDocument/prepareTypeHierarchy", "typeHierarchy/supertypes", "typeHierarchy/subtypes"},
	}
	for capability := range start(t, nil).Capabilities {
		needed, ok := methods[capability]
		if !ok {
			needed = []string{"textDocument/" + strings.TrimSuffix(capability, "Provider")}
		}
		for _, method := range needed {
			if !lsp.Serves(method) {
				t.Errorf("%s is declared, but %s is not served", capability, method)
			}
		}
	}
}

const capabilityPage = `<include lib.hei>
<box "a">
<? len("x") + missing>
</box>
<bo`

const capabilityLibrary = `// A **framed** text.
<defenv box title><let unused = title><defbody></defenv>`

// TestRepliesSuitTheClient compares a client that declares nothing with a modern one.
func TestRepliesSuitTheClient(t *testing.T) {
	t.Parallel()
	site := files{"lib.hei": capabilityLibrary}
	bare, modern := lsptest.Start(t, site, object{}), start(t, site)
	bare.Open("page.hei", capabilityPage)
	modern.Open("page.hei", capabilityPage)
	whole := []any{"range", between(0, 0, 4, 0), "context", object{"diagnostics": []object{}}}
	for _, test := range []struct {
		method, file         string
		params               []any
		onlyBare, onlyModern string
	}{
		{"hover", "page.hei", []any{"position", position(1, 2)}, `A framed text`, "```"},
		{"definition", "page.hei", []any{"position", position(1, 2)}, `"uri"`, `"targetUri"`},
		{"completion", "page.hei", []any{"position", position(4, 3)}, `"documentation":"`, `"insertTextFormat":2`},
		{"signatureHelp", "page.hei", []any{"position", position(1, 5)}, `"label":"title"`, `"label":[`},
		{"rename", "page.hei", []any{"position", position(1, 2), "newName", "crate"}, `"changes"`, `"version":1`},
		{"documentSymbol", "lib.hei", nil, `"location"`, `"selectionRange"`},
		{"codeAction", "page.hei", whole, "", `"documentChanges"`},
		{"diagnostic", "lib.hei", nil, "", `"tags":[1]`},
	} {
		var old, current json.RawMessage
		bare.Call("textDocument/"+test.method, bare.Document(test.file, test.params...), &old)
		modern.Call("textDocument/"+test.method, modern.Document(test.file, test.params...), &current)
		if !strings.Contains(string(old), test.onlyBare) || strings.Contains(string(old), test.onlyModern) {
			t.Errorf("%s for a bare client: %.600s", test.method, old)
		}
		if !strings.Contains(string(current), test.onlyModern) {
			t.Errorf("%s for a modern client: %.600s", test.method, current)
		}
	}
}

func TestCodeActionsAsCommands(t *testing.T) {
	t.Parallel()
	c := lsptest.Start(t, nil, object{"workspace": object{"applyEdit": true}})
	c.Open("page.hei", "<let count = 1><? cuont>")
	var commands []object
	c.Call("textDocument/codeAction", c.Document("page.hei", "range", between(0, 19, 0, 19)), &commands)
	c.Call("workspace/executeCommand", commands[0], nil)
	c.Await("workspace/applyEdit", `"newText":"count"`)
}

func TestCodeActionKinds(t *testing.T) {
	t.Parallel()
	c := start(t, nil)
	c.Open("page.hei", "<? missing>\n<if true>a</if>")
	for _, test := range []struct {
		only          string
		at            *lsptest.Range
		want, without string
	}{
		{"quickfix", between(0, 0, 1, 15), `"quickfix"`, "refactor"},
		{"refactor", between(1, 0, 1, 15), `"refactor.extract"`, "disabled"},
		{"refactor.extract", between(0, 0, 1, 10), `"disabled"`, "quickfix"},
		{"source", between(0, 0, 1, 15), "[]", "title"},
	} {
		var got json.RawMessage
		c.Call("textDocument/codeAction", c.Document("page.hei", "range", test.at, "context", object{"only": []string{test.only}}), &got)
		if !strings.Contains(string(got), test.want) || strings.Contains(string(got), test.without) {
			t.Errorf("only %s: %s", test.only, got)
		}
	}
}

func TestFoldLimitKeepsTheOutermost(t *testing.T) {
	t.Parallel()
	c := lsptest.Start(t, nil, object{"textDocument": object{"foldingRange": object{"rangeLimit": 2}}})
	c.Open("page.hei", strings.Repeat("<div>\n<b>\nx\n</b>\n</div>\n", 2))
	var got json.RawMessage
	c.Call("textDocument/foldingRange", c.Document("page.hei"), &got)
	if want := `[{"startLine":0,"endLine":3},{"startLine":5,"endLine":8}]`; string(got) != want {
		t.Errorf("got %s", got)
	}
}

func TestReferencesWithoutTheDeclaration(t *testing.T) {
	t.Parallel()
	c := start(t, nil)
	c.Open("page.hei", "<def a></def>\n<a>")
	var got []lsptest.Location
	c.Call("textDocument/references", c.Document("page.hei", "position", position(1, 1), "context", object{"includeDeclaration": false}), &got)
	if len(got) != 1 || got[0].Range != *between(1, 1, 1, 2) {
		t.Errorf("got %v", got)
	}
}

func TestPlainText(t *testing.T) {
	t.Parallel()
	for markdown, want := range map[string]string{
		"```heitml\n<def a *b **c>\n```\n\nText":   "<def a *b **c>\n\nText",
		"````\n```\n````":                          "```",
		"**Our reading:** `a**b`, *one* and _two_": "Our reading: a**b, one and two",
		`a\_b \<c> 2 * 3 * 4 snake_case_name`:      "a_b <c> 2 * 3 * 4 snake_case_name",
		"[lib.hei](file:///lib.hei) `` ` ``":       "lib.hei `",
	} {
		if got := lsp.PlainText(markdown); got != want {
			t.Errorf("%q gives %q, want %q", markdown, got, want)
		}
	}
}
