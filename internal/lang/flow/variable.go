package flow

import (
	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

func (w *walker) slotOf(name string) int {
	if slot, ok := w.slots[syntax.Fold(name)]; ok {
		return slot
	}
	return w.newSlot(name)
}

func (w *walker) newSlot(name string) int {
	w.slots[syntax.Fold(name)] = len(w.Variables)
	w.Variables = append(w.Variables, Variable{Name: name})
	return len(w.Variables) - 1
}

// serverVariable returns the catalogue's entry if name is a server variable.
func serverVariable(name string) *builtin.Entry {
	if len(name) < 4 || name[0]|0x20 != 's' || name[1]|0x20 != 'r' {
		return nil
	}
	return builtin.LookupVariable(name)
}

// variable reads n. Under a guard it may be undeclared.
func (w *walker) variable(n syntax.Node, guarded bool) value {
	slot := w.slotOf(n.Text())
	w.Variables[slot].Used = true
	v := w.state.get(slot)
	if entry := serverVariable(n.Text()); entry != nil && !entry.WriteOnly && !v.set {
		v = ofType(entry.Result)
		if entry.RequestData {
			v.data = requestData(stepAt(n, Source))
		}
		return v
	}
	if !guarded && !w.silent() && w.summary.isUnchangedID(slot, v) {
		w.summary.idReads = append(w.summary.idReads, idRead{slot - firstLocalSlot, n})
	}
	if !v.bound && !guarded && !w.silent() && !w.state.open && n.Text() != "defbody" {
		w.Reads = append(w.Reads, Read{n, v.set || w.state.vague})
		if v.set {
			w.state.put(slot, w.declared(slot)) // the paths that go on have it
		}
	}
	if !v.bound {
		v = w.declared(slot)
	}
	if v.types == 0 || w.state.vague {
		v = unknown(v.data)
	}
	if slot == ffSlot {
		v.data = v.data.mapped(func(t taint) taint { return t.readAt(n) })
	}
	return v
}

func (w *walker) isUnset(n syntax.Node) bool {
	return n.Kind() == syntax.Variable && !w.state.open && !w.state.get(w.slotOf(n.Text())).set
}

// readAt starts the trail of request data that has none yet.
func (t taint) readAt(n syntax.Node) taint {
	if t.trail == nil {
		t.trail = stepAt(n, Source)
	}
	return t
}

// declared returns the variable's value on the paths where it is declared.
func (w *walker) declared(slot int) value {
	v := w.state.get(slot)
	switch {
	case v.bound:
	case w.summary != nil && w.summary.takesKeywords:
		v.types, v.data = builtin.Any, v.data.join(inputData(slot))
	case w.state.open:
		v.types = builtin.Any
	}
	v.bound = true
	return v
}

// store assigns v to a variable or field.
func (w *walker) store(target syntax.Node, v value) {
	w.note(target, v)
	v.set, v.bound = true, true
	v.data = v.data.through(target, Stored)
	switch target = link.Unparen(target); target.Kind() {
	case syntax.Variable:
		slot := w.slotOf(target.Text())
		w.Variables[slot].Assigned = true
		w.state.put(slot, v)
	case syntax.Field, syntax.Index:
		owner := w.eval(target.Expr(0))
		w.checkAccess(target, owner)
		if name, ok := fieldName(target); ok {
			w.update(target.Expr(0), owner.data.withField(name, v.data.all()))
		} else {
			w.update(target.Expr(0), owner.data.join(dataOf(v.data.all())))
		}
	default:
		w.eval(target)
	}
}

// update notes that the object which expr denotes has been changed to hold d.
func (w *walker) update(expr syntax.Node, d *data) {
	slot, ok := w.slotOfPlace(expr)
	if !ok {
		expr = link.Unparen(expr)
		if expr.Kind() == syntax.Field || expr.Kind() == syntax.Index {
			w.addTo(expr, d.all())
		}
		return
	}
	v := w.state.get(slot)
	v.data = d
	w.state.put(slot, v)
}

// addTo adds taints to the part of a variable that holds the nested object at place.
func (w *walker) addTo(place syntax.Node, ts taints) {
	for ; len(ts) > 0 && link.Place(place).Exists(); place = link.Unparen(place.Expr(0)) {
		slot, ok := w.slotOfPlace(place.Expr(0))
		if !ok {
			continue
		}
		d := w.state.get(slot).data
		if name, ok := fieldName(place); ok {
			w.update(place.Expr(0), d.withField(name, d.field(name).union(ts)))
		} else {
			w.update(place.Expr(0), d.join(dataOf(ts)))
		}
		return
	}
}

// slotOfPlace returns the slot of a variable or of this.
func (w *walker) slotOfPlace(expr syntax.Node) (int, bool) {
	switch expr = link.Unparen(expr); expr.Kind() {
	case syntax.Variable:
		return w.slotOf(expr.Text()), true
	case syntax.This:
		return thisSlot, true
	}
	return 0, false
}

// fieldName returns the folded name that a Field or Index selects, if it is a constant.
func fieldName(access syntax.Node) (string, bool) {
	name := FieldName(access)
	return syntax.Fold(name), name != "" || access.Kind() == syntax.Field
}

// access reads a Field or Index. Under a guard, any link of the chain may be missing.
func (w *walker) access(n syntax.Node, guarded bool) value {
	base := n.Expr(0)
	name, isNamed := fieldName(n)
	slot, isSlot := w.slotOfPlace(base)
	if isSlot && slot == ffSlot && isNamed {
		v := unknown(dataOf(w.state.get(ffSlot).data.field(name).mapped(func(t taint) taint { return t.readAt(n) })))
		mayAssign := w.Survey.MayAssign("ff", name)
		if !mayAssign {
			v.types = builtin.String | builtin.Object
		}
		if w.basis != nil {
			w.basis.formFields[name] = mayAssign
		}
		return v
	}
	if isSlot && slot == glSlot && isNamed && !guarded && !w.silent() {
		w.GlobalReads = append(w.GlobalReads, n)
	}

	var owner value
	if guarded {
		owner = w.guarded(base)
		w.eval(n.Expr(1))
	} else {
		owner = w.eval(base)
		w.checkAccess(n, owner)
	}
	switch {
	case isNamed:
		return unknown(dataOf(owner.data.field(name)))
	case owner.types == builtin.String:
		return unknown(owner.data).narrowed(builtin.String)
	}
	return unknown(dataOf(owner.data.all()))
}

func (w *walker) checkAccess(n syntax.Node, owner value) {
	if n.Kind() == syntax.Field {
		w.need(n.Expr(0), owner, builtin.Object, `what stands before "."`)
		return
	}
	w.need(n.Expr(0), owner, builtin.Object|builtin.String, `what stands before "["`)
	want := builtin.Int | builtin.String
	if owner.types == builtin.String {
		want = builtin.Int
	}
	w.need(n.Expr(1), w.eval(n.Expr(1)), want, "an index")
}

// guarded evaluates the argument of isdecl or the like.
func (w *walker) guarded(n syntax.Node) (v value) {
	switch place := link.Place(n); place.Kind() {
	case syntax.Variable:
		v = w.variable(place, true)
	case syntax.Field, syntax.Index:
		v = w.access(place, true)
	default:
		return w.eval(n)
	}
	w.note(n, v)
	return v
}
