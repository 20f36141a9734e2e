package sqldump

// This file reads the rows of an INSERT, which are most of a dump.

import (
	"encoding/hex"
	"errors"
	"io"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A ValueKind says how a [Value] is written.
type ValueKind uint8

// The kinds of value.
const (
	Null       ValueKind = iota
	Text                 // without quotes and escapes, in the seed's encoding
	Number               // as written
	Bytes                // from a binary literal
	Expression           // anything else, as SQL in the normal form
)

// A Value is one field of a row.
type Value struct {
	Kind ValueKind
	Data string
}

// Rows is a stream of rows for one table.
type Rows struct {
	// Verb is "insert", "insert ignore" or "replace".
	Verb string
	// Table has the parts of the table's name. Columns is nil if the rows have
	// them all. In PostgreSQL, names without quotes are in lower case.
	Table, Columns []string

	// Next returns a row, which is valid until the next call, or io.EOF.
	Next func() ([]Value, error)
	// Line returns that of the row which Next returned last.
	Line func() int
	// Decode returns the Data of a Text as UTF-8.
	Decode func(string) string
}

// Rows returns the rows of a COPY from the seed itself, or of an INSERT or
// REPLACE that has nothing but a list of rows. Otherwise it returns nil.
func (s *Statement) Rows() (*Rows, error) {
	switch s.Verb {
	case "copy", `\copy`:
		return s.reader.copying, nil
	case "insert", "replace":
		rows := s.insertRows()
		if rows == nil && s.isPiece {
			return nil, &Error{s.Line, errors.New("an INSERT of more than 8 MiB must end with its last row; split it into several")}
		}
		return rows, nil
	}
	return nil, nil
}

// A cursor stands at a token of a statement as written.
type cursor struct {
	scanner   sqltext.Scanner
	token     sqltext.Token
	statement *Statement
}

func (s *Statement) cursor() *cursor {
	c := &cursor{scanner: s.scanner, statement: s}
	c.advance()
	return c
}

func (c *cursor) advance() { c.token = c.scanner.Next() }

func (c *cursor) accept(text string) bool {
	if !c.token.Is(text) {
		return false
	}
	c.advance()
	return true
}

// names reads names with separator between them, and returns nil if one is missing.
func (c *cursor) names(separator string) (names []string) {
	for {
		t, d := c.token, c.scanner.Dialect
		// SQLite, and MySQL in its ANSI mode, take a string for a name.
		if t.Kind != sqltext.Word && t.Kind != sqltext.QuotedName && (t.Kind != sqltext.String || d == sqltext.Postgres) {
			return nil
		}
		name := c.statement.coding.decode(t.Value())
		if t.Kind == sqltext.Word && d == sqltext.Postgres {
			name = lowerASCII(name)
		}
		names = append(names, name)
		if c.advance(); !c.accept(separator) {
			return names
		}
	}
}

func lowerASCII(name string) string {
	return strings.Map(func(r rune) rune {
		if 'A' <= r && r <= 'Z' {
			return r - 'A' + 'a'
		}
		return r
	}, name)
}

// target reads a table's name and its list of columns, if it has one.
func (c *cursor) target(rows *Rows) (ok bool) {
	rows.Table, rows.Decode = c.names("."), c.statement.coding.decode
	if c.accept("(") {
		rows.Columns = c.names(",")
		return rows.Table != nil && rows.Columns != nil && c.accept(")")
	}
	return rows.Table != nil
}

func (s *Statement) insertRows() *Rows {
	c, rows := s.cursor(), &Rows{Verb: s.Verb}
	for c.advance(); s.scanner.Dialect == sqltext.MySQL && isAny(c.token, "low_priority", "high_priority", "delayed", "ignore"); c.advance() {
		if c.token.Is("ignore") {
			rows.Verb = "insert ignore"
		}
	}
	if !c.accept("into") && s.scanner.Dialect != sqltext.MySQL || !c.target(rows) {
		return nil
	}
	if c.accept("overriding") { // SYSTEM VALUE, for an identity
		c.advance()
		c.advance()
	}
	if !c.accept("values") || !s.hasOnlyRows {
		return nil
	}
	var row []Value
	firstRow, start := c.token.Start, 0
	rows.Line = func() int {
		if isOnlyRow := start == firstRow && c.token.Kind == sqltext.End; isOnlyRow {
			return s.Line
		}
		return s.Line + countLines(s.scanner.Text[:start])
	}
	rows.Next = func() ([]Value, error) {
		if c.token.Kind == sqltext.End {
			return nil, io.EOF
		}
		start, row = c.token.Start, row[:0]
		for c.advance(); c.token.Text != ")"; c.accept(",") {
			row = append(row, c.value())
		}
		c.advance()
		c.accept(",")
		return row, nil
	}
	return rows
}

// value reads up to the comma or parenthesis that ends a field.
func (c *cursor) value() Value {
	first, atFirst := c.token, c.scanner
	value, isPlain := c.literal()
	if isPlain && (c.token.Text == "," || c.token.Text == ")") {
		return value
	}
	c.token, c.scanner = first, atFirst
	end := first.Start
	for depth := 0; depth > 0 || c.token.Text != "," && c.token.Text != ")"; c.advance() {
		switch c.token.Text {
		case "(":
			depth++
		case ")":
			depth--
		}
		end = c.token.End()
	}
	atFirst.Text, atFirst.Pos = atFirst.Text[first.Start:end], 0
	expression := Statement{scanner: atFirst, coding: c.statement.coding}
	return Value{Expression, expression.SQL()}
}

func (c *cursor) literal() (value Value, ok bool) {
	t, d := c.token, c.scanner.Dialect
	c.advance()
	switch {
	case t.Kind == sqltext.String && d == sqltext.Postgres && t.Text[0]|0x20 == 'n': // which is a char(n)
		return Value{Text, strings.TrimRight(t.Value(), " ")}, true
	case t.Kind == sqltext.String:
		return Value{Text, t.Value()}, true
	case t.Kind == sqltext.Number:
		return Value{Number, t.Text}, true
	case t.Is("null"):
		return Value{}, true
	case t.Kind == sqltext.Hex && d != sqltext.Postgres:
		data, err := hex.DecodeString(t.Value())
		return Value{Bytes, string(data)}, err == nil
	case t.Text == "-" && c.token.Kind == sqltext.Number && c.token.Start == t.End():
		value = Value{Number, c.scanner.Text[t.Start:c.token.End()]}
	case t.Is("_binary") && c.token.Kind == sqltext.String && d == sqltext.MySQL:
		value = Value{Bytes, c.token.Value()}
	case (t.Is("true") || t.Is("false")) && d == sqltext.Postgres:
		return Value{Text, strings.ToLower(t.Text)}, true
	default:
		return value, false
	}
	c.advance()
	return value, true
}
