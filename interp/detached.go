package interp

// This file runs detached content: that of stdinit and stdins, which has locals
// of its own and does not run where it stands. See link.Timing.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

type detached struct {
	scope
	body stmt
	call syntax.Node
	at   *Place
}

// A keptContent is detached content with what it takes along from its place.
type keptContent struct {
	*detached
	this *value.Object
	// vars has the objects of the class calls round it, in their hidden slots.
	vars []value.Value
}

// libraryState is what a run keeps for the bundled library.
type libraryState struct {
	own     *value.Object // for the library's variables, which gl would show to the page
	kept    []keptContent
	started map[Place]bool // the content that has run first
	links   linkKeeper
}

func (l *libraryState) countIn(c *value.Census) {
	c.Values(l.own.Value())
	for _, kept := range l.kept {
		c.Bytes(frameSize + len(kept.vars)*valueSize)
		c.Values(kept.this.Value())
		c.Values(kept.vars...)
	}
}

// detachedContent compiles the content of the call n, and returns what defbody does in its stead.
func (c *compiler) detachedContent(n syntax.Node, timing link.Timing) stmt {
	d := &detached{scope: scope{title: n.Name()}, call: n, at: c.header(n)}
	outer := c.body
	c.scope, c.depth = &d.scope, 0
	d.body = c.called("content of "+n.Name(), n.Body(), c.block(n.Body()))
	c.body = outer
	if timing == link.First {
		c.first = append(c.first, d)
		return doNothing
	}
	return func(f *frame) flow {
		f.mark(d.at)
		f.m.heap.Charge(frameSize + len(d.names)*valueSize)
		kept := keptContent{d, f.this, make([]value.Value, len(d.names))}
		for slot, name := range d.names {
			kept.vars[slot] = value.Unset()
			if isHidden(name) {
				kept.vars[slot] = f.variable(name)
			}
		}
		f.m.library.kept = append(f.m.library.kept, kept)
		return proceed
	}
}

// sortFirst restores the order of the text, as methods are compiled before the top level.
func (u *unit) sortFirst() {
	slices.SortStableFunc(u.first, func(a, b *detached) int {
		if u.linked.Before(a.call, b.call) {
			return -1
		}
		if u.linked.Before(b.call, a.call) {
			return 1
		}
		return 0
	})
}

// runFirst runs the content of u that comes before all else, and drops its output.
// A file that is included again has the same places, and so does not run it again.
func (f *frame) runFirst(u *unit) {
	library := &f.m.library
	for _, d := range u.first {
		place := Place{d.call.Tree().Source(), d.call.Start(), d.call.End()}
		if library.started[place] {
			continue
		}
		if library.started == nil {
			library.started = map[Place]bool{}
		}
		library.started[place] = true
		f.capture(d.at, keptContent{detached: d, this: f.m.pageSelf}.run)
	}
}

// run is a stmt. A break or return in the content only ends that.
func (k keptContent) run(f *frame) flow {
	g := f.push(&k.scope, k.at)
	g.this = k.this
	copy(g.vars, k.vars)
	f.enter(k.at, callOverhead)
	k.body(g)
	f.m.leave(g, callOverhead)
	return proceed
}

func libraryVariables(m *machine, _ []value.Value) value.Value {
	if m.library.own == nil {
		m.library.own = m.heap.NewObject()
	}
	return m.library.own.Value()
}

func contentRunsFirst(*machine, []value.Value) value.Value { return value.Null() }

func contentRunsLater(m *machine, _ []value.Value) value.Value {
	return value.Int(int32(len(m.library.kept)))
}

func runContent(m *machine, args []value.Value) value.Value {
	m.keptContent(args[0]).run(m.current)
	return value.Null()
}

func (m *machine) keptContent(number value.Value) keptContent {
	if n := int(number.Int()); n < 0 || n >= len(m.library.kept) {
		m.fail("no content is kept under the number %d", n)
	}
	return m.library.kept[number.Int()]
}
