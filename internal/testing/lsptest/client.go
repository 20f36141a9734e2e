// Package lsptest drives the language server in tests, through the protocol.
//
// It has its own types and its own arithmetic for positions, so that it shares
// no mistake with the server.
package lsptest

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"go.lsp.dev/jsonrpc2"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/lsp"
)

// patience only turns a hang into a failure.
const patience = time.Minute

// Object is a JSON object.
type Object = map[string]any

// A Message is a request or notification from the server.
type Message struct {
	Method string
	Params json.RawMessage
}

// A Client is an editor with a server of its own. Its methods fail the test on any error.
type Client struct {
	Root         string
	Capabilities map[string]json.RawMessage // the server's
	UTF8         bool                       // positions count bytes
	Stop         func()                     // shuts the server down, which the end of the test does too

	t    testing.TB
	conn jsonrpc2.Conn

	mu       sync.Mutex
	received []Message
	arrived  chan struct{} // closed and replaced at each message
	versions map[string]int
	handlers []func(Message)
}

// WriteFiles writes files, named by slashed paths, below a folder.
func WriteFiles(t testing.TB, dir string, files map[string]string) {
	t.Helper()
	for name, text := range files {
		path := filepath.Join(dir, filepath.FromSlash(name))
		if err := os.MkdirAll(filepath.Dir(path), 0o750); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
}

// Start writes the files into a new folder and opens it with the given client capabilities.
func Start(t testing.TB, files map[string]string, capabilities Object) *Client {
	t.Helper()
	root := source.Canonical(t.TempDir())
	WriteFiles(t, root, files)
	return StartIn(t, root, Object{"capabilities": capabilities})
}

// StartIn opens a folder. params are those of initialize, in which rootUri may be left out.
func StartIn(t testing.TB, root string, params Object) *Client {
	t.Helper()
	return start(t, root, params, func(in io.Reader, out io.Writer) error { return lsp.Serve(context.Background(), in, out) })
}

// StartCommand is StartIn with a server in a process of its own.
func StartCommand(t testing.TB, server *exec.Cmd, root string, params Object) *Client {
	t.Helper()
	return start(t, root, params, func(in io.Reader, out io.Writer) error {
		server.Stdout = out
		// With server.Stdin, Run would wait for the client's side to end too.
		stdin, err := server.StdinPipe()
		if err != nil {
			return err
		}
		go func() { _, _ = io.Copy(stdin, in) }()
		return server.Run()
	})
}

type serveFunc func(in io.Reader, out io.Writer) error

func start(t testing.TB, root string, params Object, serve serveFunc) *Client {
	t.Helper()
	c := &Client{Root: root, t: t, arrived: make(chan struct{}), versions: map[string]int{}}
	c.connect(serve)
	if _, ok := params["rootUri"]; !ok {
		params["rootUri"] = source.URIOf(root)
	}
	var result struct{ Capabilities map[string]json.RawMessage }
	c.Call("initialize", params, &result)
	c.Capabilities = result.Capabilities
	c.UTF8 = string(c.Capabilities["positionEncoding"]) == `"utf-8"`
	c.Notify("initialized", Object{})
	return c
}

type duplex struct {
	io.Reader
	io.WriteCloser
}

func (c *Client) connect(serve serveFunc) {
	serverIn, clientOut := io.Pipe()
	clientIn, serverOut := io.Pipe()
	ended := make(chan error, 1)
	go func() {
		ended <- serve(serverIn, serverOut)
		_ = serverOut.Close()
		_ = serverIn.Close()
	}()
	c.conn = jsonrpc2.NewConn(reportingStream{jsonrpc2.NewHeaderStream(duplex{clientIn, clientOut})})
	c.conn.Go(context.Background(), c.receive)
	c.Stop = sync.OnceFunc(func() {
		c.Call("shutdown", nil, nil)
		c.Notify("exit", nil)
		if err := <-ended; err != nil {
			c.t.Errorf("the server ended with: %v", err)
		}
	})
	c.t.Cleanup(c.Stop)
}

func (c *Client) receive(ctx context.Context, request *jsonrpc2.Request) (any, error) {
	message := Message{strings.Clone(request.Method()), slices.Clone([]byte(request.Params()))}
	if message.Method == "window/logMessage" && strings.Contains(string(message.Params), "internal error") {
		c.t.Errorf("the server panicked: %s", strings.ReplaceAll(string(message.Params), `\n`, "\n"))
	}
	c.mu.Lock()
	c.received = append(c.received, message)
	close(c.arrived)
	c.arrived = make(chan struct{})
	handlers := c.handlers
	c.mu.Unlock()
	for _, handle := range handlers {
		handle(message)
	}
	if request.IsCall() {
		jsonrpc2.Async(ctx) // the pipes have no buffer, so the reply must not hold up reading
	}
	return nil, nil
}

// OnNotification has handle called for each later message with that method, in order.
func (c *Client) OnNotification(method string, handle func(params json.RawMessage)) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.handlers = append(c.handlers, func(m Message) {
		if m.Method == method {
			handle(m.Params)
		}
	})
}

