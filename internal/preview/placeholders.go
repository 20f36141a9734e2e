package preview

// This file shows the tags of a missing include, which a page prints as they
// stand and a browser would pass over in silence.

import (
	"fmt"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/interp"
)

// The styles are inline, so that they need no place in the page's head.
const (
	placeholderStyle = "border:1px dashed #b26a00;border-radius:3px;margin:4px 0;padding:2px 4px"
	labelStyle       = "font:12px/1.4 monospace;color:#4d2d00;background:#ffe9c2;padding:0 4px;margin-right:4px"
	maxLabelLength   = 60
)

// A replacement puts a text in place of an extent of the output.
type replacement struct {
	start, end int
	text       string
	newEnd     int // where the text ends in the result
}

// addPlaceholders turns each tag that HTML does not have into a labelled box round its content.
func (o *output) addPlaceholders() {
	all := slices.Collect(tokens(o.text))
	partners := pairTags(all)
	// Any text would make the browser ignore a frameset.
	framed := slices.ContainsFunc(all, func(t token) bool { return t.name == "frameset" })
	var list []replacement
	for i, t := range all {
		if t.name == "" || htmltext.IsElement(t.name) {
			continue
		}
		partner, paired := partners[i]
		// The end tag of a section closes the paragraphs and lists that its content leaves open.
		box := "heitml-placeholder"
		if paired && max(i, partner)-min(i, partner) > 2 {
			box = "section"
		}
		r := replacement{start: t.start, end: t.end}
		if t.kind == html.StartTagToken && !framed {
			r.text = fmt.Sprintf(`<%s style="%s"><heitml-label style="%s">%s</heitml-label>`,
				box, placeholderStyle, labelStyle, html.EscapeString(label(o.text[t.start:t.end])))
		}
		if isLast := paired == (t.kind == html.EndTagToken); isLast && !framed {
			r.text += "</" + box + ">"
		}
		list = append(list, r)
	}
	o.replace(list)
}

func label(tag string) string {
	characters := []rune(strings.Join(strings.Fields(tag), " "))
	if len(characters) > maxLabelLength {
		return string(characters[:maxLabelLength]) + "…>"
	}
	return string(characters)
}

// replace makes replacements, which are in order and apart, and keeps the source map true.
func (o *output) replace(list []replacement) {
	if len(list) == 0 {
		return
	}
	var text strings.Builder
	done := 0
	for i, r := range list {
		text.WriteString(o.text[done:r.start])
		text.WriteString(r.text)
		list[i].newEnd, done = text.Len(), r.end
	}
	text.WriteString(o.text[done:])
	o.printed, o.text = o.text, text.String()
	o.spans, o.calls = moveSpans(splitSpans(o.spans, list), list), moveSpans(o.calls, list)
}

// splitSpans gives what is replaced within a verbatim span a span of its own, which is not verbatim.
func splitSpans(spans []interp.Span, list []replacement) (parts []interp.Span) {
	for _, whole := range spans {
		if !whole.Verbatim {
			parts = append(parts, whole)
			continue
		}
		for start := whole.Start; start < whole.End; {
			for len(list) > 0 && list[0].end <= start {
				list = list[1:]
			}
			part := interp.Span{Start: start, End: whole.End, At: whole.At, Verbatim: true}
			switch {
			case len(list) == 0:
			case start < list[0].start:
				part.End = min(part.End, list[0].start)
			default:
				part.End, part.Verbatim = min(part.End, list[0].end), false
			}
			part.At.Start += part.Start - whole.Start
			part.At.End -= whole.End - part.End
			parts, start = append(parts, part), part.End
		}
	}
	return parts
}

// moveSpans returns the spans as they lie after the replacements, without those that have become empty.
func moveSpans(spans []interp.Span, list []replacement) (moved []interp.Span) {
	move := func(offset int) int {
		before, _ := slices.BinarySearchFunc(list, offset, func(r replacement, offset int) int { return r.start - offset })
		if before == 0 {
			return offset
		}
		last := list[before-1]
		return last.newEnd + max(0, offset-last.end)
	}
	for _, span := range spans {
		span.Start, span.End = move(span.Start), move(span.End)
		if span.Start < span.End {
			moved = append(moved, span)
		}
	}
	return moved
}
