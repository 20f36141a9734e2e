package interp

// This file manages a run's databases.

import (
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/interp/internal/value"
)

const (
	defaultMaxRows    = 200
	defaultMaxNesting = 5
	highestMaxNesting = 1000
)

type databaseState struct {
	name string // of the current database
	open []openDatabase

	maxRows, maxNesting int // SrvMax, SrvMaxNest
	nesting             int
	column, field       value.Value // SrvFname, SrvField; Unset outside their sections
}

type openDatabase struct {
	Database
	name string
}

// database returns the current database, opening it on first use.
func (m *machine) database() Database {
	if m.opts.Databases == nil {
		return noDatabase{m}
	}
	name := m.db.name
	if i := slices.IndexFunc(m.db.open, func(db openDatabase) bool { return db.name == name }); i >= 0 {
		return m.db.open[i].Database
	}
	db, err := m.opts.Databases.Open(m.ctx, name)
	m.check(err, "cannot open the database")
	m.db.open = append(m.db.open, openDatabase{db, name})
	return db
}

func (m *machine) commit() {
	for len(m.db.open) > 0 {
		db := m.db.open[0]
		m.db.open = m.db.open[1:]
		m.check(db.Commit(), "cannot commit the page's changes to the database")
	}
}

// rollBack ends the transactions that have not been committed.
func (m *machine) rollBack() {
	for _, db := range m.db.open {
		_ = db.Rollback() // the run has failed already, for a reason that matters more
	}
}

// Quote makes text a string literal of the current database.
func (m *machine) Quote(text string) string {
	quoted, err := m.database().Quote(m.ctx, text)
	m.check(err, "cannot quote for the database")
	return quoted
}

// QuoteName makes name an identifier of the current database.
func (m *machine) QuoteName(name string) string { return m.database().QuoteName(name) }

// checkSQL stops the run if the database has refused a statement.
func (m *machine) checkSQL(err error, s Statement) {
	if err != nil {
		m.Poll()
		panic(&Error{Message: "SQL error: " + err.Error(), SQL: s.SQL, cause: err})
	}
}

// fetch runs a query and adds an object to rows for each row, up to SrvMax.
func (m *machine) fetch(s Statement, rows *value.Object) (columns []string) {
	s.MaxRows = m.db.maxRows
	// An error must not unwind through the database, which holds locks and cursors.
	var thrown any
	columns, err := m.database().Query(m.ctx, s, func(cells []any) (more bool) {
		defer func() { thrown = recover() }()
		row := m.heap.NewArray(len(cells))
		m.heap.Add(rows, nil, row.Value())
		for i, cell := range cells {
			row.Values()[i] = m.fromDatabase(cell)
		}
		return rows.Len() < s.MaxRows
	})
	if thrown != nil {
		panic(thrown)
	}
	m.checkSQL(err, s)
	m.nameColumns(rows, columns)
	return columns
}

// nameColumns names the rows' fields. Of columns with one name the first gets it.
func (m *machine) nameColumns(rows *value.Object, columns []string) {
	taken := map[string]bool{"": true}
	for i, column := range columns {
		name := m.heap.Name(column)
		if taken[name.Key()] {
			continue
		}
		taken[name.Key()] = true
		for _, row := range rows.Values() {
			if i < row.Object().Len() {
				m.heap.Rename(row.Object(), i, name)
			}
		}
	}
}

func (m *machine) fromDatabase(cell any) value.Value {
	switch cell := cell.(type) {
	case nil:
		return value.Null()
	case bool:
		return value.Bool(cell)
	case int64:
		if int64(int32(cell)) == cell {
			return value.Int(int32(cell))
		}
		return m.heap.Adopt(strconv.FormatInt(cell, 10))
	case float64:
		return value.Real(cell)
	case string:
		return m.heap.Adopt(cell)
	case []byte:
		return m.heap.String(value.Borrow(cell))
	}
	return m.heap.Adopt(fmt.Sprint(cell))
}

// noDatabase serves a run without Databases: it has no rows and records statements.
type noDatabase struct{ m *machine }

func (noDatabase) System() string  { return "NONE" }
func (noDatabase) Commit() error   { return nil }
func (noDatabase) Rollback() error { return nil }

func (noDatabase) Quote(_ context.Context, text string) (string, error) {
	return "'" + strings.ReplaceAll(text, "'", "''") + "'", nil
}

func (noDatabase) QuoteName(name string) string {
	return `"` + strings.ReplaceAll(name, `"`, `""`) + `"`
}

func (db noDatabase) Query(_ context.Context, s Statement, _ func([]any) bool) ([]string, error) {
	db.m.record(Effect{Kind: EffectQuery, At: s.At, Text: s.SQL, Name: db.m.db.name})
	return nil, nil
}

func (db noDatabase) Exec(_ context.Context, s Statement) error {
	db.m.record(Effect{Kind: EffectUpdate, At: s.At, Text: s.SQL, Name: db.m.db.name})
	return nil
}
