package fmtr

// This file keeps together the lines of what cannot be indented line by line: a
// script or style element, a fence, a comment.

import (
	"strings"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/syntax"
)

// findPins returns the indentation of the lines that start with a script or
// style element or a fence of several lines, by where that starts. Its last line
// cannot move, so its first goes where the last is, or else stays.
func findPins(tree *syntax.Tree, tags []htmltext.Tag) map[int]string {
	text, pins := tree.Text(), map[int]string{}
	pin := func(opener span, closer int) {
		own, startsLine := indentationBefore(text, opener.start)
		if !startsLine || closer < opener.end || !strings.ContainsAny(text[opener.end:closer], lineEnds) {
			return
		}
		if last, ok := indentationBefore(text, closer); ok {
			own = last
		}
		pins[opener.start] = own
	}
	for i := range tags {
		tag := &tags[i]
		if !tag.Closing && tag.Partner >= 0 && (strings.EqualFold(tag.Name, "script") || strings.EqualFold(tag.Name, "style")) {
			pin(span{tag.Start, tag.End}, tags[tag.Partner].Start)
		}
	}
	if !strings.Contains(text, fenceWord) {
		return pins
	}
	var off syntax.Node
	tree.Root().Walk(func(n syntax.Node) bool {
		if n.Kind() != syntax.Comment {
			return true
		}
		if fence := fenceOf(n.Text()); fence == fenceOff && !off.Exists() {
			off = n
		} else if fence == fenceOn && off.Exists() {
			pin(span{off.Start(), off.End()}, n.Start())
			off = syntax.Node{}
		}
		return true
	})
	return pins
}

// indentationBefore returns the blanks before an offset, and whether they start a line.
func indentationBefore(text string, offset int) (string, bool) {
	start := len(strings.TrimRight(text[:offset], blanks))
	return text[start:offset], start == 0 || isLineEnd(text[start-1])
}

const (
	fenceWord = "heitmlfmt"
	fenceOff  = "off"
	fenceOn   = "on"
)

// fenceOf returns fenceOff or fenceOn if a comment says so, and otherwise "".
func fenceOf(comment string) string {
	words := strings.Trim(strings.TrimSuffix(comment[2:], "*/"), blanks)
	rest, ok := strings.CutPrefix(words, fenceWord)
	if !ok || rest == "" || !isBlank(rest[0]) {
		return ""
	}
	for _, fence := range []string{fenceOff, fenceOn} {
		after, ok := strings.CutPrefix(strings.TrimLeft(rest, blanks), fence)
		if next, _ := utf8.DecodeRuneInString(after); ok && !syntax.IsNamePart(next) {
			return fence
		}
	}
	return ""
}

// A move is how the indentation of a line has changed.
type move struct{ from, to string }

// moveComment moves the further lines of a comment as its first line has moved.
func (l *layout) moveComment(comment span) {
	from, to := l.moved.from, l.moved.to
	if from == to {
		return
	}
	text := l.text[:comment.end]
	for gap := nextBreak(text, comment.start); gap.start < len(text); gap = nextBreak(text, gap.end) {
		old, _ := indentationBefore(text, gap.end)
		shared := 0
		for shared < min(len(old), len(from)) && old[shared] == from[shared] {
			shared++
		}
		// A line that hangs out to the left goes on doing so, as far as there is room.
		width := max(len(to)-(len(from)-shared), 0)
		start := gap.end - len(old)
		l.replace(start, start+shared, to[:width])
	}
}
