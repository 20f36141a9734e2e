package source

import (
	"cmp"
	"slices"
	"strings"
)

// An Edit replaces the bytes from Start up to End with Text.
type Edit struct {
	Start, End int
	Text       string
}

// anyEdit admits the Edit types of public packages, which cannot name this one.
type anyEdit interface {
	~struct {
		Start, End int
		Text       string
	}
}

// Apply returns text after edits whose offsets all refer to text as it is.
// They may come in any order; insertions at one offset keep theirs. Offsets
// outside the text are moved to its ends, and an edit that starts inside
// another's span is left out.
func Apply[E anyEdit](text string, edits []E) string {
	all := Merge(text, edits)
	return text[:all.Start] + all.Text + text[all.End:]
}

// Merge returns the one edit that does what Apply does. It reaches from the
// first edit to the last, so a reparse can keep all that lies outside.
func Merge[E anyEdit](text string, edits []E) Edit {
	if len(edits) == 0 {
		return Edit{}
	}
	ordered := make([]Edit, len(edits))
	for i, e := range edits {
		ordered[i] = Edit(e).within(text)
	}
	slices.SortStableFunc(ordered, func(a, b Edit) int { return cmp.Or(a.Start-b.Start, a.End-b.End) })

	var middle strings.Builder
	start := ordered[0].Start
	done := start
	for _, e := range ordered {
		if e.Start < done {
			continue
		}
		middle.WriteString(text[done:e.Start])
		middle.WriteString(e.Text)
		done = e.End
	}
	return Edit{start, done, middle.String()}
}

func (e Edit) within(text string) Edit {
	e.Start = min(max(e.Start, 0), len(text))
	e.End = min(max(e.End, e.Start), len(text))
	return e
}
