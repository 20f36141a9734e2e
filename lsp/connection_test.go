package lsp_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/heitml-tools/heitml/lsp"
)

func frame(body string) string { return fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(body), body) }

func call(id any, method, params string) string {
	return frame(fmt.Sprintf(`{"jsonrpc":"2.0","id":%#v,"method":%q,"params":%s}`, id, method, params))
}

func note(method, params string) string {
	return frame(fmt.Sprintf(`{"jsonrpc":"2.0","method":%q,"params":%s}`, method, params))
}

var (
	hello    = call(0, "initialize", `{"capabilities":{}}`)
	shutdown = call("last", "shutdown", "null")
	exit     = note("exit", "null")
)

const unnamed = `{"textDocument":{"uri":"untitled:1"}}`

func openUnnamed(text string) string {
	return note("textDocument/didOpen", fmt.Sprintf(`{"textDocument":{"uri":"untitled:1","languageId":"heitml","version":1,"text":%q}}`, text))
}

// converse runs a server on a fixed input. It returns each reply, by id, as its
// result or its error code; those without an id are joined under "null".
func converse(t *testing.T, input ...string) (replies map[string]string, err error) {
	t.Helper()
	var out bytes.Buffer
	err = lsp.Serve(t.Context(), strings.NewReader(strings.Join(input, "")), &out)
	replies = map[string]string{}
	for _, frame := range strings.Split(out.String(), "Content-Length: ")[1:] {
		_, body, _ := strings.Cut(frame, "\r\n\r\n")
		var reply struct {
			ID, Result json.RawMessage
			Method     string
			Error      *struct{ Code int }
		}
		if err := json.Unmarshal([]byte(body), &reply); err != nil {
			t.Fatalf("%v in %s", err, body)
		}
		if reply.Error != nil {
			replies[string(reply.ID)] += fmt.Sprint(reply.Error.Code)
		} else if reply.Method == "" && string(reply.ID) != "0" {
			replies[string(reply.ID)] += string(reply.Result)
		}
	}
	return replies, err
}

func TestConversations(t *testing.T) {
	t.Chdir(t.TempDir())
	type replies = map[string]string
	for _, test := range []struct {
		name  string
		input []string
		want  replies
		err   error
	}{
		{"orderly", []string{hello, shutdown, exit, call(1, "shutdown", "null")}, replies{`"last"`: "null"}, nil},
		{"exit without shutdown", []string{hello, exit}, replies{}, lsp.ErrNoShutdown},
		{"exit before initialize", []string{exit}, replies{}, lsp.ErrNoShutdown},
		{"the input ends", []string{hello, openUnnamed("a"), call(1, "test/text", unnamed)}, replies{"1": `"a"`}, lsp.ErrNoShutdown},
		{"the input ends in a message", []string{hello, shutdown[:40]}, replies{}, io.ErrUnexpectedEOF},
		{"the input ends after shutdown", []string{hello, shutdown}, replies{`"last"`: "null"}, nil},
		{
			"out of turn",
			[]string{call(1, "test/text", unnamed), openUnnamed("a"), hello, call(2, "initialize", "{}"), call(3, "test/text", unnamed), shutdown, call(4, "test/text", unnamed)},
			replies{"1": "-32002", "2": "-32600", "3": "null", `"last"`: "null", "4": "-32600"}, nil,
		},
		{
			"cancellation",
			[]string{
				hello, call(1, "test/wait", "{}"), call("two", "test/wait", "{}"), note("$/cancelRequest", `{"id":99}`),
				note("$/cancelRequest", `{"id":"two"}`), note("$/cancelRequest", `{"id":1}`), shutdown,
			},
			replies{"1": "-32800", `"two"`: "-32800", `"last"`: "null"}, nil,
		},
		{"panics", []string{hello, call(1, "test/panic", "{}"), note("test/panic", "{}"), shutdown}, replies{"1": "-32603", `"last"`: "null"}, nil},
		{"odd capabilities", []string{call(0, "initialize", `{"capabilities":{"window":7}}`), shutdown}, replies{`"last"`: "null"}, nil},
		{
			"empty tables for objects",
			[]string{call(0, "initialize", `{"rootUri":null,"workspaceFolders":null,"initializationOptions":[],"capabilities":{"workspace":[],"textDocument":{"hover":null,"rename":[]}}}`), shutdown},
			replies{`"last"`: "null"}, nil,
		},
	} {
		t.Run(test.name, func(t *testing.T) {
			got, err := converse(t, test.input...)
			if diff := cmp.Diff(test.want, got); diff != "" || !errors.Is(err, test.err) {
				t.Errorf("error %v, want %v; replies (-want +got):\n%s", err, test.err, diff)
			}
		})
	}
}

