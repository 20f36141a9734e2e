package ide

// This file holds what the features need of a method beyond what link and flow say.

import (
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

func only(m *link.Method) []*link.Method {
	if m == nil {
		return nil
	}
	return []*link.Method{m}
}

func calleesOf(call cursor) []*link.Method { return call.page.inferred.Callees(call.path) }

func (p *page) parameterKeys(m *link.Method) (keys []any) {
	for _, class := range p.ClassesRunning(m) {
		keys = append(keys, parameterKey{class, m.Key})
	}
	return keys
}

// isFunction reports whether m returns a value.
func isFunction(m *link.Method) (returns bool) {
	m.Node.Body().Walk(func(n syntax.Node) bool {
		returns = returns || n.Kind() == syntax.Return && n.Expr(0).Exists()
		return !returns && n.Kind() != syntax.Def && !n.Kind().IsExpr()
	})
	return returns
}

func kindOf(m *link.Method) Kind {
	switch {
	case m.Class != nil:
		return KindClass
	case m.Scope.Outer != nil:
		return KindMethod
	}
	return KindFunction
}
