package dialect

// This file translates inserts, updates and deletes.

import (
	"slices"
	"strings"
)

// A translatedChange has the columns of RETURNING.
type translatedChange struct {
	relation
	generates *table // which may get new values of AUTO_INCREMENT
}

// A changer translates one change of one table.
type changer struct {
	*translator
	*change
	table *table
	how   manner
}

func (t *translator) change(c *change) (result translatedChange) {
	ch := &changer{translator: t, change: c, how: storing}
	if t.isMySQL() && (c.ignore || t.session.modes.lenient) {
		ch.how = storingLeniently
	}
	switch c.verb {
	case "update":
		result.sql = ch.update()
	case "delete":
		result.sql = ch.deletion()
	default:
		result.sql, result.generates = ch.insert()
	}
	if c.returning != nil {
		sc := &scope{}
		sc.add(t.visibleTable(c.target.alias, quoteName(ch.table.name), ch.table))
		columns := t.outputs(c.returning, sc)
		result.sql += " returning " + t.selectList(columns, false)
		result.columns = exported(columns)
	}
	return result
}

func (ch *changer) setTable(stored *table) {
	if stored == nil || stored.isView {
		ch.unsupported(ch.at, "changes through a view or subquery")
	}
	ch.table = stored
}

func (ch *changer) columnNamed(e *expr) *Column {
	for i, c := range ch.table.columns {
		if ch.isCalled(&visibleColumn{name: c.Name, isPlain: c.isPlain}, e.name) {
			return &ch.table.columns[i]
		}
	}
	refuse(e.at, "no such column: %s", e.name)
	return nil
}

func (ch *changer) onFailure() string {
	switch {
	case ch.verb == "replace":
		return " or replace"
	case ch.ignore:
		return " or ignore"
	}
	return ""
}

// stored translates the value that e gives a column.
func (ch *changer) stored(e *expr, c *Column, sc *scope) operand {
	if e.form == defaultForm {
		return operand{Type: c.Type, sql: ch.defaultOf(c)}
	}
	return ch.storedOperand(ch.exactExpr(e, sc), c)
}

func (ch *changer) storedOperand(o operand, c *Column) operand {
	if !c.Type.Kind.isNumber() {
		o = ch.settled(o)
	}
	o = ch.assignable(o, c.Type, ch.how)
	if !ch.isMySQL() || !c.notNull || c.isRowID || o.isConstant && o.value != nil {
		return o
	}
	// Even a lenient server refuses a null in an insert of one row.
	switch {
	case c.Type.NullIsNow:
		return operand{Type: c.Type, sql: "coalesce(" + o.sql + ", " + ch.now(c.Type).sql + ")"}
	case ch.how == storingLeniently && (ch.ignore || len(ch.values) != 1):
		return operand{Type: c.Type, sql: "coalesce(" + o.sql + ", " + ch.zeroOf(c.Type) + ")"}
	}
	return o
}

func (ch *changer) zeroOf(typ Type) string {
	return ch.converted(ch.word(""), typ, storingLeniently).sql
}

// defaultOf returns the SQL for a column that is given no value.
func (ch *changer) defaultOf(c *Column) string {
	switch {
	case c.defaultSQL != "":
		return "(" + c.defaultSQL + ")"
	case !ch.isMySQL() || !c.notNull || c.isRowID:
		return "null"
	case c.Type.Values != nil && !c.Type.IsSet:
		return quoteText(c.Type.Values[0])
	case c.Type.NullIsNow:
		return ch.now(c.Type).sql
	case ch.how == storing:
		refuse(ch.at, "the column %s has no default value", c.Name)
	}
	return ch.zeroOf(c.Type)
}

func (ch *changer) insert() (sql string, generates *table) {
	ch.setTable(ch.existingTable(ch.target.at, ch.target.name))
	given, rows := ch.insertedRows()
	var names, defaults []string
	for _, c := range given {
		names = append(names, quoteName(c.Name))
	}
	for i := range ch.table.columns {
		// SQLite supplies the declared defaults. One column at least must be named.
		if c := &ch.table.columns[i]; !slices.Contains(given, c) && !c.isGenerated && (c.notNull && c.defaultSQL == "" || len(names) == 0) {
			names, defaults = append(names, quoteName(c.Name)), append(defaults, ch.defaultOf(c))
		}
	}
	if automatic := ch.table.automatic(); automatic != nil && ch.isMySQL() && ch.askForIDs(rows.values, slices.Index(given, automatic)) {
		generates = ch.table
	}
	lists := make([]string, len(rows.values))
	for i, row := range rows.values {
		lists[i] = strings.Join(append(sqlOf(row), defaults...), ", ")
	}
	source := " values (" + strings.Join(lists, "), (") + ")"
	if rows.from != "" {
		source = " select " + lists[0] + " from (" + rows.from + ") where 1"
	}
	return "insert" + ch.onFailure() + " into " + quoteName(ch.table.name) + " (" + strings.Join(names, ", ") + ")" + source + ch.upsert(), generates
}

// askForIDs makes null of each zero in the column at index, which is negative if
// none is given. It reports whether any row may be left to AUTO_INCREMENT.
func (ch *changer) askForIDs(rows [][]operand, index int) (asks bool) {
	if index < 0 {
		return true
	}
	for _, row := range rows {
		if id := &row[index]; !id.isConstant || id.value == nil || id.value == int64(0) {
			asks = true
			if !ch.session.modes.keepsZeroID {
				id.sql = "nullif(" + id.sql + ", 0)"
			}
		}
	}
	return asks
}

// insertRows holds the rows of VALUES, or the one that is selected from a query.
type insertRows struct {
	values [][]operand
	from   string
}

