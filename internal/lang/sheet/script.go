package sheet

// This file writes a table as a seed script, so that it loads as any dump does.

import (
	"bufio"
	"fmt"
	"io"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqldump"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// rowsPerInsert keeps the statements small.
const rowsPerInsert = 500

// Definition returns the statement that creates the table, on one line.
func (t *Table) Definition(d sqltext.Dialect) string {
	columns := make([]string, len(t.Columns))
	for i, column := range t.Columns {
		columns[i] = d.DefineName(column.Name) + " " + column.sqlType(d)
	}
	return fmt.Sprintf("create table %s (%s)", d.DefineName(t.Name), strings.Join(columns, ", "))
}

func (c Column) sqlType(d sqltext.Dialect) string {
	switch {
	case c.IsKey:
		return d.AutomaticKey()
	case c.Type == Decimal && c.Scale <= maxDigits:
		return fmt.Sprintf("decimal(%d,%d)", maxDigits+c.Scale, c.Scale)
	case c.Type == Decimal:
		return "double precision"
	case c.Type == DateTime && d == sqltext.MySQL:
		return "datetime"
	}
	return [...]string{Text: "text", Integer: "bigint", Boolean: "boolean", Date: "date", DateTime: "timestamp"}[c.Type]
}

// Script returns SQL that creates and fills the table. A row stands on the line
// that it has in the file, so that errors name the right one.
func (t *Table) Script(d sqltext.Dialect) io.ReadCloser {
	reader, writer := io.Pipe()
	go func() { writer.CloseWithError(t.writeScript(writer, d)) }()
	return reader
}

func (t *Table) writeScript(w io.Writer, d sqltext.Dialect) error {
	out := lineWriter{Writer: bufio.NewWriter(w), line: 1}
	out.writeAt(t.HeaderLine, t.Definition(d))
	count := 0
	for row, err := range t.Rows() {
		if err != nil {
			return err
		}
		start := ","
		if count%rowsPerInsert == 0 {
			start = "; insert into " + d.DefineName(t.Name) + " values "
		}
		count++
		if out.writeAt(row.Line, start+t.sqlRow(row, d)); out.err != nil {
			return out.err
		}
	}
	out.writeAt(0, t.closingStatements(d))
	return out.Flush()
}

func (t *Table) sqlRow(row Row, d sqltext.Dialect) string {
	values := make([]string, len(row.Values))
	for i, value := range row.Values {
		text, isText := value.(string)
		switch columnType := t.Columns[i].Type; {
		case value == nil:
			values[i] = "null"
		case isText && columnType != Integer && columnType != Decimal:
			values[i] = sqldump.Quote(d, text)
		default:
			values[i] = fmt.Sprint(value)
		}
	}
	return "(" + strings.Join(values, ",") + ")"
}

// closingStatements moves PostgreSQL's sequence past the ids, which the others do by themselves.
func (t *Table) closingStatements(d sqltext.Dialect) string {
	for _, column := range t.Columns {
		if column.IsKey && d == sqltext.Postgres {
			sequence := sqldump.Quote(d, d.DefineName(t.Name+"_id_seq"))
			return fmt.Sprintf("; select setval(%s, (select max(id) from %s));", sequence, d.DefineName(t.Name))
		}
	}
	return ";"
}

type lineWriter struct {
	*bufio.Writer
	line int
	err  error
}

func (w *lineWriter) writeAt(line int, text string) {
	text = strings.Repeat("\n", max(line-w.line, 0)) + text
	w.line += strings.Count(text, "\n")
	_, w.err = w.WriteString(text)
}
