package structure

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/syntax"
)

// PairedNames returns the names in the start tag and the end tag of the heitml
// block or HTML element whose name is at offset, or nil. Names that differ in
// letter case are no pair: an editor that mirrors edits needs the same text in both.
func PairedNames(tree *syntax.Tree, offset int) []Span {
	path := pathAt(tree, offset)
	leaf := path[len(path)-1]
	if !isWord(leaf) {
		return pairedHTML(htmltext.Scan(tree), offset)
	}
	for _, statement := range slices.Backward(path) {
		if !statement.Kind().IsStatement() {
			continue
		}
		start, end := tagName(statement), tagName(statement.Child(syntax.EndTag))
		if (leaf == start || leaf == end) && end.Exists() && start.Text() == end.Text() {
			return []Span{spanOf(start), spanOf(end)}
		}
		break
	}
	return nil
}

// tagName returns the leaf that names a statement or an end tag.
func tagName(n syntax.Node) syntax.Node {
	if keyword := n.Child(syntax.Keyword); keyword.Exists() {
		return keyword
	}
	return n.Child(syntax.Name)
}

func pairedHTML(html *htmltext.Document, offset int) []Span {
	name := func(i int) Span {
		return Span{Start: html.Tags[i].NameStart, End: html.Tags[i].NameStart + len(html.Tags[i].Name)}
	}
	for i := range html.Tags {
		tag := &html.Tags[i]
		if tag.Name != "" && tag.Partner >= 0 && touches(name(i), offset) && tag.Name == html.Tags[tag.Partner].Name {
			return []Span{name(min(i, tag.Partner)), name(max(i, tag.Partner))}
		}
	}
	return nil
}
