package dialect

// This file translates a select list, and names its columns as the server does.

import (
	"cmp"
	"strings"
)

func (t *translator) outputs(items []item, sc *scope) (columns []output) {
	for _, it := range items {
		if !it.isStar() {
			columns = append(columns, output{t.expr(it.expr, sc), t.outputLabel(it, sc)})
			continue
		}
		for _, c := range t.starColumns(it.expr, sc) {
			o := c.operand
			o.at = it.at
			columns = append(columns, output{o, c.name})
			t.spend(it.at, o.sql)
			if !sc.determines(c) {
				sc.ungrouped = append(sc.ungrouped, &expr{at: it.at, name: c.name})
			}
		}
	}
	return columns
}

func (t *translator) starColumns(star *expr, sc *scope) []*visibleColumn {
	if star.table == "" {
		if len(sc.columns) == 0 {
			refuse(star.at, "SELECT * needs a table")
		}
		return sc.columns
	}
	table := sc.tableNamed(star.table)
	if table == nil {
		refuse(star.at, "the query has no table or alias %s", star.table)
	}
	return table.columns
}

// outputLabel is itemName, except that MariaDB spells a column of a view or subquery as that does.
func (t *translator) outputLabel(it item, sc *scope) string {
	if t.isMySQL() && it.form == columnForm && !it.hasAlias {
		if c := t.findIn(it.expr, sc); c != nil && c.source != nil && (c.source.table == nil || c.source.table.isView) {
			return c.name
		}
	}
	return t.itemName(it)
}

func (t *translator) itemName(it item) string {
	switch {
	case it.hasAlias:
		return it.alias
	case t.isMySQL():
		return mysqlName(it.expr)
	}
	name, _ := t.postgresName(it.expr)
	return cmp.Or(name, "?column?")
}

// mysqlName is the expression as it is written.
func mysqlName(e *expr) string {
	const longest = 255
	name := e.text
	switch {
	case e.form == columnForm:
		return e.name
	case e.form != literalForm:
	case e.typ.Kind == Text:
		name = strings.TrimLeft(textOf(e.value), " \t\r\n")
	case e.at.Is("null"), e.at.Is("true"), e.at.Is("false"):
		name = strings.ToUpper(e.at.Text)
	default:
		name = e.at.Text
	}
	if len(name) > longest {
		return strings.ToValidUTF8(name[:longest], "")
	}
	return name
}

// postgresName is that of the column or function at the heart of e. A weak
// name, that of a type or "case", yields to one further out.
func (t *translator) postgresName(e *expr) (name string, isStrong bool) {
	switch e.form {
	case columnForm, callForm, existsForm:
		if e.name == "extract" && t.session.server.isOld {
			return "date_part", true
		}
		return cmp.Or(e.label, e.name), true
	case collateForm:
		return t.postgresName(e.args[0])
	case castForm, caseForm:
		if name, isStrong := t.postgresName(e.args[len(e.args)-1]); isStrong {
			return name, true
		}
		return cmp.Or(e.name, "case"), false
	case subqueryForm:
		q := e.query
		for q.left != nil {
			q = q.left
		}
		return t.itemName(q.items[0]), true
	default:
		return "", false
	}
}
