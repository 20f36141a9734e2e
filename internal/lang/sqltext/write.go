package sqltext

// This file spells what the dialects spell differently.

import "strings"

// ConfigName returns the name of d in heitml.toml; see [DialectNamed].
func (d Dialect) ConfigName() string { return [...]string{"sqlite", "mysql", "postgres"}[d] }

// QuoteName returns name as an identifier. SQLite gets backticks, because it
// reads an unknown name in double quotes as a string.
func (d Dialect) QuoteName(name string) string {
	mark := "`"
	if d == Postgres {
		mark = `"`
	}
	return mark + strings.ReplaceAll(name, mark, mark+mark) + mark
}

// DefineName quotes the name of a new table or column, so that queries can still
// write it bare: PostgreSQL reads those in lower case.
func (d Dialect) DefineName(name string) string {
	scanner := Scanner{Dialect: d, Text: name}
	if first := scanner.Next(); d == Postgres && first.Kind == Word && first.Text == name {
		name = strings.ToLower(name)
	}
	return d.QuoteName(name)
}

// AutomaticKey returns the type of a primary key that numbers new rows.
func (d Dialect) AutomaticKey() string {
	return [...]string{"integer primary key", "bigint auto_increment primary key", "bigserial primary key"}[d]
}
