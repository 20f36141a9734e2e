package preview

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/net/html"

	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/syntax"
)

// An output is one version of what a page printed, and where each byte came from.
type output struct {
	revision int
	text     string
	printed  string        // the text without its placeholders, if it has any
	spans    []interp.Span // in order, without gaps
	calls    []interp.Span
}

// Of repeated elements with these names the parser reopens only three that have
// equal attributes, so a mark on them would change the tree.
var formattingElements = map[string]bool{
	"b": true, "big": true, "code": true, "em": true, "font": true, "i": true, "nobr": true,
	"s": true, "small": true, "strike": true, "strong": true, "tt": true, "u": true,
}

// marked returns a copy of the text in which start tags and lines of text state
// their extents; client/sourcemap.ts reads it. The copy is never shown, and it
// parses to a tree of the same shape, as text is marked only where it is not blank.
func (o *output) marked() string {
	var b strings.Builder
	done := 0
	for t := range tokens(o.text) {
		switch {
		case t.kind == html.StartTagToken && !formattingElements[t.name]:
			at := t.start + 1 + strings.IndexAny(o.text[t.start+1:t.end], htmlSpace+"/>")
			fmt.Fprintf(&b, `%s data-heitml-extent="%d,%d"`, o.text[done:at], t.start, t.end)
			done = at
		case t.kind == html.TextToken:
			for start := t.start; start < t.end; {
				end := o.stretchEnd(start, t.end)
				if rest := strings.TrimLeft(o.text[start:end], htmlSpace); rest != "" {
					at := end - len(rest)
					fmt.Fprintf(&b, "%s\uFDD0%d,%d\uFDD1", o.text[done:at], at, end)
					done = at
				}
				start = end
			}
		}
	}
	return b.String() + o.text[done:]
}

// stretchEnd returns where the line or the span at start ends, at most limit.
func (o *output) stretchEnd(start, limit int) int {
	if span, ok := o.spanAt(start); ok {
		limit = min(limit, span.End)
	}
	if i := strings.IndexAny(o.text[start:limit], "\r\n"); i >= 0 {
		return start + i + 1
	}
	return limit
}

func (o *output) spanAt(offset int) (interp.Span, bool) {
	i, _ := slices.BinarySearchFunc(o.spans, offset+1, func(s interp.Span, end int) int { return s.End - end })
	if i == len(o.spans) || offset < o.spans[i].Start {
		return interp.Span{}, false
	}
	return o.spans[i], true
}

// origin returns the source that printed the byte at offset.
func (o *output) origin(offset int) (interp.Place, bool) {
	span, ok := o.spanAt(offset)
	if span.Verbatim {
		span.At.Start += offset - span.Start
		span.At.End = span.At.Start
	}
	return span.At, ok && span.At.Source != nil
}

// source returns the version of a file that the output was printed from, or nil.
func (o *output) source(path string) *syntax.Source {
	for _, spans := range [][]interp.Span{o.spans, o.calls} {
		for _, span := range spans {
			if src := span.At.Source; src != nil && src.Name() == path {
				return src
			}
		}
	}
	return nil
}

// printedAt returns, in order and apart, the output of the source at a cursor:
// every time its text or ? was printed, or else all that the innermost call printed.
func (o *output) printedAt(src *syntax.Source, cursor int) []extent {
	offset := nearestOnLine(src.Text(), cursor)
	holds := func(s interp.Span) bool {
		slack := 1 // the place of a tag leaves out its brackets
		if s.Verbatim {
			slack = 0
		}
		return s.At.Source == src && s.At.Start-slack <= offset && offset < s.At.End+slack
	}
	var found []extent
	for _, span := range o.spans {
		switch {
		case !holds(span):
		case span.Verbatim:
			at := span.Start + offset - span.At.Start
			found = append(found, extent{at, at + 1})
		default:
			found = append(found, extent{span.Start, span.End})
		}
	}
	if len(found) > 0 {
		return merge(o.visible(found))
	}
	calls := slices.DeleteFunc(slices.Clone(o.calls), func(s interp.Span) bool { return !holds(s) })
	if len(calls) == 0 {
		return nil
	}
	innermost := slices.MinFunc(calls, func(a, b interp.Span) int { return cmp.Compare(a.At.End-a.At.Start, b.At.End-b.At.Start) })
	for _, call := range calls {
		if call.At == innermost.At {
			found = append(found, extent{call.Start, call.End})
		}
	}
	return merge(found)
}

// nearestOnLine moves a cursor in white space to the next character on its line, or else the previous.
func nearestOnLine(text string, cursor int) int {
	cursor = min(max(cursor, 0), len(text))
	if rest := strings.TrimLeft(text[cursor:], " \t"); rest != "" && rest[0] != '\r' && rest[0] != '\n' {
		return len(text) - len(rest)
	}
	if head := strings.TrimRight(text[:cursor], " \t"); head != "" && !strings.ContainsAny(head[len(head)-1:], "\r\n") {
		return len(head) - 1
	}
	return cursor
}

// visible replaces each extent that lies inside an unmarked tag by what the
// tag stands for: an end tag by its start tag, a formatting tag by its content.
func (o *output) visible(extents []extent) []extent {
	all := slices.Collect(tokens(o.text))
	partners := pairTags(all)
	for i, e := range extents {
		at, _ := slices.BinarySearchFunc(all, e[0]+1, func(t token, end int) int { return t.end - end })
		if at == len(all) || e[1] > all[at].end || all[at].name == "" {
			continue
		}
		partner, paired := partners[at]
		if !paired && all[at].kind == html.EndTagToken {
			continue
		} else if !paired {
			partner = min(at+1, len(all)-1)
		}
		first, last := all[min(at, partner)], all[max(at, partner)]
		if !formattingElements[first.name] {
			last = first
		}
		extents[i] = extent{first.start, last.end}
	}
	return extents
}

// pairTags maps the index of each end tag to that of its start tag, and back.
func pairTags(all []token) map[int]int {
	partners, open := map[int]int{}, map[string][]int{}
	for i, t := range all {
		stack := open[t.name]
		if t.kind == html.StartTagToken {
			open[t.name] = append(stack, i)
		} else if last := len(stack) - 1; t.kind == html.EndTagToken && last >= 0 {
			partners[i], partners[stack[last]] = stack[last], i
			open[t.name] = stack[:last]
		}
	}
	return partners
}

func merge(extents []extent) []extent {
	slices.SortFunc(extents, func(a, b extent) int { return a[0] - b[0] })
	var merged []extent
	for _, e := range extents {
		if last := len(merged) - 1; last >= 0 && e[0] <= merged[last][1] {
			merged[last][1] = max(merged[last][1], e[1])
		} else {
			merged = append(merged, e)
		}
	}
	return merged
}
