package ide

// This file tells what a half-typed tag is about to become.

import (
	"strings"

	"github.com/heitml-tools/heitml/syntax"
)

// placeholder is a name that no page is likely to define.
const placeholder = "heitml_cursor"

// probe returns the leaf that a name would be if it replaced a span of the file whose root is given.
func probe(root cursor, span Span) cursor {
	src, text := root.node().Tree().Source(), placeholder
	if lacksClose(src.Text()[span.End:], root.node().HasError()) {
		text += ">" // or what follows would be read as its operands
	}
	edited := root.page.with(map[string]*syntax.Source{src.Name(): src.Edit(span.Start, span.End, text)})
	roots := edited.roots(src.Name())
	if len(roots) == 0 {
		return cursor{}
	}
	return roots[0].leafAt(span.Start)
}

// lacksClose reports whether the tag that is being typed has no ">" in the rest of
// its file. The next tag may then pass for a comparison, without any error.
func lacksClose(rest string, hasError bool) bool {
	next := strings.IndexAny(rest, `<>"`)
	return startsTag(rest) || hasError && next >= 0 && startsTag(rest[next:])
}

// startsTag reports whether text starts, after any white space, with what looks like a tag.
func startsTag(text string) bool {
	rest, ok := strings.CutPrefix(strings.TrimLeft(text, " \t\r\n"), "<")
	return ok && rest != "" && (syntax.NameEnd(rest, 0) > 0 || strings.IndexByte(`/?!\`, rest[0]) >= 0)
}

// isPlainText reports whether what is typed at offset is printed as it stands.
// The parser also takes the blanks after a tag without its ">" for text, but a
// name that is typed there continues the tag.
func isPlainText(root cursor, offset int) bool {
	switch before := root.leafAt(offset - 1); before.kind() {
	case syntax.Text:
		start := before.node().Start()
		isBlank := strings.TrimLeft(before.node().Text()[:offset-start], " \t\r\n") == ""
		return !isBlank || isPlainText(root, start)
	case syntax.Comment:
		return isPlainText(root, before.node().Start())
	case syntax.Close, syntax.Escape, syntax.EditorEscape:
		return true
	}
	return offset == 0
}

// isAfterComment reports whether offset is behind the "*/" of a comment.
func isAfterComment(comment cursor, offset int) bool {
	n := comment.node()
	return offset == n.End() && strings.HasPrefix(n.Text(), "/*")
}
