package sqltext

// This file cuts SQL into tokens, by the rules of one dialect.

import (
	"strings"
	"unicode/utf8"
)

// A Dialect is the SQL of one kind of database.
type Dialect uint8

// The dialects. MySQL includes MariaDB.
const (
	SQLite Dialect = iota
	MySQL
	Postgres
)

// DialectNamed returns the dialect that heitml.toml calls name, else SQLite.
func DialectNamed(name string) Dialect {
	switch name {
	case "mysql", "mariadb":
		return MySQL
	case "postgres":
		return Postgres
	}
	return SQLite
}

// String returns the name of the database system, for messages.
func (d Dialect) String() string { return [...]string{"SQLite", "MySQL", "PostgreSQL"}[d] }

// A Kind is a class of tokens.
type Kind uint8

// The kinds of token.
const (
	End        Kind = iota // of the text
	Word                   // a keyword or a bare name
	QuotedName             // `a`; "a" except in MySQL; [a] in SQLite
	String                 // also E'a', N'a' and $tag$a$tag$
	Hex                    // X'1f' or 0x1f
	Bits                   // B'01' or 0b01
	Number
	Variable // MySQL's @a and @@a, PostgreSQL's $1
	Mark     // punctuation, an operator, or any other byte
)

// A Token is a piece of SQL that is neither white space nor a comment.
type Token struct {
	Kind Kind
	// Unclosed means that the text ends inside the token's quotes or, for End, inside a comment.
	Unclosed bool
	Start    int
	Text     string // as written

	escapes escapes
}

// End returns the offset past t.
func (t Token) End() int { return t.Start + len(t.Text) }

// Is reports whether t is the given mark or, in any letter case, keyword.
func (t Token) Is(text string) bool {
	return (t.Kind == Word || t.Kind == Mark) && len(text) == len(t.Text) && strings.EqualFold(text, t.Text)
}

// A Scanner reads tokens from any bytes in an encoding that extends ASCII. Its
// fields may be changed between tokens.
//
// What stands in MySQL's /*!40101 … */ is read as code, as the server does.
type Scanner struct {
	Dialect Dialect
	Text    string
	Pos     int

	// OtherEscapes reverses the dialect's rule for a backslash between plain
	// quotes, like NO_BACKSLASH_ESCAPES or standard_conforming_strings = off.
	OtherEscapes bool

	// InVersioned means that Pos is inside /*! … */.
	InVersioned bool
}

// Next returns the next token, and End ever after the last.
func (s *Scanner) Next() Token {
	closed := s.skipBlanks()
	t := Token{Start: s.Pos, Unclosed: !closed}
	if s.Pos < len(s.Text) {
		s.scan(&t)
		t.Text = s.Text[t.Start:s.Pos]
	}
	return t
}

func (s *Scanner) at(offset int) byte {
	if s.Pos+offset < len(s.Text) {
		return s.Text[s.Pos+offset]
	}
	return 0
}

func (s *Scanner) skipWhile(belongs func(byte) bool) {
	for s.Pos < len(s.Text) && belongs(s.Text[s.Pos]) {
		s.Pos++
	}
}

// skipBlanks reports false if the text ends inside a block comment.
func (s *Scanner) skipBlanks() (closed bool) {
	for s.Pos < len(s.Text) {
		switch c := s.Text[s.Pos]; {
		case c <= ' ':
			s.Pos++
		case c == '-' && s.at(1) == '-' && (s.Dialect != MySQL || s.at(2) <= ' '), c == '#' && s.Dialect == MySQL:
			s.skipWhile(func(c byte) bool { return c != '\r' && c != '\n' })
		case c == '*' && s.InVersioned && s.at(1) == '/':
			s.Pos += len("*/")
			s.InVersioned = false
		case c != '/' || s.at(1) != '*':
			return true
		case s.enterVersioned():
		case !s.skipBlockComment():
			return false
		}
	}
	return true
}

// enterVersioned steps over the opening of a comment whose content MySQL runs.
func (s *Scanner) enterVersioned() bool {
	rest, found := strings.CutPrefix(strings.TrimPrefix(s.Text[s.Pos+len("/*"):], "M"), "!")
	// No server has the version 99999, which is how dumps address the client alone.
	if s.Dialect != MySQL || !found || strings.HasPrefix(rest, "99999") {
		return false
	}
	const shortestVersion, longestVersion = 5, 6
	if digits := len(rest) - len(strings.TrimLeft(rest, "0123456789")); digits >= shortestVersion {
		rest = rest[min(digits, longestVersion):]
	}
	s.Pos, s.InVersioned = len(s.Text)-len(rest), true
	return true
}

func (s *Scanner) skipBlockComment() (closed bool) {
	s.Pos += len("/*")
	for depth := 1; s.Pos < len(s.Text); s.Pos++ {
		switch {
		case s.at(0) == '/' && s.at(1) == '*' && s.Dialect == Postgres:
			depth++
			s.Pos++
		case s.at(0) == '*' && s.at(1) == '/':
			depth--
			s.Pos++
		}
		if depth == 0 {
			s.Pos++
			return true
		}
	}
	return false
}

