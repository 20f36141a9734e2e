package flow

// This file lets request data that is stored through one name of an object show through its others.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// An alias says that a variable has been given the object of another place, or put there.
type alias struct {
	slot  int
	other syntax.Node
	// isElement is set if the object is one of the fields of other.
	isElement bool
}

// maxAliases bounds those of one frame; the oldest give way.
const maxAliases = 32

// noteAlias follows the assignment of source, whose value is v, to target.
func (w *walker) noteAlias(target, source syntax.Node, v value) {
	if !v.types.Has(builtin.Object) || isFormField(source) {
		return
	}
	isPlace := func(n syntax.Node) bool { return link.Place(n).Exists() || n.Kind() == syntax.This }
	if slot, ok := w.slotOfPlace(target); ok && isPlace(source) && subjectOf(source).root != subjectOf(target).root {
		w.addAlias(alias{slot: slot, other: source})
	}
	if slot, ok := w.slotOfPlace(source); ok && isPlace(target) {
		w.addAlias(alias{slot: slot, other: target})
	}
}

// isFormField tells the values that may be objects, but are as good as text.
func isFormField(n syntax.Node) bool { return GlobalName(link.Place(n).Expr(0)) == "ff" }

func (w *walker) addAlias(a alias) {
	w.aliases = append(w.aliases[max(len(w.aliases)-maxAliases, 0):], a)
}

// forgetAliases follows the assignment of a new value to a variable.
func (w *walker) forgetAliases(slot int) {
	w.aliases = slices.DeleteFunc(w.aliases, func(a alias) bool {
		root, _ := RootOf(a.other)
		other, ok := w.slotOfPlace(root)
		return a.slot == slot || ok && other == slot
	})
}

// updateAliases passes on that a field of the object in a slot has been given ts.
func (w *walker) updateAliases(slot int, field string, ts taints) {
	seen := []int{slot}
	for i := 0; i < len(seen); i++ {
		for _, a := range w.aliases {
			if a.slot != seen[i] {
				continue
			}
			switch other, isVariable := w.slotOfPlace(a.other); {
			case a.isElement:
				w.addWithin(a.other, ts.inside(field).inside(anyPart))
			case !isVariable:
				w.addWithin(a.other, ts.inside(field))
			case !slices.Contains(seen, other):
				seen = append(seen, other)
				w.update(a.other, w.state.get(other).data.assigned(field, ts))
			}
		}
	}
}
