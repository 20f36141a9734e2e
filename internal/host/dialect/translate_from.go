package dialect

// This file translates what follows FROM. Each table gets a new alias.

import (
	"slices"
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// from adds the tables to sc and returns their SQL.
func (t *translator) from(ref *tableRef, sc *scope) string {
	if ref.join != "" {
		return t.join(ref, sc)
	}
	if slices.ContainsFunc(sc.tables, func(other *visibleTable) bool { return other.alias == ref.alias }) {
		refuse(ref.at, "the table name or alias %q is used twice", ref.alias)
	}
	t.aliases++
	sqlName := "t" + strconv.Itoa(t.aliases)
	visible, sql := t.tableSource(ref, sqlName, sc)
	for i, name := range ref.columnNames[:min(len(ref.columnNames), len(visible.columns))] {
		visible.columns[i].name = name
	}
	sc.add(visible)
	t.spend(ref.at, sql)
	return sql + " as " + sqlName
}

func (t *translator) tableSource(ref *tableRef, sqlName string, sc *scope) (*visibleTable, string) {
	if ref.query != nil {
		return t.subquery(ref, ref.alias, sqlName, &scope{parent: sc.parent, with: sc.with})
	}
	for outer := sc; outer != nil; outer = outer.parent {
		if i := slices.IndexFunc(outer.with, func(common *tableRef) bool { return t.sameName(common.alias, ref.name) }); i >= 0 {
			return t.subquery(outer.with[i], ref.alias, sqlName, &scope{parent: outer.parent, with: outer.with[:i]})
		}
	}
	if !t.isMySQL() && t.session.table(t.ctx, ref.name) == nil {
		t.session.readSequences(t.ctx)
		if t.session.sequences[ref.name] != nil {
			columns := []Column{{Name: "last_value", Type: t.typeOf(Int)}, {Name: "is_called", Type: t.typeOf(Bool)}}
			sql := "(select value as last_value, used as is_called from " + sequenceTable + " where name = " + quoteText(ref.name) + ")"
			visible := t.visibleTable(ref.alias, sqlName, &table{columns: columns, isView: true})
			return visible, sql
		}
	}
	stored := t.existingTable(ref.at, ref.name)
	return t.visibleTable(ref.alias, sqlName, stored), quoteName(stored.name)
}

func (t *translator) existingTable(at sqltext.Token, name string) *table {
	stored := t.session.table(t.ctx, name)
	switch {
	case stored != nil:
	case !t.isMySQL() && strings.HasPrefix(name, "pg_"):
		t.unsupported(at, "queries of the server's own tables")
	default:
		refuse(at, "no such table: %s", name)
	}
	return stored
}

func (t *translator) subquery(ref *tableRef, alias, sqlName string, outer *scope) (*visibleTable, string) {
	if alias == "" {
		t.unsupported(ref.at, "a subquery after FROM that has no alias")
	}
	r := t.query(ref.query, outer)
	visible := &visibleTable{alias: alias, sqlName: sqlName}
	for i, c := range r.columns {
		c.sql = sqlName + "." + c.sql
		if c.Kind == Unknown && !t.isMySQL() {
			c.Kind = Text
		}
		if i < len(ref.columnNames) {
			c.name = ref.columnNames[i]
		}
		visible.columns = append(visible.columns, &visibleColumn{operand: c.operand, name: c.name, source: visible})
	}
	return visible, "(" + r.sql + ")"
}

func (t *translator) join(ref *tableRef, sc *scope) string {
	start := len(sc.columns)
	left := t.from(ref.left, sc)
	middle := len(sc.columns)
	right := t.from(ref.right, sc)
	if ref.right.join != "" && (ref.join != "," || keepsRightRows(ref.right)) {
		right = "(" + right + ")"
	}
	if ref.join == "," {
		return left + ", " + right
	}
	condition := "1"
	switch {
	case ref.on != nil:
		condition = t.joinCondition(ref.on, sc, start)
	case ref.using != nil, ref.natural:
		condition = t.merge(ref, sc, start, middle)
	}
	return left + " " + ref.join + " join " + right + " on " + condition
}

// joinCondition lets a bare name mean a column of the join's own tables first.
func (t *translator) joinCondition(on *expr, sc *scope, start int) string {
	return t.condition(on, &scope{parent: sc, columns: sc.columns[start:]})
}

// keepsRightRows reports whether joins would mean something else with a table before them.
func keepsRightRows(ref *tableRef) bool {
	return ref.join == "right" || ref.join == "full" || ref.join != "" && keepsRightRows(ref.left)
}

// merge makes one column of each pair that USING or NATURAL joins by, and returns
// the condition. The columns of the two sides begin at start and middle.
func (t *translator) merge(ref *tableRef, sc *scope, start, middle int) string {
	first, second := slices.Clone(sc.columns[start:middle]), slices.Clone(sc.columns[middle:])
	if ref.join == "right" && t.isMySQL() {
		first, second = second, first
	}
	names := ref.using
	for _, c := range first {
		if name := (&expr{at: ref.at, name: c.name}); ref.natural && t.find(name, second) != nil {
			names = append(names, name)
		}
	}
	conditions := []string{"1"}
	var merged []*visibleColumn
	for _, name := range names {
		a, b := t.find(name, first), t.find(name, second)
		if a == nil || b == nil {
			refuse(name.at, "no such column: %s", name.name)
		}
		conditions = append(conditions, t.comparison(name.at, "=", a.operand, b.operand).sql)
		merged = append(merged, t.mergedColumn(ref, a, b))
		first = slices.DeleteFunc(first, func(c *visibleColumn) bool { return c == a })
		second = slices.DeleteFunc(second, func(c *visibleColumn) bool { return c == b })
	}
	sc.columns = slices.Concat(sc.columns[:start], merged, first, second)
	return balanced(conditions, "and")
}

func (t *translator) mergedColumn(ref *tableRef, a, b *visibleColumn) *visibleColumn {
	switch {
	case ref.join == "full":
		return &visibleColumn{name: a.name, operand: t.coalesce(ref.at, []operand{a.operand, b.operand})}
	case ref.join == "right" && !t.isMySQL():
		return b
	}
	return a
}
