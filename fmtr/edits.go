package fmtr

import (
	"slices"
	"strings"

	"github.com/sergi/go-diff/diffmatchpatch"

	"github.com/heitml-tools/heitml/internal/source"
)

const (
	blanks   = " \t"
	lineEnds = "\r\n"
)

// Apply returns text after the edits that [Edits] or [RangeEdits] gave for it.
func Apply(text string, edits []Edit) string { return source.Apply(text, edits) }

// wholeLines widens a range to its lines, with their line ends. A range that
// ends at the start of a line does not touch that line.
func wholeLines(text string, start, end int) (int, int) {
	start = min(max(start, 0), len(text))
	end = min(max(end, start), len(text))
	if end == start || !isLineEnd(text[end-1]) {
		for end < len(text) && !isLineEnd(text[end]) {
			end++
		}
		end += lineEndLength(text[end:])
	}
	return strings.LastIndexAny(text[:start], lineEnds) + 1, end
}

func within(edits []Edit, start, end int) []Edit {
	return slices.DeleteFunc(edits, func(e Edit) bool { return e.Start < start || e.Start >= end })
}

// maxDiffed is the longest run of blanks that is worth diffing.
const maxDiffed = 256

// minimize narrows each edit to the characters that differ. Diffing gap by gap
// instead of the whole file keeps the cost linear.
func minimize(text string, edits []Edit) []Edit {
	differ := diffmatchpatch.New()
	var minimal []Edit
	add := func(e Edit) {
		if n := len(minimal) - 1; n >= 0 && minimal[n].End == e.Start {
			minimal[n].End, minimal[n].Text = e.End, minimal[n].Text+e.Text
		} else {
			minimal = append(minimal, e)
		}
	}
	for _, e := range edits {
		if e.Text == "" || e.Start == e.End || e.End-e.Start > maxDiffed {
			add(e)
			continue
		}
		at := e.Start
		for _, d := range differ.DiffMain(text[e.Start:e.End], e.Text, false) {
			switch d.Type {
			case diffmatchpatch.DiffInsert:
				add(Edit{at, at, d.Text})
				continue
			case diffmatchpatch.DiffDelete:
				add(Edit{at, at + len(d.Text), ""})
			default:
			}
			at += len(d.Text)
		}
	}
	return minimal
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' }

func isLineEnd(c byte) bool { return c == '\n' || c == '\r' }

// lineEndLength returns the length of the line end that text starts with, or 0.
func lineEndLength(text string) int {
	switch {
	case strings.HasPrefix(text, "\r\n"):
		return 2
	case text != "" && isLineEnd(text[0]):
		return 1
	}
	return 0
}

func skipBlanks(text string, i int) int {
	for i < len(text) && isBlank(text[i]) {
		i++
	}
	return i
}

func skipSpace(text string, i int) int {
	for i < len(text) && (isBlank(text[i]) || isLineEnd(text[i])) {
		i++
	}
	return i
}

// nextBreak finds the first run of white space in text, from the offset from
// on, that holds a line end. It returns an empty span at the end if there is none.
func nextBreak(text string, from int) span {
	start := from
	for start < len(text) && !isLineEnd(text[start]) {
		start++
	}
	end := skipSpace(text, start)
	for start > from && start < end && isBlank(text[start-1]) {
		start--
	}
	return span{start, end}
}
