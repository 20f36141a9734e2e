package interp

import (
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

func (c *compiler) expr(n syntax.Node) expr {
	c.descend()
	defer func() { c.depth-- }()
	n = link.Unparen(n)
	if v, ok := literal(n); ok {
		return constant(v)
	}
	switch n.Kind() {
	case syntax.Variable:
		return c.variable(n)
	case syntax.Field:
		return c.field(n)
	case syntax.Index:
		return c.index(n)
	case syntax.Assignment:
		return c.assignment(n)
	case syntax.Unary:
		return c.unary(n)
	case syntax.Binary:
		return c.binary(n)
	case syntax.FuncCall:
		return c.functionCall(n)
	case syntax.EmptyTuple:
		at := c.place(n)
		return func(f *frame) value.Value {
			f.mark(at)
			return f.m.heap.NewObject().Value()
		}
	case syntax.This:
		return func(f *frame) value.Value { return f.this.Value() }
	case syntax.Parent:
		return func(f *frame) value.Value { return f.this.Parent.Value() }
	case syntax.Creator:
		return func(f *frame) value.Value { return f.this.Creator.Value() }
	}
	return failure(c.place(n), "this expression cannot be evaluated")
}

// literal returns the value of n if that is written out.
func literal(n syntax.Node) (v value.Value, ok bool) {
	switch n.Kind() {
	case syntax.Integer:
		return value.Int(n.IntValue()), true
	case syntax.Real:
		return value.Real(n.RealValue()), true
	case syntax.String, syntax.Word:
		return value.Constant(n.StringValue()), true
	case syntax.True, syntax.False:
		return value.Bool(n.Kind() == syntax.True), true
	}
	return value.Null(), n.Kind() == syntax.Null
}

func constant(v value.Value) expr { return func(*frame) value.Value { return v } }

// An operand is an expression whose user reads it directly if it is a local
// variable, which saves a call in most operations.
type operand struct {
	eval expr // nil for a local
	slot int

	// idle operands run no code and allocate next to nothing, so a value
	// need not be held while one is evaluated.
	idle bool

	local *target
}

func (c *compiler) operand(n syntax.Node) operand {
	n = link.Unparen(n)
	if n.Kind() == syntax.Variable {
		if t := c.target(n); t.kind == localTarget {
			return operand{slot: t.slot, idle: true, local: t}
		}
	}
	return operand{eval: c.expr(n), idle: isIdle(n, maxIdleDepth)}
}

const maxIdleDepth = 3

func isIdle(n syntax.Node, depth int) bool {
	switch n.Kind() {
	case syntax.Field:
		return depth > 0 && isIdle(n.Expr(0), depth-1)
	case syntax.Index:
		return depth > 0 && isIdle(n.Expr(0), depth-1) && isIdle(n.Expr(1), 0)
	}
	return n.IsLeaf()
}

// peek evaluates o. The result is Unset for an undeclared local, which whoever
// finds a type it does not expect must rule out with check.
func (o *operand) peek(f *frame) value.Value {
	if o.eval == nil {
		return f.vars[o.slot]
	}
	return o.eval(f)
}

func (o *operand) check(f *frame, v value.Value) {
	if v.IsUnset() {
		o.local.failUndeclared(f)
	}
}

// after evaluates o while an earlier result waits.
func (o *operand) after(f *frame, waiting value.Value) value.Value {
	if o.idle {
		v := o.peek(f)
		o.check(f, v)
		return v
	}
	height := f.m.hold(waiting)
	v := o.eval(f)
	f.m.release(height)
	return v
}

func (f *frame) typeError(at *Place, format string, args ...any) {
	f.fail(at, "Type error in expression: "+format, args...)
}

func (c *compiler) unary(n syntax.Node) expr {
	if n.Child(syntax.Not).Exists() {
		return boxed(c.cond(n))
	}
	at, e := c.place(n), c.expr(n.Expr(0))
	return func(f *frame) value.Value {
		v := e(f)
		if v.IsInt() {
			return value.Int(-v.Int())
		}
		if !v.IsReal() {
			f.typeError(at, "%s cannot be negated", describe(v))
		}
		return value.Real(-v.Real())
	}
}

//go:noinline
func boxed(test cond) expr { return func(f *frame) value.Value { return value.Bool(test(f)) } }

// A chain is the operands of a Binary node, with the operators between them.
type chain struct{ operands, operators []syntax.Node }

func chainOf(n syntax.Node) (ch chain) {
	for operator, operand := range n.Operands() {
		if operator.Exists() {
			ch.operators = append(ch.operators, operator)
		}
		ch.operands = append(ch.operands, operand)
	}
	return ch
}

// isTest reports whether the chain is best compiled as a condition.
func (ch chain) isTest() bool {
	kind := ch.operators[0].Kind()
	return kind == syntax.And || kind == syntax.Or || isComparison(kind) && len(ch.operators) == 1
}

// maxNestedChain is the length up to which a chain becomes nested closures,
// which are faster than a loop but take stack.
const maxNestedChain = 4

func (c *compiler) binary(n syntax.Node) expr {
	ch := chainOf(n)
	if ch.isTest() {
		return boxed(c.cond(n))
	}
	if len(ch.operators) > maxNestedChain || !isArithmetic(ch.operators[0].Kind()) {
		return c.longChain(ch)
	}
	c.depth += len(ch.operators)
	left := c.operand(ch.operands[0])
	for i := range ch.operators {
		op := c.operation(ch, i, left)
		left = operand{eval: op.arithmetic()}
	}
	c.depth -= len(ch.operators)
	return left.eval
}

func (c *compiler) longChain(ch chain) expr {
	first, steps := c.expr(ch.operands[0]), make([]*operation, len(ch.operators))
	for i := range steps {
		steps[i] = c.operation(ch, i, operand{})
	}
	return func(f *frame) value.Value {
		v := first(f)
		for _, op := range steps {
			v = op.finish(f, v)
		}
		return v
	}
}
