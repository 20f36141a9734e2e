// Package structure describes the shape of a file for an editor: its symbols,
// folds, selections, links and the meaning of its names. It works in byte
// offsets and knows no protocol. Each function takes the tree of a file as one
// of its pages reads it, and copes with a half-typed one.
package structure

import (
	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/syntax"
)

// A Span is the bytes from Start up to End of a file.
type Span = htmltext.Span

func spanOf(n syntax.Node) Span { return Span{Start: n.Start(), End: n.End()} }

// touches also holds for a cursor just behind the span.
func touches(s Span, offset int) bool { return s.Start <= offset && offset <= s.End }

// bracketed returns the span of a statement with the "<" and ">" round it, which
// belong to the block that it stands in.
func bracketed(statement syntax.Node) Span {
	s, text := spanOf(statement), statement.Tree().Text()
	start, end := s.Start, s.End
	for start > 0 && isBlank(text[start-1]) {
		start--
	}
	for end < len(text) && (isBlank(text[end]) || text[end] == ';') {
		end++
	}
	if start > 0 && text[start-1] == '<' && end < len(text) && text[end] == '>' {
		return Span{Start: start - 1, End: end + 1}
	}
	return s
}

func isBlank(b byte) bool { return b == ' ' || b == '\t' || b == '\r' || b == '\n' }

// pathAt is Tree.Path for a cursor: just behind a name it means the name.
func pathAt(tree *syntax.Tree, offset int) []syntax.Node {
	path := tree.Path(offset)
	if offset > 0 && !isWord(path[len(path)-1]) {
		if before := tree.Path(offset - 1); isWord(before[len(before)-1]) {
			return before
		}
	}
	return path
}

func isWord(n syntax.Node) bool {
	return n.Kind() == syntax.Name || n.Kind() == syntax.Keyword || n.IsLeaf() && n.Kind().IsExpr()
}
