package dialect

// This file translates queries.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
)

// A relation is translated SQL that gives rows.
type relation struct {
	sql      string
	columns  []output
	isOneRow bool // at most
}

// An output is a column of a result. Outside its query, its SQL is an [outputName].
type output struct {
	operand
	name string
}

func outputName(index int) string { return "`#" + strconv.Itoa(index+1) + "`" }

func (r relation) names() []string {
	names := make([]string, len(r.columns))
	for i, c := range r.columns {
		names[i] = c.name
	}
	return names
}

// exported returns columns as they are seen from outside their query.
func exported(columns []output) []output {
	outside := make([]output, len(columns))
	for i, c := range columns {
		outside[i] = output{operand{Type: c.Type, sql: outputName(i), at: c.at}, c.name}
	}
	return outside
}

// selectList names each column. With forEquality, SQLite is told how to compare them.
func (t *translator) selectList(columns []output, forEquality bool) string {
	list := make([]string, len(columns))
	for i, c := range columns {
		if forEquality {
			c.sql = t.collated(c.operand, false)
		}
		list[i] = c.sql + " as " + outputName(i)
	}
	return strings.Join(list, ", ")
}

func (t *translator) query(q *query, outer *scope) relation {
	sc := &scope{parent: outer, with: q.with}
	var r relation
	if q.left == nil {
		r = t.selection(q, sc)
	} else {
		r = t.compound(q, sc)
	}
	limit, count := t.limit(q)
	r.sql += limit
	r.isOneRow = r.isOneRow || count == 0 || count == 1
	return r
}

// compound translates a set operation, or a query in parentheses.
func (t *translator) compound(q *query, sc *scope) relation {
	r := t.query(q.left, sc)
	if q.right != nil {
		r = t.setOperation(q, r, t.query(q.right, sc))
	}
	for _, c := range r.columns {
		sc.columns = append(sc.columns, &visibleColumn{operand: c.operand, name: c.name})
	}
	r.sql = "select * from (" + r.sql + ")" + clause(" order by ", t.orderings(q.order, r.columns, sc))
	t.spend(q.at, r.sql)
	return r
}

func (t *translator) setOperation(q *query, left, right relation) relation {
	if len(left.columns) != len(right.columns) {
		refuse(q.at, "both sides of %s must have the same number of columns", strings.ToUpper(q.operator))
	}
	if q.operator == "except all" || q.operator == "intersect all" {
		t.unsupported(q.at, strings.ToUpper(q.operator))
	}
	for i := range left.columns {
		pair := []operand{left.columns[i].operand, right.columns[i].operand}
		t.unify(q.at, pair)
		left.columns[i].operand, right.columns[i].operand = pair[0], pair[1]
	}
	side := func(r relation) string {
		return "select " + t.selectList(r.columns, q.operator != "union all") + " from (" + r.sql + ")"
	}
	sql := side(left) + " " + q.operator + " " + side(right)
	if q.operator == "union" { // SQLite's would sort, and keep the last of equal rows
		sql = "select distinct " + t.selectList(exported(left.columns), true) + " from (" + side(left) + " union all " + side(right) + ")"
	}
	return relation{sql: sql, columns: exported(left.columns)}
}

func clause(keywords string, list []string) string {
	if len(list) == 0 {
		return ""
	}
	return keywords + strings.Join(list, ", ")
}

// chosenRows translates FROM and WHERE, whose condition it returns apart.
func (t *translator) chosenRows(q *query, sc *scope) (from, where string) {
	if q.from != nil {
		from = " from " + t.from(q.from, sc)
	}
	where = "1"
	if q.where != nil {
		sc.inWhere = true
		where = t.condition(q.where, sc)
		sc.inWhere = false
	}
	return from, where
}

