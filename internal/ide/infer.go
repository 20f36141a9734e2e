package ide

// This file is where the features meet the flow analysis. A page is analysed
// only once a question needs it.

import (
	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

func (p *page) inferred() *flow.Types {
	if p.types == nil {
		p.types = flow.InferTypes(p.ctx, p.Program)
	}
	return p.types
}

// typeName puts the type of an expression or a parameter's Name into words. It is "" if that may be any.
func (p *page) typeName(n syntax.Node) string {
	types, class := p.inferred().Of(n)
	switch {
	case types == builtin.Any:
		return ""
	case class != nil:
		return types.String() + " (class " + code(class.Name) + ")"
	}
	return types.String()
}

// classOf returns the class that the value of an expression belongs to or inherits from, or nil.
func classOf(expr cursor) *link.Class {
	n := link.Unparen(expr.node())
	switch {
	case n.Kind() == syntax.This:
		return classOfThis(expr)
	case n.Kind() == syntax.Name || globalName(n) != "" || !expr.page.hasClasses:
		return nil
	}
	_, class := expr.page.inferred().Of(n)
	return class
}

func classOfThis(c cursor) *link.Class {
	switch m := c.page.Method(c.frame().node()); {
	case m == nil:
		return c.page.Top.Class
	case m.Class != nil:
		return m.Class
	default:
		return m.Owner
	}
}
