package fmtr

import (
	"bytes"
	"encoding/binary"
	"strings"

	"github.com/heitml-tools/heitml/syntax"
)

// sameProgram reports whether two trees differ only in the white space of their
// tags, and around the line ends of their comments and, unless exactText is set,
// of their text.
func sameProgram(before, after *syntax.Tree, exactText bool) bool {
	if len(before.Errors()) != len(after.Errors()) {
		return false
	}
	size := 2 * len(before.Text())
	return bytes.Equal(
		appendShape(make([]byte, 0, size), before.Root(), exactText),
		appendShape(make([]byte, 0, size), after.Root(), exactText))
}

// appendShape writes n in a form that is the same only for the same program.
func appendShape(shape []byte, n syntax.Node, exactText bool) []byte {
	kind, text := n.Kind(), n.Text()
	switch {
	case kind == syntax.Space:
		return shape
	case !n.IsLeaf():
		shape = append(shape, byte(kind))
		for child := range n.Children() {
			shape = appendShape(shape, child, exactText)
		}
		return append(shape, byte(syntax.None))
	case kind == syntax.Comment || kind == syntax.Text && !exactText:
		if kind == syntax.Comment {
			text = strings.TrimRight(text, blanks)
		}
		for gap := nextBreak(text, 0); gap.start < len(text); gap = nextBreak(text, 0) {
			shape, text = appendLeaf(shape, kind, text[:gap.start]), text[gap.end:]
		}
	}
	return appendLeaf(shape, kind, text)
}

func appendLeaf(shape []byte, kind syntax.Kind, text string) []byte {
	return append(binary.AppendUvarint(append(shape, byte(kind)), uint64(len(text))), text...)
}
