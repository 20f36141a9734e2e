package flow

import (
	"context"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// Types holds the inferred type of every expression of a page.
type Types struct {
	byNode     map[syntax.Node]noted
	arguments  map[parameter][]noted // what the calls pass
	statements map[syntax.Node]passage
}

type noted struct {
	value
	method *link.Method
}

type parameter struct {
	method *link.Method
	index  int
}

// InferTypes walks a page and all its methods. It costs about as much as checking the page.
func InferTypes(ctx context.Context, program *link.Program) *Types {
	a := newAnalysis(ctx, program, new(Surveys))
	a.types = &Types{map[syntax.Node]noted{}, map[parameter][]noted{}, map[syntax.Node]passage{}}
	a.walkPage()
	for _, m := range program.Methods {
		a.WalkUncalled(m)
	}
	return a.types
}

// Of returns the types that n can have, and its class if it is an object whose
// class is known. n is an expression other than a constant, the target of an
// assignment, or the Name of a parameter. Of anything else it returns
// builtin.Any. A parameter has the types that the page's calls pass.
func (t *Types) Of(n syntax.Node) (builtin.Type, *link.Class) {
	found, ok := t.byNode[n]
	v := t.resolve(found, map[parameter]bool{})
	if !ok || v.types == 0 {
		return builtin.Any, nil
	}
	return v.types, v.class
}

// A passage is the states on both sides of a statement.
type passage struct {
	slots         map[string]int
	before, after state
}

// Certainty says on which paths a variable is declared.
type Certainty uint8

const (
	// Never means on none.
	Never Certainty = iota
	// Sometimes means on some, or that the walk cannot tell.
	Sometimes
	// Always means on all.
	Always
)

// Declared tells whether the variable of that name is declared just before and
// just after a statement. A no-parameter method's keyword arguments count as Never.
func (t *Types) Declared(statement syntax.Node, name string) (before, after Certainty) {
	p, ok := t.statements[statement]
	slot, mentioned := p.slots[syntax.Fold(name)]
	certainty := func(s state) Certainty {
		switch v := s.get(slot); {
		case mentioned && v.bound:
			return Always
		case !ok || mentioned && v.set || s.open || s.vague:
			return Sometimes
		}
		return Never
	}
	return certainty(p.before), certainty(p.after)
}

func (t *Types) resolve(n noted, seen map[parameter]bool) value {
	param := parameter{n.method, int(n.argument) - 1}
	if n.argument <= 0 || len(t.arguments[param]) == 0 {
		return n.value
	}
	var passed value
	if !seen[param] {
		seen[param] = true
		for _, argument := range t.arguments[param] {
			passed = passed.join(t.resolve(argument, seen))
		}
	}
	if fallback := n.method.Signature().Params[param.index].Default; fallback.Exists() {
		passed = passed.join(t.valueOf(fallback))
	}
	return passed.narrowed(n.types)
}

func (t *Types) valueOf(n syntax.Node) value {
	if found, ok := t.byNode[n]; ok {
		return found.value
	}
	return new(walker).eval(n) // a constant
}

func (w *walker) note(n syntax.Node, v value) {
	if w.types != nil {
		w.types.byNode[n] = noted{v, w.Method}
	}
}

func (w *walker) noteArgument(callee *link.Method, index int, v value) {
	if w.types != nil && index >= 0 {
		param := parameter{callee.Constructor(), index}
		w.types.arguments[param] = append(w.types.arguments[param], noted{v, w.Method})
	}
}
