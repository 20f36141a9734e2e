package sqltext

// This file follows quotes and comments through SQL that is printed in pieces.

import "strings"

// A Context is what a point in SQL stands in.
type Context uint8

// The contexts. Between the two quotes of a doubled one is Code.
const (
	Code Context = iota
	InString
	InDoubleQuotes // a name, or in MySQL a string
	InBackticks
	InComment
	// Unknown is where paths or dialects disagree. Nothing leads out of it.
	Unknown

	// Reading a byte at a time takes these too.
	afterDash
	afterSlash
	afterDollar
	afterHash      // the rest of the line is a comment in MySQL alone
	afterBackslash // in a string, where it escapes a quote in MySQL alone
	inBlockComment
	afterStar // in a block comment
	contextCount
)

// Encloses reports whether c is surely inside quotes or a comment. Quoting a
// value does not protect it there: its text can end what encloses it.
func (c Context) Encloses() bool { return c != Code && c != Unknown }

// marks holds the bytes that next tells apart from a letter.
const marks = "'\"`-/*$#\\\r\n"

func (c Context) next(b byte) Context {
	endsLine := b == '\n' || b == '\r'
	switch {
	case c == InString && b == '\'', c == InDoubleQuotes && b == '"', c == InBackticks && b == '`':
		return Code
	case c == InComment && endsLine, c == afterHash && endsLine, c == afterStar && b == '/':
		return Code
	case c == afterBackslash && b == '\'', c == afterDollar && b == '$', c == afterHash && (b == '\'' || b == '"' || b == '`'):
		return Unknown
	case c == InString && b == '\\':
		return afterBackslash
	case c == afterBackslash:
		return InString
	case c == afterDash && b == '-':
		return InComment
	case c == afterSlash && b == '*', c == afterStar && b != '*':
		return inBlockComment
	case c == inBlockComment && b == '*':
		return afterStar
	case c == Code, c == afterDash, c == afterSlash, c == afterDollar:
		return nextInCode(b)
	}
	return c
}

func nextInCode(b byte) Context {
	switch b {
	case '\'':
		return InString
	case '"':
		return InDoubleQuotes
	case '`':
		return InBackticks
	case '-':
		return afterDash
	case '/':
		return afterSlash
	case '$':
		return afterDollar
	case '#':
		return afterHash
	}
	return Code
}

// A Shift is what a piece of text does to the context, for each context that it
// may be printed in. The zero Shift is that of no text.
type Shift struct {
	// change holds, by the context before, that context XOR the one after.
	change [contextCount]Context
}

// Plain is the shift of a word. It stands for text that is not known.
var Plain = shiftOfByte('a')

// markShifts holds the shift of each of the marks.
var markShifts = func() (shifts [len(marks)]Shift) {
	for i := range shifts {
		shifts[i] = shiftOfByte(marks[i])
	}
	return shifts
}()

// Lost is the shift after which the context is unknown.
var Lost = func() (s Shift) {
	for c := range contextCount {
		s.change[c] = Unknown ^ c
	}
	return s
}()

// ShiftOf reads a piece of SQL.
func ShiftOf(text string) (s Shift) {
	for text != "" {
		if n := indexOrEnd(text, strings.IndexAny(text, marks)); n > 0 {
			s, text = s.Then(Plain), text[n:] // a run of other bytes does no more than its first
		} else {
			s, text = s.Then(markShifts[strings.IndexByte(marks, text[0])]), text[1:]
		}
	}
	return s
}

func (s Shift) from(c Context) Context { return s.change[c] ^ c }

func shiftOfByte(b byte) (s Shift) {
	for c := range contextCount {
		s.change[c] = c.next(b) ^ c
	}
	return s
}

// Then returns the shift of one text followed by another.
func (s Shift) Then(next Shift) (both Shift) {
	for c := range contextCount {
		both.change[c] = next.from(s.from(c)) ^ c
	}
	return both
}

// Or returns the shift of a text that is one of two.
func (s Shift) Or(other Shift) Shift {
	if s == other {
		return s
	}
	for c := range contextCount {
		mine, theirs := s.from(c), other.from(c)
		switch {
		case mine == theirs:
		case mine.next('a') == theirs.next('a'): // they differ only in half a mark
			s.change[c] = mine.next('a') ^ c
		default:
			s.change[c] = Unknown ^ c
		}
	}
	return s
}

// Context returns what a value stands in that is printed after the text, if
// that text starts a statement. It is one of the exported contexts.
func (s Shift) Context() Context {
	switch c := s.from(Code).next('a'); c {
	case inBlockComment:
		return InComment
	case afterHash:
		return Unknown
	default:
		return c
	}
}

// A Literal is the quoted text around a value that is printed into it.
type Literal struct {
	// Start is the offset of the opening quote in the text before the value, and
	// End the offset past the closing quote in the text after it.
	Start, End int
	// Prefix and Suffix are its text on each side, with doubled quotes made single.
	Prefix, Suffix string
}

// LiteralAround finds the literal of a value that stands in the context c,
// between two pieces of SQL. It fails if the literal is not whole in them, or
// has a letter before it that changes its meaning, as in X'1f'.
func LiteralAround(before, after string, c Context) (found Literal, ok bool) {
	quote := "'"
	if c == InDoubleQuotes {
		quote = `"`
	} else if c != InString {
		return found, false
	}
	start := strings.LastIndex(before, quote)
	for start > 0 && before[start-1] == quote[0] {
		start = strings.LastIndex(before[:start-1], quote)
	}
	if start < 0 || start > 0 && isWordByte(before[start-1]) {
		return found, false
	}
	rest := lexer{text: quote + after}
	suffix := rest.next().text
	if len(suffix) == len(after) {
		return found, false
	}
	single := func(text string) string { return strings.ReplaceAll(text, quote+quote, quote) }
	return Literal{Start: start, End: len(suffix) + 1, Prefix: single(before[start+1:]), Suffix: single(suffix)}, true
}
