package interp

// This file compiles what only the observed variant of a program has: wrappers
// that keep a stack of calls and tell an observer of each step. Package probe
// defines the words. Each function here returns its code unchanged in another variant.

import (
	"context"
	"path/filepath"
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/probe"
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

// An observation is the state of an observed run, and its probe.Run.
type observation struct {
	m        *machine
	outer    context.Context // the run's, without its time limit
	observer probe.Observer
	finisher probe.Finisher // nil if the observer is none

	calls   []activeCall
	entered int // counts the calls
	step    probe.Step
	rows    []value.Value // of the open queries; Unset before the first row

	aside    bool // code from outside the page is running, which takes no steps
	commands map[commandKey]*command
}

// An activeCall is one entry of the stack.
type activeCall struct {
	f      *frame
	title  string
	method *probe.Method
	id     int
	owner  int // a position in the stack

	at       *Place
	site     *probe.Site // nil before the first step
	lastStep int         // its own or, for an owner, that of its content
}

func newObservation(ctx context.Context, m *machine, observer probe.Observer) *observation {
	o := &observation{m: m, outer: ctx, observer: observer}
	o.finisher, _ = observer.(probe.Finisher)
	return o
}

// enter pushes a call that is its own owner, and returns the height for leave.
func (o *observation) enter(f *frame, title string, at *Place) (height int) {
	height = len(o.calls)
	o.entered++
	o.calls = append(o.calls, activeCall{f: f, title: title, at: at, id: o.entered, owner: height})
	return height
}

func (o *observation) leave(height int) { o.calls = o.calls[:height] }

func (o *observation) arrive(f *frame, site *probe.Site, at *Place) {
	if o.aside {
		return
	}
	call, step := &o.calls[len(o.calls)-1], &o.step
	owner, last := &o.calls[call.owner], call.site
	step.Enters = nil
	if last == nil {
		step.Enters, last = call.method, owner.site
	}
	step.Number++
	step.Site, step.Call, step.Owner, step.Previous = site, call.id, owner.id, o.previous()
	step.StartsLine = !site.LeadsIn && (last == nil || last.Line != site.Line || last.Start >= site.Start || last.LeadsIn)
	call.site, call.at, call.lastStep, owner.lastStep = site, at, step.Number, step.Number
	if !o.observer.Step(o, step) {
		f.failWith(at, probe.ErrAbandoned, "%v", probe.ErrAbandoned)
	}
}

// previous returns the last step of the innermost call that has taken one.
func (o *observation) previous() int {
	for _, call := range slices.Backward(o.calls) {
		if step := o.calls[call.owner].lastStep; step != 0 {
			return step
		}
	}
	return 0
}

func (o *observation) fail(err *Error) {
	if err.cause == probe.ErrAbandoned || len(o.calls) == 0 { //nolint:errorlint // arrive does not wrap it.
		return
	}
	call := &o.calls[len(o.calls)-1]
	call.at = &err.At
	o.step = probe.Step{Number: o.step.Number + 1, Call: call.id, Owner: o.calls[call.owner].id, Previous: o.previous()}
	o.observer.Failed(o, &o.step, err)
}

// hasSites reports whether the code at hand takes steps.
func (c *compiler) hasSites() bool { return c.observed && c.origin == nil }

// arrival compiles a step at n.
func (c *compiler) arrival(kind probe.Kind, n syntax.Node) (*probe.Site, func(*frame)) {
	site := probe.NewSite(kind, n)
	at := &Place{site.Source, site.Start, site.End}
	return site, func(f *frame) { f.m.observation.arrive(f, site, at) }
}

// stepped makes s, the code of the statement or text n, a step.
func (c *compiler) stepped(n syntax.Node, s stmt) stmt {
	if !c.hasSites() || !probe.IsStop(n) {
		return s
	}
	kind := probe.Statement
	if n.Kind() == syntax.Text {
		kind = probe.Text
	}
	site, arrive := c.arrival(kind, n)
	return func(f *frame) flow {
		arrive(f)
		how := s(f)
		if o := f.m.observation; o.finisher != nil && !o.aside {
			o.finisher.Finished(o, site)
		}
		return how
	}
}

func (c *compiler) steppedBranch(clause syntax.Node, test cond) cond {
	if !c.hasSites() {
		return test
	}
	_, arrive := c.arrival(probe.Branch, clause)
	return func(f *frame) bool {
		arrive(f)
		return test(f)
	}
}

// steppedWhile adds a step at the head of the loop n to the end of its body.
func (c *compiler) steppedWhile(n syntax.Node, body []stmt) []stmt {
	if !c.hasSites() {
		return body
	}
	_, arrive := c.arrival(probe.Round, n)
	return append(body, func(f *frame) flow {
		arrive(f)
		return proceed
	})
}

// steppedRound starts each round of the loop n with a step at its head, unless
// the run has only just been there.
func (c *compiler) steppedRound(n syntax.Node, body stmt) stmt {
	if !c.hasSites() {
		return body
	}
	site, arrive := c.arrival(probe.Round, n)
	isEmpty := !probe.FirstStop(n.Body()).Exists()
	return func(f *frame) flow {
		if last := f.m.observation.call(0).site; isEmpty || last == nil || last.Start != site.Start {
			arrive(f)
		}
		return body(f)
	}
}

// called makes body, which has the text of block, an entry of the stack.
func (c *compiler) called(title string, block syntax.Node, body stmt) stmt {
	if !c.hasSites() {
		return body
	}
	at := c.span(block.Tree(), block.Start(), block.Start())
	return func(f *frame) flow {
		o := f.m.observation
		height := o.enter(f, title, at)
		how := body(f)
		o.leave(height)
		return how
	}
}

// calledFile is called for the top level of an include.
func (c *compiler) calledFile(tree *syntax.Tree, body stmt) stmt {
	if !c.hasSites() {
		return body
	}
	return c.called(filepath.Base(tree.Name()), tree.Root(), body)
}

// calledContent is called for the content of the environment call n.
func (c *compiler) calledContent(n syntax.Node, name string, body stmt) stmt {
	if !c.hasSites() {
		return body
	}
	title, at := "content of "+name, c.header(n)
	return func(f *frame) flow {
		o := f.m.observation
		caller := len(o.calls) - 1
		for caller > 0 && o.calls[caller].f != f {
			caller--
		}
		height := o.enter(f, title, at)
		o.calls[height].owner = o.calls[caller].owner
		how := body(f)
		o.leave(height)
		return how
	}
}

// defineObserved compiles the body of a method with no statement fused into another.
func (c *compiler) defineObserved(def *link.Method, m *method) {
	name, title := &probe.Method{Name: def.Name}, def.Name
	if def.Owner.Definition != nil {
		name.Class = def.Owner.Name
		title = name.Class + "." + def.Name
	}
	at, body := c.header(def.Node), c.block(def.Node.Body())
	if !probe.FirstStop(def.Node.Body()).Exists() {
		_, arrive := c.arrival(probe.Entry, def.Node)
		body = sequence([]stmt{func(f *frame) flow { arrive(f); return proceed }, body})
	}
	run := func(f *frame) flow {
		o := f.m.observation
		height := o.enter(f, title, at)
		o.calls[height].method = name
		how := body(f)
		o.leave(height)
		return how
	}
	if m.isEnv {
		m.body = run
		return
	}
	m.outcome = func(f *frame) value.Value {
		if run(f) == returning {
			return f.result
		}
		return value.Null()
	}
}

// observedQuery gives the query s a place for its current row.
func (c *compiler) observedQuery(s stmt) stmt {
	if !c.observed {
		return s
	}
	return func(f *frame) flow {
		o := f.m.observation
		height := len(o.rows)
		o.rows = append(o.rows, value.Unset())
		how := s(f)
		o.rows = o.rows[:height]
		return how
	}
}
