package preview

import (
	"context"
	"net/url"
	"slices"
	"strconv"

	"github.com/coder/websocket"
	"github.com/coder/websocket/wsjson"

	"github.com/heitml-tools/heitml/internal/project"
)

// maxMessageBytes bounds a client's message, which may hold all that was typed into a page.
const maxMessageBytes = 16 << 20

// What an outermost document is shown in. A frame inside one has no role.
const (
	rolePane = "pane" // an editor's iframe
	roleTab  = "tab"
)

// serveSocket runs the session of one document until it goes away.
func (s *Server) serveSocket(x exchange) {
	// The guard has checked the origin, and it knows the editor's proxies.
	conn, err := websocket.Accept(x.w, x.r, &websocket.AcceptOptions{InsecureSkipVerify: true})
	if err != nil {
		return // Accept has answered
	}
	defer conn.CloseNow() //nolint:errcheck // the peer may be gone
	conn.SetReadLimit(maxMessageBytes)
	ctx, cancel := context.WithCancel(x.r.Context())
	defer cancel()

	query := x.r.URL.Query()
	standInPath, _ := url.QueryUnescape(query.Get("standIn")) // as writeStandIn wrote it
	c := &session{
		server: s, prefix: x.prefix,
		viewID: query.Get("view"), window: query.Get("window"), role: query.Get("role"),
		standInPath: standInPath,
		updates:     make(chan *project.Snapshot, 1),
		cursors:     make(chan cursor, 1),
		visits:      make(chan string, 1),
		resets:      make(chan struct{}, 1),
		messages:    make(chan clientMessage),
		send: func(m serverMessage) {
			if wsjson.Write(ctx, conn, m) != nil {
				cancel()
			}
		},
	}
	go func() {
		defer cancel()
		readMessages(ctx, conn, c.messages)
	}()
	s.join(c)
	defer s.changed()
	defer s.leave(c)
	loaded, _ := strconv.Atoi(query.Get("loaded"))
	shown, err := strconv.Atoi(query.Get("shown"))
	if err != nil {
		shown = noRevision
	}
	c.run(ctx, loaded, shown)
}

func readMessages(ctx context.Context, conn *websocket.Conn, messages chan<- clientMessage) {
	for {
		var m clientMessage
		if wsjson.Read(ctx, conn, &m) != nil {
			return
		}
		select {
		case messages <- m:
		case <-ctx.Done():
			return
		}
	}
}

func (s *Server) join(c *session) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.sessions = append(s.sessions, c)
	c.updates <- s.snap
}

func (s *Server) leave(c *session) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.sessions = slices.DeleteFunc(s.sessions, func(other *session) bool { return other == c })
}
