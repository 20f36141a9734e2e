package sqldump

import (
	"encoding/hex"
	"strings"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A Statement is one statement of a seed, or one command to the database's client.
type Statement struct {
	// Line and Offset are those of the first token, in the unpacked file.
	Line, Offset int
	// Verb is the first word in lower case, such as "create" or `\connect`.
	Verb string
	// IsCommand means a line for psql, mysql or sqlite3, which no server understands.
	IsCommand bool

	reader      *Reader
	scanner     sqltext.Scanner // at the start of the statement as written
	coding      coding
	isPiece     bool // of a long INSERT
	hasOnlyRows bool // after VALUES

	quotesNames bool // MySQL's ANSI_QUOTES

	sql    string
	tokens []sqltext.Token
}

// SQL returns the statement in its normal form, without the delimiter. Comments
// have become blanks, and lines are where they were.
func (s *Statement) SQL() string {
	switch {
	case s.sql != "":
	case s.IsCommand:
		s.sql = s.coding.decode(s.scanner.Text)
	case s.scanner.Dialect == sqltext.SQLite: // which keeps a table's comments
		s.sql = sqltext.SQLite.EndCommentsAtLF(s.coding.decode(s.scanner.Text))
	default:
		s.sql = s.normalForm()
	}
	return s.sql
}

// Tokens returns those of [Statement.SQL]. The first may be the only one.
func (s *Statement) Tokens() []sqltext.Token {
	if s.tokens == nil {
		scanner := sqltext.Scanner{Dialect: s.scanner.Dialect, Text: s.SQL()}
		s.tokens = append(s.tokens, scanner.Next())
		for t := scanner.Next(); t.Kind != sqltext.End; t = scanner.Next() {
			s.tokens = append(s.tokens, t)
		}
	}
	return s.tokens
}

func (s *Statement) normalForm() string {
	scanner := s.scanner
	var out strings.Builder
	out.Grow(len(scanner.Text))
	var previous sqltext.Token
	for t := scanner.Next(); t.Kind != sqltext.End; previous, t = t, scanner.Next() {
		for _, c := range []byte(scanner.Text[previous.End():t.Start]) {
			if c != '\n' && c != '\r' {
				c = ' '
			}
			out.WriteByte(c)
		}
		switch {
		case t.Kind != sqltext.String:
			out.WriteString(s.coding.decode(t.Text))
		case s.quotesNames && t.Text[0] == '"':
			out.WriteString(sqltext.MySQL.QuoteName(s.coding.decode(t.Value())))
		case previous.Is("_binary") && (!s.coding.keeps(t.Text) || !utf8.ValidString(t.Text)):
			out.WriteString(" X'" + hex.EncodeToString([]byte(t.Value())) + "'")
		default:
			out.WriteString(s.normalString(t))
		}
	}
	return out.String()
}

func (s *Statement) normalString(t sqltext.Token) string {
	hasEscape := strings.Contains(t.Text, `\`)
	isPostgres := s.scanner.Dialect == sqltext.Postgres
	switch {
	case !hasEscape || t.Text[0] == '$':
		return s.coding.decode(t.Text)
	case isPostgres && (s.scanner.OtherEscapes || t.Text[0]|0x20 == 'e'):
		// An escape may stand for a byte in the seed's encoding.
		return Quote(sqltext.Postgres, s.coding.decode(t.Value()))
	case isPostgres, !s.scanner.OtherEscapes && s.coding.keeps(t.Text) && t.Text[0] != '"': // in the ANSI mode it would end elsewhere
		return s.coding.decode(t.Text)
	}
	return Quote(sqltext.MySQL, s.coding.decode(t.Value()))
}

// Quote returns text as a literal under the default settings of d.
func Quote(d sqltext.Dialect, text string) string {
	if d == sqltext.MySQL {
		return "'" + mysqlEscaper.Replace(text) + "'"
	}
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}

var mysqlEscaper = strings.NewReplacer(`\`, `\\`, "'", "''", "\x00", `\0`)

// ShapesTables reports whether s creates, alters, renames or drops a table or a view.
func (s *Statement) ShapesTables() bool {
	if s.IsCommand || s.Verb != "create" && s.Verb != "alter" && s.Verb != "drop" && s.Verb != "rename" {
		return false
	}
	kind, _ := s.Object()
	return kind == "table" || kind == "view"
}

// objectKinds lists the words that name what CREATE, ALTER and DROP are about.
var objectKinds = strings.Fields(`table view index sequence trigger procedure function event database schema type domain
	extension user role group rule aggregate operator language cast server tablespace policy publication subscription
	collation conversion statistics system privileges search wrapper owned object package`)

// Object returns the kind of thing that a CREATE, ALTER, DROP or COMMENT is
// about, in lower case, and the index in Tokens of what follows that word.
func (s *Statement) Object() (kind string, next int) {
	tokens := s.Tokens()
	for i := 1; i < len(tokens); i++ {
		isAccount := isAny(tokens[i-1], "=", "@") // in DEFINER = user@host
		if t := tokens[i]; !isAccount && isAny(t, objectKinds...) {
			return strings.ToLower(t.Text), i + 1
		}
		if tokens[i].Is("tables") {
			return "table", i + 1
		}
	}
	return "", len(tokens)
}
