package database

// This file writes the rows of a seed as SQL.

import (
	"encoding/hex"
	"errors"
	"io"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqldump"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A rowBatch gathers rows into INSERTs, with text in UTF-8 and binary values in hexadecimal.
type rowBatch struct {
	dialect sqltext.Dialect
	rows    *sqldump.Rows
	limit   int // of the bytes in one statement's rows, unless it has just one
	run     func(sql string) error
	// binaryColumns is asked only if decoding would change a value.
	binaryColumns func() ([]bool, error)

	isBinary  []bool
	pending   []string
	size      int
	firstLine int
}

func (b *rowBatch) add(row []sqldump.Value) (err error) {
	fields := make([]string, len(row))
	for i, value := range row {
		if fields[i], err = b.field(i, value); err != nil {
			return err
		}
	}
	text := "(" + strings.Join(fields, ",") + ")"
	if b.size+len(text) > b.limit {
		err = b.flush()
	}
	if len(b.pending) == 0 {
		b.firstLine = b.rows.Line()
	}
	b.pending, b.size = append(b.pending, text), b.size+len(text)
	return err
}

func (b *rowBatch) field(index int, value sqldump.Value) (sql string, err error) {
	switch value.Kind {
	case sqldump.Null:
		return "NULL", nil
	case sqldump.Number, sqldump.Expression:
		return value.Data, nil
	case sqldump.Text:
		text := b.rows.Decode(value.Data)
		if text != value.Data && b.isBinary == nil {
			b.isBinary, err = b.binaryColumns()
		}
		if index >= len(b.isBinary) || !b.isBinary[index] {
			return sqldump.Quote(b.dialect, text), err
		}
	case sqldump.Bytes:
	}
	return "X'" + hex.EncodeToString([]byte(value.Data)) + "'", nil
}

func (b *rowBatch) flush() error {
	if len(b.pending) == 0 {
		return nil
	}
	sql := insertHead(b.dialect, b.rows) + strings.Join(b.pending, ",")
	b.pending, b.size = b.pending[:0], 0
	if err := b.run(sql); err != nil {
		return &sqldump.Error{Line: b.firstLine, Err: err}
	}
	return nil
}

// eachRow places the errors of use at their row.
func eachRow(rows *sqldump.Rows, use func([]sqldump.Value) error) error {
	for {
		row, err := rows.Next()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err != nil {
			return err
		}
		if err := use(row); err != nil {
			if _, isPlaced := errors.AsType[*sqldump.Error](err); isPlaced {
				return err
			}
			return &sqldump.Error{Line: rows.Line(), Err: err}
		}
	}
}

// insertHead returns an INSERT for rows, up to and with VALUES.
func insertHead(d sqltext.Dialect, rows *sqldump.Rows) string {
	return rows.Verb + " into " + d.QuoteName(rows.Table[len(rows.Table)-1]) + columnList(d, rows.Columns) + " values "
}

func columnList(d sqltext.Dialect, columns []string) string {
	if columns == nil {
		return ""
	}
	return " (" + quoteNames(d, columns, ", ") + ")"
}

func quoteNames(d sqltext.Dialect, names []string, separator string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = d.QuoteName(name)
	}
	return strings.Join(quoted, separator)
}