// URI returns the URI of a slashed path below the root. What holds a colon is a URI already.
func (c *Client) URI(name string) string {
	if strings.Contains(name, ":") {
		return name
	}
	return source.URIOf(filepath.Join(c.Root, filepath.FromSlash(name)))
}

// Try sends a request and returns its error. result may be nil.
func (c *Client) Try(method string, params, result any) error {
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	var raw jsonrpc2.RawMessage
	if _, err := c.conn.Call(ctx, method, params, &raw); err != nil || result == nil || len(raw) == 0 {
		return err
	}
	return json.Unmarshal(raw, result)
}

// Send writes a request, and its cancellation if asked to, before it returns.
// The function waits for the reply.
func (c *Client) Send(method string, params any, cancel bool) func() (json.RawMessage, error) {
	var (
		raw     jsonrpc2.RawMessage
		written = make(chan jsonrpc2.Message, 1)
		done    = make(chan error, 1)
	)
	go func() {
		ctx, stop := context.WithTimeout(context.WithValue(context.Background(), writeReport{}, written), patience)
		defer stop()
		_, err := c.conn.Call(ctx, method, params, &raw)
		close(written)
		done <- err
	}()
	if message := <-written; cancel && message != nil {
		var request struct{ ID any }
		_ = json.Unmarshal(jsonrpc2.AppendMessage(nil, message), &request) // the library encoded it
		c.Notify("$/cancelRequest", Object{"id": request.ID})
	}
	return func() (json.RawMessage, error) {
		err := <-done
		return json.RawMessage(raw), err
	}
}

// writeReport is the context key of a channel that gets a message once it is written.
type writeReport struct{}

type reportingStream struct{ jsonrpc2.Stream }

func (s reportingStream) Write(ctx context.Context, message jsonrpc2.Message) (int64, error) {
	n, err := s.Stream.Write(ctx, message)
	if written, ok := ctx.Value(writeReport{}).(chan jsonrpc2.Message); ok {
		written <- message
	}
	return n, err
}

// Call sends a request that must succeed.
func (c *Client) Call(method string, params, result any) {
	c.t.Helper()
	if err := c.Try(method, params, result); err != nil {
		c.t.Fatalf("%s: %v", method, err)
	}
}

// Notify sends a notification.
func (c *Client) Notify(method string, params any) {
	c.t.Helper()
	if err := c.conn.Notify(context.Background(), method, params); err != nil {
		c.t.Errorf("%s: %v", method, err)
	}
}

// Document returns the parameters of a request about a file, with further keys and values.
func (c *Client) Document(name string, more ...any) Object {
	params := Object{"textDocument": Object{"uri": c.URI(name)}}
	for pair := range slices.Chunk(more, 2) {
		key, _ := pair[0].(string)
		params[key] = pair[1]
	}
	return params
}

