package interp

// This file compiles reading and assigning. Each closure handles the usual case
// itself and leaves the rest, errors included, to a ref.

import (
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

func (c *compiler) variable(n syntax.Node) expr {
	t := c.target(n)
	slot := t.slot
	switch t.kind {
	case localTarget:
		return func(f *frame) value.Value {
			v := f.vars[slot]
			if v.IsUnset() {
				t.failUndeclared(f)
			}
			return v
		}
	case globalTarget:
		return func(f *frame) value.Value { return f.m.globals[slot] }
	default:
		return func(f *frame) value.Value { return (&ref{target: t, f: f}).mustLoad() }
	}
}

// guarded compiles n so that it gives Unset where it would be undeclared.
func (c *compiler) guarded(n syntax.Node) expr {
	if !isAssignable(n) {
		return c.expr(n)
	}
	t := c.target(n)
	return func(f *frame) value.Value {
		r := t.find(f, true)
		return r.load()
	}
}

// A selection is a field whose owner is an operand.
type selection struct {
	target
	from operand
}

func (c *compiler) selection(n syntax.Node) *selection {
	s := &selection{target: target{at: c.place(n)}, from: c.operand(n.Expr(0))}
	if n.Kind() == syntax.Field {
		s.kind, s.name = fieldTarget, c.name(n.Name())
	} else {
		s.kind, s.key = indexTarget, c.operand(n.Expr(1))
	}
	return s
}

// ref returns the field, given its owner and key as peek returns them.
func (s *selection) ref(f *frame, owner, key value.Value) ref {
	s.from.check(f, owner)
	s.key.check(f, key)
	return ref{&s.target, f, owner, key}
}

func (s *selection) load(f *frame, owner, key value.Value) value.Value {
	r := s.ref(f, owner, key)
	return r.mustLoad()
}

func (s *selection) store(f *frame, owner, key, v value.Value) {
	r := s.ref(f, owner, key)
	r.store(v)
}

// keyAfter evaluates a key that may run code.
func (s *selection) keyAfter(f *frame, owner value.Value) value.Value {
	s.from.check(f, owner)
	return s.key.after(f, owner)
}

func (c *compiler) field(n syntax.Node) expr {
	s := c.selection(n)
	return func(f *frame) value.Value {
		owner := s.from.peek(f)
		if o := owner.Object(); o != nil {
			if i := o.Find(s.name); i >= 0 {
				return o.Values()[i]
			}
		}
		return s.load(f, owner, value.Null())
	}
}

func (c *compiler) index(n syntax.Node) expr {
	s := c.selection(n)
	return func(f *frame) value.Value {
		var key value.Value
		owner := s.from.peek(f)
		if s.key.eval == nil {
			key = f.vars[s.key.slot]
		} else {
			key = s.keyAfter(f, owner)
		}
		switch o := owner.Object(); {
		case !key.IsInt():
		case o != nil:
			if values, i := o.Values(), uint(key.Int()); i < uint(len(values)) {
				return values[i]
			}
		case owner.IsString():
			if char := owner.CharAt(key.Int()); !char.IsUnset() {
				return char
			}
		}
		return s.load(f, owner, key)
	}
}

// assignment compiles = where its value is used. The right side comes first.
func (c *compiler) assignment(n syntax.Node) expr {
	to, from := c.target(n.Expr(0)), c.expr(n.Expr(1))
	return func(f *frame) value.Value {
		v := from(f)
		to.assign(f, v)
		return v
	}
}

// let compiles an expression whose value is not used.
func (c *compiler) let(n syntax.Node) stmt {
	if n.Kind() != syntax.Assignment {
		return discard(c.expr(n))
	}
	switch left := n.Expr(0); {
	case left.Kind() == syntax.Variable:
		if to := c.target(left); to.kind == localTarget {
			return c.setLocal(to.slot, n.Expr(1))
		}
	case !isIdle(left, maxIdleDepth):
	case left.Kind() == syntax.Field:
		return setField(c.selection(left), c.expr(n.Expr(1)))
	default:
		return c.setElement(c.selection(left), n.Expr(1))
	}
	return discard(c.assignment(n))
}

func (c *compiler) setLocal(slot int, n syntax.Node) stmt {
	if ch := chainOf(n); n.Kind() == syntax.Binary && len(ch.operators) == 1 && ch.operators[0].Kind() == syntax.Plus {
		return c.operation(ch, 0, c.operand(ch.operands[0])).sumInto(slot)
	}
	from := c.expr(n)
	return func(f *frame) flow {
		f.vars[slot] = from(f)
		return proceed
	}
}

// sumInto compiles local = a + b, the commonest statement of all, as one closure.
//
//go:noinline
func (op *operation) sumInto(slot int) stmt {
	quick, sum := op.shortcut(), op.arithmetic()
	switch {
	case quick.left != noSlot:
	case op.left.eval == nil && op.right.idle:
		return op.appendInto(slot)
	default:
		return func(f *frame) flow {
			f.vars[slot] = sum(f)
			return proceed
		}
	}
	return func(f *frame) flow {
		if a, b, ok := quick.operands(f); ok {
			f.vars[slot] = value.Int(a.Int() + b.Int())
		} else {
			f.vars[slot] = op.finish(f, a)
		}
		return proceed
	}
}

// appendInto is sumInto for a local and an idle operand, which are often strings.
//
//go:noinline
func (op *operation) appendInto(slot int) stmt {
	return func(f *frame) flow {
		a, b := f.vars[op.left.slot], op.literal
		if op.left.check(f, a); b.IsUnset() {
			b = op.right.peek(f)
		}
		switch {
		case a.IsString() && b.IsString():
			f.mark(op.at)
			f.vars[slot] = f.m.heap.Append(a, b.Text())
		case value.AreInts(a, b):
			f.vars[slot] = value.Int(a.Int() + b.Int())
		default:
			f.vars[slot] = op.apply(f, a, b)
		}
		return proceed
	}
}

//go:noinline
func setField(s *selection, from expr) stmt {
	return func(f *frame) flow {
		v, owner := from(f), s.from.peek(f)
		if o := owner.Object(); o != nil {
			f.mark(s.at)
			f.m.heap.Set(o, s.name, v)
		} else {
			s.store(f, owner, value.Null(), v)
		}
		return proceed
	}
}

//go:noinline
func (c *compiler) setElement(s *selection, n syntax.Node) stmt {
	written, isLiteral := literal(n)
	from := c.expr(n)
	return func(f *frame) flow {
		v := written
		if !isLiteral {
			v = from(f)
		}
		owner, key := s.from.peek(f), s.key.peek(f)
		if o := owner.Object(); o != nil && key.IsInt() {
			if values, i := o.Values(), uint(key.Int()); i < uint(len(values)) {
				values[i] = v
				return proceed
			}
		}
		s.store(f, owner, key, v)
		return proceed
	}
}
