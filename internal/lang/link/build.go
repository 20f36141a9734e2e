package link

// This file collects a page's definitions in text order, and then ties each
// class to the final definitions of its superclasses.

import "github.com/heitml-tools/heitml/syntax"

type builder struct {
	*Program
	order int
	// calls holds the scopes of contents with definitions, in text order.
	calls []*Scope
}

func build(root *syntax.Tree, page *Class, previous *Program) *Program {
	b := builder{Program: &Program{
		Root: root, Top: &Scope{Class: page}, previous: previous,
		byNode: map[syntax.Node]*Method{}, contents: map[syntax.Node]*Scope{},
		outer: map[*syntax.Tree]*Scope{}, includes: map[*syntax.Tree]syntax.Node{},
	}}
	for p := previous; p != nil && b.order == 0; p = p.previous {
		if count := len(p.Methods); count > 0 {
			b.order = p.Methods[count-1].Order + 1
		}
	}
	b.collect(root.Root(), b.Top)
	b.finish()
	return b.Program
}

func (b *builder) collect(parent syntax.Node, scope *Scope) {
	for n := range parent.Children() {
		if !n.HasDefinitions() {
			continue
		}
		switch n.Kind() {
		case syntax.Def:
			b.collect(n.Body(), b.define(n, scope).Scope)
		case syntax.Include:
			if tree := n.Included(); tree != nil {
				b.includes[tree] = n
				if scope != b.Top {
					b.outer[tree] = scope
				}
				b.collect(tree.Root(), scope)
			}
		case syntax.Call:
			b.collect(n.Body(), b.content(n, scope))
		default:
			b.collect(n, scope)
		}
	}
}

func (b *builder) define(def syntax.Node, scope *Scope) *Method {
	name, owner := def.Name(), scope.Class
	m := &Method{Name: name, Key: syntax.Fold(name), Node: def, Order: b.order, Owner: owner, Scope: scope, Timing: timingOf(def)}
	b.order++
	if def.Keyword() != "defclass" {
		m.constructor = m
	}
	if body := def.Body(); m.constructor == nil || body.Child(syntax.Inherit).Exists() {
		m.Class = &Class{Name: name, Definition: m}
		m.Scope = &Scope{Class: m.Class, Node: def, Outer: scope}
		for inherit := range body.All(syntax.Inherit) {
			for name := range inherit.All(syntax.Name) {
				super := lookupSoFar(scope, name.Text())
				m.Class.Inherits = append(m.Class.Inherits, Inherit{name, super})
				if super != nil && super.Class != nil {
					m.Class.Supers = append(m.Class.Supers, super.Class)
				}
			}
		}
	}
	if owner.own == nil {
		owner.own = map[string]*Method{}
	}
	m.First = m
	switch earlier := owner.own[m.Key]; {
	case m.yieldsTo(earlier):
		m.Next = earlier
	case earlier != nil:
		m.First, m.Previous, earlier.Next = earlier.First, earlier, m
		fallthrough
	default:
		owner.own[m.Key] = m
	}
	b.byNode[def] = m
	b.Methods = append(b.Methods, m)
	return m
}

// content returns the scope that the definitions in a call's content go to.
func (b *builder) content(call syntax.Node, scope *Scope) *Scope {
	callee := lookupSoFar(scope, call.Name())
	if callee == nil || callee.Class == nil {
		b.contents[call] = scope
		return scope
	}
	content := &Scope{Class: &Class{Name: callee.Name, Supers: []*Class{callee.Class}}, Node: call, Outer: scope}
	b.contents[call] = content
	b.calls = append(b.calls, content)
	return content
}

// lookupSoFar is Scope.Lookup for classes that are not complete, whose tables must not be cached.
func lookupSoFar(scope *Scope, name string) *Method {
	key := syntax.Fold(name)
	for ; scope != nil; scope = scope.Outer {
		if method := scope.Class.search(key, map[*Class]bool{}); method != nil {
			return method
		}
	}
	return nil
}

func (c *Class) search(key string, seen map[*Class]bool) *Method {
	method := c.own[key]
	for i := len(c.Supers) - 1; i >= 0 && method == nil; i-- {
		if super := c.Supers[i]; !seen[super] {
			seen[super] = true
			method = super.search(key, seen)
		}
	}
	return method
}

func (b *builder) finish() {
	for _, m := range b.Methods {
		if m.Class != nil {
			m.Class.settleSupers()
		}
	}
	for _, content := range b.calls {
		if final := content.Class.Supers[0].Definition.Final(); final.Class != nil {
			content.Class.Supers[0] = final.Class
		}
	}
	done := map[*Method]bool{}
	for _, m := range b.Methods {
		m.inheritConstructor(done)
	}
}

// settleSupers moves each superclass on to its last definition, unless that would close a cycle.
func (c *Class) settleSupers() {
	c.Supers = nil
	for i := range c.Inherits {
		inherit := &c.Inherits[i]
		earlier := inherit.Method
		final := lookupSoFar(c.Definition.Scope.Outer, inherit.Name.Text())
		if final != nil && final != earlier && (final.Class == nil || !final.Class.Is(c)) {
			inherit.Method = final
		}
		if super := inherit.Method; super != nil && super.Class != nil {
			c.Supers = append(c.Supers, super.Class)
		}
	}
}
