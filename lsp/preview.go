package lsp

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"sync"
	"sync/atomic"

	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/internal/preview"
	"github.com/heitml-tools/heitml/internal/project"
)

// The notifications by which an editor steers the preview.
const (
	methodCursor         = "heitml/cursor"
	methodActiveDocument = "heitml/activeDocument"
)

// methodDialog asks the editor to show the alert, confirm or prompt of a page in its pane.
const methodDialog = "heitml/dialog"

// previews are the preview servers that were asked for, one for each site.
type previews struct {
	mu      sync.Mutex
	servers map[string]*preview.Server // by root
	closed  bool

	isWatched atomic.Bool // the editor is to be told of the next change
}

// previewURL carries out commandPreview. Its arguments are a document's URI and,
// for an editor's own pane, {"external": the preview's origin as the pane reaches it}.
func previewURL(r *request, arguments []protocol.LSPAny) (any, error) {
	var (
		spelled string
		pane    struct {
			External string `json:"external"`
		}
	)
	if len(arguments) == 0 || protocol.Unmarshal(arguments[0], &spelled) != nil ||
		len(arguments) > 1 && protocol.Unmarshal(arguments[1], &pane) != nil {
		return nil, invalidParams("%s takes the URI of a document", commandPreview)
	}
	name := nameOf(spelled)
	switch {
	case !r.client.trusted:
		return nil, errors.New("the preview runs the site's code, so it is off in a workspace that is not trusted")
	case project.IsBundled(name):
		return nil, errors.New("the bundled library has no preview: open a page that includes it")
	case !filepath.IsAbs(name):
		return nil, errors.New("save the file to preview it: a page needs a folder for its includes and links")
	}
	server, err := r.server.previewOf(r.siteOf(name).Root())
	switch {
	case err != nil:
		return nil, fmt.Errorf("cannot start the preview: %w", err)
	case pane.External != "":
		return server.FrameURL(pane.External, name)
	}
	return server.URL(name)
}

// previewOf returns the preview of a site, starting it if need be.
func (s *server) previewOf(root string) (server *preview.Server, err error) {
	// Within an update, so that the preview misses no snapshot.
	s.update(nothingNew, func(w *workspace) *workspace {
		w = w.withSites(root)
		reveal := func(name string, start, end int) {
			s.spawn("the preview's jump", func(ctx context.Context) { s.reveal(ctx, root, name, start, end) })
		}
		notify := func(line string) { s.log(protocol.MessageTypeInfo, "%s", line) }
		opts := preview.Options{Reveal: reveal, Ask: s.showDialog, Notify: notify, Changed: s.previewChanged}
		server, err = s.previews.start(w.sites[root], opts)
		if err == nil {
			w = w.withPinned(root)
		}
		return w
	})
	return server, err
}

func (s *server) reveal(ctx context.Context, root, name string, start, end int) {
	r := s.current()
	v := r.viewIn(r.siteAt(root), name)
	if v == nil {
		return
	}
	place, ok := v.location(name, start, end)
	if ok && s.client.showDocument {
		_ = s.call(ctx, protocol.MethodWindowShowDocument, // the editor reports its own failure
			&protocol.ShowDocumentParams{URI: place.URI, Selection: &place.Range, TakeFocus: new(true)})
		return
	}
	s.show(protocol.MessageTypeInfo, fmt.Sprintf("Printed by %s:%d", v.shownName(), v.position(start).Line+1))
}

// showDialog has no time limit, unlike call: it waits for the user.
func (s *server) showDialog(ctx context.Context, dialog preview.Dialog) (answer *string, err error) {
	_, err = s.conn.Call(context.WithValue(ctx, unprompted{}, true), methodDialog, dialog, &answer)
	return answer, err
}

func (s *server) cursorMoved(params *protocol.TextDocumentPositionParams) error {
	if v := s.current().view(string(params.TextDocument.URI)); v != nil {
		s.previews.cursor(v, v.offset(params.Position))
	}
	return nil
}

func (s *server) documentActivated(params *documentParams) error {
	if v := s.current().view(params.TextDocument.URI); v != nil {
		if server := s.previews.at(v.site.Root()); server != nil {
			server.Follow(v.name)
		}
	}
	return nil
}

func (p *previews) start(site *project.Snapshot, opts preview.Options) (*preview.Server, error) {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.closed {
		return nil, errors.New("the server has been shut down")
	}
	if server := p.servers[site.Root()]; server != nil {
		return server, nil
	}
	server, err := preview.Start(site, opts)
	if err != nil {
		return nil, err
	}
	if p.servers == nil {
		p.servers = map[string]*preview.Server{}
	}
	p.servers[site.Root()] = server
	return server, nil
}

func (p *previews) at(root string) *preview.Server {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.servers[root]
}

func (p *previews) cursor(v *view, offset int) {
	if server := p.at(v.site.Root()); server != nil {
		server.Cursor(v.name, offset)
	}
}

// follow hands each preview its site's snapshot, if that is a new one.
func (p *previews) follow(previous, next *workspace) {
	p.mu.Lock()
	defer p.mu.Unlock()
	for root, server := range p.servers {
		if site := next.sites[root]; site != previous.sites[root] {
			server.Update(site)
		}
	}
}

func (p *previews) close() {
	p.mu.Lock()
	defer p.mu.Unlock()
	for _, server := range p.servers {
		_ = server.Close() // nobody is left to tell
	}
	p.servers, p.closed = nil, true
}
