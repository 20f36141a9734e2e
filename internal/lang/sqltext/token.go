// Package sqltext is what the tools know of SQL without a database. It takes
// any text of any dialect, half-typed or with gaps where heitml prints
// something, and passes over what it does not understand.
//
// # Tokens
//
// A [Scanner] cuts text into tokens by the rules of a [Dialect]. It is the one
// reader of quotes, escapes and comments, also for dumps and for translation.
//
// # Tables and columns
//
// A lexer groups the tokens: a group is one token for a
// parenthesis with its content. There is no grammar: statements are cut at their
// keywords. A [Script] holds those of a seed that shape tables, a [Schema] is
// what they leave, and [Schema.Result] names the columns of a query.
//
// # Quotes and comments
//
// A page prints SQL in pieces, from branches, methods and variables. The
// [Context] of a point is what it stands in: code, quotes or a comment. A method
// does not know the context of its call, so a piece is summed up as a [Shift],
// which maps each context before it to the one after. Shifts combine in sequence
// and as alternatives. Where alternatives disagree, or dialects do (a quote after
// a backslash or "#", and "$$"), the context is unknown from there on. Square
// brackets count as code, since they may hold an array.
//
// Both CR and LF end a "--" comment.
package sqltext

import (
	"slices"
	"strings"
)

type tokenKind uint8

const (
	other tokenKind = iota
	word
	quotedName
	literal
	group // a parenthesis with its content
)

type token struct {
	kind   tokenKind
	text   string // without quotes
	offset int    // of text
	inner  tokens // of a group
}

type tokens []token

func (t token) isName() bool { return t.kind == word || t.kind == quotedName }

// is reports whether t is one of the keywords or punctuation marks.
func (t token) is(texts ...string) bool {
	return (t.kind == word || t.kind == other) && slices.ContainsFunc(texts, func(text string) bool { return strings.EqualFold(text, t.text) })
}

// at returns the zero token for an index out of range.
func (ts tokens) at(i int) token {
	if i < 0 || i >= len(ts) {
		return token{}
	}
	return ts[i]
}

// cut splits ts round the first of the keywords.
func (ts tokens) cut(keywords ...string) (before, after tokens) {
	if i := slices.IndexFunc(ts, func(t token) bool { return t.is(keywords...) }); i >= 0 {
		return ts[:i], ts[i+1:]
	}
	return ts, nil
}

func (ts tokens) split(separators ...string) (parts []tokens) {
	for len(ts) > 0 {
		var part tokens
		part, ts = ts.cut(separators...)
		parts = append(parts, part)
	}
	return parts
}

// skip drops any of the keywords from the start.
func (ts tokens) skip(keywords ...string) tokens {
	for ts.at(0).is(keywords...) {
		ts = ts[1:]
	}
	return ts
}

// qualifiedName takes a.b.c from the start, and returns c.
func (ts tokens) qualifiedName() (name token, rest tokens) {
	for ts.at(1).is(".") {
		ts = ts[2:]
	}
	if !ts.at(0).isName() {
		return token{}, ts
	}
	return ts[0], ts[1:]
}

// maxDepth bounds recursion; deeper parentheses are plain punctuation.
const maxDepth = 50

// A lexer groups the tokens of a [Scanner].
type lexer struct {
	dialect Dialect
	text    string
	pos     int

	inVersioned bool
}

// statement returns the tokens up to the next ";".
func (l *lexer) statement() tokens { return l.upTo(";", 0) }

func (l *lexer) upTo(end string, depth int) (ts tokens) {
	for {
		t := l.next()
		if t.is(end, "") {
			return ts
		}
		if t.is("(") && depth < maxDepth {
			t.kind, t.inner = group, l.upTo(")", depth+1)
			t.text = l.text[t.offset:l.pos]
		}
		ts = append(ts, t)
	}
}

// next returns an empty mark at the end of the text.
func (l *lexer) next() token {
	s := Scanner{Dialect: l.dialect, Text: l.text, Pos: l.pos, InVersioned: l.inVersioned}
	scanned := s.Next()
	l.pos, l.inVersioned = s.Pos, s.InVersioned
	text, offset, _ := scanned.content()
	t := token{text: text, offset: scanned.Start + offset}
	switch scanned.Kind {
	case Word:
		t.kind = word
	case QuotedName:
		t.kind = quotedName
	case String, Hex, Bits, Number, Variable:
		t.kind = literal
	case End, Mark:
	}
	return t
}

// FirstToken returns the offset in text after any white space and comments at its start.
func FirstToken(text string) int {
	s := Scanner{Text: text}
	return s.Next().Start
}

func indexOrEnd(text string, index int) int {
	if index < 0 {
		return len(text)
	}
	return index
}
