package weblink

import (
	"regexp"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/syntax"
)

// Sendable is all the fields that some text might send.
type Sendable struct {
	names map[string]bool // see stem
	// Written holds the folded names that stand in a query or after "name=".
	Written map[string]bool
	// Open is set if it computes a name or a whole query, and so might send any.
	Open bool
}

const (
	fieldName = `([\pL_][\pL\d_$]*)`
	// writtenGroups is how many of the first patterns in maybeField are sure.
	writtenGroups = 2
)

var (
	maybeField = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(strings.Join([]string{
			`[?&;]` + fieldName + `[=.]`,        // in a query
			`(?i:name)\s*=\s*["']?` + fieldName, // of a control
			`["']` + fieldName + `["'.<=\[]`,    // a string
			`\.` + fieldName + `\s*=[^=]`,       // a field of an object that becomes a query
			`\b` + fieldName + `=[^<'\s]`,       // a keyword argument
		}, "|"))
	})
	computedField = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i:\.hei(?:tml)?)\?["'<]|(?:&amp;|[?&])<\?[^>]*>[="]|<\?[^>]*"(?:T?F|U[^"]*n)`)
	})
)

// Skim reads a page, a fragment, plain HTML or a script.
func Skim(text string) Sendable {
	s := Sendable{names: map[string]bool{}, Written: map[string]bool{}, Open: computedField().MatchString(text)}
	for {
		match := maybeField().FindStringSubmatchIndex(text)
		if match == nil {
			return s
		}
		end := match[1]
		for i := 2; i < len(match); i += 2 {
			if match[i] < 0 {
				continue
			}
			name := strings.Clone(syntax.Fold(text[match[i]:match[i+1]]))
			s.names[stem(name)], end = true, match[i+1]
			if i/2 <= writtenGroups {
				s.Written[name] = true
			}
		}
		text = text[end:] // what follows one name may lead up to the next
	}
}

// Has reports whether the text might send the field.
func (s Sendable) Has(name string) bool { return s.Open || s.names[stem(name)] }

// AreNumbered reports whether two names differ at most in their number, as line1 and line2 do.
func AreNumbered(a, b string) bool { return stem(a) == stem(b) }

// stem drops the number of a name such as qty3, which a loop may print.
func stem(name string) string {
	return strings.TrimRight(syntax.Fold(name), "0123456789")
}

// PagesNamedIn returns the lower-case base names of the heitml files that some text mentions.
func PagesNamedIn(text string) (names []string) {
	text = strings.ToLower(text)
	for {
		dot := strings.Index(text, ".hei")
		if dot < 0 {
			return names
		}
		start := strings.LastIndexAny(text[:dot], "\"'/\\=<>( \t\r\n") + 1
		end := syntax.NameEnd(text, dot+1)
		names = append(names, strings.Clone(text[start:end]))
		text = text[end:]
	}
}

// A Site is what the linter must know of the files that links lead to.
type Site interface {
	// Target returns the heitml page that an address on the named page leads to, or nil.
	Target(page, address string) *syntax.Tree
	// Lacks reports whether the address is surely that of a heitml page in this
	// site which is not there. It also returns the names of the files beside it.
	Lacks(page, address string) (neighbours []string, lacks bool)
	// HasFileNamed reports whether any folder has a heitml file of that base name.
	HasFileNamed(name string) bool
	// Referrers returns what the files that mention the page might send.
	Referrers(page string) []Sendable
	// MaySend reports whether the page, the files that mention it, or any that
	// are part of a page together with one of these, might send the field.
	MaySend(page, field string) bool
}
