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
	delete(w.records, slot)
	v := w.state.get(slot)
	if entry := serverVariable(n.Text()); entry != nil && !entry.WriteOnly && !v.set {
		v = ofType(entry.Result)
		if entry.RequestData {
			v.data = dataOf(taints{serverTaint(n, entry)})
		}
		return v
	}
	if !guarded && !w.silent() && w.summary.isUnchangedID(slot, v) {
		w.summary.idReads = append(w.summary.idReads, idRead{slot - firstLocalSlot, n})
	}
	if !v.bound && !guarded && !w.silent() && n.Text() != "defbody" {
		w.readUnbound(n, slot)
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

// readUnbound records the read of a variable that not every path has assigned.
func (w *walker) readUnbound(n syntax.Node, slot int) {
	switch v := w.state.get(slot); {
	case w.state.open:
		if !v.set && !w.isBlind {
			w.LateReads = append(w.LateReads, LateRead{n, w.includes})
		}
	case !v.set:
		w.Reads = append(w.Reads, Read{n, w.state.vague})
	case w.mayBeMissing(n, v.gap):
		w.Reads = append(w.Reads, Read{n, true})
		w.state.put(slot, w.declared(slot)) // the paths that go on have it
	}
}

func serverTaint(n syntax.Node, entry *builtin.Entry) taint {
	safe := Address // no link can make a header start with a scheme
	if entry.Name == "SrvLocalUrl" {
		safe = inContext // it has led to this page
	}
	return taint{origin: origin{slot: fromRequest, field: entry.Name, safe: safe}, trail: stepAt(n, Source)}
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
	v.bound, v.gap = true, nil
	return v
}

// store assigns v, the value that cause gives, to a variable or field.
func (w *walker) store(target syntax.Node, v value, cause syntax.Node) {
	w.note(target, v)
	w.record(target, cause, true)
	v.set, v.bound, v.gap = true, true, nil
	v.data = v.data.through(target, Stored)
	switch target = link.Unparen(target); target.Kind() {
	case syntax.Variable:
		slot := w.slotOf(target.Text())
		w.Variables[slot].Assigned = true
		w.state.put(slot, v)
		w.forgetAliases(slot)
		delete(w.records, slot)
	case syntax.Field, syntax.Index:
		owner := w.owner(target.Expr(0), false)
		w.extendRecord(target.Expr(0), partName(target))
		w.checkAccess(target, owner)
		w.storeField(target.Expr(0), owner.data, partName(target), v.data.all())
	default:
		w.eval(target)
	}
}

// storeField notes that a field of an object, which held old, receives ts.
func (w *walker) storeField(object syntax.Node, old *data, field string, ts taints) {
	w.noteAlteration()
	switch slot, ok := w.slotOfPlace(object); {
	case ok && slot == seSlot && field == anyPart: // hardly one of the fields that the text names
	case ok:
		w.update(object, old.assigned(field, ts))
		w.updateAliases(slot, field, ts)
	default:
		w.addWithin(object, ts.inside(field))
	}
}

func (w *walker) noteAlteration() {
	if w.summary != nil {
		w.summary.alters = true
	}
}

// update notes that the object which expr denotes has been changed to hold d.
func (w *walker) update(expr syntax.Node, d *data) {
	slot, ok := w.slotOfPlace(expr)
	if !ok {
		w.addWithin(expr, d.all())
		return
	}
	v := w.state.get(slot)
	v.data = d
	w.state.put(slot, v)
}

// addWithin adds taints to the object at place, which may be nested in a variable's.
func (w *walker) addWithin(place syntax.Node, ts taints) {
	for place = link.Unparen(place); len(ts) > 0; place = link.Unparen(place.Expr(0)) {
		if slot, ok := w.slotOfPlace(place); ok {
			w.update(place, w.state.get(slot).data.added(ts))
			return
		}
		if !link.Place(place).Exists() {
			return
		}
		ts = ts.inside(partName(place))
	}
}

// partName is fieldName, with anyPart for a name that is computed.
func partName(access syntax.Node) string {
	if name, ok := fieldName(access); ok {
		return name
	}
	return anyPart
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
	isGlobal := isSlot && slot == glSlot
	if isGlobal && isNamed && !guarded && !w.silent() {
		w.GlobalReads = append(w.GlobalReads, n)
	}

	owner := w.owner(base, guarded)
	if guarded {
		w.noteLookup(n, owner.data, typed{n.Expr(1), w.eval(n.Expr(1))})
	} else {
		w.checkAccess(n, owner)
	}
	if isNamed && !guarded && !isGlobal {
		w.noteFieldRead(n, name, owner)
	}
	if !isNamed && owner.types == builtin.String {
		return unknown(owner.data).narrowed(builtin.String)
	}
	return fetched(owner.data.field(partName(n)), n)
}

// fetched returns the value that n takes from a field.
func fetched(ts taints, n syntax.Node) value {
	v := unknown(dataOf(ts.mapped(func(t taint) taint { return t.fetchedAt(n) })))
	v.fetched = true
	return v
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
