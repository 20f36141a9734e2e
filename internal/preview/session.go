package preview

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/interp"
)

// noRevision is what a client shows before it has been sent any output.
const noRevision = -1

// Work that would compete with the next keystroke waits for a pause in the typing.
const (
	slowPause      = 150 * time.Millisecond // the replay of a page that hit a limit
	highlightPause = 600 * time.Millisecond
)

// A session keeps one open document up to date. Other goroutines reach it only
// through its mailboxes, so nothing that it waits for can hold up the editor.
type session struct {
	server               *Server
	viewID, window, role string
	prefix               string
	standInPath          string // the URL path, if the document is a stand-in
	send                 func(serverMessage)

	updates  chan *project.Snapshot
	cursors  chan cursor
	visits   chan string
	resets   chan struct{}
	messages chan clientMessage

	view      view // zero on the server's own pages, and once the document is leaving
	shown     int  // the revision that the client has
	links     []interp.Place
	cursor    cursor
	lit       bool             // whether the client shows a highlight
	settled   <-chan time.Time // when the highlight is due
	replaying sync.WaitGroup
	replayed  chan replayed // of the latest replay only
	abandon   context.CancelFunc
}

type replayed struct {
	snap *project.Snapshot
	run  run
}

// run serves a document that was loaded with one revision and now shows another.
func (c *session) run(ctx context.Context, loaded, shown int) {
	c.abandon = func() {}
	defer c.replaying.Wait()
	c.greet(loaded, shown)
	for {
		select {
		case <-ctx.Done():
			return
		case snap := <-c.updates:
			c.update(ctx, snap)
		case r := <-c.replayed:
			c.server.accept(&c.view, r.snap, r.run)
			c.server.views.put(c.view)
			c.sendRender()
			c.settled = time.After(highlightPause)
		case <-c.settled:
			c.highlight(false)
		case at := <-c.cursors:
			c.moveCursor(at)
		case page := <-c.visits:
			c.send(serverMessage{Type: "visit", URL: c.prefix + page})
		case <-c.resets:
			c.restart(ctx)
		case m := <-c.messages:
			c.handle(ctx, m)
		}
	}
}

func (c *session) greet(loaded, shown int) {
	if c.viewID == "" {
		c.shown = loaded
		return
	}
	v, known := c.server.views.get(c.viewID)
	if !known || shown == noRevision && loaded != v.served.revision {
		c.send(serverMessage{Type: "reload"})
		return
	}
	c.view, c.shown = v, shown
	if shown == noRevision {
		// The client compares each output with the one before, starting from its own.
		c.send(serverMessage{Type: "render", Output: c.version(v.served)})
		c.shown = loaded
	}
	c.sendRender()
}

func (c *session) update(ctx context.Context, snap *project.Snapshot) {
	if c.view.id == "" {
		c.updateStandIn(snap)
		return
	}
	if snap != c.view.snap {
		c.start(ctx, snap, true)
	}
	paths, now := c.server.assets.changedSince(c.server.snapshot, c.view.assetTime)
	c.view.assetTime = now
	if len(paths) > 0 {
		for i := range paths {
			paths[i] = c.prefix + paths[i]
		}
		c.send(serverMessage{Type: "assets", Paths: paths})
	}
}

// start executes the view's request, and abandons the run that is under way.
func (c *session) start(ctx context.Context, snap *project.Snapshot, replay bool) {
	c.abandon()
	ctx, c.abandon = context.WithCancel(ctx)
	c.view.snap = nil
	v, done := c.view, make(chan replayed, 1)
	c.replayed = done
	c.replaying.Go(func() {
		if errors.Is(v.last.result.Err, interp.ErrLimit) {
			if !c.server.enterSlowLane(ctx) {
				return
			}
			defer func() { <-c.server.slowLane }()
		}
		if r := c.server.execute(ctx, snap, v, replay); ctx.Err() == nil {
			done <- replayed{snap, r}
		}
	})
}

