// Package dap is the debugger. It speaks the Debug Adapter Protocol, and watches
// pages through package probe, which defines step, site and call.
//
// A session has one target, which makes requests of a host.Site: a launched page,
// or whatever the client has attached to. One request is debugged at a time.
//
// A page cannot run backwards, so to go back the debugger abandons the present
// pass through it and makes another, which seeks the earlier step. The host sees
// none of this: all passes share its one request, with its clock, session and
// open transactions. Between them stands the tape, which holds what databases
// and effects have answered. A pass is answered from the tape until that runs
// out, so nothing is done twice. A change is what the user has assigned or run
// at some step; every later pass makes it again there.
//
// The page runs on the target's goroutine and blocks in its observer while it is
// paused. The client's requests are answered in order on the goroutine of [Serve],
// which may use the run for as long as it holds the lock of a paused debugger.
package dap

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"sync"
	"sync/atomic"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
)

// Options holds what the user's command line or editor decides, and no client can.
type Options struct {
	// Allow holds the effects that a launched page carries out.
	Allow host.Allow

	// Snapshot, if not nil, returns the present state of a file's project, with
	// any unsaved text. Otherwise files are read from disk.
	Snapshot func(file string) *project.Snapshot

	// Attach, if not nil, returns the target that an attach request names.
	Attach func(arguments json.RawMessage) (Target, error)
}

// A Target makes the requests to debug, each through [Debugger.Debug]. It starts
// once the client has set its breakpoints, and must return when ctx is done.
// The session ends when it returns; its error is shown to the user.
type Target func(ctx context.Context, d *Debugger) error

// A Debugger is one session with a client.
type Debugger struct {
	opts   Options
	client *client
	ctx    context.Context // done once the client has left
	turn   chan struct{}   // held by the request that is being debugged

	// These are settled before the target starts.
	target       Target
	launched     *project.Snapshot // nil if the client has attached
	ignoresStops bool

	// These belong to the goroutine of Serve.
	isConfigured bool
	targetEnded  chan struct{} // nil before the start
	lastID       int           // of a breakpoint

	// The running page reads these at each step.
	breakpoints   atomic.Pointer[breakpointSet]
	stopsAtErrors atomic.Bool
	stopsAtEntry  atomic.Bool
	wantsPause    atomic.Bool
	hasLeft       atomic.Bool
	abandons      atomic.Bool // the client's leaving ends the page

	mu     sync.Mutex
	paused *pause // nil while no page stands still
}

// Serve runs one session on rw, until the client disconnects, rw ends or ctx is
// done. By then the target has returned. The caller should close rw afterwards.
func Serve(ctx context.Context, rw io.ReadWriter, opts Options) error {
	ctx, cancel := context.WithCancel(ctx)
	d := &Debugger{opts: opts, client: newClient(rw), ctx: ctx, turn: make(chan struct{}, 1)}
	d.breakpoints.Store(&breakpointSet{})
	d.stopsAtErrors.Store(true)
	leave := func() {
		d.hasLeft.Store(true)
		cancel()
		if d.targetEnded != nil {
			<-d.targetEnded
		}
	}
	defer leave()

	requests, failed := make(chan request), make(chan error, 1)
	go func() { failed <- d.client.read(ctx, requests) }()
	for {
		select {
		case <-ctx.Done():
			return nil
		case err := <-failed:
			if err == nil {
				return nil
			}
			return fmt.Errorf("cannot read the debug client's message: %w", err)
		case req := <-requests:
			if req.Command != "disconnect" {
				d.answer(req)
				continue
			}
			d.noteDisconnect(req)
			leave()
			d.client.respond(req, nil, nil)
			return nil
		}
	}
}

func (d *Debugger) noteDisconnect(req request) {
	var args struct{ TerminateDebuggee bool }
	if json.Unmarshal(req.Arguments, &args) == nil && args.TerminateDebuggee {
		d.abandons.Store(true)
	}
}
