package flow

// This file notes, during the walk, what the page expects of its objects. Whether
// they have it is judged afterwards, from their shapes.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// A Demand is the unguarded read of a named field, or an operand that a field has given its value.
type Demand struct {
	Node syntax.Node
	// Want and Role are as in a [TypeFault]. Want is 0 for a read.
	Want builtin.Type
	Role string
	// Conditional is set if a condition decides whether the method gets here.
	Conditional bool

	class *link.Class // of the object that is read, where that is certain
	// isEarly is set if the frame has just made the object, and has not given it the field.
	isEarly bool
}

func (w *walker) demand(d Demand) {
	for at, count := w.state.route, 0; at != nil && !d.Conditional; at, count = at.before, count+1 {
		d.Conditional = at.fork.Kind().IsExpr() || count == maxTurns
	}
	w.Demands = append(w.Demands, d)
}

// noteFieldRead records the read n of a field of owner.
func (w *walker) noteFieldRead(n syntax.Node, name string, owner value) {
	if w.silent() || !owner.types.Has(builtin.Object) {
		return
	}
	d := Demand{Node: n, class: owner.class}
	if link.Unparen(n.Expr(0)).Kind() == syntax.This {
		d.class = w.Program.ClassOfThis(w.Method)
	}
	if d.class == w.Program.Top.Class {
		d.class = nil // each page has its own, and they may share this walk
	}
	if r := w.recordAt(n.Expr(0)); r != nil {
		isSamePass := r.repeats == w.repeats && r.route.sharedWith(w.state.route) == r.route
		d.isEarly = isSamePass && !slices.Contains(r.fields, name)
	}
	w.demand(d)
}

// A freshRecord is an object that a variable has got from emptytuple, and that has
// no other name. So the fields that the walk has seen assigned are all it has.
type freshRecord struct {
	fields  []string
	route   *turn
	repeats int
}

func (w *walker) recordAt(object syntax.Node) *freshRecord {
	if len(w.records) == 0 || object.Kind() != syntax.Variable {
		return nil
	}
	return w.records[w.slotOf(object.Text())]
}

// noteRecord starts a record if a statement's expression is "variable = emptytuple".
func (w *walker) noteRecord(n syntax.Node) {
	if n.Kind() != syntax.Assignment || n.Expr(1).Kind() != syntax.EmptyTuple || n.Expr(0).Kind() != syntax.Variable {
		return
	}
	slot := w.slotOf(n.Expr(0).Text())
	if slot < firstLocalSlot {
		return
	}
	if w.records == nil {
		w.records = map[int]*freshRecord{}
	}
	w.records[slot] = &freshRecord{route: w.state.route, repeats: w.repeats}
}

// owner evaluates what stands before a "." or "[", which gives a record no other name.
func (w *walker) owner(n syntax.Node, guarded bool) (v value) {
	r := w.recordAt(n)
	if guarded {
		v = w.guarded(n)
	} else {
		v = w.eval(n)
	}
	if r != nil {
		w.records[w.slotOf(n.Text())] = r
	}
	return v
}

// extendRecord notes that a field of object is assigned.
func (w *walker) extendRecord(object syntax.Node, field string) {
	switch r := w.recordAt(object); {
	case r == nil:
	case field == anyPart || len(r.fields) > maxFields:
		delete(w.records, w.slotOf(object.Text()))
	default:
		r.fields = append(r.fields, field)
	}
}
