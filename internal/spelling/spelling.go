// Package spelling finds the name that a misspelt one was meant to be.
package spelling

import (
	"iter"
	"unicode"
	"unicode/utf8"
)

// maxLength is the length in bytes past which a name is not a typing mistake.
const maxLength = 64

// Nearest returns the candidate that name is most likely a slip for, ignoring
// letter case, and whether there is one. A slip is a character added, dropped,
// changed or swapped with its neighbour: none is allowed in a name of one or two
// characters, one in a name of up to five, two in a longer one. A candidate
// equal to name is skipped. Of equally near candidates the one that sorts first
// wins, so their order does not matter.
//
// The cost is linear in the number of candidates; a caller with thousands of
// unknown names and thousands of candidates should bound how often it asks.
func Nearest(name string, candidates iter.Seq[string]) (string, bool) {
	if len(name) > maxLength {
		return "", false
	}
	var wantBuffer, haveBuffer [maxLength]rune
	want := appendFolded(wantBuffer[:0], name)
	best, limit := "", min(len(want)/3, 2)
	for candidate := range candidates {
		if candidate == name || len(candidate) > maxLength || abs(utf8.RuneCountInString(candidate)-len(want)) > limit {
			continue
		}
		d := distance(want, appendFolded(haveBuffer[:0], candidate), limit)
		if d < limit || d == limit && (best == "" || candidate < best) {
			best, limit = candidate, d
		}
	}
	return best, best != ""
}

func appendFolded(runes []rune, name string) []rune {
	for _, r := range name {
		runes = append(runes, unicode.ToLower(r))
	}
	return runes
}

// distance counts the slips between a and b, or returns some number above limit.
func distance(a, b []rune, limit int) int {
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	switch {
	case len(a) == 0 || len(b) == 0:
		return len(a) + len(b)
	case limit == 0:
		return 1
	}
	rest := min(distance(a[1:], b[1:], limit-1), distance(a[1:], b, limit-1), distance(a, b[1:], limit-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = min(rest, distance(a[2:], b[2:], limit-1))
	}
	return 1 + rest
}

func abs(n int) int { return max(n, -n) }
