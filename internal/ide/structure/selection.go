package structure

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/syntax"
)

// maxSteps keeps a reply within the nesting that editors decode.
const maxSteps = 100

// Selections returns, for each offset, the spans by which a selection grows from
// there to the whole file. Each holds the one before it, and there is at least one.
func Selections(tree *syntax.Tree, offsets []int) [][]Span {
	html := htmltext.Scan(tree)
	chains := make([][]Span, len(offsets))
	for i, offset := range offsets {
		chains[i] = growing(slices.Concat(heitmlSpans(tree, offset), htmlSpans(html, offset)), offset)
	}
	return chains
}

func heitmlSpans(tree *syntax.Tree, offset int) []Span {
	text, spans := tree.Text(), []Span{spanOf(tree.Root())}
	for _, n := range pathAt(tree, offset)[1:] {
		switch kind := n.Kind(); {
		case kind == syntax.Text:
			spans = append(spans, wordAt(text, offset))
		case kind == syntax.Comment:
			spans = append(spans, wordAt(text, offset), spanOf(n))
		case kind == syntax.String && n.End()-n.Start() >= len(`""`):
			spans = append(spans, wordAt(text, offset), Span{Start: n.Start() + 1, End: n.End() - 1}, spanOf(n))
		case kind == syntax.Block:
			spans = append(spans, content(n))
		case kind.IsStatement():
			spans = append(spans, startTag(n), bracketed(n))
		case kind == syntax.Clause:
			// It ends inside the bracket of the next clause.
		case !n.IsLeaf() || isWord(n):
			spans = append(spans, spanOf(n))
		}
	}
	return spans
}

// content returns a block without the brackets of the tags round it and without outer white space.
func content(block syntax.Node) Span {
	inner := strings.TrimLeft(block.Text(), " \t\r\n;")
	inner = strings.TrimLeft(strings.TrimPrefix(inner, ">"), " \t\r\n")
	start := block.End() - len(inner)
	inner = strings.TrimRight(strings.TrimSuffix(strings.TrimRight(inner, " \t\r\n"), "<"), " \t\r\n")
	return Span{Start: start, End: start + len(inner)}
}

// startTag returns a block's start tag, if that has its brackets to itself.
func startTag(statement syntax.Node) Span {
	whole, body := bracketed(statement), statement.Body()
	if rest := strings.TrimLeft(body.Text(), " \t\r\n;"); strings.HasPrefix(rest, ">") && whole.Start < statement.Start() {
		whole.End = body.End() - len(rest) + 1
	}
	return whole
}

func wordAt(text string, offset int) Span {
	return Span{
		Start: len(strings.TrimRightFunc(text[:offset], syntax.IsNamePart)),
		End:   len(text) - len(strings.TrimLeftFunc(text[offset:], syntax.IsNamePart)),
	}
}

func htmlSpans(html *htmltext.Document, offset int) []Span {
	spans := slices.Clone(html.Comments)
	for i := range html.Tags {
		tag := &html.Tags[i]
		if tag.Start > offset {
			break
		}
		spans = append(spans, tag.Span)
		switch {
		case tag.Partner > i:
			end := &html.Tags[tag.Partner]
			spans = append(spans, Span{Start: tag.End, End: end.Start}, Span{Start: tag.Start, End: end.End})
		case !tag.Closing:
			spans = append(spans, tag.Nest)
		}
		for _, attr := range tag.Attrs {
			if attr.Value != (Span{}) && touches(tag.Span, offset) {
				end := attr.Value.End
				if attr.Quote != 0 {
					end = min(end+1, tag.End)
				}
				spans = append(spans, attr.Value, Span{Start: attr.NameStart, End: end})
			}
		}
	}
	return spans
}

// growing sorts the spans at offset by size and drops those that do not hold the
// one before: HTML and heitml need not nest.
func growing(spans []Span, offset int) []Span {
	spans = slices.DeleteFunc(spans, func(s Span) bool { return s.Start >= s.End || !touches(s, offset) })
	slices.SortStableFunc(spans, func(a, b Span) int { return (a.End - a.Start) - (b.End - b.Start) })
	var chain []Span
	last := Span{Start: offset, End: offset}
	for _, s := range spans {
		if s != last && s.Start <= last.Start && last.End <= s.End {
			chain, last = append(chain, s), s
		}
	}
	if chain == nil {
		return []Span{last}
	}
	if len(chain) > maxSteps {
		return append(chain[:maxSteps-1], last)
	}
	return chain
}
