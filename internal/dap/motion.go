package dap

// This file decides at each step whether the page stops.

import (
	"cmp"
	"errors"

	protocol "github.com/google/go-dap"

	"github.com/heitml-tools/heitml/internal/lang/probe"
	"github.com/heitml-tools/heitml/internal/parallel"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/interp"
)

// A motion is a way to get to the next stop.
type motion uint8

const (
	onward motion = iota
	into
	over
	out
	seeking   // a step that an earlier pass has taken
	searching // for the last breakpoint up to such a step
)

// A goal says where to stop next.
type goal struct {
	motion motion
	reason string // to give for the stop

	// Going forwards:
	from   probe.Step
	byLine bool

	// Going back: the step to stop at. A search notes the best so far, up to limit.
	step, limit int
	hit         []int
}

// isBehind reports whether the pass only repeats steps on its way to the goal.
func (g *goal) isBehind() bool { return g.motion == seeking || g.motion == searching }

// isReached reports whether a step forwards ends at step.
func (g *goal) isReached(step *probe.Step) bool {
	if g.motion == onward || g.byLine && !step.StartsLine && step.Call >= g.from.Call {
		return false
	}
	if g.motion == into {
		return true
	}
	// A call with a lower number that still takes steps is one that the start was in.
	reached := step.Call < g.from.Call || g.motion == over && step.Owner == g.from.Owner
	return reached && (!isInLibrary(step) || isInLibrary(&g.from))
}

func isInLibrary(step *probe.Step) bool {
	return step.Site != nil && project.IsBundled(step.Site.Source.Name())
}

// Step implements [probe.Observer].
func (p *page) Step(run probe.Run, step *probe.Step) bool {
	d, g := p.d, &p.goal
	if d.hasLeft.Load() || d.ignoresStops {
		p.endSeek()
		p.repeatChanges(run, step.Number)
		return !d.hasLeft.Load() || !d.abandons.Load()
	}
	if step.Number == 1 && g.isBehind() {
		// These steps have been paid for, and may have taken all the time there was.
		p.resumeClock = parallel.Pause(run.Context())
	}
	hit, reason := p.breakpointsHit(run, step)
	p.repeatChanges(run, step.Number)
	switch {
	case d.wantsPause.Load():
		return p.stop(run, step, protocol.StoppedEventBody{Reason: "pause"}, nil)
	case g.motion == searching:
		if len(hit) > 0 {
			g.step, g.reason, g.hit = step.Number, reason, hit
		}
		if step.Number == g.limit {
			g.motion, p.goesBack = seeking, true
		}
		return !p.goesBack
	case g.motion == seeking:
		return step.Number < g.step || p.stop(run, step, protocol.StoppedEventBody{Reason: g.reason, HitBreakpointIds: g.hit}, nil)
	case len(hit) > 0:
		return p.stop(run, step, protocol.StoppedEventBody{Reason: reason, HitBreakpointIds: hit}, nil)
	case g.isReached(step):
		return p.stop(run, step, protocol.StoppedEventBody{Reason: g.reason}, nil)
	}
	return true
}

// Failed implements [probe.Observer].
func (p *page) Failed(run probe.Run, step *probe.Step, err error) {
	d := p.d
	if d.hasLeft.Load() || d.ignoresStops || p.ctx.Err() != nil {
		return
	}
	if p.goal.isBehind() {
		d.client.tell("Cannot replay the page up to that step: it fails earlier this time.")
	} else if !d.stopsAtErrors.Load() {
		return
	}
	failure, _ := errors.AsType[*interp.Error](err)
	p.stop(run, step, protocol.StoppedEventBody{Reason: "exception", Description: "Runtime error", Text: failure.Message}, failure)
}

func (p *page) endSeek() {
	if p.resumeClock != nil {
		p.resumeClock()
		p.resumeClock = nil
	}
}

// stop pauses the page until the client moves it on, and reports whether this pass goes on.
func (p *page) stop(run probe.Run, step *probe.Step, why protocol.StoppedEventBody, failure *interp.Error) (goOn bool) {
	defer parallel.Pause(run.Context())()
	p.endSeek()
	p.hasStopped = true
	d := p.d
	paused := &pause{page: p, run: run, step: *step, failure: failure, resumed: make(chan struct{})}
	p.showOutput(paused.output())

	d.mu.Lock()
	d.paused = paused
	d.wantsPause.Store(false)
	why.ThreadId, why.AllThreadsStopped = threadID, true
	d.client.notify("stopped", why)
	d.mu.Unlock()

	select {
	case <-paused.resumed:
		return !p.goesBack
	case <-d.ctx.Done():
	case <-p.ctx.Done():
	}
	d.mu.Lock()
	defer d.mu.Unlock()
	d.paused, p.goesBack = nil, false
	if d.ctx.Err() != nil {
		d.hasLeft.Store(true)
		return !d.abandons.Load() && p.ctx.Err() == nil
	}
	d.client.tell("The request was cancelled while it was paused.")
	d.client.notify("continued", protocol.ContinuedEventBody{ThreadId: threadID, AllThreadsContinued: true})
	return false
}

// A pause is a page that stands still. The references that the client is given end with it.
type pause struct {
	page    *page
	run     probe.Run
	step    probe.Step
	failure *interp.Error // if that is why it has stopped
	resumed chan struct{}

	containers []container // by reference, less 1
}

func (p *pause) output() string { return p.page.output.String() + p.run.Unsent() }

// mover returns the handler of the request that moves the page by m.
func (p *pause) mover(m motion) handler {
	return decoding(func(args struct{ Granularity string }) (any, error) {
		g := goal{motion: m, reason: "step", from: p.step, byLine: args.Granularity == "line"}
		if g.isBehind() {
			if err := p.page.tape.checkComplete(); err != nil {
				return nil, err
			}
			p.aimBack(&g)
		}
		var body any
		if m == onward {
			body = protocol.ContinueResponseBody{AllThreadsContinued: true}
		}
		return sequel{body, func() {
			p.page.goal, p.page.goesBack, p.page.d.paused = g, g.isBehind(), nil
			close(p.resumed)
		}}, nil
	})
}

// aimBack chooses the step to go back to. With nothing before it, that is the first.
func (p *pause) aimBack(g *goal) {
	g.step, g.limit, g.reason = 1, p.step.Number-1, "entry"
	switch {
	case p.step.Number == 1:
		g.motion = seeking
		p.page.d.client.tell("This is the start of the page.")
	case g.motion == seeking:
		g.step, g.reason = cmp.Or(p.step.Previous, g.limit), "step"
	}
}
