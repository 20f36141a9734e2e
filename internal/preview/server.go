// Package preview serves a site to a browser and keeps its open pages in step
// with the project's snapshots.
//
// Every request passes the guard, which keeps other web sites out, and is then
// an exchange. A mount is an address under which an editor's proxy shows the
// site; links are rebased to its path prefix.
//
// A request runs its page for real, through package host, and leaves a view: the
// request and its output. An output is the printed text with the source of each
// byte; its revision changes with the text, and an extent is a stretch of it. A
// view's whole output is that of the last run that reached its end, and stays on
// show while the page is broken.
//
// A page that lacks an include or a table is run again as a partial run, which
// goes on without them and has no effect. Its unknown tags become placeholders.
// An offer is a change to the site's files that would supply what it lacks.
//
// The script in the page then opens a socket, on which a session (not a
// visitor's, but one open document's) replays that request against each new
// snapshot, which changes no data, and sends the output. The script, built from
// the folder client, patches the document. Others reach a session only through
// its mailboxes, channels in which a newer message replaces an unread one, so
// the editor never waits for a browser. Pages that hit a limit are replayed in
// the slow lane, one at a time.
//
// An asset is any other file that a page asked for, such as a style sheet; the
// session says which have changed. A preset is the form fields that a page gets
// when its request has none. A stand-in is the server's own page for a missing
// file, or for a folder with no start page.
//
// The editor learns what a page did from a replay of its own, under an observer,
// so that the replays after edits record nothing. While a debugger is attached,
// it is given the browser's requests.
//
// The pane is a page of the server's own that frames the site in an editor, and
// does for it what the editor's sandbox forbids.
package preview

import (
	"context"
	"crypto/rand"
	"fmt"
	"io"
	"log"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/interp"
)

// DefaultAddr is a free port on loopback.
const DefaultAddr = "127.0.0.1:0"

// defaultTimeout bounds one run of a page.
const defaultTimeout = 2 * time.Second

// Options configures a Server. The zero value listens on DefaultAddr and only records effects.
type Options struct {
	Addr    string
	Allow   host.Allow
	Timeout time.Duration // of one run; 2 s if zero

	// Reveal shows bytes of a file, as the latest snapshot has it, in the
	// editor. The path may be that of a bundled file. It is called on a
	// goroutine of its own. If it is nil, the browser names the place instead.
	Reveal func(path string, start, end int)

	// Ask shows the dialogs of a page in the pane, if it is not nil.
	Ask Asker

	// Notify is [host.Options.Notify].
	Notify func(line string)

	// Changed, if not nil, is called when a document has opened, run again or
	// closed. It must not block.
	Changed func()
}

// A Server previews one project. It is safe for concurrent use.
type Server struct {
	reveal   func(path string, start, end int)
	ask      Asker
	changed  func()
	origin   string
	instance string // tells this server from an earlier one on the same port
	allow    host.Allow
	guard    *guard
	site     *host.Site
	http     *http.Server
	stop     context.CancelFunc
	busy     sync.RWMutex // read-locked by each request, so that Close can wait for them

	views        viewStore
	assets       assetLog
	tickets      ticketStore
	submitted    submissions
	revisions    atomic.Int64
	followTicket atomic.Int64 // counts the calls of Follow, so that the last one wins
	debugger     atomic.Pointer[Debugger]
	slowLane     chan struct{} // held while a page that hit a limit is replayed

	mu       sync.Mutex
	snap     *project.Snapshot
	previous *project.Snapshot
	sessions []*session                // oldest first
	presets  map[string][]interp.Field // by page: the fields typed into the toolbar
}

// Start listens and serves snap's project until Close.
func Start(snap *project.Snapshot, opts Options) (*Server, error) {
	if opts.Addr == "" {
		opts.Addr = DefaultAddr
	}
	if opts.Timeout == 0 {
		opts.Timeout = defaultTimeout
	}
	if opts.Changed == nil {
		opts.Changed = func() {}
	}
	listener, err := net.Listen("tcp", opts.Addr)
	if err != nil {
		return nil, err
	}
	addr := listener.Addr().(*net.TCPAddr)
	name := hostName(opts.Addr)
	if addr.IP.IsUnspecified() {
		name = "127.0.0.1"
	}
	ctx, stop := context.WithCancel(context.Background())
	s := &Server{
		reveal:   opts.Reveal,
		ask:      opts.Ask,
		changed:  opts.Changed,
		origin:   "http://" + net.JoinHostPort(name, strconv.Itoa(addr.Port)),
		allow:    opts.Allow,
		guard:    newGuard(name, !addr.IP.IsLoopback()),
		site:     host.NewSite(host.Options{Allow: opts.Allow, Timeout: opts.Timeout, SourceMap: true, Debug: true, Notify: opts.Notify}),
		stop:     stop,
		instance: rand.Text(),
		slowLane: make(chan struct{}, 1),
		snap:     snap,
		previous: snap,
		presets:  map[string][]interp.Field{},
	}
	s.http = &http.Server{
		Handler:           http.HandlerFunc(s.serve),
		BaseContext:       func(net.Listener) context.Context { return ctx },
		ReadHeaderTimeout: time.Minute,
		ErrorLog:          log.New(io.Discard, "", 0),
	}
	go func() { _ = s.http.Serve(listener) }() // it ends with Close
	return s, nil
}

