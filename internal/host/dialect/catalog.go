package dialect

// This file reads what the database holds, and writes the parts of definitions that hold expressions.

import (
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A Column is a column of a table or view.
type Column struct {
	Name string
	Type Type

	notNull, inPrimaryKey bool
	isPlain, isGenerated  bool
	isRowID               bool   // SQLite numbers the rows in it
	defaultSQL            string // empty if there is none
}

type table struct {
	name    string
	columns []Column
	isView  bool
}

// automatic returns the column that is MySQL's AUTO_INCREMENT, or nil.
func (t *table) automatic() *Column {
	if i := slices.IndexFunc(t.columns, func(c Column) bool { return c.isRowID }); i >= 0 {
		return &t.columns[i]
	}
	return nil
}

// Columns returns those of a table or view, in order.
func (s *Session) Columns(ctx context.Context, name string) (columns []Column, err error) {
	defer catch(&err)
	found := s.table(ctx, name)
	if found == nil {
		refuse(nowhere, "no such table: %s", name)
	}
	return found.columns, nil
}

// table returns the table or view of that name in any letter case, or nil. A
// definition that looks at a table it has just changed sets s.tables to nil first.
func (s *Session) table(ctx context.Context, name string) *table {
	key := lowerASCII(name)
	if found, ok := s.tables[key]; ok {
		return found
	}
	found := s.readTable(ctx, name)
	if s.tables == nil {
		s.tables = map[string]*table{}
	}
	if found != nil {
		s.tables[key] = found
	}
	return found
}

func (s *Session) readTable(ctx context.Context, name string) *table {
	rows := s.rows(ctx, `select name, type, "notnull", dflt_value, pk, hidden from pragma_table_xinfo(`+quoteText(name)+`) where hidden <> 1`)
	if len(rows) == 0 {
		return nil
	}
	view := s.value(ctx, "select sql from sqlite_schema where type = 'view' and name = "+quoteText(name)+" collate nocase")
	t := &table{name: name, isView: view != nil}
	viewTypes := s.viewTypes(textOf(view))
	hasLongKey := slices.ContainsFunc(rows, func(row []any) bool { return intOf(row[4]) > 1 })
	for i, row := range rows {
		declared := textOf(row[1])
		c := Column{Name: textOf(row[0]), notNull: intOf(row[2]) != 0, defaultSQL: textOf(row[3])}
		c.inPrimaryKey, c.isGenerated = intOf(row[4]) != 0, intOf(row[5]) != 0
		c.isRowID = c.inPrimaryKey && !hasLongKey && strings.EqualFold(declared, "integer")
		c.Type, c.isPlain = declaredType(s.settings.Dialect, declared)
		if len(viewTypes) == len(rows) {
			c.Type, c.isPlain = viewTypes[i], false
		}
		if c.Type.Kind == Text && c.Type.Collation == "" && s.isMySQL() {
			c.Type.Collation = s.defaultCollation(ctx)
		}
		t.columns = append(t.columns, c)
	}
	return t
}

// defaultCollation returns that of MySQL's tables that name none.
func (s *Session) defaultCollation(ctx context.Context) string {
	switch s.readServer(ctx); {
	case !s.isMySQL():
		return ""
	case s.settings.Collation != "":
		return s.settings.Collation
	case s.server.isOld:
		return "latin1_swedish_ci"
	}
	return "utf8mb4_general_ci"
}

// typesMark starts the comment in which a view keeps the types of its columns.
const typesMark = "/*types:"

func (s *Session) viewTypes(definition string) (types []Type) {
	_, rest, _ := strings.Cut(definition, typesMark)
	list, _, _ := strings.Cut(rest, "*/")
	for spelling := range strings.SplitSeq(list, ",") {
		if t, ok := spelledType(s.settings.Dialect, spelling); ok {
			types = append(types, t)
		}
	}
	return types
}

// viewSQL returns SQLite's CREATE VIEW. columnNames may be fewer than the query's columns.
func (s *Session) viewSQL(ctx context.Context, name string, columnNames []string, q *query) string {
	sql, columns := s.querySQL(ctx, q)
	names, types := make([]string, len(columns)), make([]string, len(columns))
	for i, c := range columns {
		if i < len(columnNames) {
			c.Name = columnNames[i]
		}
		names[i], types[i] = quoteName(c.Name), c.Type.spelling()
	}
	return "create view " + quoteName(name) + " " + typesMark + strings.Join(types, ",") + "*/ (" + strings.Join(names, ", ") + ") as " + sql
}

// querySQL translates a query. SQLite's names for its columns are not those returned.
func (s *Session) querySQL(ctx context.Context, q *query) (sql string, columns []Column) {
	r := s.translator(ctx, nil).query(q, nil)
	for _, c := range r.columns {
		if c.Kind == Unknown {
			c.Kind = Text
		}
		c.NullIsNow, c.OnUpdateNow = false, false
		columns = append(columns, Column{Name: c.name, Type: c.Type})
	}
	return r.sql, columns
}

// defaultSQL returns what follows DEFAULT in SQLite, for a column of type to.
func (s *Session) defaultSQL(ctx context.Context, e *expr, to Type) string {
	t := s.translator(ctx, nil)
	value := t.assignable(t.expr(e, &scope{}), to, loading)
	if _, isText := value.value.(string); value.isConstant && !isText || strings.HasPrefix(value.sql, "'") {
		return value.sql
	}
	return "(" + value.sql + ")"
}

// checkSQL returns the condition of SQLite's CHECK, without parentheses.
func (s *Session) checkSQL(ctx context.Context, e *expr, columns []Column) string {
	t := s.translator(ctx, nil)
	sc := &scope{}
	sc.add(t.visibleTable("", "", &table{columns: columns}))
	return t.condition(e, sc)
}

// serverTable holds the version of the server that the dump came from.
const serverTable = "heitml_server"

type serverVersion struct {
	// isOld is a MySQL that is not strict, or a PostgreSQL that makes text of any value unasked.
	isOld bool
	// isEarlyMySQL is one before 4.1, which has other passwords and timestamps.
	isEarlyMySQL bool
	// Of PostgreSQL: "= null" means "is null", and '' is the number 0.
	equalsNull, emptyIsZero bool
}

// SetServerVersion notes, for good, the version that a dump names, such as
// "4.0.27" or "10.1.48-MariaDB". Old servers have other defaults.
func (s *Session) SetServerVersion(ctx context.Context, version string) (err error) {
	defer catch(&err)
	s.write(ctx)
	s.control(ctx, "drop table if exists "+serverTable)
	s.control(ctx, "create table "+serverTable+" as select "+quoteText(version)+" as version")
	s.server = nil
	s.readServer(ctx)
	return nil
}

func (s *Session) hasOwnTable(ctx context.Context, name string) bool {
	return s.value(ctx, "select 1 from sqlite_schema where name = "+quoteText(name)) != nil
}

func (s *Session) readServer(ctx context.Context) {
	if s.server != nil {
		return
	}
	var version string
	if s.hasOwnTable(ctx, serverTable) {
		version = textOf(s.value(ctx, "select version from "+serverTable))
	}
	majorText, rest, _ := strings.Cut(version, ".")
	major, err := strconv.Atoi(majorText)
	minor, _, _ := takeDigits(rest, 3)
	isBefore := func(a, b int) bool { return err == nil && (major < a || major == a && minor < b) }
	s.server = &serverVersion{}
	if s.settings.Dialect == sqltext.Postgres {
		s.server.isOld, s.modes.otherEscapes = isBefore(8, 3), isBefore(9, 1)
		s.server.equalsNull, s.server.emptyIsZero = isBefore(7, 2), isBefore(7, 3)
		return
	}
	s.server.isOld = isBefore(5, 7) || major == 10 && isBefore(10, 2) // MariaDB went from 5.5 to 10
	s.server.isEarlyMySQL = isBefore(4, 1)
	s.modes.lenient = s.server.isOld
}
