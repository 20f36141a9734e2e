package flow

// This file finds the types that a field can hold, by following each value that
// is assigned to it back to where it is made. Unlike shapes, types go one way:
// two fields that are passed to one method keep their own.

import (
	"maps"
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// A supply is one thing that is put somewhere: the value of an expression, an
// element of it, or else a value of some types.
type supply struct {
	expr      syntax.Node
	isElement bool
	types     builtin.Type
}

// A fieldSupply is a supply to a field, which may be any if name is "".
type fieldSupply struct {
	owner *shape
	name  string
	supply
}

type fieldKey struct {
	owner *shape
	name  string
}

// A typeSearch collects types until it has one that is enough.
type typeSearch struct {
	*Inference
	*shaping
	found, enough builtin.Type
	seen          map[any]bool
	depth, steps  int
}

// These bound one search. Past them, any type is possible.
const (
	maxSearched    = 300
	maxSearchDepth = 60
)

// typesOf returns the types that expr can have, or some of them if one is among enough.
func (in *Inference) typesOf(expr syntax.Node, enough builtin.Type) builtin.Type {
	t := in.newTypeSearch(enough)
	t.expression(expr)
	return t.found
}

func (in *Inference) newTypeSearch(enough builtin.Type) *typeSearch {
	return &typeSearch{Inference: in, shaping: in.shaped(), enough: enough, seen: map[any]bool{}}
}

// isDone counts a step.
func (t *typeSearch) isDone() bool {
	t.steps++
	if t.steps > maxSearched || t.depth > maxSearchDepth {
		t.found = builtin.Any
	}
	return t.found.Has(t.enough) || t.found == builtin.Any
}

func (t *typeSearch) isNew(key any) bool {
	if t.isDone() || t.seen[key] {
		return false
	}
	t.seen[key] = true
	return true
}

func (t *typeSearch) all(key any, supplies []supply) {
	if !t.isNew(key) {
		return
	}
	t.depth++
	for _, s := range supplies {
		if t.isDone() {
			break
		}
		t.found |= s.types
		if s.isElement {
			t.element(s.expr)
		} else if s.expr.Exists() {
			t.expression(s.expr)
		}
	}
	t.depth--
}

func (t *typeSearch) expression(n syntax.Node) {
	switch n = link.Unparen(n); n.Kind() {
	case syntax.Variable:
		key := local{t.program.MethodAt(n), syntax.Fold(n.Text())}
		if len(t.toVariable[key]) == 0 || serverVariable(n.Text()) != nil {
			t.found = builtin.Any
		}
		t.all(key, t.toVariable[key])
	case syntax.Field, syntax.Index:
		if name := FieldName(n); name != "" {
			t.field(t.byNode[n.Expr(0)], syntax.Fold(name))
		} else {
			t.element(n.Expr(0))
		}
	case syntax.Assignment:
		t.expression(n.Expr(1))
	case syntax.FuncCall:
		t.all(n, t.toCall[n])
		for _, m := range t.callees[n] {
			t.all(m, t.toResult[m])
		}
	default:
		t.found |= typesOfOperation(n)
	}
}

func (t *typeSearch) element(list syntax.Node) {
	s := t.byNode[list]
	if s == nil || !s.current().made {
		t.found = builtin.Any
		return
	}
	t.field(s, "")
	if t.isNew(list) && t.maybeText(list) {
		t.found |= builtin.String // a character
	}
}

func (t *typeSearch) maybeText(expr syntax.Node) bool {
	found, enough := t.found, t.enough
	seen := t.seen
	t.found, t.enough, t.seen = 0, builtin.String, map[any]bool{}
	t.depth += maxSearchDepth / 3
	t.expression(expr)
	t.depth -= maxSearchDepth / 3
	isText := t.found.Has(builtin.String)
	t.found, t.enough, t.seen = found, enough, seen
	return isText
}

func (t *typeSearch) field(owner *shape, name string) {
	if owner == nil {
		t.found = builtin.Any
		return
	}
	s := owner.current()
	switch {
	case s.foreign, !s.made && !s.sent && !s.kept:
		t.found = builtin.Any
	case s.sent:
		t.found |= builtin.String | builtin.Object
	}
	t.ownField(s, name)
	if s.kept && !t.found.Has(t.enough) && !t.isOfDigest {
		t.found |= t.keptTypes(s, name)
	}
}

// ownField adds what this page assigns to a field.
func (t *typeSearch) ownField(s *shape, name string) {
	byName := t.fieldSupplies()[s]
	if name != "" {
		t.all(fieldKey{s, name}, byName[name])
		t.all(fieldKey{s, ""}, byName[""])
		return
	}
	for _, name := range slices.Sorted(maps.Keys(byName)) {
		t.all(fieldKey{s, name}, byName[name])
	}
}

// typesOfOperation is for the expressions whose types their own text tells.
func typesOfOperation(n syntax.Node) builtin.Type {
	switch kind := n.Kind(); {
	case isConstant(n) || kind == syntax.EmptyTuple:
		return new(walker).eval(n).types
	case kind == syntax.This:
		return builtin.Object
	case kind == syntax.Unary && n.Child(syntax.Not).Exists():
		return builtin.Bool
	case kind == syntax.Unary:
		return builtin.Number
	case kind != syntax.Binary || operatorOf(n) == syntax.Comma:
		return builtin.Any
	case operatorOf(n) < syntax.Plus:
		return builtin.Bool
	case n.Child(syntax.String).Exists():
		return builtin.String
	case n.Child(syntax.Plus).Exists():
		return text
	}
	return builtin.Number
}
