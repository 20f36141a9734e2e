package lsp_test

import (
	"encoding/json"
	"reflect"
	"strings"
	"testing"

	v316 "github.com/tliron/glsp/protocol_3_16"

	"github.com/heitml-tools/heitml/internal/testing/lsptest"
	"github.com/heitml-tools/heitml/internal/testing/sitegen"
)

const conversationPage = `<include lib.hei>
<def greet name><box name>Hello</box></def>
<box   "a">
<greet "b"><? cuont>
</box>
<let count = 1><gr`

// TestConversationInVersion316 decodes all that the server sends with the types
// of another implementation, which knows nothing later than version 3.16.
func TestConversationInVersion316(t *testing.T) {
	t.Parallel()
	site := files{"lib.hei": capabilityLibrary, "tidy.hei": "<?   1>\n", "heitml.toml": "unknown = 1"}
	for i := range 100 {
		site[sitegen.PagePath(i)] = "" // enough for progress
	}
	capabilities := lsptest.Modern("")
	delete(capabilities, "general")
	capabilities["workspace"] = object{
		"workspaceEdit": object{"documentChanges": true}, "didChangeWatchedFiles": object{"dynamicRegistration": true},
	}
	encoded, err := json.Marshal(capabilities)
	must(t, err)
	must(t, json.Unmarshal(encoded, new(v316.ClientCapabilities)))

	c := lsptest.Start(t, site, capabilities)
	encoded, err = json.Marshal(c.Capabilities)
	must(t, err)
	var server v316.ServerCapabilities
	must(t, json.Unmarshal(encoded, &server))
	if server.SemanticTokensProvider == nil || server.Workspace.FileOperations.WillRename == nil || c.UTF8 {
		t.Errorf("capabilities: %s", encoded)
	}

	c.Open("page.hei", conversationPage)
	c.AwaitDiagnostics("page.hei", func(list []lsptest.Diagnostic) bool { return len(list) > 0 })
	askEverythingIn316(t, c)
	c.Change("absent.hei", nil, "") // logged
	c.Call("textDocument/formatting", c.Document("tidy.hei"), nil)
	for _, method := range []string{"window/logMessage", "window/showMessage", "client/registerCapability"} {
		c.Await(method, "")
	}
	c.Await("$/progress", `"end"`)
	for _, m := range c.Received() {
		params, ok := map[string]any{
			"textDocument/publishDiagnostics": new(v316.PublishDiagnosticsParams),
			"client/registerCapability":       new(v316.RegistrationParams),
			"window/workDoneProgress/create":  new(v316.WorkDoneProgressCreateParams),
			"$/progress":                      new(v316.ProgressParams),
			"window/logMessage":               new(v316.LogMessageParams),
			"window/showMessage":              new(v316.ShowMessageParams),
		}[m.Method]
		if !ok {
			t.Fatalf("unexpected %s", m.Method)
		}
		decodeIn316(t, m.Method, m.Params, params)
	}
}

func askEverythingIn316(t *testing.T, c *lsptest.Client) {
	lsptest.WriteFiles(t, c.Root, files{"clean/heitml.toml": "", "clean/page.hei": "<?   1>\n"})
	page := func(more ...any) object { return c.Document("page.hei", more...) }
	onBox, whole := page("position", position(2, 2)), between(0, 0, 5, 0)
	var items []json.RawMessage
	c.Call("textDocument/prepareCallHierarchy", page("position", position(1, 6)), &items)
	for _, test := range []struct {
		method string
		params object
		result any
	}{
		{"textDocument/hover", onBox, new(v316.Hover)},
		{"textDocument/definition", onBox, new([]v316.LocationLink)},
		{"textDocument/references", onBox, new([]v316.Location)},
		{"textDocument/documentHighlight", onBox, new([]v316.DocumentHighlight)},
		{"textDocument/prepareRename", onBox, new(v316.RangeWithPlaceholder)},
		{"textDocument/linkedEditingRange", onBox, new(v316.LinkedEditingRanges)},
		{"textDocument/prepareCallHierarchy", onBox, new([]v316.CallHierarchyItem)},
		{"callHierarchy/incomingCalls", object{"item": items[0]}, new([]v316.CallHierarchyIncomingCall)},
		{"callHierarchy/outgoingCalls", object{"item": items[0]}, new([]v316.CallHierarchyOutgoingCall)},
		{"textDocument/rename", page("position", position(2, 2), "newName", "crate"), new(v316.WorkspaceEdit)},
		{"textDocument/completion", page("position", position(5, 18)), new(v316.CompletionList)},
		{"textDocument/signatureHelp", page("position", position(2, 7)), new(v316.SignatureHelp)},
		{"textDocument/codeAction", page("range", whole), new([]v316.CodeAction)},
		{"textDocument/documentSymbol", page(), new([]v316.DocumentSymbol)},
		{"textDocument/documentLink", page(), new([]v316.DocumentLink)},
		{"textDocument/foldingRange", page(), new([]v316.FoldingRange)},
		{"textDocument/selectionRange", page("positions", []any{position(2, 2)}), new([]v316.SelectionRange)},
		{"textDocument/semanticTokens/full", page(), new(v316.SemanticTokens)},
		{"textDocument/semanticTokens/range", page("range", whole), new(v316.SemanticTokens)},
		{"textDocument/formatting", c.Document("clean/page.hei"), new([]v316.TextEdit)},
		{"textDocument/rangeFormatting", c.Document("clean/page.hei", "range", whole), new([]v316.TextEdit)},
		{"workspace/symbol", object{"query": ""}, new([]v316.SymbolInformation)},
		{"workspace/willRenameFiles", object{"files": []object{{"oldUri": c.URI("lib.hei"), "newUri": c.URI("a.hei")}}}, new(v316.WorkspaceEdit)},
	} {
		var raw json.RawMessage
		if c.Call(test.method, test.params, &raw); len(raw) <= len("null") {
			t.Errorf("%s gives %s", test.method, raw)
			continue
		}
		decodeIn316(t, test.method, raw, test.result)
	}
}

// decodeIn316 also requires that no field is lost, which a field of a later version would be.
func decodeIn316(t *testing.T, method string, raw json.RawMessage, into any) {
	t.Helper()
	if err := json.Unmarshal(raw, into); err != nil {
		t.Fatalf("%s: %v in %s", method, err, raw)
	}
	again, err := json.Marshal(into)
	must(t, err)
	var sent, understood any
	must(t, json.Unmarshal(raw, &sent))
	must(t, json.Unmarshal(again, &understood))
	if path := firstLoss(sent, understood); path != nil {
		t.Errorf("%s: %s is lost in %.400s", method, strings.Join(path, "."), raw)
	}
}

// firstLoss returns the path of a value that only sent has, or nil.
func firstLoss(sent, understood any) []string {
	switch sent := sent.(type) {
	case map[string]any:
		other, _ := understood.(map[string]any)
		for key, value := range sent {
			// glsp's IntegerOrString takes a value and then forgets it.
			if path := firstLoss(value, other[key]); path != nil && key != "code" && key != "token" {
				return append([]string{key}, path...)
			}
		}
	case []any:
		other, _ := understood.([]any)
		if len(other) != len(sent) {
			return []string{}
		}
		for i := range sent {
			if path := firstLoss(sent[i], other[i]); path != nil {
				return path
			}
		}
	default:
		if !reflect.DeepEqual(sent, understood) {
			return []string{}
		}
	}
	return nil
}
