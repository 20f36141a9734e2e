package database

import (
	"encoding/hex"
	"strings"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// Quote returns text as an SQL literal. Text that is not UTF-8 or holds a NUL
// becomes a binary literal.
//
// A server's settings decide what a backslash means between plain quotes, and
// a page can change them. So text with a backslash gets a form that means the
// same under every setting. A form that starts with a letter is set off by a
// blank from the word before it.
func (d Driver) Quote(text string) string {
	if !utf8.ValidString(text) || strings.Contains(text, "\x00") {
		return d.quoteBytes(text)
	}
	if strings.Contains(text, `\`) {
		switch d {
		case Postgres:
			return quoteEscaped(text)
		case MySQL:
			return " _utf8mb4" + d.quoteBytes(text)
		case SQLite:
		}
	}
	return quotePlain(text)
}

func (d Driver) quoteBytes(data string) string {
	digits := hex.EncodeToString([]byte(data))
	if d == Postgres {
		return " decode('" + digits + "', 'hex')"
	}
	return " X'" + digits + "'"
}

// quoteEscaped returns PostgreSQL's literal that no setting changes.
func quoteEscaped(text string) string { return " E" + quotePlain(strings.ReplaceAll(text, `\`, `\\`)) }

func quotePlain(text string) string {
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}

// QuoteName returns name as an SQL identifier.
func (d Driver) QuoteName(name string) string {
	if d == Postgres {
		return sqltext.Postgres.QuoteName(name)
	}
	return sqltext.SQLite.QuoteName(name)
}
