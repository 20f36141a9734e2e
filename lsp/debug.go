package lsp

// This file serves the debugger within the editor's own connection. So it sees
// unsaved text and the preview, and has no port that anyone else could reach.

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"maps"
	"slices"
	"sync"

	wire "github.com/google/go-dap"
	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/internal/dap"
	"github.com/heitml-tools/heitml/internal/preview"
	"github.com/heitml-tools/heitml/internal/project"
)

const (
	methodStartDebugger = "heitml/startDebugger"
	methodDebug         = "heitml/debug" // a notification, in both directions
	methodPage          = "heitml/page"
)

// debugParams carries one message of the Debug Adapter Protocol. Without one, it ends the session.
type debugParams struct {
	Session string          `json:"session"`
	Message protocol.LSPAny `json:"message,omitzero"`
}

func startDebugger(_ context.Context, r *request, params *debugParams) (any, error) {
	if !r.client.trusted {
		return nil, errors.New("the debugger runs the site's code, so it is off in a workspace that is not trusted")
	}
	s, in := r.server, newInbox()
	if _, taken := s.debuggers.LoadOrStore(params.Session, in); taken {
		return nil, invalidParams("the debug session %q has been started already", params.Session)
	}
	s.spawn("the debugger", func(ctx context.Context) { s.serveDebugger(ctx, params.Session, in) })
	return nil, nil
}

func (s *server) serveDebugger(ctx context.Context, session string, in *inbox) {
	send := func(message []byte) { s.notify(methodDebug, &debugParams{session, message}) }
	written, out := io.Pipe()
	var sending sync.WaitGroup
	sending.Go(func() {
		defer written.Close()
		for messages := bufio.NewReader(written); ; {
			message, err := wire.ReadBaseMessage(messages)
			if err != nil {
				in.close()
				return
			}
			send(message)
		}
	})
	defer func() {
		out.Close()
		sending.Wait()
		s.debuggers.Delete(session)
		send(nil)
	}()
	conn := struct {
		io.Reader
		io.Writer
	}{in, out}
	snapshot := func(file string) *project.Snapshot { return s.current().siteOf(file) }
	if err := dap.Serve(ctx, conn, dap.Options{Snapshot: snapshot, Attach: s.attachToPreview}); err != nil {
		s.log(protocol.MessageTypeError, "the debugger: %v", err)
	}
}

func (s *server) debugMessage(params *debugParams) error {
	entry, _ := s.debuggers.Load(params.Session)
	in, isOpen := entry.(*inbox)
	switch {
	case !isOpen: // the message has crossed the session's end
	case len(params.Message) == 0:
		in.close()
	default:
		in.add(params.Message)
	}
	return nil
}

// attachToPreview takes {"document": URI}, which chooses among several open pages.
func (s *server) attachToPreview(arguments json.RawMessage) (dap.Target, error) {
	var args struct{ Document string }
	if len(arguments) > 0 {
		if err := json.Unmarshal(arguments, &args); err != nil {
			return nil, fmt.Errorf("cannot read the arguments: %w", err)
		}
	}
	name := nameOf(args.Document)
	server := s.previews.using(name)
	if server == nil {
		server = s.previews.find((*preview.Server).IsShown)
	}
	if server == nil {
		return nil, errors.New("the preview shows no heitml page: open one there first")
	}
	return func(ctx context.Context, d *dap.Debugger) error { return server.Debug(ctx, name, d.Debug) }, nil
}

// using returns a preview that has a page open which is or includes a file, or nil.
func (p *previews) using(name string) *preview.Server {
	return p.find(func(server *preview.Server) bool { return server.Uses(name) })
}

func (p *previews) find(accept func(*preview.Server) bool) *preview.Server {
	p.mu.Lock()
	servers := maps.Clone(p.servers)
	p.mu.Unlock()
	for _, root := range slices.Sorted(maps.Keys(servers)) {
		if accept(servers[root]) {
			return servers[root]
		}
	}
	return nil
}

// pageToRun returns the name by which the debugger launches a document, or a page that includes it.
func pageToRun(_ context.Context, v *view, _ *documentParams) (any, error) {
	return preview.PageOf(v.site, v.name), nil
}

// An inbox is the stream of an editor's messages to one debugger. Adding to it
// never waits, since the read loop does that.
type inbox struct {
	mu       sync.Mutex
	changed  *sync.Cond
	unread   bytes.Buffer
	isClosed bool
}

func newInbox() *inbox {
	in := &inbox{}
	in.changed = sync.NewCond(&in.mu)
	return in
}

func (in *inbox) add(message []byte) {
	in.mu.Lock()
	defer in.mu.Unlock()
	_ = wire.WriteBaseMessage(&in.unread, message) // a buffer takes everything
	in.changed.Signal()
}

func (in *inbox) close() {
	in.mu.Lock()
	defer in.mu.Unlock()
	in.isClosed = true
	in.changed.Signal()
}

func (in *inbox) Read(p []byte) (int, error) {
	in.mu.Lock()
	defer in.mu.Unlock()
	for in.unread.Len() == 0 && !in.isClosed {
		in.changed.Wait()
	}
	return in.unread.Read(p)
}