func TestMalformedMessagesGetAnError(t *testing.T) {
	t.Chdir(t.TempDir())
	at := func(position string) string {
		return call(1, "textDocument/hover", `{"textDocument":{"uri":"untitled:1"},"position":`+position+`}`)
	}
	for _, test := range []struct{ name, input, id, code string }{
		{"no JSON", frame("{oops"), "null", "-32700"},
		{"empty body", frame(""), "null", "-32700"},
		{"binary body", frame("\x00\xff\r\n\r\n"), "null", "-32700"},
		{"batch", frame(`[{"jsonrpc":"2.0","id":1,"method":"shutdown"}]`), "null", "-32600"},
		{"no version", frame(`{"id":1,"method":"shutdown"}`), "1", "-32600"},
		{"a number as method", frame(`{"jsonrpc":"2.0","id":1,"method":5}`), "1", "-32600"},
		{"no method", frame(`{"jsonrpc":"2.0","id":1}`), "1", "-32600"},
		{"no length", "Content-Type: text/plain\r\n\r\n{}", "null", "-32700"},
		{"a word as length", "Content-Length: many\r\n\r\n{}", "null", "-32700"},
		{"negative length", "Content-Length: -2\r\n\r\n{}", "null", "-32700"},
		{"too short a length", "Content-Length: 3\r\n\r\n{\"id\":1}", "null", "-32700"},
		{"unknown method", call(1, "textDocument/moniker", unnamed), "1", "-32601"},
		{"unknown $ method", call(1, "$/what", "{}"), "1", "-32601"},
		{"no parameters", frame(`{"jsonrpc":"2.0","id":1,"method":"textDocument/hover"}`), "1", "-32602"},
		{"no document", call(1, "textDocument/hover", "{}"), "1", "-32602"},
		{"a list as parameters", call(1, "textDocument/hover", "[1]"), "1", "-32602"},
		{"a word as line", at(`{"line":"one","character":0}`), "1", "-32602"},
		{"negative line", at(`{"line":-1,"character":0}`), "1", "-32602"},
		{"unknown command", call(1, "workspace/executeCommand", `{"command":"rm"}`), "1", "-32602"},
		{"preview of nothing", call(1, "workspace/executeCommand", `{"command":"heitml.preview","arguments":[5]}`), "1", "-32602"},
	} {
		t.Run(test.name, func(t *testing.T) {
			got, err := converse(t, hello, openUnnamed("a"), test.input, shutdown, exit)
			if diff := cmp.Diff(map[string]string{test.id: test.code, `"last"`: "null"}, got); diff != "" || err != nil {
				t.Errorf("error %v; replies (-want +got):\n%s", err, diff)
			}
		})
	}
}

func TestMalformedNotificationsChangeNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	got, err := converse(t, hello, openUnnamed("a"),
		note("textDocument/didOpen", "{}"),
		note("textDocument/didOpen", `"text"`),
		note("textDocument/didChange", `{"textDocument":{"uri":"untitled:2"},"contentChanges":[{"text":"b"}]}`),
		note("textDocument/didChange", `{"textDocument":{"uri":"untitled:1"},"contentChanges":[{"range":7,"text":"b"}]}`),
		note("textDocument/didClose", `{"textDocument":{"uri":"%"}}`),
		note("workspace/didChangeWatchedFiles", `{"changes":[{"uri":"::"}]}`),
		note("no/such", "{}"),
		frame(`{"jsonrpc":"2.0","id":77,"result":null}`),
		call(1, "test/text", unnamed), shutdown)
	if got["1"] != `"a"` || len(got) != 2 || err != nil {
		t.Errorf("replies %v, error %v", got, err)
	}
}

func TestEditsAndRequestsKeepTheirOrder(t *testing.T) {
	t.Chdir(t.TempDir())
	input, want, text := []string{hello, openUnnamed("")}, map[string]string{`"last"`: "null"}, ""
	for i := 1; i <= 3000; i++ {
		letter := string(rune('a' + i%26))
		text = letter + text
		input = append(input, note("textDocument/didChange", `{"textDocument":{"uri":"untitled:1","version":2},"contentChanges":
			[{"range":{"start":{"line":0,"character":0},"end":{"line":0,"character":0}},"text":"`+letter+`"}]}`))
		if i%10 == 0 {
			input = append(input, call(i, "test/text", unnamed))
			want[fmt.Sprint(i)] = `"` + text + `"`
		}
	}
	if got, err := converse(t, append(input, shutdown)...); !cmp.Equal(got, want) || err != nil {
		t.Errorf("error %v; a request did not see exactly the edits before it", err)
	}
}

type failingWriter struct{}

func (failingWriter) Write([]byte) (int, error) { return 0, errors.New("gone") }

func TestServeEndsWithItsOutputOrContext(t *testing.T) {
	if err := lsp.Serve(t.Context(), strings.NewReader(hello+call(1, "test/text", unnamed)), failingWriter{}); err == nil {
		t.Error("no error from a failed write")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	in, silent := io.Pipe()
	defer silent.Close()
	if err := lsp.Serve(ctx, in, io.Discard); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}