func (t *translator) selection(q *query, sc *scope) relation {
	from, where := t.chosenRows(q, sc)
	groups, groupOrder := t.groups(q, sc)
	sc.ungrouped, sc.allowsAggregate = nil, true
	if len(q.items) == 1 {
		sc.soleItem = q.items[0].expr
	}
	columns := t.outputs(q.items, sc)
	having := t.having(q, sc)
	order := t.orderings(q.order, columns, sc)
	isGrouped := sc.hasAggregate || groups != nil
	if isGrouped && !t.isMySQL() && len(sc.ungrouped) > 0 {
		e := sc.ungrouped[0]
		refuse(e.at, "column %q must appear in the GROUP BY clause or be used in an aggregate function", e.name)
	}
	if !isGrouped && having != nil { // MySQL lets HAVING filter single rows
		where, having = where+" and "+having[0], nil
	}
	switch {
	case q.order != nil:
	case isGrouped:
		order = groupOrder
	case !q.distinct:
		order = t.storedOrder(sc)
	}
	rest := from + " where " + where + clause(" group by ", groups) + clause(" having ", having)
	r := relation{columns: exported(columns), isOneRow: groups == nil && (isGrouped || q.from == nil)}
	switch {
	case q.distinctOn != nil:
		r.sql = t.firstOfEach(q, columns, rest, sc)
	case q.distinct:
		t.requireSortedByOutputs(q, columns, sc)
		r.sql = "select distinct " + t.selectList(columns, true) + rest + clause(" order by ", order)
	default:
		r.sql = "select " + t.selectList(columns, false) + rest + clause(" order by ", order)
	}
	return r
}

// storedOrder gives the rows of one table as they were added. That is how PostgreSQL
// reads a small table, where SQLite would take them from any index that has the columns.
func (t *translator) storedOrder(sc *scope) []string {
	if t.isMySQL() || len(sc.tables) != 1 {
		return nil
	}
	if only := sc.tables[0]; only.table != nil && !only.table.isView && !only.table.columns[0].isPlain {
		return []string{only.sqlName + "._rowid_"}
	}
	return nil
}

func (t *translator) requireSortedByOutputs(q *query, columns []output, sc *scope) {
	for _, o := range q.order {
		if t.isMySQL() || t.outputIndex(o.expr, columns) >= 0 || strings.Contains(lowerASCII(o.text), "select") {
			continue // a subquery gets new aliases each time that it is translated
		}
		key := t.expr(o.expr, sc).sql
		if !slices.ContainsFunc(columns, func(c output) bool { return c.sql == key }) {
			refuse(o.at, "for SELECT DISTINCT, ORDER BY expressions must appear in the select list")
		}
	}
}

func (t *translator) having(q *query, sc *scope) (condition []string) {
	if t.isMySQL() {
		sc.aliases = q.items
	}
	if q.having == nil {
		return nil
	}
	sc.aliasesFirst = true
	defer func() { sc.aliasesFirst = false }()
	return []string{t.condition(q.having, sc)}
}

// groups translates GROUP BY, and the order that it gives the rows in MySQL.
func (t *translator) groups(q *query, sc *scope) (keys, order []string) {
	for _, group := range q.groups {
		o := t.groupKey(group.expr, q, sc)
		sc.groupKeys = append(sc.groupKeys, o.sql)
		o = notPosition(o)
		keys = append(keys, t.collated(o, false))
		if t.isMySQL() {
			order = append(order, t.ordered(o, group))
		}
	}
	return keys, order
}

func (t *translator) groupKey(e *expr, q *query, sc *scope) operand {
	if position, ok := e.value.(int64); ok && e.form == literalForm {
		for _, it := range q.items {
			if !it.isStar() {
				if position--; position == 0 {
					return t.expr(it.expr, sc)
				}
				continue
			}
			columns := t.outputs([]item{it}, sc)
			if 0 < position && position <= int64(len(columns)) {
				return columns[position-1].operand
			}
			position -= int64(len(columns))
		}
		refuse(e.at, "GROUP BY position %s is not in the select list", e.text)
	}
	if t.isMySQL() || e.form == columnForm {
		sc.aliases = q.items
		defer func() { sc.aliases = nil }()
	}
	return t.expr(e, sc)
}

