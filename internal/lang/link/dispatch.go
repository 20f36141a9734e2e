package link

// This file says which methods a call may reach when that depends on the class of an object.

import (
	"slices"
	"sync"

	"github.com/heitml-tools/heitml/internal/graph"
	"github.com/heitml-tools/heitml/syntax"
)

// A methodIndex arranges a program's methods for questions that few pages raise.
type methodIndex struct {
	once       sync.Once
	byKey      map[string][]*Method // the definitions that run
	subclasses map[*Class][]*Class  // the direct ones
	byTree     map[*syntax.Tree][]*Method
	around     map[*Method]*Method // in the same tree
}

func (p *Program) indexed() *methodIndex {
	p.index.once.Do(func() { p.index.fill(p.Methods) })
	return &p.index
}

func (x *methodIndex) fill(methods []*Method) {
	x.byKey = map[string][]*Method{}
	x.subclasses = map[*Class][]*Class{}
	x.byTree = map[*syntax.Tree][]*Method{}
	x.around = map[*Method]*Method{}
	seen := map[*Class]bool{nil: true}
	for _, m := range methods {
		if m.Next == nil {
			x.byKey[m.Key] = append(x.byKey[m.Key], m)
		}
		if outer := x.innermost(m.Node); outer != nil {
			x.around[m] = outer
		}
		x.byTree[m.Node.Tree()] = append(x.byTree[m.Node.Tree()], m)
		for _, class := range []*Class{m.Owner, m.Class} {
			if seen[class] {
				continue
			}
			seen[class] = true
			for _, super := range class.Supers {
				x.subclasses[super] = append(x.subclasses[super], class)
			}
		}
	}
}

// innermost is MethodAt within n's own tree.
func (x *methodIndex) innermost(n syntax.Node) *Method {
	methods := x.byTree[n.Tree()]
	after, _ := slices.BinarySearchFunc(methods, n.Start()+1, func(m *Method, offset int) int { return m.Node.Start() - offset })
	if after == 0 {
		return nil
	}
	m := methods[after-1]
	for m != nil && m.Node.End() <= n.Start() {
		m = x.around[m]
	}
	return m
}

// MethodAt returns the innermost definition that is or holds n, perhaps through
// includes. It is nil for the page's own code.
func (p *Program) MethodAt(n syntax.Node) *Method {
	for ; n.Exists(); n = p.includes[n.Tree()] {
		if m := p.indexed().innermost(n); m != nil {
			return m
		}
	}
	return nil
}

// ClassOfThis returns the class that this belongs to, or inherits from, in m.
// A nil m stands for the page's own code.
func (p *Program) ClassOfThis(m *Method) *Class {
	switch {
	case m == nil:
		return p.Top.Class
	case m.Class != nil:
		return m.Class
	}
	return m.Owner
}

// MethodsNamed returns every method that a call of that name could reach on
// some object, in text order. The caller must not change the result.
func (p *Program) MethodsNamed(name string) []*Method {
	return p.indexed().byKey[syntax.Fold(name)]
}

// MethodsOn returns what a call of that name means on an object that belongs
// to class or inherits from it: the class's method, or else those of its subclasses.
func (p *Program) MethodsOn(class *Class, name string) []*Method {
	if m := class.Lookup(name); m != nil {
		return []*Method{m}
	}
	return slices.DeleteFunc(slices.Clone(p.MethodsNamed(name)), func(m *Method) bool { return !m.Owner.Is(class) })
}

// ClassesRunning returns m's class, then that class's other definitions and all that inherit from them.
func (p *Program) ClassesRunning(m *Method) []*Class {
	classes := []*Class{m.Owner}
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
	return p.WithDescendants(classes...)
}

// WithDescendants returns the classes and all that inherit from them.
func (p *Program) WithDescendants(classes ...*Class) []*Class {
	return graph.Reachable(classes, func(c *Class) []*Class { return p.indexed().subclasses[c] })
}

// WithOverrides returns m and the methods that may run in its place.
func (p *Program) WithOverrides(m *Method) []*Method {
	all := []*Method{m}
	for _, class := range p.ClassesRunning(m)[1:] {
		if override := class.Lookup(m.Key); override != nil && !slices.Contains(all, override) {
			all = append(all, override)
		}
	}
	return all
}

// WithAncestors returns c and all that it inherits from, the nearest first.
func (c *Class) WithAncestors() []*Class {
	return graph.Reachable([]*Class{c}, func(c *Class) []*Class { return c.Supers })
}
