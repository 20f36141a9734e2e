package sqltext

// This file gives the meaning of what stands between quotes.

import (
	"strconv"
	"strings"
	"unicode/utf16"
)

// An escapes is a rule for what a backslash means in a string.
type escapes uint8

const (
	noEscapes escapes = iota
	mysqlEscapes
	postgresEscapes
)

// Value returns what t stands for: a string or name without its quotes and
// escapes, the digits of Hex and Bits, and else the text as written.
func (t Token) Value() string {
	content, _, quote := t.content()
	if quote == 0 || strings.IndexByte(content, quote) < 0 && (t.escapes == noEscapes || strings.IndexByte(content, '\\') < 0) {
		return content
	}
	value := make([]byte, 0, len(content))
	for i := 0; i < len(content); i++ {
		switch c := content[i]; {
		case c == quote:
			value = append(value, c)
			i++
		case c != '\\' || t.escapes == noEscapes || i+1 == len(content):
			value = append(value, c)
		case t.escapes == mysqlEscapes:
			i++
			value = appendMySQLEscape(value, content[i])
		default:
			var length int
			value, length = appendPostgresEscape(value, content[i+1:])
			i += length
		}
	}
	return string(value)
}

// content returns the text between t's quotes, its offset in t, and the quote
// that is doubled in it, if any.
func (t Token) content() (text string, offset int, quote byte) {
	if t.Kind != String && t.Kind != QuotedName && t.Kind != Hex && t.Kind != Bits {
		return t.Text, 0, 0
	}
	closing := 1
	switch first := t.Text[0]; {
	case first == '0':
		return t.Text[len("0x"):], len("0x"), 0
	case first == '$':
		offset = strings.IndexByte(t.Text[1:], '$') + len("$$")
		closing = offset
	case first == '[':
		offset, quote = 1, ']'
	case isWordByte(first):
		offset, quote = len("E'"), '\''
	default:
		offset, quote = 1, first
	}
	if t.Unclosed {
		closing = 0
	}
	return t.Text[offset : len(t.Text)-closing], offset, quote
}

func appendMySQLEscape(value []byte, c byte) []byte {
	if i := strings.IndexByte("0bnrtZ", c); i >= 0 {
		return append(value, "\x00\b\n\r\t\x1a"[i])
	}
	if c == '%' || c == '_' { // kept for LIKE
		value = append(value, '\\')
	}
	return append(value, c)
}

// appendPostgresEscape reads the escape at the start of rest, which follows a
// backslash, and also returns its length.
func appendPostgresEscape(value []byte, rest string) ([]byte, int) {
	c := rest[0]
	if i := strings.IndexByte("bfnrtv", c); i >= 0 {
		return append(value, "\b\f\n\r\t\v"[i]), 1
	}
	if code, length := leadingNumber(rest, 8, 3); length > 0 {
		return append(value, byte(code)), length
	}
	switch c {
	case 'x':
		if code, length := leadingNumber(rest[1:], 16, 2); length > 0 {
			return append(value, byte(code)), 1 + length
		}
	case 'u':
		code, length := leadingNumber(rest[1:], 16, 4)
		if second, isPair := strings.CutPrefix(rest[1+length:], `\u`); isPair && utf16.IsSurrogate(code) {
			low, more := leadingNumber(second, 16, 4)
			code, length = utf16.DecodeRune(code, low), length+len(`\u`)+more
		}
		if length > 0 {
			return append(value, string(code)...), 1 + length
		}
	case 'U':
		if code, length := leadingNumber(rest[1:], 16, 8); length > 0 {
			return append(value, string(code)...), 1 + length
		}
	}
	return append(value, c), 1
}

// leadingNumber reads up to most digits from the start of text.
func leadingNumber(text string, base, most int) (code rune, length int) {
	for length < min(most, len(text)) {
		digit, err := strconv.ParseUint(text[length:length+1], base, 8)
		if err != nil {
			break
		}
		code = code*rune(base) + rune(digit)
		length++
	}
	return code, length
}

// EndCommentsAtLF returns SQL with each lone CR between its tokens made an LF,
// since SQLite and MySQL read a comment on to the next LF. Offsets stay as they are.
func (d Dialect) EndCommentsAtLF(text string) string {
	if !strings.Contains(text, "\r") || !strings.Contains(text, "--") && !strings.Contains(text, "#") {
		return text
	}
	mended := []byte(text)
	for s := (Scanner{Dialect: d, Text: text}); s.Pos < len(text); {
		blanks := s.Pos
		for end := s.Next().Start; blanks < end; blanks++ {
			if text[blanks] == '\r' && !strings.HasPrefix(text[blanks:], "\r\n") {
				mended[blanks] = '\n'
			}
		}
	}
	return string(mended)
}
