package interp

// This file holds the binary operators. The closures handle integers inline and
// leave all other types to finish and apply.

import (
	"cmp"
	"math"
	"strings"

	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

type operation struct {
	left, right operand
	kind        syntax.Kind
	symbol      string
	at          *Place

	// literal is the right operand if that is written out, else Unset.
	literal value.Value
}

func isArithmetic(kind syntax.Kind) bool {
	return kind == syntax.Plus || kind == syntax.Minus || kind == syntax.Star || kind == syntax.Slash || kind == syntax.Percent
}

func isComparison(kind syntax.Kind) bool {
	return !isArithmetic(kind) && kind != syntax.And && kind != syntax.Or && kind != syntax.Comma
}

// operation compiles operator i of a chain, with all before it as left operand.
func (c *compiler) operation(ch chain, i int, left operand) *operation {
	operator, right := ch.operators[i], ch.operands[i+1]
	op := &operation{left: left, right: c.operand(right), kind: operator.Kind(), symbol: operator.Text(), literal: value.Unset()}
	op.at = c.span(right.Tree(), ch.operands[0].Start(), right.End())
	if v, ok := literal(right); ok {
		op.literal = v
	}
	return op
}

func (op *operation) arithmetic() expr {
	if op.literal.IsInt() {
		if e := op.withInteger(op.literal.Int()); e != nil {
			return e
		}
	}
	switch op.kind {
	case syntax.Plus:
		return func(f *frame) value.Value {
			a := op.left.peek(f)
			if !a.IsInt() {
				return op.finish(f, a)
			}
			b := op.right.peek(f)
			if !b.IsInt() {
				return op.apply(f, a, b)
			}
			return value.Int(a.Int() + b.Int())
		}
	default:
		return func(f *frame) value.Value {
			a := op.left.peek(f)
			if !a.IsInt() {
				return op.finish(f, a)
			}
			b := op.right.peek(f)
			if !b.IsInt() || b.Int() == 0 {
				return op.apply(f, a, b)
			}
			return value.Int(calculate(op.kind, a.Int(), b.Int()))
		}
	}
}

// withInteger compiles an operation whose right operand is k, or returns nil.
func (op *operation) withInteger(k int32) expr {
	switch {
	case op.kind == syntax.Plus || op.kind == syntax.Minus:
		addend := calculate(op.kind, 0, k)
		return func(f *frame) value.Value {
			a := op.left.peek(f)
			if !a.IsInt() {
				return op.finish(f, a)
			}
			return value.Int(a.Int() + addend)
		}
	case k != 0:
		return func(f *frame) value.Value {
			a := op.left.peek(f)
			if !a.IsInt() {
				return op.finish(f, a)
			}
			return value.Int(calculate(op.kind, a.Int(), k))
		}
	}
	return nil
}

// calculate applies an arithmetic operator. A divisor is not zero.
func calculate(kind syntax.Kind, a, b int32) int32 {
	if kind == syntax.Percent {
		return a % b
	}
	return combine(kind, a, b)
}

func calculateReal(kind syntax.Kind, a, b float64) float64 {
	if kind == syntax.Percent {
		return math.Mod(a, b)
	}
	return combine(kind, a, b)
}

func combine[T int32 | float64](kind syntax.Kind, a, b T) T {
	switch kind {
	case syntax.Star:
		return a * b
	case syntax.Minus:
		return a - b
	case syntax.Slash:
		return a / b
	default:
		return a + b
	}
}

// finish completes the operation, given its left operand as peek returns it.
func (op *operation) finish(f *frame, a value.Value) value.Value {
	op.left.check(f, a)
	b := op.literal
	if b.IsUnset() {
		b = op.right.after(f, a)
	}
	if op.kind == syntax.Plus && a.IsString() && b.IsString() {
		f.mark(op.at)
		return f.m.heap.Append(a, b.Text())
	}
	return op.apply(f, a, b)
}

// apply computes the operation for operands of any type.
func (op *operation) apply(f *frame, a, b value.Value) value.Value {
	op.right.check(f, b)
	switch {
	case op.kind == syntax.Comma:
		return b
	case !isArithmetic(op.kind):
		return value.Bool(op.compare(f, a, b))
	case a.IsNumber() && b.IsNumber():
		if (op.kind == syntax.Slash || op.kind == syntax.Percent) && b.Real() == 0 {
			f.fail(op.at, "division by zero")
		}
		if a.IsInt() && b.IsInt() {
			return value.Int(calculate(op.kind, a.Int(), b.Int()))
		}
		return value.Real(calculateReal(op.kind, a.Real(), b.Real()))
	case op.kind != syntax.Plus || !isTextual(a) || !isTextual(b):
		op.failTypes(f, a, b)
	}
	f.mark(op.at)
	var digits [32]byte
	if a.IsString() {
		return f.m.heap.Append(a, textOf(b, digits[:0]))
	}
	return f.m.heap.Join(textOf(a, digits[:0]), b.Text())
}

// isTextual reports whether v is a string or can be coerced to one.
func isTextual(v value.Value) bool { return v.IsString() || v.IsNumber() }

// textOf returns a string or number as text, which may be built in buf.
func textOf(v value.Value, buf []byte) string {
	if v.IsString() {
		return v.Text()
	}
	return value.Borrow(value.AppendNumber(buf, v))
}

func (op *operation) failTypes(f *frame, a, b value.Value) {
	advice := ""
	if a.IsString() && b.IsNumber() || a.IsNumber() && b.IsString() {
		advice = "; integer() and real() turn a string into a number"
	}
	f.typeError(op.at, "%s cannot combine %s with %s%s", op.symbol, describe(a), describe(b), advice)
}

// longString is the size from which comparing takes noticeable time.
const longString = 1 << 16

func (op *operation) compare(f *frame, a, b value.Value) bool {
	if b.IsString() && b.Size() > longString {
		f.mark(op.at)
		f.m.Poll()
	}
	switch {
	case op.kind == syntax.Equal || op.kind == syntax.NotEqual:
		return a.Equal(b) == (op.kind == syntax.Equal)
	case a.IsNumber() && b.IsNumber():
		x, y := a.Real(), b.Real()
		return !math.IsNaN(x) && !math.IsNaN(y) && holds(op.kind, cmp.Compare(x, y))
	case a.IsBool() && b.IsBool():
		return holds(op.kind, cmp.Compare(a.Int(), b.Int()))
	case !isTextual(a) || !isTextual(b):
		op.failTypes(f, a, b)
	}
	return holds(op.kind, strings.Compare(textOf(a, nil), textOf(b, nil)))
}

// holds reports whether a comparison is true of operands in the given order.
func holds(kind syntax.Kind, order int) bool { return outcomes(kind)>>(order+1)&1 != 0 }

// The bits of outcomes.
const (
	ifLess = 1 << iota
	ifEqual
	ifGreater
)

// outcomes returns the orders of its operands for which a comparison is true.
func outcomes(kind syntax.Kind) uint8 {
	switch kind {
	case syntax.Less:
		return ifLess
	case syntax.LessEqual:
		return ifLess | ifEqual
	case syntax.Greater:
		return ifGreater
	case syntax.GreaterEqual:
		return ifGreater | ifEqual
	case syntax.NotEqual:
		return ifLess | ifGreater
	default:
		return ifEqual
	}
}
