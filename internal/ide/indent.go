package ide

import (
	"strings"

	"github.com/heitml-tools/heitml/syntax"
)

// A Formatter returns the ordered edits that format a text, or false if it cannot.
type Formatter func(*syntax.Source) ([]Edit, bool)

// IndentLine returns the edit, if one is due, that indents the line at offset as
// the formatter would. It counts from the indentation that the lines above have,
// so that a file in another style keeps it.
func IndentLine(src *syntax.Source, offset int, format Formatter) []Edit {
	text := src.Text()
	if offset < 0 || offset > len(text) {
		return nil
	}
	indent := indentAt(text, offset)
	// The formatter empties a blank line, so it gets something to indent: text, or else a comment.
	fillers := []string{""}
	if isBlankLine(text, indent) {
		fillers = []string{"x", "/* */"}
	}
	for _, filler := range fillers {
		filled := src.Edit(indent.End, indent.End, filler)
		edits, ok := format(filled)
		if !ok {
			continue
		}
		if wanted := relativeIndent(filled, edits, indent); wanted != text[indent.Start:indent.End] {
			return []Edit{{indent, wanted}}
		}
		break
	}
	return nil
}

// relativeIndent finds the nearest line above that the formatter indents no deeper,
// and adds the difference to what that line has.
func relativeIndent(src *syntax.Source, edits []Edit, indent Span) string {
	text, formatted := src.Text(), applied(src, edits).Text()
	shift := len(formatted) - len(text)
	// Lines are asked from the bottom up, so the edits below each are taken off once.
	formattedIndent := func(line Span) string {
		for len(edits) > 0 && edits[len(edits)-1].End > line.End {
			last := edits[len(edits)-1]
			shift -= len(last.Text) - (last.End - last.Start)
			edits = edits[:len(edits)-1]
		}
		span := indentAt(formatted, line.End+shift)
		return formatted[span.Start:span.End]
	}
	wanted := formattedIndent(indent)
	for above := indent; above.Start > 0; {
		above = indentAt(text, above.Start-1)
		if isBlankLine(text, above) {
			continue
		}
		if deeper, ok := strings.CutPrefix(wanted, formattedIndent(above)); ok {
			return text[above.Start:above.End] + deeper
		}
	}
	return wanted
}

// indentAt returns the blanks at the start of the line that holds offset.
func indentAt(text string, offset int) Span {
	start := strings.LastIndexAny(text[:offset], "\r\n") + 1
	return Span{start, len(text) - len(strings.TrimLeft(text[start:], " \t"))}
}

func isBlankLine(text string, indent Span) bool {
	return indent.End == len(text) || text[indent.End] == '\n' || text[indent.End] == '\r'
}