// Close stops the server and all runs, and discards the scratch data.
func (s *Server) Close() error {
	s.stop()
	err := s.http.Close()
	s.busy.Lock()
	defer s.busy.Unlock()
	s.site.Close()
	return err
}

// Public reports whether other machines can reach the server.
func (s *Server) Public() bool { return s.guard.public }

// Update shows a new snapshot of the same project. It does not block, and is
// due after every edit and every change on disk, to files of any type.
func (s *Server) Update(snap *project.Snapshot) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.previous, s.snap = s.snap, snap
	for _, session := range s.sessions {
		post(session.updates, snap)
	}
}

// Cursor highlights the output of the source at a byte offset in the latest
// snapshot. It does not block.
func (s *Server) Cursor(path string, offset int) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, session := range s.sessions {
		post(session.cursors, cursor{path: path, offset: offset, snap: s.snap, previous: s.previous})
	}
}

// URL returns the address of a page, for a browser. For a file that pages
// include it is that of such a page, and for "" the site's start page.
func (s *Server) URL(path string) (string, error) {
	page, err := s.pagePath(path)
	if err != nil {
		return "", err
	}
	return s.origin + page, nil
}

// FrameURL is URL for an editor's iframe, which the guards would take for
// another web site. The editor's browser reaches the server's root at external,
// such as "https://box.example/proxy/4711/"; from now on the server answers to
// that host name too. The result holds a secret.
func (s *Server) FrameURL(external, path string) (string, error) {
	page, err := s.pagePath(path)
	if err != nil {
		return "", err
	}
	via, err := s.guard.trust(external)
	if err != nil {
		return "", err
	}
	query := url.Values{"key": {s.guard.key}, "page": {page}}
	return via.origin + via.prefix + enterRoute + "?" + query.Encode(), nil
}

// Follow takes the editor's pane, or else the newest tab, to the page that URL
// gives for a heitml file, unless what it shows already uses the file. It does not block.
func (s *Server) Follow(path string) {
	// The editor opens the file in which a page is paused, and a visit would end that request.
	if project.IsSource(path) && s.debugger.Load() == nil {
		go s.follow(path, s.followTicket.Add(1))
	}
}

func (s *Server) follow(path string, ticket int64) {
	snap, sessions := s.current()
	var target *session
	for _, session := range sessions {
		if session.role == rolePane || session.role == roleTab && (target == nil || target.role == roleTab) {
			target = session
		}
	}
	if target == nil {
		return
	}
	if slices.ContainsFunc(sessions, func(o *session) bool { return o.window == target.window && s.uses(snap, o.viewID, path) }) {
		return
	}
	if page, err := s.pagePath(path); err == nil && ticket == s.followTicket.Load() {
		post(target.visits, page)
	}
}

// uses reports whether a file is the page of a view, or is included by it.
func (s *Server) uses(snap *project.Snapshot, viewID, path string) bool {
	v, ok := s.views.get(viewID)
	return ok && (v.request.Page == path || v.shown.source(path) != nil || slices.Contains(snap.PagesOf(path), v.request.Page))
}

// pagePath returns the escaped URL path that shows a file.
func (s *Server) pagePath(path string) (string, error) {
	snap := s.snapshot()
	if path == "" || path == snap.Root() {
		return "/", nil
	}
	path = PageOf(snap, path)
	rel, ok := snap.Rel(path)
	if !ok {
		return "", fmt.Errorf("%s cannot be previewed: save it in the project's folder, %s", path, snap.Root())
	}
	if isHidden(rel) {
		return "", fmt.Errorf("%s cannot be previewed: hidden files and folders are not served", path)
	}
	return escapePath("/" + rel), nil
}

func escapePath(path string) string { return (&url.URL{Path: path}).EscapedPath() }

func (s *Server) snapshot() *project.Snapshot {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.snap
}

// reset returns the data to their first state and has every open page show them.
func (s *Server) reset() {
	s.site.Reset()
	_, sessions := s.current()
	for _, session := range sessions {
		post(session.resets, struct{}{})
	}
}

func (s *Server) current() (*project.Snapshot, []*session) {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.snap, slices.Clone(s.sessions)
}

// post leaves v in a mailbox of capacity one, in place of what has not been taken yet.
func post[T any](mailbox chan T, v T) {
	for {
		select {
		case mailbox <- v:
			return
		case <-mailbox:
		}
	}
}
