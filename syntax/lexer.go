package syntax

import "strings"

type token struct {
	kind       Kind
	start, end int
}

// A lexer cuts tokens from the text on demand, since the parser decides where
// text ends and a tag begins.
type lexer struct {
	text string
	// seen is how far the current statement has looked, give or take
	// lookaheadMargin. An edit before that point can change the statement.
	seen int

	// Searches that once ran to the end of the text are not repeated, so that
	// many unclosed comments or strings cost linear time.
	noCommentEndFrom, noDoubleQuoteFrom, noSingleQuoteFrom int
}

// lookaheadMargin covers the comparisons with fixed spellings, of which an
// editor escape is the longest.
const lookaheadMargin = 32

func newLexer(text string) lexer {
	return lexer{text: text, noCommentEndFrom: len(text), noDoubleQuoteFrom: len(text), noSingleQuoteFrom: len(text)}
}

// commentEnd returns start if no comment starts at that "/", or if it is never closed.
func (l *lexer) commentEnd(start int) int {
	switch byteAt(l.text, start+1) {
	case '/':
		if isSpace(byteAt(l.text, start+2)) {
			return lineEnd(l.text, start+2)
		}
	case '*':
		if start < l.noCommentEndFrom {
			if i := strings.Index(l.text[start+2:], "*/"); i >= 0 {
				return start + i + 4
			}
			l.noCommentEndFrom = start
		}
		l.seen = len(l.text)
	}
	return start
}

func (l *lexer) triviaEnd(i int) int {
	for {
		i = spaceEnd(l.text, i)
		if byteAt(l.text, i) != '/' {
			return i
		}
		end := l.commentEnd(i)
		if end == i {
			return i
		}
		i = end
	}
}

// tokenAfter returns the first token from offset i on. Every identifier is a
// Name, and a quote that is never closed is Skipped.
func (l *lexer) tokenAfter(i int) token {
	t := token{start: l.triviaEnd(i)}
	switch c := byteAt(l.text, t.start); {
	case t.start == len(l.text):
		t.kind, t.end = endOfText, t.start
	case c == '"' || c == '\'':
		t.kind, t.end = l.scanString(t.start)
	case isDigit(c) || c == '.' && isDigit(byteAt(l.text, t.start+1)):
		t.kind, t.end = scanNumber(l.text, t.start)
	default:
		t.kind, t.end = Name, NameEnd(l.text, t.start)
		if t.end == t.start {
			t.kind, t.end = scanPunctuation(l.text, t.start)
		}
	}
	l.seen = max(l.seen, t.end)
	return t
}

func (l *lexer) scanString(start int) (Kind, int) {
	noQuoteFrom := &l.noDoubleQuoteFrom
	if l.text[start] == '\'' {
		noQuoteFrom = &l.noSingleQuoteFrom
	}
	if start < *noQuoteFrom {
		if end := stringEnd(l.text, start); end >= 0 {
			return String, end
		}
		*noQuoteFrom = start
	}
	l.seen = len(l.text)
	return Skipped, start + 1
}

func (l *lexer) textOf(t token) string { return l.text[t.start:t.end] }

// nameAt returns the identifier that starts exactly at i, or "".
func (l *lexer) nameAt(i int) string {
	end := NameEnd(l.text, i)
	l.seen = max(l.seen, end)
	return l.text[i:end]
}