func (s *Scanner) scan(t *Token) {
	switch c := s.at(0); {
	case c == '\'', c == '"' && s.Dialect == MySQL:
		s.quoted(t, String, c, s.plainEscapes())
	case c == '"', c == '`' && s.Dialect != Postgres:
		s.quoted(t, QuotedName, c, noEscapes)
	case c == '[' && s.Dialect == SQLite:
		s.quoted(t, QuotedName, ']', noEscapes)
	case isDigit(c), c == '.' && isDigit(s.at(1)) && !s.followsName():
		s.number(t)
	case c == '$' && s.Dialect == Postgres:
		s.dollar(t)
	case c == '@' && s.Dialect == MySQL && (isWordByte(s.at(1)) || s.at(1) == '@'):
		t.Kind = Variable
		s.skipWhile(func(c byte) bool { return c == '@' })
		s.skipWhile(func(c byte) bool { return isWordByte(c) || c == '.' })
	case s.at(1) == '\'' && s.prefixed(t):
	case isWordByte(c):
		t.Kind = Word
		s.skipWhile(isWordByte)
	default:
		t.Kind = Mark
		s.Pos += s.markLength()
	}
}

func (s *Scanner) followsName() bool {
	return s.Pos > 0 && (isWordByte(s.Text[s.Pos-1]) || s.Text[s.Pos-1] == '`')
}

func (s *Scanner) plainEscapes() escapes {
	switch {
	case s.Dialect == MySQL && !s.OtherEscapes:
		return mysqlEscapes
	case s.Dialect == Postgres && s.OtherEscapes:
		return postgresEscapes
	}
	return noEscapes
}

// prefixed reads quotes that follow a letter, if that letter belongs to them.
func (s *Scanner) prefixed(t *Token) bool {
	kind, style := String, noEscapes
	switch letter := s.at(0) | 0x20; {
	case letter == 'x':
		kind = Hex
	case letter == 'b' && s.Dialect != SQLite:
		kind = Bits
	case letter == 'n' && s.Dialect != SQLite:
		style = s.plainEscapes()
	case letter == 'e' && s.Dialect == Postgres:
		style = postgresEscapes
	default:
		return false
	}
	s.Pos++
	s.quoted(t, kind, '\'', style)
	return true
}

// quoted reads up to the closing quote, which is doubled where it stands for itself.
func (s *Scanner) quoted(t *Token, kind Kind, quote byte, style escapes) {
	t.Kind, t.escapes = kind, style
	text := s.Text
	for i := s.Pos + 1; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\' && style != noEscapes:
			i++
		case c != quote:
		case i+1 < len(text) && text[i+1] == quote:
			i++
		default:
			s.Pos = i + 1
			return
		}
	}
	s.Pos, t.Unclosed = len(text), true
}

func (s *Scanner) dollar(t *Token) {
	s.Pos++
	if isDigit(s.at(0)) {
		t.Kind = Variable
		s.skipWhile(isDigit)
		return
	}
	s.skipWhile(func(c byte) bool { return isWordByte(c) && c != '$' })
	if s.at(0) != '$' {
		t.Kind, s.Pos = Mark, t.Start+1
		return
	}
	s.Pos++
	_, after, closed := strings.Cut(s.Text[s.Pos:], s.Text[t.Start:s.Pos])
	t.Kind, t.Unclosed, s.Pos = String, !closed, len(s.Text)-len(after)
}

func (s *Scanner) number(t *Token) {
	t.Kind = Number
	switch radix := s.at(1); {
	case s.at(0) == '0' && radix == 'x' && s.Dialect == MySQL && isHexDigit(s.at(2)):
		t.Kind, s.Pos = Hex, s.Pos+len("0x")
		s.skipWhile(isHexDigit)
	case s.at(0) == '0' && radix == 'b' && s.Dialect == MySQL && isDigit(s.at(2)):
		t.Kind, s.Pos = Bits, s.Pos+len("0b")
		s.skipWhile(isDigit)
	default:
		s.decimal()
	}
	if s.Dialect == Postgres || !isWordByte(s.at(0)) || strings.Contains(s.Text[t.Start:s.Pos], ".") {
		return
	}
	s.skipWhile(isWordByte)
	if s.Dialect == MySQL { // where a name may start with a digit
		t.Kind = Word
	}
}

func (s *Scanner) decimal() {
	s.skipWhile(isDigit)
	if s.at(0) == '.' {
		s.Pos++
		s.skipWhile(isDigit)
	}
	isSigned := s.at(1) == '+' || s.at(1) == '-'
	if s.at(0)|0x20 == 'e' && (isDigit(s.at(1)) || isSigned && isDigit(s.at(2))) {
		s.Pos += 2
		s.skipWhile(isDigit)
	}
}

// longMarks lists each dialect's marks of several bytes. One that starts with another comes before it.
var longMarks = [...][]string{
	SQLite:   {"->>", "->", "<=", ">=", "<>", "!=", "==", "||", "<<", ">>"},
	MySQL:    {"<=>", "->>", "->", "<=", ">=", "<>", "!=", "||", "&&", "<<", ">>", ":="},
	Postgres: {"!~~*", "!~~", "!~*", "~~*", "->>", "->", "::", "<=", ">=", "<>", "!=", "||", "&&", "<<", ">>", "!~", "~~", "~*", "@@", "@>", "<@"},
}

func (s *Scanner) markLength() int {
	if c := s.at(0); c == ',' || c == '(' || c == ')' {
		return 1
	}
	for _, mark := range longMarks[s.Dialect] {
		if strings.HasPrefix(s.Text[s.Pos:], mark) {
			return len(mark)
		}
	}
	return 1
}

func isDigit(c byte) bool { return '0' <= c && c <= '9' }

func isHexDigit(c byte) bool { return isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'f' }

func isWordByte(c byte) bool {
	return c == '_' || c == '$' || isDigit(c) || 'a' <= c|0x20 && c|0x20 <= 'z' || c >= utf8.RuneSelf
}
