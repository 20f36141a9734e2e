package syntax

import "iter"

// A Node is a place in a [Tree]. It is small, so pass it by value, and
// comparable: two Nodes are equal if they are the same node of the same Tree.
//
// The zero Node stands for an absent child. Its kind is [None], and all its
// methods return zero values, so calls can be chained.
type Node struct {
	tree    *Tree
	element *element
	start   int
}

// Exists reports whether n is not the zero Node.
func (n Node) Exists() bool { return n.element != nil }

// Kind returns what n is.
func (n Node) Kind() Kind {
	if n.element == nil {
		return None
	}
	return n.element.kind
}

// Tree returns the tree that n belongs to.
func (n Node) Tree() *Tree { return n.tree }

// Start returns the offset of n's first byte.
func (n Node) Start() int { return n.start }

// End returns the offset after n's last byte.
func (n Node) End() int {
	if n.element == nil {
		return 0
	}
	return n.start + int(n.element.width)
}

// Text returns the source text of n.
func (n Node) Text() string {
	if n.element == nil {
		return ""
	}
	return n.tree.source.text[n.start:n.End()]
}

// IsLeaf reports whether n is a token. A leaf is never empty.
func (n Node) IsLeaf() bool { return n.element != nil && n.element.branch == nil }

// HasError reports whether the parser found a mistake in n or below it.
// An include that cannot be read is not counted.
func (n Node) HasError() bool { return n.has(hasError) }

// HasDefinitions reports whether n is or holds a Def or an Include.
func (n Node) HasDefinitions() bool { return n.has(hasDefinition | hasInclude) }

// IsLocalTag reports whether n is a Call of a class's method, not of the page's.
func (n Node) IsLocalTag() bool { return n.has(localTag) }

// HasHTMLArgs reports whether n is an Args node read by the rules of defhtml.
func (n Node) HasHTMLArgs() bool { return n.has(htmlArgs) }

func (n Node) has(f flags) bool { return n.element != nil && n.element.flags&f != 0 }

func (n Node) elements() []element {
	if n.element == nil {
		return nil
	}
	return n.element.children()
}

// Children yields all the children of n in order.
func (n Node) Children() iter.Seq[Node] {
	return func(yield func(Node) bool) {
		start, children := n.start, n.elements()
		for i := range children {
			if !yield(Node{n.tree, &children[i], start}) {
				return
			}
			start += int(children[i].width)
		}
	}
}

// All yields the children of n that are of the given kind.
func (n Node) All(kind Kind) iter.Seq[Node] {
	return func(yield func(Node) bool) {
		for child := range n.Children() {
			if child.element.kind == kind && !yield(child) {
				return
			}
		}
	}
}

// Child returns the first child of the given kind, or the zero Node.
func (n Node) Child(kind Kind) Node {
	for child := range n.Children() {
		if child.element.kind == kind {
			return child
		}
	}
	return Node{}
}

// Expr returns the i-th child, from 0, that is an expression, or the zero Node.
func (n Node) Expr(i int) Node {
	for child := range n.Children() {
		if child.element.kind.IsExpr() {
			if i == 0 {
				return child
			}
			i--
		}
	}
	return Node{}
}

// Operands yields the operands of a Binary or Unary node, each with the
// operator before it. The first operand of a Binary comes with the zero Node.
// A chain such as a+b-c is one node, so its length does not deepen the tree.
func (n Node) Operands() iter.Seq2[Node, Node] {
	return func(yield func(operator, operand Node) bool) {
		var operator Node
		for child := range n.Children() {
			switch kind := child.element.kind; {
			case kind.IsExpr():
				if !yield(operator, child) {
					return
				}
			case !kind.IsTrivia():
				operator = child
			}
		}
	}
}

// Keyword returns the text of n's Keyword child, such as "defenv", or "".
func (n Node) Keyword() string { return n.Child(Keyword).Text() }

// Name returns the text of n's first Name child, as written, or "".
func (n Node) Name() string { return n.Child(Name).Text() }

// Body returns the Block of a statement or Clause, or the zero Node.
func (n Node) Body() Node { return n.Child(Block) }

// Included returns the tree that the Include node n reads. It is nil if the
// file cannot be read, which is among the tree's errors, or if includeonce
// skips it.
func (n Node) Included() *Tree {
	if n.Kind() != Include {
		return nil
	}
	return n.tree.inclusionAt(n.start).tree
}

// IncludedName returns the [Source.Name] of the file that the Include node n
// names, also if it is skipped or forms a cycle. It is "" if there is none.
func (n Node) IncludedName() string {
	if n.Kind() != Include {
		return ""
	}
	return n.tree.inclusionAt(n.start).name
}

// Walk calls visit for n and, if that returns true, walks each child of n in
// order. It does not enter included trees.
func (n Node) Walk(visit func(Node) bool) {
	if n.element == nil || !visit(n) {
		return
	}
	start, children := n.start, n.element.children()
	for i := range children {
		Node{n.tree, &children[i], start}.Walk(visit)
		start += int(children[i].width)
	}
}
