package flow

// This file traces an object back to where it was made.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// maxOrigins bounds a trace.
const maxOrigins = 24

// Origins returns object and then the expressions whose object it may stand
// for: what is assigned to it, passed to it or returned by it, the nearest
// first. It ignores control flow and may miss some.
func (in *Inference) Origins(object syntax.Node) []syntax.Node {
	origins := []syntax.Node{object}
	for i := 0; i < len(origins) && len(origins) < maxOrigins; i++ {
		for _, next := range in.directOrigins(origins[i]) {
			if len(origins) < maxOrigins && mayBeObject(next) && !slices.Contains(origins, next) {
				origins = append(origins, next)
			}
		}
	}
	return origins
}

// mayBeObject reports whether expr can stand for an object that was made elsewhere.
func mayBeObject(expr syntax.Node) bool {
	return link.Place(expr).Exists() || expr.Kind() == syntax.FuncCall || expr.Kind() == syntax.This
}

func (in *Inference) directOrigins(expr syntax.Node) (origins []syntax.Node) {
	switch {
	case expr.Kind() == syntax.Paren:
		return []syntax.Node{link.Unparen(expr)}
	case expr.Kind() == syntax.FuncCall:
		return in.resultsOf(expr)
	case expr.Kind() == syntax.Index && FieldName(expr) == "":
		return in.elementsOf(expr.Expr(0))
	}
	if binder := in.binderOf(expr); binder.Kind() == syntax.Forin {
		return in.elementsOf(binder.Expr(1))
	} else if binder.Exists() {
		return nil
	}
	for _, same := range in.sameAs(expr) {
		if same.Kind() == syntax.Param {
			origins = append(origins, in.argumentsFor(same.Node)...)
		} else if value := assignedTo(same); value.Exists() {
			origins = append(origins, value)
		}
	}
	return origins
}

// binderOf returns the zero Node unless expr is the variable of a loop or query round it.
func (in *Inference) binderOf(expr syntax.Node) syntax.Node {
	if expr.Kind() != syntax.Variable || GlobalName(expr) != "" {
		return syntax.Node{}
	}
	return in.mentions().byNode[expr].path().Binder().node()
}

// assignedTo returns the right side if place is the left side of an assignment.
func assignedTo(place *spot) syntax.Node {
	if place.up.Kind() == syntax.Assignment && place.up.Expr(0) == place.Node {
		return place.up.Expr(1)
	}
	return syntax.Node{}
}

// sameAs returns all mentions of a variable or named field.
func (in *Inference) sameAs(place syntax.Node) []*spot {
	if place.Kind() == syntax.Variable && GlobalName(place) == "" {
		return in.mentions().variables[in.localAt(place)]
	}
	name := syntax.Fold(FieldName(place))
	if name == "" {
		return nil
	}
	return slices.DeleteFunc(in.fieldsOf(place.Expr(0)), func(field *spot) bool { return syntax.Fold(nameOfField(field)) != name })
}

// valuesOf returns the expressions of a call's arguments.
func valuesOf(call syntax.Node) (values []syntax.Node) {
	for arg := range call.Child(syntax.Args).All(syntax.Arg) {
		values = append(values, arg.Expr(0))
	}
	return values
}

// returnsArgument reports whether the result of a built-in function has the fields of an argument.
func returnsArgument(entry *builtin.Entry) bool {
	return entry != nil && (entry.Name == "copy" || entry.Name == "default")
}

func (in *Inference) resultsOf(call syntax.Node) (results []syntax.Node) {
	callees := in.Callees(in.mentions().byNode[call].path())
	if len(callees) == 0 && returnsArgument(builtin.LookupFunction(call.Name())) {
		return valuesOf(call)
	}
	for _, m := range callees {
		if body := m.Constructor(); body != nil {
			results = append(results, in.mentions().returns[body]...)
		}
	}
	return results
}

// elementsOf returns what is appended to an array or assigned to an index of it.
func (in *Inference) elementsOf(array syntax.Node) (elements []syntax.Node) {
	aliases := in.aliasesOf(array)
	for _, alias := range aliases[:min(len(aliases), maxOrigins)] {
		for _, same := range in.sameAs(alias) {
			switch parent := same.up; {
			case parent.Kind() == syntax.Arg && strings.EqualFold(parent.up.up.Name(), "ArAppend"):
				elements = append(elements, valuesOf(parent.up.up.Node)[1:]...)
			case parent.Kind() == syntax.Index:
				elements = append(elements, assignedTo(parent))
			}
		}
	}
	return elements
}

// aliasesOf goes one step back from an array, and none through elements, which could go in circles.
func (in *Inference) aliasesOf(array syntax.Node) []syntax.Node {
	if array.Kind() == syntax.FuncCall {
		return in.resultsOf(array)
	}
	aliases := []syntax.Node{array}
	if uses := in.sameAs(array); len(uses) > 0 && uses[0].Kind() == syntax.Param {
		aliases = append(aliases, in.argumentsFor(uses[0].Node)...)
	}
	return aliases
}

// argumentsFor returns what the page's calls pass to a Param.
func (in *Inference) argumentsFor(param syntax.Node) (values []syntax.Node) {
	m := in.program.MethodAt(param)
	if m == nil {
		return nil
	}
	index := m.Signature().Index(param.Name())
	if index < 0 {
		return nil
	}
	for _, call := range in.mentions().calls[m.Key] {
		if !slices.Contains(in.mayRun(call.path()), m.Final()) {
			continue
		}
		binding := link.Bind(m.Signature(), call.Child(syntax.Args))
		if bound := binding.ByParam[index]; bound >= 0 {
			values = append(values, binding.Arguments[bound].Value)
		}
	}
	return values
}
