package interp

// Most operations in a hot loop work on two integers that are locals or written
// out. The closure around such an operation does it on the spot, and calls the
// operation's own closure only for other values.

import (
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

// A shortcut reads the operands of an operation without calling anything.
type shortcut struct {
	left, right int // slots, or noSlot
	literal     value.Value
}

const noSlot = -1

func (op *operation) shortcut() shortcut {
	switch {
	case op.left.eval != nil:
	case op.right.eval == nil:
		return shortcut{left: op.left.slot, right: op.right.slot}
	case op.literal.IsInt():
		return shortcut{op.left.slot, noSlot, op.literal}
	}
	return shortcut{left: noSlot}
}

// operands returns the operands, and false unless both are integers within reach.
func (s *shortcut) operands(f *frame) (a, b value.Value, ok bool) {
	if vars := f.vars; uint(s.left) < uint(len(vars)) {
		a, b = vars[s.left], s.literal
		if uint(s.right) < uint(len(vars)) {
			b = vars[s.right]
		}
		ok = value.AreInts(a, b)
	}
	return a, b, ok
}

// A test is the condition of an if or a while.
type test struct {
	shortcut
	wanted uint8 // see outcomes
	slow   cond
}

func (c *compiler) test(n syntax.Node) *test {
	if n = link.Unparen(n); n.Kind() == syntax.Binary {
		if ch := chainOf(n); ch.isTest() && isComparison(ch.operators[0].Kind()) {
			op := c.operation(ch, 0, c.operand(ch.operands[0]))
			return &test{op.shortcut(), outcomes(op.kind), op.comparison()}
		}
	}
	return &test{shortcut: shortcut{left: noSlot}, slow: c.cond(n)}
}

// holds reports whether the test is true of two integers.
func (t *test) holds(a, b value.Value) bool { return t.wanted&order(a, b) != 0 }
