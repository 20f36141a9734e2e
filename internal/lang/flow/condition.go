package flow

// This file finds what a condition proves about variables on each of its two ways out.

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// testCondition tests the condition of an if, elsif or while.
func (w *walker) testCondition(statement syntax.Node) (otherwise state) {
	// The condition itself runs whenever the statement does.
	if statement.Kind() != syntax.Clause {
		w.branches--
		defer func() { w.branches++ }()
	}
	return w.test(statement.Expr(0), "a condition")
}

// noteSpacedEnd records the last operand of a let or return that " > " follows, as in "return a > b".
func (w *walker) noteSpacedEnd(statement syntax.Node) {
	if !strings.HasPrefix(statement.Tree().Text()[statement.End():], " > ") || w.silent() {
		return
	}
	last := statement.Expr(0)
	for last.Kind() == syntax.Assignment || last.Kind() == syntax.Binary && operatorOf(last) <= syntax.And {
		for _, operand := range last.Operands() {
			last = operand
		}
	}
	if last.Exists() && !isConstant(last) && (last.Kind() != syntax.Binary || operatorOf(last) >= syntax.Plus) {
		w.Conditions = append(w.Conditions, Condition{last, builtin.Any})
	}
}

// test leaves the state in which n is true, and returns the one in which it is false.
func (w *walker) test(n syntax.Node, role string) (otherwise state) {
	switch n.Kind() {
	case syntax.True:
		return w.state.unreachable()
	case syntax.False:
		otherwise, w.state = w.state, w.state.unreachable()
		return otherwise
	case syntax.Paren:
		return w.test(n.Expr(0), role)
	case syntax.Unary:
		if n.Child(syntax.Not).Exists() {
			return w.swap(w.test(n.Expr(0), `the operand of "!"`))
		}
	case syntax.Binary:
		if kind := operatorOf(n); kind == syntax.And || kind == syntax.Or {
			return w.testChain(n, kind)
		}
	}
	v := w.eval(n)
	w.need(n, v, builtin.Bool, role)
	if v.types != builtin.Bool && !w.silent() {
		w.Conditions = append(w.Conditions, Condition{n, v.types})
	}
	before := w.state
	w.assume(n, false)
	otherwise, w.state = w.state, before
	w.assume(n, true)
	if w.state == before && otherwise == before {
		w.allowForGuards(n)
		otherwise = w.state
	}
	w.state = w.turned(w.state, n, taken)
	return w.turned(otherwise, n, skipped)
}

// allowForGuards handles a condition that proves nothing here but may well
// guard a read, such as 0 < default(n, 0).
func (w *walker) allowForGuards(condition syntax.Node) {
	condition.Walk(func(n syntax.Node) bool {
		if n.Kind() == syntax.FuncCall {
			if entry := builtin.LookupFunction(n.Name()); entry != nil && len(entry.Params) > 0 && entry.Params[0].Mode == builtin.Guarded {
				w.mayBeGuarded(argument(n.Child(syntax.Args), 0))
			}
		}
		return true
	})
}

func (w *walker) swap(other state) state {
	other, w.state = w.state, other
	return other
}

func (w *walker) testChain(n syntax.Node, kind syntax.Kind) (otherwise state) {
	var decided meeting
	branches, route := w.branches, w.state.route
	for _, operand := range n.Operands() {
		if kind == syntax.And {
			decided.add(w.test(operand, `an operand of "&&"`))
		} else {
			decided.add(w.swap(w.test(operand, `an operand of "||"`)))
		}
		w.branches++
	}
	w.branches = branches
	early := decided.with(w.state.unreachable())
	early.route = route
	if kind == syntax.Or {
		return w.swap(w.turned(early, n, taken))
	}
	return w.turned(early, n, skipped)
}

var typeTests = map[string]builtin.Type{
	"isbool": builtin.Bool, "isinteger": builtin.Int, "isreal": builtin.Real, "isstring": builtin.String, "istuple": builtin.Object,
}

// assume narrows the state to the paths on which n, already evaluated, has the given result.
func (w *walker) assume(n syntax.Node, result bool) {
	if n.Kind() == syntax.Binary && !n.Expr(2).Exists() {
		if kind := operatorOf(n); kind == syntax.Equal || kind == syntax.NotEqual {
			left, right := link.Unparen(n.Expr(0)), link.Unparen(n.Expr(1))
			w.assumeEquality(left, right, result == (kind == syntax.Equal))
			w.assumeEquality(right, left, result == (kind == syntax.Equal))
		}
		return
	}
	name, args := w.builtinCall(n)
	switch subject := argument(args, 0); name {
	case "isdecl":
		if result {
			w.narrow(subject, builtin.Any)
			w.trustKey(subject)
		}
	case "contains", "containscase":
		if result {
			w.trustMember(subject, argument(args, 1))
		}
	case "isnull", "isempty":
		if !result {
			w.assumeNotNull(subject)
		}
	case "default":
		if result && argument(args, 1).Kind() == syntax.False {
			w.narrow(subject, builtin.Bool)
		}
	default:
		tested, ok := typeTests[name]
		w.testsTypes = w.testsTypes || ok
		if ok && result {
			w.narrow(subject, tested)
		} else if ok {
			w.narrow(subject, builtin.Any&^tested)
		}
	}
}

