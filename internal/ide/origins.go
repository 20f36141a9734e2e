package ide

// This file traces an object back to where it was made, to learn its fields.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/link"
	"github.com/heitml-tools/heitml/syntax"
)

// originsOf returns the expressions whose object a variable or call may stand
// for: what is assigned to it, passed to it or returned by it.
func originsOf(object cursor) []cursor {
	const most = 20 // each costs a walk of the page
	origins, seen := []cursor{object}, map[syntax.Node]bool{object.node(): true}
	for i := 0; i < len(origins); i++ {
		for _, next := range directOrigins(origins[i]) {
			if !seen[next.node()] && len(origins) < most {
				seen[next.node()] = true
				origins = append(origins, next)
			}
		}
	}
	return origins[1:]
}

func directOrigins(expr cursor) (origins []cursor) {
	add := func(origin cursor) {
		if link.Place(origin.node()).Exists() || origin.kind() == syntax.FuncCall {
			origins = append(origins, origin.kept())
		}
	}
	if expr.kind() == syntax.FuncCall {
		for _, m := range calleesOf(expr) {
			expr.page.cursorAt(m.Node).walkFrame(func(at cursor) bool {
				if at.up().kind() == syntax.Return {
					add(at)
				}
				return !at.kind().IsExpr()
			})
		}
		if args := expr.down(expr.node().Child(syntax.Args)); strings.EqualFold(expr.node().Name(), "copy") {
			add(args.down(args.node().Child(syntax.Arg)).operand())
		}
		return origins
	}
	name := expr
	if expr.kind() == syntax.Field {
		name = expr.down(expr.node().Child(syntax.Name))
	}
	start := occurrenceAt(name)
	if len(start.keys) == 0 {
		return nil
	}
	for _, o := range inPage(start).occurrences {
		place := o.cursor
		if o.sort == fieldName {
			place = place.up()
		}
		if parent := place.up(); o.role == assigns && parent.kind() == syntax.Assignment {
			add(parent.down(parent.node().Expr(1)))
		} else if o.sort == parameterName && o.role == defines {
			for _, argument := range argumentsFor(o) {
				add(argument)
			}
		}
	}
	return origins
}

// argumentsFor returns what a page's calls pass to the parameter that is defined at param.
func argumentsFor(param occurrence) (values []cursor) {
	m := param.methods[0]
	for _, o := range (&finder{name: m.Name}).occurrences(param.page.top()) {
		if o.role != calls || !slices.Contains(o.methods, m) {
			continue
		}
		call := o.up()
		if !call.node().Child(syntax.Args).Exists() {
			call = call.up()
		}
		args := call.down(call.node().Child(syntax.Args))
		binding := link.Bind(m.Signature(), args.node())
		if i := m.Signature().Index(param.name); i >= 0 && binding.ByParam[i] >= 0 {
			values = append(values, args.down(binding.Arguments[binding.ByParam[i]].Node).operand())
		}
	}
	return values
}
