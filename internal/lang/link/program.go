package link

import (
	"slices"

	"github.com/heitml-tools/heitml/syntax"
)

// A Program is a page with its static includes.
type Program struct {
	Root *syntax.Tree
	// Top is the scope outside every class. Its Class is the class Page.
	Top *Scope
	// Methods lists every definition in text order, includes in their place.
	// Those that a later one replaces are listed too. In the result of
	// Continue it holds only the new tree's.
	Methods []*Method

	previous *Program
	byNode   map[syntax.Node]*Method
	contents map[syntax.Node]*Scope  // of the calls whose content holds definitions
	outer    map[*syntax.Tree]*Scope // of the trees included inside a class
	includes map[*syntax.Tree]syntax.Node
	index    methodIndex
}

// New links a page.
func New(root *syntax.Tree) *Program {
	return build(root, &Class{Name: "Page"}, nil)
}

// Continue links a result of [syntax.Tree.Continue]. The new program sees the
// methods of p, as the same pointers, unless it redefines them. p does not change.
func (p *Program) Continue(tree *syntax.Tree) *Program {
	if !tree.Root().HasDefinitions() {
		return &Program{Root: tree, Top: p.Top, previous: p}
	}
	return build(tree, &Class{Name: "Page", Supers: []*Class{p.Top.Class}}, p)
}

// Method returns what the Def node defines, or nil.
func (p *Program) Method(def syntax.Node) *Method {
	for ; p != nil; p = p.previous {
		if method := p.byNode[def]; method != nil {
			return method
		}
	}
	return nil
}

// Inside returns the scope of the Block of n, given the scope that n stands in.
// It is another only in a class's definition and in the content of a class's call.
func (p *Program) Inside(scope *Scope, n syntax.Node) *Scope {
	switch n.Kind() {
	case syntax.Def:
		if method := p.Method(n); method != nil {
			return method.Scope
		}
	case syntax.Call:
		for q := p; q != nil && n.HasDefinitions(); q = q.previous {
			if content := q.contents[n]; content != nil {
				return content
			}
		}
		if method, _ := scope.Resolve(n); method != nil && method.Class != nil && n.Body().Exists() {
			return &Scope{Class: method.Class, Node: n, Outer: scope}
		}
	}
	return scope
}

// ScopeAt returns the scope that the last node of path stands in. The path
// leads down from the root of one of the program's trees, as that of
// [syntax.Tree.Path] does.
func (p *Program) ScopeAt(path []syntax.Node) *Scope {
	scope := p.Top
	if len(path) > 0 && p.outer[path[0].Tree()] != nil {
		scope = p.outer[path[0].Tree()]
	}
	for i := 1; i < len(path); i++ {
		if kind := path[i].Kind(); kind == syntax.Block || kind == syntax.Params {
			scope = p.Inside(scope, path[i-1])
		}
	}
	return scope
}

// IncludeOf returns the Include node that reads tree, or the zero Node for the root.
func (p *Program) IncludeOf(tree *syntax.Tree) syntax.Node { return p.includes[tree] }

// Before reports whether a starts before b when the page is read with its includes in their place.
func (p *Program) Before(a, b syntax.Node) bool {
	if a.Tree() == b.Tree() {
		return a.Start() < b.Start()
	}
	return slices.Compare(p.position(a), p.position(b)) < 0
}

// position returns the offsets of the includes that lead to n, and n's own.
func (p *Program) position(n syntax.Node) []int {
	var offsets []int
	for ; n.Exists(); n = p.includes[n.Tree()] {
		offsets = append(offsets, n.Start())
	}
	slices.Reverse(offsets)
	return offsets
}

// Class returns the last-defined class of that name at any depth, or nil.
// The predefined Object and Page are not among them.
func (p *Program) Class(name string) *Class {
	key := syntax.Fold(name)
	for ; p != nil; p = p.previous {
		for _, method := range slices.Backward(p.Methods) {
			if method.Class != nil && method.Key == key {
				return method.Class
			}
		}
	}
	return nil
}
