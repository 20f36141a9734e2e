package dump

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqldump"
)

// mostPlaces is how many places the notice lists for each kind.
const mostPlaces = 3

// A skipList gathers what the seeds have and the database does not get.
type skipList struct {
	kinds []skippedKind   // in the order in which they were met
	names map[string]bool // of what a skipped statement would have created
}

type skippedKind struct {
	what   string
	count  int
	places []string
}

func (l *skipList) add(what, seed string, line int) {
	i := slices.IndexFunc(l.kinds, func(k skippedKind) bool { return k.what == what })
	if i < 0 {
		i, l.kinds = len(l.kinds), append(l.kinds, skippedKind{what: what})
	}
	kind := &l.kinds[i]
	kind.count++
	place := seed
	if line > 0 {
		place += ":" + strconv.Itoa(line)
	}
	if len(kind.places) <= mostPlaces && !slices.Contains(kind.places, place) {
		kind.places = append(kind.places, place)
	}
}

func (l *skipList) addNamed(what string, s *sqldump.Statement, seed string) {
	l.add(what, seed, s.Line)
	if s.Verb != "create" {
		return
	}
	if l.names == nil {
		l.names = map[string]bool{}
	}
	_, next := s.Object()
	ts := tokens(s.Tokens())
	if name := ts.lastName(ts.skip(next, "if not exists")); name != "" {
		l.names[name] = true
	}
}

// isNamedIn reports whether s may rest on something that was skipped.
func (l *skipList) isNamedIn(s *sqldump.Statement) bool {
	ts := tokens(s.Tokens())
	for i := range ts {
		if l.names[ts.name(i)] {
			return true
		}
	}
	return false
}

// notice returns one line, or "" if nothing was skipped.
func (l *skipList) notice() string {
	var parts []string
	for _, kind := range l.kinds {
		places := kind.places
		if len(places) > mostPlaces {
			places = append(places[:mostPlaces:mostPlaces], "…")
		}
		parts = append(parts, fmt.Sprintf("%d %s (%s)", kind.count, plural(kind.what, kind.count), strings.Join(places, ", ")))
	}
	if parts == nil {
		return ""
	}
	return "the seeds are loaded; skipped: " + strings.Join(parts, ", ")
}

// plural puts the ending on the last word before any "that", "on" and the like.
func plural(what string, count int) string {
	if count == 1 {
		return what
	}
	words := strings.Fields(what)
	last := slices.IndexFunc(words, func(word string) bool { return isOneOf(word, "that on of with beyond between") }) - 1
	if last < 0 {
		last = len(words) - 1
	}
	switch noun := words[last]; {
	case strings.HasSuffix(noun, "x"), strings.HasSuffix(noun, "s"):
		words[last] += "es"
	case strings.HasSuffix(noun, "cy"), strings.HasSuffix(noun, "ry"):
		words[last] = strings.TrimSuffix(noun, "y") + "ies"
	default:
		words[last] += "s"
	}
	return strings.Join(words, " ")
}
