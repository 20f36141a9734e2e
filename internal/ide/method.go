package ide

// This file relates calls, methods and classes beyond what one call resolves to.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

func only(m *link.Method) []*link.Method {
	if m == nil {
		return nil
	}
	return []*link.Method{m}
}

// calleesOf returns the methods that a Call or FuncCall may name. There are
// several only if the class of its receiver is not known.
func calleesOf(call cursor) []*link.Method {
	n := call.node()
	if n.Kind() != syntax.Call && n.Kind() != syntax.FuncCall {
		return nil
	}
	if n.Name() != "" {
		m, _ := call.scope().Resolve(n)
		return only(m)
	}
	name, ok := memberName(n.Expr(0))
	if !ok {
		return nil
	}
	candidates := call.page.methodsNamed(name)
	if len(candidates) < 2 {
		return candidates
	}
	class := classOf(call.operand().operand())
	if class != nil && class.Lookup(name) != nil {
		return only(class.Lookup(name))
	}
	return slices.DeleteFunc(slices.Clone(candidates), func(m *link.Method) bool {
		if class != nil {
			return !m.Owner.Is(class)
		}
		return m.Owner == call.page.Top.Class && !call.page.thisEscapes()
	})
}

// handsOutThis reports whether the page's own object may get into a variable.
func (p *page) handsOutThis() (escapes bool) {
	(&finder{name: "this"}).leaves(p.top(), func(c cursor) {
		escapes = escapes || c.kind() == syntax.This && c.up().kind() != syntax.Field && classOfThis(c) == p.Top.Class
	})
	return escapes
}

// methodsNamed returns the definitions of a name that run, in all classes.
func (p *page) methodsNamed(name string) []*link.Method {
	if p.byName == nil {
		p.byName = map[string][]*link.Method{}
		for _, m := range p.Methods {
			if m.Next == nil {
				p.byName[m.Key] = append(p.byName[m.Key], m)
			}
		}
	}
	return p.byName[syntax.Fold(name)]
}

// classesRunning returns m's class, its other definitions, and all that inherit from them.
func (p *page) classesRunning(m *link.Method) []*link.Class {
	classes := []*link.Class{m.Owner}
	if m.Owner == p.Top.Class {
		return classes
	}
	if class := m.Owner.Definition; class != nil {
		for _, definition := range class.Definitions() {
			if definition != class && definition.Class != nil {
				classes = append(classes, definition.Class)
			}
		}
	}
	return reachable(classes, p.subclassesOf)
}

func (p *page) subclassesOf(class *link.Class) []*link.Class {
	if p.subclasses == nil {
		p.subclasses = map[*link.Class][]*link.Class{}
		seen := map[*link.Class]bool{nil: true}
		for _, m := range p.Methods {
			for _, sub := range []*link.Class{m.Owner, m.Class} {
				if seen[sub] {
					continue
				}
				seen[sub] = true
				for _, super := range sub.Supers {
					p.subclasses[super] = append(p.subclasses[super], sub)
				}
			}
		}
	}
	return p.subclasses[class]
}

func withAncestors(class *link.Class) []*link.Class {
	if class == nil {
		return nil
	}
	return reachable([]*link.Class{class}, func(c *link.Class) []*link.Class { return c.Supers })
}

// reachable returns start and all that next leads to from there, each once.
func reachable[T comparable](start []T, next func(T) []T) (all []T) {
	seen := map[T]bool{}
	for queue := slices.Clip(start); len(queue) > 0; queue = queue[1:] {
		if item := queue[0]; !seen[item] {
			seen[item] = true
			all = append(all, item)
			queue = append(queue, next(item)...)
		}
	}
	return all
}

// withOverrides returns m and the methods that may run in its place.
func (p *page) withOverrides(m *link.Method) []*link.Method {
	all := only(m)
	for _, class := range p.classesRunning(m)[1:] {
		if override := class.Lookup(m.Key); override != nil && !slices.Contains(all, override) {
			all = append(all, override)
		}
	}
	return all
}

func (p *page) parameterKeys(m *link.Method) (keys []any) {
	for _, class := range p.classesRunning(m) {
		keys = append(keys, parameterKey{class, m.Key})
	}
	return keys
}

// parameterOf returns m's parameter of that name, or nil.
func parameterOf(m *link.Method, name string) *link.Param {
	s := m.Signature()
	if i := s.Index(name); i >= 0 {
		return &s.Params[i]
	}
	return nil
}

// mayAssign reports whether an Arg binds an output or id parameter.
func mayAssign(s *link.Signature, arg cursor) bool {
	isAssigned := func(param link.Param) bool { return param.Mode != link.Input }
	return slices.ContainsFunc(s.Params, isAssigned) &&
		slices.ContainsFunc(link.Bind(s, arg.up().node()).Arguments, func(a link.Argument) bool {
			return a.Node == arg.node() && a.Param >= 0 && isAssigned(s.Params[a.Param])
		})
}

// takesAsLocal reports whether m has no such parameter, but makes a variable of the keyword.
func takesAsLocal(m *link.Method, keyword string) bool {
	s := m.Signature()
	return s.Index(keyword) < 0 && (s.Open || s.Variadic && len(s.Targets) == 0)
}

// takesAsField reports whether m stores the argument of a keyword in an object.
func takesAsField(m *link.Method, keyword string) bool {
	if param := parameterOf(m, keyword); param != nil {
		return param.Target.Exists()
	}
	return m.Signature().Variadic && len(m.Signature().Targets) > 0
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
