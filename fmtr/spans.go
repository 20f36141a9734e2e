package fmtr

import (
	"cmp"
	"slices"
	"sort"
)

type span struct{ start, end int }

// spans is a set of bytes. It must be normalized before it is asked.
type spans []span

func (s *spans) add(start, end int) {
	if n := len(*s) - 1; n >= 0 && (*s)[n].start <= start && start <= (*s)[n].end {
		(*s)[n].end = max((*s)[n].end, end)
	} else {
		*s = append(*s, span{start, end})
	}
}

// normalized sorts the spans and joins those that touch.
func (s spans) normalized() spans {
	slices.SortFunc(s, func(a, b span) int { return cmp.Compare(a.start, b.start) })
	joined := s[:0]
	for _, next := range s {
		joined.add(next.start, next.end)
	}
	return joined
}

func (s spans) overlaps(start, end int) bool {
	i := sort.Search(len(s), func(i int) bool { return s[i].end > start })
	return i < len(s) && s[i].start < end
}