func (ch *changer) insertedRows() (given []*Column, rows insertRows) {
	if ch.source != nil {
		r := ch.query(ch.source, nil)
		given = ch.givenColumns(len(r.columns))
		row := make([]operand, len(given))
		for i, c := range given {
			row[i] = ch.storedOperand(r.columns[i].operand, c)
		}
		return given, insertRows{[][]operand{row}, r.sql}
	}
	given = ch.givenColumns(len(ch.values[0]))
	sc := &scope{}
	for _, values := range ch.values {
		if len(values) != len(given) {
			refuse(ch.at, "the rows of VALUES differ in length")
		}
		row := make([]operand, len(given))
		for i, c := range given {
			row[i] = ch.stored(values[i], c, sc)
		}
		rows.values = append(rows.values, row)
	}
	return given, rows
}

// givenColumns returns those that an insert has count values for.
func (ch *changer) givenColumns(count int) (given []*Column) {
	for _, e := range ch.columns {
		c := ch.columnNamed(e)
		if slices.Contains(given, c) {
			refuse(e.at, "the column %s is named twice", e.name)
		}
		given = append(given, c)
	}
	if given == nil {
		for i := range ch.table.columns {
			if i < count || ch.isMySQL() && count > 0 { // PostgreSQL takes fewer values than columns
				given = append(given, &ch.table.columns[i])
			}
		}
	}
	if len(given) != count {
		refuse(ch.target.at, "%d values for %d columns", count, len(given))
	}
	return given
}

// newRow is SQLite's and PostgreSQL's name for the row that met a duplicate.
const newRow = "excluded"

func (ch *changer) upsert() string {
	if !ch.onConflict {
		return ""
	}
	var key []string
	for _, e := range ch.conflictKey {
		key = append(key, quoteName(ch.columnNamed(e).Name))
	}
	sql := " on conflict"
	if key != nil {
		sql += " (" + strings.Join(key, ", ") + ")"
	}
	if ch.assignments == nil {
		return sql + " do nothing"
	}
	old := ch.visibleTable(ch.target.alias, quoteName(ch.table.name), ch.table)
	sc := &scope{tables: []*visibleTable{ch.visibleTable(newRow, newRow, ch.table)}}
	sc.add(old)
	names, values := ch.assigned(old, sc)
	for i := range names {
		names[i] += " = " + values[i].sql
	}
	return sql + clause(" do update set ", names)
}

// assigned translates SET, and returns the quoted names of the columns with their new values.
func (ch *changer) assigned(target *visibleTable, sc *scope) (names []string, values []output) {
	var changes []string
	set := func(c *Column, o operand) {
		if i := slices.Index(names, quoteName(c.Name)); i >= 0 {
			values[i].operand = o
		} else {
			names, values = append(names, quoteName(c.Name)), append(values, output{operand: o})
		}
	}
	for _, a := range ch.assignments {
		c := ch.columnNamed(a.column)
		o := ch.stored(a.value, c, sc)
		set(c, o)
		visible := ch.find(a.column, target.columns)
		changes = append(changes, "("+visible.sql+" collate binary is not "+o.sql+")")
		if ch.isMySQL() { // whose later assignments see the new value
			visible.operand = o
		}
	}
	for i := range ch.table.columns {
		if c := &ch.table.columns[i]; c.Type.OnUpdateNow && !slices.Contains(names, quoteName(c.Name)) {
			sql := "case when " + balanced(changes, "or") + " then " + ch.now(c.Type).sql + " else " + target.columns[i].sql + " end"
			set(c, operand{Type: c.Type, sql: sql})
		}
	}
	return names, values
}

// update chooses the rows and their new values in a subquery, which serves joins, ORDER BY and LIMIT alike.
func (ch *changer) update() string {
	sc := &scope{}
	from, where := ch.chosenRows(&ch.rows, sc)
	rest := from + " where " + where + ch.orderAndLimit(sc)
	target := ch.updatedTable(sc)
	ch.setTable(target.table)
	names, values := ch.assigned(target, sc)
	for i := range names {
		names[i] += " = chosen." + outputName(i)
	}
	table := quoteName(ch.table.name)
	return "update" + ch.onFailure() + " " + table + clause(" set ", names) +
		" from (select " + ch.selectList(values, false) + ", " + target.sqlName + "._rowid_ as `#row`" + rest + ") as chosen" +
		" where " + table + "._rowid_ = chosen.`#row`"
}

func (ch *changer) updatedTable(sc *scope) (target *visibleTable) {
	if !ch.isMySQL() {
		return sc.tables[0]
	}
	if ch.returning != nil {
		refuse(ch.at, "syntax error: UPDATE has no RETURNING")
	}
	for _, a := range ch.assignments {
		c := ch.findIn(a.column, sc)
		switch {
		case c == nil:
			ch.unknownColumn(a.column, sc)
		case c.source == nil, target != nil && c.source != target:
			ch.unsupported(a.column.at, "an update of several tables at once")
		}
		target = c.source
	}
	return target
}

func (ch *changer) orderAndLimit(sc *scope) string {
	limit, _ := ch.limit(&ch.rows)
	return clause(" order by ", ch.orderings(ch.rows.order, nil, sc)) + limit
}

func (ch *changer) deletion() string {
	sc := &scope{}
	from, where := ch.chosenRows(&ch.rows, sc)
	target := sc.tableNamed(ch.target.alias)
	if target == nil {
		refuse(ch.target.at, "the statement has no table or alias %s", ch.target.alias)
	}
	ch.setTable(target.table)
	return "delete from " + quoteName(ch.table.name) + " where _rowid_ in (select " + target.sqlName + "._rowid_" +
		from + " where " + where + ch.orderAndLimit(sc) + ")"
}