// enterSlowLane keeps pages with an endless loop to one core between them, and off it during typing.
func (s *Server) enterSlowLane(ctx context.Context) bool {
	select {
	case <-time.After(slowPause):
	case <-ctx.Done():
		return false
	}
	select {
	case s.slowLane <- struct{}{}:
		return true
	case <-ctx.Done():
		return false
	}
}

func (c *session) sendRender() {
	m := serverMessage{Type: "render"}
	m.Report, c.links = c.server.describe(c.view)
	if c.shown != c.view.shown.revision {
		m.Output, c.shown = c.version(c.view.shown), c.view.shown.revision
	}
	c.send(m)
	c.server.changed()
}

func (c *session) version(o *output) *version {
	v := &version{Revision: o.revision, HTML: rebaseHTML(o.text, c.prefix)}
	if printed := cmp.Or(o.printed, o.text); printed != v.HTML {
		v.Printed = printed
	}
	return v
}

func (c *session) moveCursor(to cursor) {
	moved := to.path != c.cursor.path || to.offset != c.cursor.offset
	c.cursor = to
	if to.typed() {
		c.settled = time.After(highlightPause)
	} else {
		c.highlight(moved)
	}
}

func (c *session) highlight(reveal bool) {
	if c.view.id == "" || c.cursor.snap == nil {
		return
	}
	extents := c.cursor.extents(c.view.shown)
	if len(extents) > 0 || c.lit {
		c.send(serverMessage{Type: "highlight", Revision: c.shown, Extents: extents, Reveal: reveal})
	}
	c.lit = len(extents) > 0
}

// restart shows the page after a reset, as a visit to its address: its session
// is gone, and a POST is not repeated. A visit that has no fields and can carry
// out no effect runs for real, so that the links it prints have a live session.
func (c *session) restart(ctx context.Context) {
	if c.view.id == "" {
		return
	}
	_, query, _ := strings.Cut(c.view.url, "?")
	c.view.earlier, c.view.edited = nil, nil
	snap := c.server.snapshot()
	c.view.request.Fields = slices.DeleteFunc(host.ParseQuery(snap, query), func(f interp.Field) bool {
		return slices.Contains([]string{"_session", "_step", "_view", "_window"}, f.Name)
	})
	c.start(ctx, snap, len(c.server.fieldsOf(snap, c.view)) > 0 || c.server.allow != host.Allow{})
}

func (c *session) handle(ctx context.Context, m clientMessage) {
	if m.Type == "reset" {
		c.server.reset()
	}
	if c.view.id == "" {
		return
	}
	shown := c.view.shown
	switch m.Type {
	case "mark":
		c.send(serverMessage{Type: "marked", Output: &version{Revision: shown.revision, HTML: shown.marked()}})
	case "jump":
		if at, ok := shown.origin(m.Offset); ok && m.Revision == shown.revision {
			c.reveal(at)
		}
	case "open":
		if 0 <= m.Link && m.Link < len(c.links) {
			c.reveal(c.links[m.Link])
		}
	case "accept":
		c.send(serverMessage{Type: "say", Text: c.server.redeem(m.Ticket)})
	case "fields":
		c.server.editFields(&c.view, m.Fields)
		c.start(ctx, c.server.snapshot(), true)
	case "keep":
		// The view passes to the next document, whose session catches up with later edits.
		c.abandon()
		c.view.state = m.State
		c.server.views.put(c.view)
		c.view, c.replayed = view{}, nil
		c.send(serverMessage{Type: "reload"})
	}
}

func (c *session) reveal(at interp.Place) {
	snap := c.server.snapshot()
	at = inSnapshot(snap, at)
	if c.server.reveal != nil {
		go c.server.reveal(at.Source.Name(), at.Start, at.End)
		return
	}
	p := c.server.newReporter().place(at)
	c.send(serverMessage{Type: "location", Text: fmt.Sprintf("%s:%d:%d", p.File, p.Line, p.Column)})
}
