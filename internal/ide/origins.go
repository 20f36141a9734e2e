package ide

// This file traces an object back to where it was made, to learn its fields.
// It ignores control flow, so it serves suggestions and never an edit.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// maxOrigins bounds a trace, each step of which costs a walk of the page.
const maxOrigins = 24

// originsOf returns object and the expressions whose object it may stand for:
// what is assigned to it, passed to it or returned by it.
func originsOf(object cursor) []cursor {
	origins, seen := []cursor{object}, map[syntax.Node]bool{object.node(): true}
	for i := 0; i < len(origins); i++ {
		for _, next := range directOrigins(origins[i]) {
			mayBeObject := link.Place(next.node()).Exists() || next.kind() == syntax.FuncCall || next.kind() == syntax.This
			if mayBeObject && !seen[next.node()] && len(origins) < maxOrigins {
				seen[next.node()] = true
				origins = append(origins, next)
			}
		}
	}
	return origins
}

func directOrigins(expr cursor) (origins []cursor) {
	if expr.kind() == syntax.FuncCall {
		return resultsOf(expr)
	}
	if _, isNamed := memberName(expr.node()); expr.kind() == syntax.Index && !isNamed {
		return elementsOf(expr.operand())
	}
	if loop := binderOf(occurrenceAt(expr)); loop.kind() == syntax.Forin {
		return elementsOf(loop.secondOperand())
	} else if loop.exists() {
		return nil
	}
	for _, o := range sameAs(expr) {
		if parent := placeOf(o).up(); o.role == assigns && parent.kind() == syntax.Assignment {
			origins = append(origins, parent.secondOperand())
		} else if o.sort == parameterName && o.role == defines {
			origins = append(origins, argumentsFor(o)...)
		}
	}
	return origins
}

func (c cursor) secondOperand() cursor { return c.down(c.node().Expr(1)) }

// sameAs returns the page's occurrences of a Variable or Field.
func sameAs(place cursor) []occurrence {
	if place.kind() == syntax.Field {
		place = place.down(place.node().Child(syntax.Name))
	}
	if start := occurrenceAt(place); len(start.keys) > 0 {
		return inPage(start).occurrences
	}
	return nil
}

// placeOf returns the expression that the name of a variable or field stands for.
func placeOf(o occurrence) cursor {
	if o.sort == fieldName {
		return o.up()
	}
	return o.cursor
}

// valuesOf returns the expressions of a call's arguments.
func valuesOf(call cursor) (values []cursor) {
	args := call.down(call.node().Child(syntax.Args))
	for arg := range args.node().All(syntax.Arg) {
		values = append(values, args.down(arg).operand())
	}
	return values
}

func resultsOf(call cursor) (results []cursor) {
	if entry := calleeAt(call).entry; entry != nil && (entry.Name == "copy" || entry.Name == "default") {
		return valuesOf(call)
	}
	for _, m := range calleesOf(call) {
		if m.Constructor() == nil {
			continue
		}
		call.page.cursorAt(m.Constructor().Node).walkFrame(func(at cursor) bool {
			if at.up().kind() == syntax.Return {
				results = append(results, at.kept())
			}
			return !at.kind().IsExpr()
		})
	}
	return results
}

// elementsOf returns what is appended to an array or assigned to an index of it.
func elementsOf(array cursor) (elements []cursor) {
	aliases := []cursor{array}
	// One step back, and none through elements again, which could go in circles.
	if array.kind() == syntax.FuncCall {
		aliases = resultsOf(array)
	} else if uses := sameAs(array); len(uses) > 0 && uses[0].sort == parameterName && uses[0].role == defines {
		aliases = append(aliases, argumentsFor(uses[0])...)
	}
	for _, alias := range aliases[:min(len(aliases), maxOrigins)] {
		for _, o := range sameAs(alias) {
			parent := placeOf(o).up()
			if call := parent.up().up(); parent.kind() == syntax.Arg && strings.EqualFold(call.node().Name(), "ArAppend") {
				elements = append(elements, valuesOf(call)[1:]...)
			} else if parent.kind() == syntax.Index && parent.up().kind() == syntax.Assignment && accessOf(parent) == assigns {
				elements = append(elements, parent.up().secondOperand())
			}
		}
	}
	return elements
}

// argumentsFor returns what a page's calls pass to the parameter that is defined at param.
func argumentsFor(param occurrence) (values []cursor) {
	m := param.methods[0]
	index := m.Signature().Index(param.name)
	for _, o := range (&finder{name: m.Name}).occurrences(param.page.top()) {
		if o.role != calls || !slices.Contains(o.methods, m) || index < 0 {
			continue
		}
		call := o.up()
		if !call.node().Child(syntax.Args).Exists() {
			call = call.up()
		}
		if bound := link.Bind(m.Signature(), call.node().Child(syntax.Args)).ByParam[index]; bound >= 0 {
			values = append(values, valuesOf(call)[bound])
		}
	}
	return values
}

// withOriginKeys returns a field that also stands for that field of its object's origins.
func withOriginKeys(field occurrence) occurrence {
	field.keys = nil
	for _, origin := range originsOf(field.up().operand()) {
		field.keys = append(field.keys, fieldKeys(origin)...)
	}
	return field
}
