package interp

// This file compiles expressions that must be Booleans, without boxing them.

import (
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

func (c *compiler) cond(n syntax.Node) cond {
	c.descend()
	defer func() { c.depth-- }()
	n = link.Unparen(n)
	if n.Kind() == syntax.Unary && n.Child(syntax.Not).Exists() {
		test := c.cond(n.Expr(0))
		return func(f *frame) bool { return !test(f) }
	}
	if n.Kind() == syntax.Binary {
		switch ch := chainOf(n); {
		case !ch.isTest():
		case isComparison(ch.operators[0].Kind()):
			return c.operation(ch, 0, c.operand(ch.operands[0])).comparison()
		default:
			return c.logic(ch)
		}
	}
	at, e := c.place(n), c.expr(n)
	return func(f *frame) bool {
		v := e(f)
		if !v.IsBool() {
			f.typeError(at, "a Boolean is needed here, not %s", describe(v))
		}
		return v.Bool()
	}
}

func (c *compiler) logic(ch chain) cond {
	decisive := ch.operators[0].Kind() == syntax.Or
	tests := make([]cond, len(ch.operands))
	for i, operand := range ch.operands {
		tests[i] = c.cond(operand)
	}
	return func(f *frame) bool {
		for _, test := range tests {
			if test(f) == decisive {
				return decisive
			}
		}
		return !decisive
	}
}

func (op *operation) comparison() cond {
	wanted := outcomes(op.kind)
	isEquality := op.kind == syntax.Equal || op.kind == syntax.NotEqual
	switch k := op.literal; {
	case isEquality && !k.IsUnset() && !k.IsReal():
		return op.equalsLiteral(k, op.kind == syntax.Equal)
	case k.IsInt():
		return func(f *frame) bool {
			a := op.left.peek(f)
			if !a.IsInt() {
				return op.finish(f, a).Bool()
			}
			return wanted&order(a, k) != 0
		}
	}
	return func(f *frame) bool {
		a := op.left.peek(f)
		if !a.IsInt() {
			return op.finish(f, a).Bool()
		}
		b := op.right.peek(f)
		if !b.IsInt() {
			return op.apply(f, a, b).Bool()
		}
		return wanted&order(a, b) != 0
	}
}

// order compares two integers.
func order(a, b value.Value) uint8 {
	switch {
	case a.Int() < b.Int():
		return ifLess
	case a.Int() > b.Int():
		return ifGreater
	}
	return ifEqual
}

func (op *operation) equalsLiteral(k value.Value, want bool) cond {
	if k.HasOneForm() {
		return func(f *frame) bool {
			a := op.left.peek(f)
			op.left.check(f, a)
			return a.Same(k) == want
		}
	}
	return func(f *frame) bool {
		a := op.left.peek(f)
		op.left.check(f, a)
		return a.Equal(k) == want
	}
}