func (c *Client) nextVersion(name string) int {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.versions[c.URI(name)]++
	return c.versions[c.URI(name)]
}

// Open opens a file with the given text.
func (c *Client) Open(name, text string) {
	c.t.Helper()
	language := "heitml"
	if ext := filepath.Ext(name); ext == ".css" || ext == ".toml" {
		language = ext[1:]
	}
	c.Notify("textDocument/didOpen", Object{"textDocument": Object{
		"uri": c.URI(name), "languageId": language, "version": c.nextVersion(name), "text": text,
	}})
}

// Change replaces a range of an open file, or all of it if at is nil.
func (c *Client) Change(name string, at *Range, text string) {
	c.t.Helper()
	change := Object{"text": text}
	if at != nil {
		change["range"] = at
	}
	c.Notify("textDocument/didChange", Object{
		"textDocument": Object{"uri": c.URI(name), "version": c.nextVersion(name)}, "contentChanges": []Object{change},
	})
}

// Close closes a file.
func (c *Client) Close(name string) { c.Notify("textDocument/didClose", c.Document(name)) }

// Received returns the messages from the server so far.
func (c *Client) Received() []Message {
	c.mu.Lock()
	defer c.mu.Unlock()
	return slices.Clone(c.received)
}

// Forget drops the messages received so far.
func (c *Client) Forget() {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.received = nil
}

// until waits until done holds for the messages received, and reports whether it did.
func (c *Client) until(done func([]Message) bool) bool {
	for deadline := time.After(patience); ; {
		c.mu.Lock()
		received, arrived := c.received, c.arrived
		c.mu.Unlock()
		if done(received) {
			return true
		}
		select {
		case <-arrived:
		case <-deadline:
			return false
		}
	}
}

// Await returns the parameters of the first message of a method that hold a piece of text.
func (c *Client) Await(method, holding string) (params json.RawMessage) {
	c.t.Helper()
	if !c.until(func(received []Message) bool {
		for _, m := range received {
			if m.Method == method && strings.Contains(string(m.Params), holding) {
				params = m.Params
				return true
			}
		}
		return false
	}) {
		c.t.Fatalf("no %s with %q", method, holding)
	}
	return params
}

// Published is one push of diagnostics.
type Published struct {
	URI         string
	Version     int
	Diagnostics []Diagnostic
}

// AwaitDiagnostics waits until the latest diagnostics pushed for a file satisfy
// accept, and belong to its latest version if they name one.
func (c *Client) AwaitDiagnostics(name string, accept func([]Diagnostic) bool) Published {
	c.t.Helper()
	c.mu.Lock()
	version := c.versions[c.URI(name)]
	c.mu.Unlock()
	var latest Published
	if !c.until(func(received []Message) bool {
		for _, m := range slices.Backward(received) {
			var p Published
			if m.Method == "textDocument/publishDiagnostics" && json.Unmarshal(m.Params, &p) == nil && p.URI == c.URI(name) {
				latest = p
				return (p.Version == version || p.Version == 0) && accept(p.Diagnostics)
			}
		}
		return false
	}) {
		c.t.Fatalf("the diagnostics of %s, version %d, stay at %+v", name, version, latest)
	}
	return latest
}

// AwaitRules waits until the errors and warnings pushed for a file are those of the given rules, in order.
func (c *Client) AwaitRules(name string, rules ...string) Published {
	c.t.Helper()
	return c.AwaitDiagnostics(name, func(list []Diagnostic) bool { return slices.Equal(Rules(list), rules) })
}

// Rules returns the rule of each error and warning.
func Rules(list []Diagnostic) (rules []string) {
	for _, d := range list {
		if d.Severity != severityHint {
			rules = append(rules, d.Code)
		}
	}
	return rules
}

// Pull asks for the diagnostics of a file.
func (c *Client) Pull(name string) []Diagnostic {
	c.t.Helper()
	var report struct{ Items []Diagnostic }
	c.Call("textDocument/diagnostic", c.Document(name), &report)
	return report.Items
}
