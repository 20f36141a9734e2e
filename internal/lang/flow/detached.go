package flow

// This file walks the content of stdinit and stdins; see link.Timing.

import (
	"maps"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// detachedContent gives the content's variables slots of their own in the same
// frame. Nothing after the tag can count on its having run, or having returned.
func (w *walker) detachedContent(content syntax.Node, timing link.Timing) {
	before, outerSlots, outerDestination := w.state, w.slots, w.destination
	w.slots = maps.Clone(outerSlots)
	maps.DeleteFunc(w.slots, func(_ string, slot int) bool { return slot >= firstLocalSlot })
	w.destination = toPage
	if timing == link.First {
		w.destination = 0 // its output is dropped
	}
	wasInDeadCode := w.inDeadCode
	w.inDeadCode = before.dead // which says nothing of content that runs first
	w.branches++
	w.breakable(func() { w.block(content) })
	w.branches--
	w.inDeadCode = wasInDeadCode
	w.slots, w.destination, w.state = outerSlots, outerDestination, before.join(w.state)
}

// runsFirst reports whether n is a call whose content runs although the call is never reached.
func (w *walker) runsFirst(n syntax.Node) bool {
	if n.Kind() != syntax.Call {
		return false
	}
	method, _ := w.scope.Resolve(n)
	return method != nil && method.Timing == link.First
}
