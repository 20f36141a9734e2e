package lsp

import (
	"context"
	"errors"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"go.lsp.dev/jsonrpc2"
)

// ErrNoShutdown is returned by [Serve] if the client left without a shutdown
// request. The protocol asks for exit code 1 then.
var ErrNoShutdown = errors.New("the editor left without a shutdown request")

// Serve runs a language server for the client that writes to in and reads from
// out. It returns when the client sends "exit", when in ends, when the process
// that the client named in "initialize" ends, or when ctx is done; in the last two
// cases a Read of in may still be pending. It closes neither.
//
// The error is nil after an orderly shutdown. Malformed messages and failed
// requests are answered with errors and do not end the server.
func Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	s := newServer(ctx, newStream(in, out))
	s.conn.Go(ctx, s.handle)
	var cause error
	select {
	case <-s.stream.closed:
		cause = s.stream.cause
	case <-s.orphaned:
		cause = io.EOF
	case <-ctx.Done():
	}
	s.stop()
	wait(&s.background, nil)
	s.previews.close()
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case s.stage.Load() == shutDown:
		return nil
	case !errors.Is(cause, io.EOF):
		return cause
	}
	return ErrNoShutdown
}

// grace bounds each wait at the end, since not all work can be interrupted: the
// walk through a huge folder, say.
const grace = 3 * time.Second

// wait waits for a group, until abort is closed or for the time of grace.
func wait(group *sync.WaitGroup, abort <-chan struct{}) {
	done := make(chan struct{})
	go func() {
		group.Wait()
		close(done)
	}()
	select {
	case <-done:
	case <-abort:
	case <-time.After(grace):
	}
}

// The stages of a server's life.
const (
	uninitialized int32 = iota
	running
	shutDown
)

// A server is the state of the conversation with one client.
type server struct {
	stream *stream
	conn   jsonrpc2.Conn
	stage  atomic.Int32
	client *client // set by initialize, before anything runs concurrently

	orphaned chan struct{} // closed when the editor's process has ended

	// life ends at shutdown, and with it all that spawn has started.
	life       context.Context
	endLife    context.CancelFunc
	spawnMu    sync.Mutex
	background sync.WaitGroup

	updateMu  sync.Mutex // held while the next workspace is derived
	workspace atomic.Pointer[workspace]

	requests  requestTable
	loader    *loader
	judge     judge
	publisher *publisher
	surveyor  *surveyor
	previews  previews
	debuggers sync.Map // the inbox of each debug session, by its name
}

func newServer(ctx context.Context, stream *stream) *server {
	s := &server{stream: stream, conn: jsonrpc2.NewConn(stream, jsonrpc2.WithCodec(codec{})), client: &client{}}
	s.life, s.endLife = context.WithCancel(ctx)
	s.workspace.Store(&workspace{})
	s.loader = newLoader(s)
	s.publisher = newPublisher(s)
	s.surveyor = newSurveyor(s)
	s.orphaned = make(chan struct{})
	return s
}

// spawn runs work in the background, unless the server has stopped.
func (s *server) spawn(what string, work func(ctx context.Context)) {
	s.spawnMu.Lock()
	defer s.spawnMu.Unlock()
	if s.life.Err() == nil {
		s.background.Go(func() { s.survive(what, func() { work(s.life) }) })
	}
}

// stop ends the background work and lets no more begin.
func (s *server) stop() {
	s.spawnMu.Lock()
	defer s.spawnMu.Unlock()
	s.endLife()
}

// update replaces the workspace and tells the parts that follow it.
func (s *server) update(cause change, derive func(*workspace) *workspace) {
	s.updateMu.Lock()
	defer s.updateMu.Unlock()
	previous := s.workspace.Load()
	next := derive(previous)
	s.workspace.Store(next)
	s.loader.wake.raise()
	s.publisher.follow(cause)
	s.surveyor.follow(cause)
	s.previews.follow(previous, next)
}
