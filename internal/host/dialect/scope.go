package dialect

// This file finds the column that a name means.

import (
	"slices"
	"strings"
)

// A visibleColumn is a column that an expression can name.
type visibleColumn struct {
	operand
	name             string
	notNull, isPlain bool
	source           *visibleTable // nil if a join has merged it
}

// A visibleTable is a table or subquery after FROM.
type visibleTable struct {
	alias   string
	sqlName string
	table   *table // nil for a subquery
	columns []*visibleColumn
	key     []string // the SQL of its primary key's columns
}

// A scope holds what the names in one query's expressions can mean.
type scope struct {
	parent  *scope
	with    []*tableRef
	tables  []*visibleTable
	columns []*visibleColumn // those that need no table's name, in the order of "*"

	// aliases is the select list, in the clauses where MySQL lets an expression name its entries.
	aliases      []item
	aliasesFirst bool

	inWhere         bool
	allowsAggregate bool
	hasAggregate    bool
	soleItem        *expr // of the select list

	groupKeys []string // the SQL of GROUP BY
	ungrouped []*expr  // the columns so far that are in no aggregate or group key
}

func (sc *scope) add(table *visibleTable) {
	sc.tables = append(sc.tables, table)
	sc.columns = append(sc.columns, table.columns...)
}

// visibleTable shows a stored table, which is sqlName in the translation.
func (t *translator) visibleTable(alias, sqlName string, stored *table) *visibleTable {
	visible := &visibleTable{alias: alias, sqlName: sqlName, table: stored}
	for _, c := range stored.columns {
		o := operand{Type: c.Type, sql: quoteName(c.Name)}
		if sqlName != "" {
			o.sql = sqlName + "." + o.sql
		}
		if c.isPlain && c.Type.Kind != Int && c.Type.Kind != Text {
			o.Type = t.typeOf(Unknown)
			o = t.converted(o, c.Type, loading)
		}
		if c.inPrimaryKey {
			visible.key = append(visible.key, o.sql)
		}
		visible.columns = append(visible.columns, &visibleColumn{operand: o, name: c.Name, notNull: c.notNull, isPlain: c.isPlain, source: visible})
	}
	return visible
}

// sameName compares names of columns or aliases, whose letter case counts in PostgreSQL.
func (t *translator) sameName(a, b string) bool {
	return a == b || t.isMySQL() && strings.EqualFold(a, b)
}

func (t *translator) isCalled(c *visibleColumn, name string) bool {
	return t.sameName(c.name, name) || c.isPlain && strings.EqualFold(c.name, name)
}

func (sc *scope) tableNamed(alias string) *visibleTable {
	for _, table := range sc.tables {
		if table.alias == alias {
			return table
		}
	}
	for _, table := range sc.tables {
		if strings.EqualFold(table.alias, alias) || table.alias == "" {
			return table
		}
	}
	return nil
}

// find returns the one of the columns that e names, or nil.
func (t *translator) find(e *expr, columns []*visibleColumn) (found *visibleColumn) {
	for _, c := range columns {
		if !t.isCalled(c, e.name) {
			continue
		}
		if found != nil {
			refuse(e.at, "ambiguous column name: %s", e.name)
		}
		found = c
	}
	return found
}

// findIn looks in one scope only.
func (t *translator) findIn(e *expr, sc *scope) *visibleColumn {
	if e.table == "" {
		return t.find(e, sc.columns)
	}
	if table := sc.tableNamed(e.table); table != nil {
		return t.find(e, table.columns)
	}
	return nil
}

// resolve returns the column that e names and the scope that has it, or nil.
func (t *translator) resolve(e *expr, sc *scope) (*visibleColumn, *scope) {
	for ; sc != nil; sc = sc.parent {
		if found := t.findIn(e, sc); found != nil {
			return found, sc
		}
	}
	return nil, nil
}

func (t *translator) column(e *expr, sc *scope) operand {
	if e.isStar() {
		t.unsupported(e.at, "a whole row as a value")
	}
	if alias := t.visibleAlias(e, sc); alias != nil {
		aliases := sc.aliases
		sc.aliases = nil
		defer func() { sc.aliases = aliases }()
		return t.exactExpr(alias, sc)
	}
	found, owner := t.resolve(e, sc)
	if found == nil {
		t.unknownColumn(e, sc)
	}
	if owner == sc && !sc.determines(found) {
		sc.ungrouped = append(sc.ungrouped, e)
	}
	return found.operand
}

// visibleAlias returns the entry of the select list that e names, unless a column hides it.
func (t *translator) visibleAlias(e *expr, sc *scope) *expr {
	i := slices.IndexFunc(sc.aliases, func(it item) bool { return e.table == "" && !it.isStar() && t.sameName(t.itemName(it), e.name) })
	if i < 0 {
		return nil
	}
	isHidden := func(c *visibleColumn) bool {
		return t.isCalled(c, e.name) && (!sc.aliasesFirst || slices.Contains(sc.groupKeys, c.sql))
	}
	if it := sc.aliases[i]; it.form == columnForm && !it.hasAlias || !slices.ContainsFunc(sc.columns, isHidden) {
		return it.expr
	}
	return nil
}

// determines reports whether a column has one value in each group.
func (sc *scope) determines(c *visibleColumn) bool {
	isLoose := func(sql string) bool { return !slices.Contains(sc.groupKeys, sql) }
	return !isLoose(c.sql) || c.source != nil && len(c.source.key) > 0 && !slices.ContainsFunc(c.source.key, isLoose)
}

func (t *translator) unknownColumn(e *expr, sc *scope) {
	switch {
	case t.isMySQL():
	case hasWord(" oid ctid tableoid xmin xmax ", e.name):
		t.unsupported(e.at, "the system column "+e.name)
	case e.table == "" && sc.tableNamed(e.name) != nil:
		t.unsupported(e.at, "a whole row as a value")
	case e.table != "" && sc.tableNamed(e.table) == nil && t.session.server.isOld:
		t.unsupported(e.at, "a column of a table that FROM does not list")
	}
	if e.table != "" {
		refuse(e.at, "no such column: %s.%s", e.table, e.name)
	}
	refuse(e.at, "no such column: %s", e.name)
}
