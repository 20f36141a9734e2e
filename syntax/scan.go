package syntax

// This file finds where the pieces of text end. It keeps no state.

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

func isSpace(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// byteAt returns 0 past the end of text.
func byteAt(text string, i int) byte {
	if i < len(text) {
		return text[i]
	}
	return 0
}

func spaceEnd(text string, i int) int {
	for i < len(text) && isSpace(text[i]) {
		i++
	}
	return i
}

func digitsEnd(text string, i int) int {
	for i < len(text) && isDigit(text[i]) {
		i++
	}
	return i
}

func lineEnd(text string, i int) int {
	for i < len(text) && text[i] != '\n' && text[i] != '\r' {
		i++
	}
	return i
}

// IsNamePart reports whether r may stand in a name: a letter of any script, "_",
// or, except at the start, an ASCII digit or "$".
func IsNamePart(r rune) bool {
	if uint32(r) < utf8.RuneSelf {
		return isASCIINamePart(byte(r))
	}
	return unicode.IsLetter(r)
}

func isASCIINamePart(c byte) bool { return isLetter(c) || isDigit(c) || c == '_' || c == '$' }

// NameEnd returns the offset after the name that starts at the offset start of
// text, or start if none does. A reserved word counts as a name here.
func NameEnd(text string, start int) int {
	if first := byteAt(text, start); isDigit(first) || first == '$' {
		return start
	}
	i := start
	for i < len(text) {
		if isASCIINamePart(text[i]) {
			i++
			continue
		}
		if text[i] < utf8.RuneSelf {
			break
		}
		r, size := utf8.DecodeRuneInString(text[i:])
		if !IsNamePart(r) {
			break
		}
		i += size
	}
	return i
}

// stringEnd returns the offset after the string that opens at start, or -1.
func stringEnd(text string, start int) int {
	for i := start + 1; i < len(text); i++ {
		switch text[i] {
		case '\\':
			i++
		case text[start]:
			return i + 1
		}
	}
	return -1
}

func scanNumber(text string, start int) (Kind, int) {
	i := digitsEnd(text, start)
	if byteAt(text, i) != '.' || !isDigit(byteAt(text, i+1)) {
		return Integer, i
	}
	i = digitsEnd(text, i+1)
	if byteAt(text, i)|0x20 == 'e' {
		exponent := i + 1
		if sign := byteAt(text, exponent); sign == '+' || sign == '-' {
			exponent++
		}
		if end := digitsEnd(text, exponent); end > exponent {
			return Real, end
		}
	}
	return Real, i
}

// Longer spellings come before their prefixes.
var ampersandOperators = [...]struct {
	text string
	kind Kind
}{
	{"&&", And}, {"&amp;&amp;", And},
	{"&lt;=", LessEqual}, {"&lt=", LessEqual}, {"&lt;", Less}, {"&lt", Less}, {"&le;", LessEqual}, {"&le", LessEqual},
	{"&gt;=", GreaterEqual}, {"&gt=", GreaterEqual}, {"&gt;", Greater}, {"&gt", Greater},
	{"&ge;", GreaterEqual}, {"&ge", GreaterEqual},
}

var oneByteTokens = [256]Kind{
	'>': Close, ';': Semicolon, '?': Keyword, '=': Equals, ',': Comma, '<': Less, '+': Plus, '-': Minus,
	'*': Star, '/': Slash, '%': Percent, '!': Not, '.': Dot, '(': LeftParen, ')': RightParen,
	'[': LeftBracket, ']': RightBracket, '@': At,
}

// scanPunctuation returns Skipped for a character that starts no token. It
// leaves ">=" to the parser, which alone knows where that is an operator.
func scanPunctuation(text string, i int) (Kind, int) {
	c, next := text[i], byteAt(text, i+1)
	switch {
	case next == '=' && c == '=':
		return Equal, i + 2
	case next == '=' && c == '!':
		return NotEqual, i + 2
	case next == '=' && c == '<':
		return LessEqual, i + 2
	case c == '|' && next == '|':
		return Or, i + 2
	case c == '*' && next == '*':
		return StarStar, i + 2
	case c == '/' && next == '>':
		return SelfClose, i + 1
	case c == '/' && next == '*': // a comment that never ends
		return Skipped, i + 2
	case c == '.' && strings.HasPrefix(text[i:], "..."):
		return Ellipsis, i + 3
	case c == '&':
		for _, operator := range ampersandOperators {
			if strings.HasPrefix(text[i:], operator.text) {
				return operator.kind, i + len(operator.text)
			}
		}
	}
	if kind := oneByteTokens[c]; kind != None {
		return kind, i + 1
	}
	_, size := utf8.DecodeRuneInString(text[i:])
	return Skipped, i + size
}

// reservedWords is sorted by length, so that reservedKind can stop early.
var reservedWords = [...]struct {
	text string
	kind Kind
}{
	{"true", True}, {"null", Null}, {"this", This}, {"false", False},
	{"parent", Parent}, {"creator", Creator}, {"emptytuple", EmptyTuple},
}

// reservedKind returns Variable for a name that is not reserved.
func reservedKind(name string) Kind {
	for i := range reservedWords {
		word := &reservedWords[i]
		if len(word.text) > len(name) {
			break
		}
		if len(word.text) == len(name) && word.text[0] == name[0]|0x20 && strings.EqualFold(word.text, name) {
			return word.kind
		}
	}
	return Variable
}
