package flow

import (
	"strconv"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/syntax"
)

func (w *walker) eval(n syntax.Node) (v value) {
	switch n.Kind() {
	case syntax.Integer:
		return ofType(builtin.Int)
	case syntax.Real:
		return ofType(builtin.Real)
	case syntax.String:
		return unknown(textData(n.StringValue())).narrowed(builtin.String)
	case syntax.Word:
		return ofType(builtin.String)
	case syntax.True, syntax.False:
		return ofType(builtin.Bool)
	case syntax.Null:
		return ofType(builtin.Null)
	case syntax.EmptyTuple:
		return object(nil)
	case syntax.This:
		v = object(w.state.get(thisSlot).data)
	case syntax.Variable:
		v = w.variable(n, false)
	case syntax.Paren:
		v = w.eval(n.Expr(0))
	case syntax.Field, syntax.Index:
		v = w.access(n, false)
	case syntax.Assignment:
		v = w.assignment(n)
	case syntax.Unary:
		v = w.unary(n)
	case syntax.Binary:
		v = w.binary(n)
	case syntax.FuncCall:
		v = w.funcCall(n, syntax.Node{})
	default:
		return unknown(nil)
	}
	if v.types == 0 {
		v = unknown(v.data) // after a fault, which is reported once
	}
	w.note(n, v)
	return v
}

func (w *walker) assignment(n syntax.Node) value {
	wasStoring := w.storing
	w.storing = true
	v := w.eval(n.Expr(1))
	w.storing = wasStoring
	if w.quiet {
		v = unknown(v.data)
	}
	target := n.Expr(0)
	v.data = w.vetted(v.data, n.Expr(1))
	w.store(target, v, n.Expr(1))
	w.noteAlias(target, n.Expr(1), v)
	w.declare(target)
	return v
}

// declare notes that target is assigned in order to be read.
func (w *walker) declare(target syntax.Node) {
	if target.Kind() != syntax.Variable || serverVariable(target.Text()) != nil {
		return
	}
	if slot := w.slotOf(target.Text()); slot >= firstLocalSlot && !w.Variables[slot].Declaration.Exists() {
		w.Variables[slot].Declaration = target
	}
}

func (w *walker) unary(n syntax.Node) value {
	if n.Child(syntax.Not).Exists() {
		return w.logical(n)
	}
	operand := w.eval(n.Expr(0))
	w.need(n.Expr(0), operand, builtin.Number, `the operand of "-"`)
	return ofType(operand.types & builtin.Number)
}

func (w *walker) logical(n syntax.Node) value {
	otherwise := w.test(n, "")
	w.state = w.state.join(otherwise)
	return ofType(builtin.Bool)
}

func (w *walker) binary(n syntax.Node) value {
	if kind := operatorOf(n); kind == syntax.And || kind == syntax.Or {
		return w.logical(n)
	}
	var result value
	var left syntax.Node // the zero Node once the left side is more than one operand
	var previous syntax.Node
	for operator, operand := range n.Operands() {
		right := w.eval(operand)
		if !operator.Exists() {
			result, left, previous = right, operand, operand
			continue
		}
		result = w.operate(operator, typed{left, result}, typed{operand, right}, previous)
		left, previous = syntax.Node{}, operand
	}
	return result
}

func operatorOf(binary syntax.Node) syntax.Kind {
	for operator := range binary.Operands() {
		if operator.Exists() {
			return operator.Kind()
		}
	}
	return syntax.None
}

type typed struct {
	node syntax.Node
	value
}

const text = builtin.Number | builtin.String // what + takes

// operate applies an operator. previous is the last operand of its left side.
func (w *walker) operate(operator syntax.Node, left, right typed, previous syntax.Node) value {
	if kind := operator.Kind(); syntax.Equal <= kind && kind <= syntax.GreaterEqual {
		w.noteComparison(operator, left, right)
		w.noteComparison(operator, right, left)
	}
	switch operator.Kind() {
	case syntax.Comma:
		return right.value
	case syntax.Equal, syntax.NotEqual:
		if !left.types.Has(right.types) && left.node.Exists() && !w.silent() {
			w.Comparisons = append(w.Comparisons, Comparison{left.node, operator, right.node, left.types, right.types})
		}
		return ofType(builtin.Bool)
	case syntax.Plus:
		if !w.needBoth(operator, left, right, text) {
			return unknown(nil)
		}
		types := numberResult(left.types, right.types) | (left.types|right.types)&builtin.String
		return unknown(left.data.followedBy(right.data, previous)).narrowed(types)
	case syntax.Minus, syntax.Star, syntax.Slash, syntax.Percent:
		if !w.needBoth(operator, left, right, builtin.Number) {
			return ofType(builtin.Number)
		}
		return ofType(numberResult(left.types, right.types))
	}
	comparable := left.types.Has(text) && right.types.Has(text) || (left.types & right.types).Has(builtin.Bool)
	if w.needBoth(operator, left, right, text|builtin.Bool) && !comparable && !w.silent() {
		w.TypeFaults = append(w.TypeFaults, TypeFault{Node: operator, Left: left.types, Got: right.types})
	}
	return ofType(builtin.Bool)
}

func numberResult(left, right builtin.Type) builtin.Type {
	if !left.Has(builtin.Number) || !right.Has(builtin.Number) {
		return 0
	}
	return left&right&builtin.Int | (left|right)&builtin.Real
}

func (w *walker) needBoth(operator syntax.Node, left, right typed, want builtin.Type) bool {
	if left.types.Has(want) && right.types.Has(want) && left.argument == 0 && right.argument == 0 && !left.fetched && !right.fetched {
		return true
	}
	if !left.node.Exists() {
		left.node = operator
	}
	role := "an operand of " + strconv.Quote(operator.Text())
	return w.need(left.node, left.value, want, role) && w.need(right.node, right.value, want, role)
}

// need reports whether v, the value of n, can have one of the wanted types, and records a fault if not.
func (w *walker) need(n syntax.Node, v value, want builtin.Type, role string) bool {
	if w.silent() || !n.Exists() {
		return v.types.Has(want)
	}
	if !v.types.Has(want) {
		w.TypeFaults = append(w.TypeFaults, TypeFault{Node: n, Role: role, Got: v.types, Want: want})
		return false
	}
	if v.fetched && v.types&^(want|builtin.Null) != 0 && !w.testsTypes && n.Kind().IsExpr() {
		w.demand(Demand{Node: n, Want: want, Role: role})
	}
	if v.argument > 0 && w.branches == 0 {
		if need := &w.summary.needs[v.argument-1]; !need.use.Exists() {
			*need = requirement{want, n}
		}
	}
	return true
}