func (w *walker) assumeEquality(subject, other syntax.Node, equal bool) {
	if !isConstant(other) {
		if equal && link.Place(other).Exists() {
			w.trustMember(other, subject)
		}
		return
	}
	isNull := other.Kind() == syntax.Null
	switch name, args := w.builtinCall(subject); {
	case name == "default":
		// A result other than the fallback is the first argument's own.
		if fallback := argument(args, 1); isConstant(fallback) && equal != (fallback.Text() == other.Text()) {
			w.assumeNotNull(argument(args, 0))
		}
		if equal && !isNull {
			w.trust(subject)
		}
	case name != "" && (other.Kind() == syntax.True || other.Kind() == syntax.False):
		w.assume(subject, equal == (other.Kind() == syntax.True))
	case isNull && !equal:
		w.assumeNotNull(subject)
	case !isNull && equal:
		w.assumeNotNull(subject)
		w.trust(subject)
	}
}

func isConstant(n syntax.Node) bool { return syntax.Integer <= n.Kind() && n.Kind() <= syntax.Null }

func (w *walker) assumeNotNull(subject syntax.Node) {
	switch name, args := w.builtinCall(subject); name {
	case "integer", "real": // text that converts to a number is a number
		w.trust(argument(args, 0))
	case "arsearch", "index", "indexcase":
		w.trustMember(argument(args, 0), argument(args, 1))
	case "findex":
		w.trustKey(argument(args, 0))
	default:
		w.trustKey(subject)
	}
	w.narrow(subject, builtin.Any&^builtin.Null)
}

// narrow notes that a variable or field exists, and that a variable has one of the given types.
func (w *walker) narrow(place syntax.Node, types builtin.Type) {
	for place = link.Place(place); place.Exists() && place.Kind() != syntax.Variable; place = link.Place(place.Expr(0)) {
		types = builtin.Object | builtin.String
	}
	if !place.Exists() || serverVariable(place.Text()) != nil {
		return
	}
	slot := w.slotOf(place.Text())
	v := w.declared(slot).narrowed(types)
	v.argument = max(v.argument, 0)
	w.state.put(slot, v)
}

// mayBeGuarded allows for a test of the variable n that may guard a later read in
// a way that is not followed, as when its result is stored.
func (w *walker) mayBeGuarded(n syntax.Node) {
	if n.Kind() != syntax.Variable {
		return
	}
	if slot := w.slotOf(n.Text()); !w.state.get(slot).set {
		v := w.state.get(slot)
		v.set, v.types = true, builtin.Any
		w.state.put(slot, v)
	}
}

// trust notes that a variable or field has been checked and holds no harmful text.
func (w *walker) trust(place syntax.Node) {
	switch name, args := w.builtinCall(place); name {
	case "tolower", "toupper", "trim", "default":
		w.trust(argument(args, 0))
	}
	if sum := link.Unparen(place); sum.Kind() == syntax.Binary && operatorOf(sum) == syntax.Plus {
		for _, operand := range sum.Operands() { // as in contains(",a,b,", "," + s + ",")
			w.trust(operand)
		}
	}
	place = link.Place(place)
	if place.Kind() == syntax.Variable {
		w.update(place, nil)
	} else if slot, ok := w.slotOfPlace(place.Expr(0)); ok {
		if name, ok := fieldName(place); ok {
			w.update(place.Expr(0), w.state.get(slot).data.withField(name, nil))
		}
	}
}

// trustMember notes that member has been found in a list, or equals it.
func (w *walker) trustMember(list, member syntax.Node) {
	if !isConstant(member) && !w.mayBeForeign(list) {
		w.trust(member)
	}
}

// trustKey notes that a field exists, so that its name, if computed, is one of the object's.
func (w *walker) trustKey(field syntax.Node) {
	if field = link.Place(field); field.Kind() == syntax.Index {
		w.trustMember(field.Expr(0), field.Expr(1))
	}
}

// mayBeForeign reports whether an expression names anything that holds a visitor's text.
func (w *walker) mayBeForeign(expr syntax.Node) (found bool) {
	expr.Walk(func(n syntax.Node) bool {
		if !link.Place(n).Exists() {
			return true
		}
		s := subjectOf(n)
		if slot, ok := w.slots[s.root]; ok && s.field != "" {
			found = found || dataOf(w.state.get(slot).data.field(s.field)).isForeign()
		} else if ok {
			found = found || w.state.get(slot).data.isForeign() || serverVariable(s.root) != nil
		}
		return false
	})
	return found
}

// builtinCall returns the folded name and the Args if n calls a function that the page does not define.
func (w *walker) builtinCall(n syntax.Node) (name string, args syntax.Node) {
	n = link.Unparen(n)
	if n.Kind() != syntax.FuncCall || n.Name() == "" {
		return "", args
	}
	if method, _ := w.scope.Resolve(n); method != nil {
		return "", args
	}
	return syntax.Fold(n.Name()), n.Child(syntax.Args)
}

// argument returns the value of the i-th argument, or the zero Node.
func argument(args syntax.Node, i int) syntax.Node {
	for arg := range args.All(syntax.Arg) {
		i--
		if i < 0 {
			return arg.Expr(0)
		}
	}
	return syntax.Node{}
}
