package interp

// This file compiles the database tags.

import (
	"strings"

	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

// A query is a compiled dbquery. A section that is absent does nothing.
type query struct {
	at  *Place
	sql stmt
	row *target // nil if the query has no name

	top, head, body, rowStart, column, rowEnd, foot, empty stmt
}

func (c *compiler) query(n syntax.Node) stmt {
	q := &query{at: c.header(n), sql: c.block(n.Body())}
	if name := n.Child(syntax.Variable); name.Exists() {
		q.row = c.target(name)
	}
	sections := map[string]*stmt{
		"dbtop": &q.top, "dbhead": &q.head, "dbbody": &q.body, "dbrow": &q.rowStart,
		"dbcolumn": &q.column, "dbrowend": &q.rowEnd, "dbfoot": &q.foot, "dbempty": &q.empty,
	}
	for _, section := range sections {
		*section = doNothing
	}
	for clause := range n.All(syntax.Clause) {
		*sections[clause.Keyword()] = c.block(clause.Body())
	}
	return c.enclosing(q.at, c.observedQuery(func(f *frame) flow {
		m := f.m
		if m.db.nesting++; m.db.nesting > m.db.maxNesting {
			f.fail(q.at, "queries are nested more than %d deep; assign SrvMaxNest to allow more", m.db.maxNesting)
		}
		height, column, field := len(m.held), m.db.column, m.db.field
		how := q.run(f)
		m.release(height)
		m.db.nesting, m.db.column, m.db.field = m.db.nesting-1, column, field
		return how.afterLoop()
	}))
}

func statement(sql value.Value, at *Place) Statement {
	return Statement{SQL: strings.TrimSpace(sql.Text()), At: *at}
}

func (q *query) run(f *frame) flow {
	m := f.m
	sql, how := f.capture(q.at, q.sql)
	if how != proceed {
		return how
	}
	rows := m.heap.NewObject()
	m.hold(rows.Value())
	columns := m.fetch(statement(sql, q.at), rows)
	if rows.Len() == 0 {
		return q.empty(f)
	}
	names := m.heap.NewArray(len(columns))
	m.hold(names.Value())
	for i, column := range columns {
		names.Values()[i] = m.heap.String(column)
	}
	return q.table(f, names.Values(), rows.Values())
}

func (q *query) table(f *frame, names, rows []value.Value) flow {
	q.bind(f, rows[0])
	how := q.top(f)
	if how == proceed {
		how = eachColumn(f, q.head, names, nil)
	}
	if how == proceed {
		how = q.body(f)
	}
	for i := 0; i < len(rows) && how == proceed; i++ {
		f.step(q.at)
		q.bind(f, rows[i])
		if how = q.rowStart(f); how == proceed {
			how = eachColumn(f, q.column, names, rows[i].Object())
		}
		if how == proceed {
			how = q.rowEnd(f)
		}
	}
	if how == proceed {
		how = q.foot(f)
	}
	return how
}

func (q *query) bind(f *frame, row value.Value) {
	if o := f.m.observation; o != nil {
		o.rows[len(o.rows)-1] = row
	}
	if q.row != nil {
		q.row.assign(f, row)
	}
}

// eachColumn runs section with SrvFname set, and SrvField too if there is a row.
func eachColumn(f *frame, section stmt, names []value.Value, row *value.Object) (how flow) {
	db := &f.m.db
	column, field := db.column, db.field
	for i := 0; i < len(names) && how == proceed; i++ {
		db.column, db.field = names[i], value.Unset()
		if row != nil && i < row.Len() {
			db.field = row.Values()[i]
		}
		how = section(f)
	}
	db.column, db.field = column, field
	return how
}

func (c *compiler) update(n syntax.Node) stmt {
	at := c.header(n)
	return c.capturing(n, func(f *frame, sql value.Value) flow {
		s := statement(sql, at)
		f.m.checkSQL(f.m.database().Exec(f.m.ctx, s), s)
		return proceed
	})
}

func (c *compiler) switchDatabase(n syntax.Node) stmt {
	switchTo := func(f *frame, name value.Value) flow {
		f.m.db.name = strings.TrimSpace(name.Text())
		f.m.database() // a wrong name is this tag's error, not the next query's
		return proceed
	}
	if n.Body().Exists() {
		return c.capturing(n, switchTo)
	}
	at, operand := c.header(n), n.Expr(0)
	name := c.expr(operand)
	if operand.Kind() == syntax.Variable {
		variable, word := c.guarded(operand), value.Constant(operand.Text())
		name = func(f *frame) value.Value {
			if v := variable(f); !v.IsUnset() {
				return v
			}
			return word
		}
	}
	return func(f *frame) flow {
		v := name(f)
		if f.mark(at); !v.IsString() {
			f.fail(at, "the name of a database must be a string, not %s", describe(v))
		}
		return switchTo(f, v)
	}
}
