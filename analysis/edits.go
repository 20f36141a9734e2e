package analysis

// This file builds the edits that several rules offer.

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// addEndTag closes a block at its end.
func addEndTag(statement syntax.Node, name string) Edit { return appendTag(statement, "/"+name) }

// appendTag adds a tag at the end of a block, which is in text or within another tag's brackets.
func appendTag(statement syntax.Node, tag string) Edit {
	block := statement.Body()
	for clause := range statement.All(syntax.Clause) {
		block = clause.Body()
	}
	last := lastLeaf(block)
	switch end := locate(block).atEnd(); last.Kind() {
	case syntax.Open:
		return Edit{locate(last).atStart(), "<" + tag + ">"}
	case syntax.Semicolon, syntax.Slash, syntax.Keyword, syntax.Name:
		return Edit{end, tag + "; "}
	case syntax.Text:
		if lineEnd := last.Text()[len(strings.TrimRight(last.Text(), "\r\n")):]; lineEnd != "" {
			return Edit{end, "<" + tag + ">" + source.LineEnd(lineEnd)}
		}
		fallthrough
	default:
		return Edit{end, "<" + tag + ">"}
	}
}

// lastLeaf returns the last leaf of n that is not trivia.
func lastLeaf(n syntax.Node) syntax.Node {
	for n.Exists() && !n.IsLeaf() {
		var last syntax.Node
		for child := range n.Children() {
			if !child.Kind().IsTrivia() && child.Text() != "" {
				last = child
			}
		}
		n = last
	}
	return n
}

// removeTag removes an end tag or marker, with its brackets if it has them to itself.
func removeTag(tag Location) Edit {
	text := tag.Source.Text()
	before, after := strings.TrimRight(text[:tag.Start], " \t"), strings.TrimLeft(text[tag.End:], " \t")
	switch {
	case strings.HasSuffix(before, "<") && strings.HasPrefix(after, ">"):
		tag.Start, tag.End = len(before)-1, len(text)-len(after)+1
	case strings.HasSuffix(strings.TrimRight(before, " \t\r\n"), "<"):
		return Edit{tag, "let null"} // a bracket must start with a tag
	case strings.HasPrefix(after, ";"):
		tag.End = len(text) - len(after) + 1
	}
	return Edit{tag, ""}
}

// changeKind rewrites every definition of m to def or defenv.
func changeKind(m *link.Method, keyword string) (edits []Edit) {
	seen := map[Location]bool{} // a file may be included twice
	for _, definition := range m.Definitions() {
		for _, n := range []syntax.Node{definition.Node, definition.Node.Child(syntax.EndTag)} {
			if leaf := n.Child(syntax.Keyword); leaf.Exists() && leaf.Text() != keyword && !seen[locate(leaf)] {
				seen[locate(leaf)] = true
				edits = append(edits, Edit{locate(leaf), keyword})
			}
		}
	}
	return edits
}

// addInclude puts an include before everything else in a file, after any comments that head it.
func addInclude(tree *syntax.Tree, name string) Edit {
	offset := 0
	for n := range tree.Root().Children() {
		if n.Kind() == syntax.Comment {
			continue
		}
		text := n.Text()
		if n.Kind() == syntax.Text {
			blank := text[:len(text)-len(strings.TrimLeft(text, " \t\r\n"))]
			if i := strings.LastIndexAny(blank, "\r\n"); i >= 0 {
				offset = n.Start() + i + 1
			}
			if blank == text {
				continue
			}
		}
		break
	}
	if strings.ContainsAny(name, " \t;<>") {
		name = `name="` + name + `"`
	}
	return Edit{Location{tree.Source(), offset, offset}, "<include " + name + ">" + source.LineEnd(tree.Text())}
}

// escape makes the tags whose names are at the places plain HTML.
func escape(names ...Location) (edits []Edit) {
	for _, name := range names {
		if at := name.atStart(); strings.HasSuffix(at.Source.Text()[:at.Start], "/") {
			edits = append(edits, Edit{Location{at.Source, at.Start - 1, at.Start - 1}, `\`})
		} else {
			edits = append(edits, Edit{at, `\`})
		}
	}
	return edits
}
