package interp

// This file is the general way to variables and fields: to read them whether or
// not they exist, and to assign them now or later.

import (
	"slices"
	"strconv"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/interp/internal/printtag"
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

type targetKind uint8

const (
	localTarget targetKind = iota
	globalTarget
	serverTarget
	fieldTarget // o.name
	indexTarget // o[key]
)

// A target is a compiled variable or field.
type target struct {
	kind targetKind
	at   *Place
	name *value.Name // but for an index

	slot   int // of a local or global
	server *builtin.Entry

	// A field's owner is either itself a target, or any other expression.
	outer *target
	owner expr
	key   operand
}

func isAssignable(n syntax.Node) bool { return link.Place(n).Exists() }

func (c *compiler) target(n syntax.Node) *target {
	c.descend()
	defer func() { c.depth-- }()
	n = link.Unparen(n)
	t := &target{at: c.place(n)}
	switch n.Kind() {
	case syntax.Variable:
		c.resolve(t, n.Text())
		return t
	case syntax.Field:
		t.kind, t.name = fieldTarget, c.name(n.Name())
	case syntax.Index:
		t.kind, t.key = indexTarget, c.operand(n.Expr(1))
	default:
		t.kind, t.owner = fieldTarget, failure(t.at, "only a variable or a field can be assigned")
		return t
	}
	if owner := link.Unparen(n.Expr(0)); isAssignable(owner) {
		t.outer = c.target(owner)
	} else {
		t.owner = c.expr(owner)
	}
	return t
}

// resolve makes t the variable of that name. A parameter hides a global.
func (c *compiler) resolve(t *target, spelling string) {
	t.name = c.name(spelling)
	slot, isLocal := c.scope.slots[t.name.Key()]
	switch entry := builtin.LookupVariable(spelling); {
	case isLocal:
		t.slot = slot
	case entry != nil && entry.Kind == builtin.Global:
		t.kind, t.slot = globalTarget, slices.Index(globalNames[:], entry.Name)
	case entry != nil && entry.Kind == builtin.ServerVariable:
		t.kind, t.server = serverTarget, entry
	default:
		t.slot = c.scope.slot(t.name)
	}
}

// A ref is a target whose owner and key have been evaluated.
type ref struct {
	*target
	f          *frame
	owner, key value.Value
}

// find evaluates the owner and key of a field. With lenient, an owner that is
// missing is no error.
func (t *target) find(f *frame, lenient bool) ref {
	r := ref{target: t, f: f}
	switch {
	case t.owner != nil:
		r.owner = t.owner(f)
	case t.outer != nil:
		outer := t.outer.find(f, lenient)
		if r.owner = outer.load(); r.owner.IsUnset() && !lenient {
			outer.failMissing()
		}
	}
	if t.kind == indexTarget {
		r.key = t.key.after(f, r.owner)
		if !r.key.IsInt() && !r.key.IsString() {
			r.failMissing()
		}
	}
	return r
}

// position returns the place of a field in its object, or -1.
func (r *ref) position() int {
	switch o := r.owner.Object(); {
	case o == nil:
	case r.kind == fieldTarget:
		return o.Find(r.name)
	case r.key.IsString():
		return o.FindKey(value.Key(r.key.Text()))
	case r.key.IsInt() && uint(r.key.Int()) < uint(o.Len()):
		return int(r.key.Int())
	}
	return -1
}

// load returns the value, or Unset if there is none.
func (r *ref) load() value.Value {
	switch {
	case r.kind == localTarget:
		return r.f.vars[r.slot]
	case r.kind == globalTarget:
		return r.f.m.globals[r.slot]
	case r.kind == serverTarget:
		r.f.mark(r.at)
		return r.f.m.serverVariable(r.server)
	case r.owner.IsString() && r.key.IsInt():
		return r.owner.CharAt(r.key.Int())
	}
	if i := r.position(); i >= 0 {
		return r.owner.Object().Values()[i]
	}
	return value.Unset()
}

// mustLoad returns the value, which must exist.
func (r *ref) mustLoad() value.Value {
	v := r.load()
	if v.IsUnset() {
		r.failMissing()
	}
	return v
}

// loadNamed also returns the name, for a field as its object spells it.
func (r *ref) loadNamed() (value.Value, string) {
	if i := r.position(); i >= 0 {
		o := r.owner.Object()
		return o.Values()[i], o.NameAt(i).String()
	}
	if r.key.IsString() {
		return r.load(), r.key.Text()
	}
	return r.load(), r.name.String()
}

func (r *ref) store(v value.Value) {
	m, o := r.f.m, r.owner.Object()
	switch {
	case r.kind == localTarget:
		r.f.vars[r.slot] = v
	case r.kind == globalTarget:
		m.globals[r.slot] = v
	case r.kind == serverTarget:
		r.f.setServerVariable(r.at, r.server, v)
	case r.owner.IsString() && r.key.IsInt():
		r.f.typeError(r.at, "a character of a string cannot be assigned; build a new string with substring")
	case o != nil && r.kind == fieldTarget:
		r.f.mark(r.at)
		m.heap.Set(o, r.name, v)
	case o != nil && r.key.IsString():
		r.f.mark(r.at)
		m.heap.SetText(o, r.key.Text(), v)
	case r.position() >= 0:
		o.Values()[r.key.Int()] = v
	default:
		r.failMissing()
	}
}

func (t *target) assign(f *frame, v value.Value) {
	if t.kind == localTarget {
		f.vars[t.slot] = v
		return
	}
	height := f.m.hold(v)
	r := t.find(f, false)
	r.store(v)
	f.m.release(height)
}

func (t *target) failUndeclared(f *frame) {
	advice := ""
	if page := f.m.pageFrame; f.owner() != page && !page.variable(t.name).IsUnset() {
		advice = "; a method cannot see the page's variables, so pass it as an argument or keep it in gl"
	}
	f.failWith(t.at, ErrUndeclared, "variable not declared: %s%s", t.name, advice)
}

// failMissing explains why r has no value.
func (r *ref) failMissing() {
	f, at, o := r.f, r.at, r.owner.Object()
	switch {
	case r.kind == localTarget:
		r.failUndeclared(f)
	case r.kind == serverTarget && r.server.WriteOnly:
		f.fail(at, "%s can be assigned but not read", r.server.Name)
	case r.kind == serverTarget:
		f.fail(at, "%s has a value only in the column sections of a dbquery", r.server.Name)
	case r.kind == fieldTarget && o == nil:
		f.typeError(at, "%s has no field %s; only objects have fields", describe(r.owner), r.name)
	case r.kind == fieldTarget:
		f.failWith(at, r.missingField(), "field not declared: %s%s", r.name, listFields(o))
	case o != nil && r.key.IsString():
		f.failWith(at, r.missingField(), "field not declared: %s%s", printtag.Describe(r.key, valueLengthShown), listFields(o))
	case o != nil && r.key.IsInt():
		f.fail(at, "index %d is out of range: the object has %s", r.key.Int(), counted(o.Len(), "field"))
	case r.owner.IsString() && r.key.IsInt():
		f.fail(at, "index %d is out of range: the string has %s", r.key.Int(), counted(r.owner.Len(), "character"))
	}
	f.typeError(at, "%s cannot be indexed with %s", describe(r.owner), describe(r.key))
}

// missingField returns the cause of reading a field that is not there. No include supplies a form field.
func (r *ref) missingField() error {
	if r.owner.Object() == r.f.m.globals[globalFf].Object() {
		return nil
	}
	return errUnknownName
}

func counted(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.Itoa(n) + " " + noun
}

func listFields(o *value.Object) string {
	const length = 100
	return "; the object is " + printtag.Describe(o.Value(), length)
}
