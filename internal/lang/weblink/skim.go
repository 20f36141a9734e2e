package weblink

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/printfmt"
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

// Skim reads a page, a fragment, plain HTML or a script.
func Skim(text string) Sendable {
	s := Sendable{names: map[string]bool{}, Written: map[string]bool{}, Open: computesField(text)}
	for at := 0; at < len(text); at++ {
		end := syntax.NameEnd(text, at)
		if end == at {
			continue
		}
		before, after := text[:at], text[end:]
		if isWritten := isParameter(before, after) || followsName(before); isWritten || mayBecomeField(before, after) {
			name := strings.Clone(syntax.Fold(text[at:end]))
			s.names[stem(name)] = true
			if isWritten {
				s.Written[name] = true
			}
		}
		at = end - 1
	}
	return s
}

func endsIn(text, chars string) bool {
	return text != "" && strings.IndexByte(chars, text[len(text)-1]) >= 0
}

func startsIn(text, chars string) bool { return text != "" && strings.IndexByte(chars, text[0]) >= 0 }

// isParameter reports whether the word between two texts is a name in a query.
func isParameter(before, after string) bool { return endsIn(before, "?&;") && startsIn(after, "=.") }

// followsName reports whether some text ends in "name=", with any blanks and quote.
func followsName(before string) bool {
	if endsIn(before, `"'`) {
		before = before[:len(before)-1]
	}
	before, hasEquals := strings.CutSuffix(strings.TrimRight(before, " "), "=")
	before = strings.TrimRight(before, " ")
	return hasEquals && strings.EqualFold(before[max(len(before)-len("name"), 0):], "name")
}

// mayBecomeField reports whether the word between two texts is a string, a keyword
// argument, or an assigned field of an object, which may be printed as a query.
func mayBecomeField(before, after string) bool {
	if endsIn(before, ".") {
		after = strings.TrimLeft(after, " ")
		return strings.HasPrefix(after, "=") && !strings.HasPrefix(after, "==")
	}
	isKeyword := strings.HasPrefix(after, "=") && !startsIn(after[1:], "<' =")
	return isKeyword || endsIn(before, `"'`) && startsIn(after, `"'.<=[`)
}

// computesField reports whether a print or a sum makes a whole query, a name in one, or controls.
func computesField(text string) bool {
	for at := strings.IndexByte(text, '?'); at >= 0; at = strings.IndexByte(text, '?') {
		before, after := text[:at], text[at+1:]
		text = after
		if !strings.HasSuffix(before, "<") {
			tail := strings.ToLower(before[max(len(before)-len(".heitml"), 0):])
			if (strings.HasSuffix(tail, ".hei") || tail == ".heitml") && startsIn(after, `"'<`) {
				return true
			}
			continue
		}
		tag, rest, _ := strings.Cut(after[:min(len(after), maxPrint)], ">")
		if endsIn(before[:at-1], "&;") && startsIn(rest, `="`) || printsFields(strings.TrimSpace(tag)) {
			return true
		}
	}
	return false
}

// maxPrint bounds the search for the end of a print.
const maxPrint = 200

// printsFields reports whether the inside of a print ends in a format that makes controls or parameters.
func printsFields(tag string) bool {
	tag, isQuoted := strings.CutSuffix(tag, `"`)
	if !isQuoted {
		return false
	}
	spec, err := printfmt.Parse(tag[strings.LastIndexByte(tag, '"')+1:])
	return err == nil && (spec.Context == printfmt.Form || spec.Context == printfmt.FormTable || spec.Context == printfmt.URL && spec.Name)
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
