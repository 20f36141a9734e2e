package probe

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// A Kind tells what happens at a site.
type Kind uint8

// The kinds of site.
const (
	Statement Kind = iota
	Text
	Branch // the test of an elsif
	Round  // a loop goes round again; a for or forin has its next value
	Entry  // a method that has no other site is called
)

// A Site is a place at which a run can stop. It lives as long as its program,
// so its address can be a key.
type Site struct {
	Kind       Kind
	Node       syntax.Node
	Source     *syntax.Source
	Start, End int // see Extent
	Line       int // of Start, from 0

	// LeadsIn marks the head of a for or forin whose body starts on the same line.
	// That line is started by the body, when the loop's variable has its value.
	LeadsIn bool
}

// NewSite returns the site of the given kind at n.
func NewSite(kind Kind, n syntax.Node) *Site {
	s := &Site{Kind: kind, Node: n, Source: n.Tree().Source()}
	s.Start, s.End = Extent(n)
	s.Line = LineOf(n)
	if n.Kind() == syntax.For || n.Kind() == syntax.Forin {
		first := FirstStop(n.Body())
		s.LeadsIn = first.Exists() && LineOf(first) == s.Line
	}
	return s
}

// LineOf returns the line, from 0, on which the extent of n starts.
func LineOf(n syntax.Node) int {
	start, _ := Extent(n)
	return source.MapperOf(n.Tree().Source()).Position(start, source.Chars).Line
}

const whiteSpace = " \t\r\n\f"

// Extent returns the span of a statement without its content, or of a text
// without the white space round it.
func Extent(n syntax.Node) (start, end int) {
	if n.Kind() == syntax.Text {
		text := strings.TrimLeft(n.Text(), whiteSpace)
		start = n.End() - len(text)
		return start, start + len(strings.TrimRight(text, whiteSpace))
	}
	end = n.Start()
	for child := range n.Children() {
		if child.Kind() == syntax.Block {
			break
		}
		if !child.Kind().IsTrivia() && child.End() > child.Start() {
			end = child.End()
		}
	}
	return n.Start(), end
}

// IsAction reports whether n, a child of a block, does something when that runs.
func IsAction(n syntax.Node) bool {
	switch kind := n.Kind(); kind {
	case syntax.Def, syntax.Inherit, syntax.Modifier:
		return false
	default:
		return kind == syntax.Text || kind == syntax.Bad || kind.IsStatement()
	}
}

// IsStop reports whether n, a child of a block, is a site.
func IsStop(n syntax.Node) bool {
	if n.Kind() == syntax.Text {
		return strings.TrimLeft(n.Text(), whiteSpace) != ""
	}
	return IsAction(n)
}

// FirstStop returns the first child of block that is a site, if any.
func FirstStop(block syntax.Node) syntax.Node {
	for n := range block.Children() {
		if IsStop(n) {
			return n
		}
	}
	return syntax.Node{}
}

// A Stop is a node that has a site, with the block that it stands in.
type Stop struct{ Node, Block syntax.Node }

// Stops lists the statements, texts and elsifs of one file that have sites, in
// the order of the text. A block's statement comes before those inside it.
func Stops(tree *syntax.Tree) (stops []Stop) {
	var visitBlock, visitParts func(syntax.Node)
	visitBlock = func(block syntax.Node) {
		for n := range block.Children() {
			if IsStop(n) {
				stops = append(stops, Stop{n, block})
			}
			visitParts(n)
		}
	}
	visitParts = func(n syntax.Node) {
		for part := range n.Children() {
			switch part.Kind() {
			case syntax.Block:
				visitBlock(part)
			case syntax.Clause:
				if n.Kind() == syntax.If && part.Expr(0).Exists() {
					stops = append(stops, Stop{part, n})
				}
				visitParts(part)
			}
		}
	}
	visitBlock(tree.Root())
	return stops
}
