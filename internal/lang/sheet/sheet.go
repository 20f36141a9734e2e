// Package sheet reads a CSV or TSV file, as spreadsheets save them, as one table.
//
// A file is read twice, so that it need not fit in memory. [Survey] finds its
// layout (the delimiter, and the header among any titles above it) and the type
// of each column; [Table.Rows] then yields the values.
//
// A notation is one way to write the values of a type, such as numbers with a
// decimal comma, or dates with the day first. A column has a type only if one
// notation reads all its cells. If two do and disagree, as for 01/02/2003, the
// other columns may settle it. Failing that the column stays text, with a notice:
// no value is ever guessed.
package sheet

import (
	"errors"
	"io"
	"iter"
	"path"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqldump"
)

// An Opener returns a file's content from its start.
type Opener func() (io.ReadCloser, error)

// A Type is what a column holds.
type Type uint8

// The types.
const (
	Text Type = iota
	Integer
	Decimal
	Boolean
	Date
	DateTime
)

// A Column is named by its cell of the header.
type Column struct {
	Name  string
	Type  Type
	Scale int  // the most decimals that a Decimal has
	IsKey bool // it is called id, and numbers the rows
}

// A Table is a surveyed file.
type Table struct {
	Name       string
	Columns    []Column
	HeaderLine int
	// Notices say what was passed over or left as text.
	Notices []string

	open      Opener
	layout    layout
	cells     []int       // by column, its place in a record
	notations []*notation // by column; nil for text
}

func mistakeAt(line int, cause string) error {
	return &sqldump.Error{Line: line, Err: errors.New(cause)}
}

// TableName returns the name of the table that a file holds, and whether its
// extension is that of a sheet, gzipped or not.
func TableName(file string) (string, bool) {
	name := path.Base(file)
	if strings.EqualFold(path.Ext(name), ".gz") {
		name = name[:len(name)-len(".gz")]
	}
	switch extension := path.Ext(name); strings.ToLower(extension) {
	case ".csv", ".tsv", ".tab":
		return strings.TrimSuffix(name, extension), true
	}
	return "", false
}

// Survey reads the whole text, which is UTF-8 without a byte-order mark, and finds its columns and their types.
func Survey(name string, open Opener) (*Table, error) {
	layout, err := findLayout(open)
	if err != nil {
		return nil, err
	}
	table, err := survey(name, open, layout)
	if errors.Is(err, errBareQuote) {
		layout.hasBareQuotes = true
		table, err = survey(name, open, layout)
	}
	return table, err
}

// A Row holds one value for each column: nil, a bool, or a string. A string that
// is no Text is spelled as in SQL: -1234.50, 2003-02-01 or 2003-02-01 14:30:00.
type Row struct {
	Line   int
	Values []any // valid until the next row
}

// Rows yields the rows below the header, or ends with an error.
func (t *Table) Rows() iter.Seq2[Row, error] {
	return func(yield func(Row, error) bool) {
		values := make([]any, len(t.Columns))
		for record, err := range t.layout.records(t.open) {
			if err == nil && record.line <= t.HeaderLine {
				continue
			}
			if err == nil {
				err = t.convert(record, values)
			}
			if !yield(Row{record.line, values}, err) || err != nil {
				return
			}
		}
	}
}

func (t *Table) convert(from record, values []any) error {
	for i, notation := range t.notations {
		cell := from.cell(t.cells[i])
		switch {
		case isNull(cell), notation != nil && isBlank(cell):
			values[i] = nil
		case notation == nil:
			values[i] = cell
		default:
			value, ok := notation.read(strings.TrimSpace(cell))
			if !ok {
				return mistakeAt(from.line, "the file changed while it was being read")
			}
			values[i] = value
			if notation.columnType == Boolean {
				values[i] = value == "true"
			}
		}
	}
	return nil
}

func isBlank(cell string) bool { return strings.TrimSpace(cell) == "" }

// isNull knows how the export functions of databases mark a missing value.
func isNull(cell string) bool { return cell == "NULL" || cell == `\N` }
