package dap

// This file makes the passes through one request's page.

import (
	"context"
	"io"
	"strings"
	"time"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/lang/probe"
	"github.com/heitml-tools/heitml/interp"
)

// Debug returns req so changed that running or replaying it stops where the
// client asks. The run blocks while it is paused, and waits for any other that
// is being debugged. Its writer gets the page once, at the end. If an attached
// client leaves, the run goes on unwatched.
func (d *Debugger) Debug(req host.Request) host.Request {
	if req.Now.IsZero() {
		req.Now = time.Now()
	}
	req.Drive = d.drive
	return req
}

// A page is a request that is being debugged. It is the observer of each pass.
type page struct {
	d    *Debugger
	ctx  context.Context // the request's
	tape *tape
	goal goal

	changes    []change
	placements placements
	complained map[*breakpoint]bool
	shown      string // the output that the console has
	hasStopped bool

	pass
}

// A pass is the state of one run through the page.
type pass struct {
	output      *strings.Builder
	hits        map[*breakpoint]int
	changesMade int
	resumeClock func() // not nil while the time limit is suspended for a seek
	goesBack    bool   // another pass is to follow
}

// A change is code that the user has run in a call, at a step.
type change struct {
	step, call int
	code       string
}

func (d *Debugger) drive(ctx context.Context, w io.Writer, launch host.Launch) (*interp.Result, error) {
	select {
	case d.turn <- struct{}{}:
		defer func() { <-d.turn }()
	case <-ctx.Done():
		return &interp.Result{}, context.Cause(ctx)
	}
	p := &page{d: d, ctx: ctx, tape: newTape(launch, d.client), complained: map[*breakpoint]bool{}}
	defer p.tape.rollBack()
	if d.stopsAtEntry.Swap(false) {
		p.goal = goal{motion: into, reason: "entry"}
	}
	for {
		p.pass = pass{output: &strings.Builder{}, hits: map[*breakpoint]int{}}
		result, err := p.tape.rewind().Run(probe.With(ctx, p), p.output)
		if p.goesBack {
			continue
		}
		if (d.launched != nil || p.hasStopped) && !d.hasLeft.Load() {
			p.showOutput(p.output.String())
		}
		if _, writeErr := io.WriteString(w, p.output.String()); err == nil {
			err = writeErr
		}
		return result, err
	}
}

// showOutput brings the console up to date with what the page has printed.
// Going over the same steps again prints nothing.
func (p *page) showOutput(printed string) {
	if strings.HasPrefix(p.shown, printed) {
		return
	}
	rest, continues := strings.CutPrefix(printed, p.shown)
	if !continues {
		p.d.client.tell("\nThe output differs from that above. From its start:")
	}
	p.d.client.print("stdout", rest)
	p.shown = printed
}

// repeatChanges makes the changes that an earlier pass made at this step.
func (p *page) repeatChanges(run probe.Run, step int) {
	for ; p.changesMade < len(p.changes) && p.changes[p.changesMade].step == step; p.changesMade++ {
		c := p.changes[p.changesMade]
		if command, err := run.Prepare(c.call, c.code); err == nil {
			_, _, _ = command.Run() // it ends as it did then, which the user has seen
		}
		if !p.goal.isBehind() {
			p.d.client.tell("Repeated your change: %s", c.code)
		}
	}
}

// noteChange makes c part of the run, in place of all that had come after its step.
func (p *page) noteChange(c change) error {
	if err := p.tape.cut(p.ctx); err != nil {
		return err
	}
	p.changes = append(p.changes[:p.changesMade], c)
	p.changesMade++
	return nil
}
