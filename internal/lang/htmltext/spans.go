package htmltext

import (
	"cmp"
	"slices"
	"sort"
)

// Span is a range of bytes in a file.
type Span struct{ Start, End int }

// Spans is a set of bytes. It must be normalized before it is asked.
type Spans []Span

// Add puts the bytes from start up to end into the set.
func (s *Spans) Add(start, end int) {
	if n := len(*s) - 1; n >= 0 && (*s)[n].Start <= start && start <= (*s)[n].End {
		(*s)[n].End = max((*s)[n].End, end)
	} else {
		*s = append(*s, Span{start, end})
	}
}

// Normalized sorts the spans and joins those that touch, in the memory of s.
func (s Spans) Normalized() Spans {
	slices.SortFunc(s, func(a, b Span) int { return cmp.Compare(a.Start, b.Start) })
	joined := s[:0]
	for _, next := range s {
		joined.Add(next.Start, next.End)
	}
	return joined
}

// Overlaps reports whether any byte from start up to end is in the set.
func (s Spans) Overlaps(start, end int) bool {
	i := sort.Search(len(s), func(i int) bool { return s[i].End > start })
	return i < len(s) && s[i].Start < end
}