// notPosition keeps SQLite from taking a constant for the number of a column.
func notPosition(o operand) operand {
	if o.isConstant {
		o.sql = "coalesce(" + o.sql + ", null)"
	}
	return o
}

// orderings translates ORDER BY, in which a number or a bare name can mean one of the columns.
func (t *translator) orderings(order []ordering, columns []output, sc *scope) (keys []string) {
	for _, o := range order {
		if i := t.outputIndex(o.expr, columns); i >= 0 {
			keys = append(keys, t.ordered(operand{Type: columns[i].Type, sql: outputName(i), at: o.at}, o))
		} else {
			keys = append(keys, t.ordered(notPosition(t.expr(o.expr, sc)), o))
		}
	}
	return keys
}

// outputIndex returns which of the columns e names, or -1.
func (t *translator) outputIndex(e *expr, columns []output) int {
	if position, ok := e.value.(int64); ok && e.form == literalForm && e.typ.Kind == Int {
		if position < 1 || position > int64(len(columns)) {
			refuse(e.at, "ORDER BY position %d is not in the select list", position)
		}
		return int(position - 1)
	}
	isNamed := func(c output) bool { return e.form == columnForm && e.table == "" && t.sameName(c.name, e.name) }
	i := slices.IndexFunc(columns, isNamed)
	isOther := func(c output) bool { return isNamed(c) && c.sql != columns[i].sql }
	if slices.ContainsFunc(columns, isOther) {
		t.unsupported(e.at, "ORDER BY a name that several columns of the result have")
	}
	return i
}

func (t *translator) ordered(key operand, o ordering) string {
	sql, nulls := t.sortKey(key), "last"
	if o.descending {
		sql, nulls = sql+" desc", "first"
	}
	if t.isMySQL() { // whose nulls are the least, as in SQLite
		return sql
	}
	return sql + " nulls " + cmp.Or(o.nulls, nulls)
}

// firstOfEach translates DISTINCT ON. rest is the query from FROM up to HAVING.
func (t *translator) firstOfEach(q *query, columns []output, rest string, sc *scope) string {
	key := func(e *expr) operand {
		if i := t.outputIndex(e, columns); i >= 0 {
			return columns[i].operand
		}
		return t.expr(e, sc)
	}
	var partition, order []string
	for _, e := range q.distinctOn {
		partition = append(partition, t.collated(key(e), false))
	}
	for _, o := range q.order {
		order = append(order, t.ordered(key(o.expr), o))
	}
	window := clause(" order by ", order)
	inner := "select " + t.selectList(columns, false) + ", row_number() over (" + clause("partition by ", partition) + window + ") as place" +
		", row_number() over (" + window + ") as overall" + rest
	return "select " + t.selectList(exported(columns), false) + " from (" + inner + ") where place = 1 order by overall"
}

// limit translates LIMIT and OFFSET, and also returns the most rows, or -1.
func (t *translator) limit(q *query) (sql string, count int64) {
	if q.limit == nil && q.offset == nil {
		return "", -1
	}
	count = t.rowCount(q.limit, -1)
	return " limit " + textOf(count) + " offset " + textOf(t.rowCount(q.offset, 0)), count
}

func (t *translator) rowCount(e *expr, otherwise int64) int64 {
	if e == nil {
		return otherwise
	}
	if t.isMySQL() && skipDigits(e.text) != "" {
		refuse(e.at, "syntax error: LIMIT takes digits only")
	}
	o := t.expr(e, &scope{})
	if !t.isMySQL() {
		o = t.assignable(o, t.typeOf(Int), storing)
	}
	if !o.isConstant {
		o.value = t.session.computed(t.ctx, o.sql)
	}
	switch {
	case o.value == nil:
		return otherwise
	case intOf(o.value) < 0:
		refuse(e.at, "LIMIT and OFFSET must not be negative")
	}
	return intOf(o.value)
}
