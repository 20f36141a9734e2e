package sqltext

// This file says what a value means at its place in a statement, and which
// column it goes to or comes from.

import (
	"slices"
	"strings"
)

// A Role is what a statement expects at some point.
type Role uint8

// The roles. A quoted string serves only for AsValue.
const (
	AsValue  Role = iota // also if it is not known
	AsOrder              // in "order by" or "group by", where a string is a constant and sorts nothing
	AsCount              // of rows, as after "limit"
	AsName               // of a table or column
	AsList               // all the values of an "in"
	AsClause             // a whole condition, an operator or a keyword
)

// RoleAt returns the role of what is printed between two pieces of SQL, outside
// quotes. Either may be a fragment.
func RoleAt(before, after string) Role {
	const longest = 2000
	if len(before) > longest {
		before = before[len(before)-longest:]
	}
	var ts tokens
	for l := (lexer{text: before}); l.pos < len(before); {
		if t := l.next(); !t.is("") {
			ts = append(ts, t)
		}
	}
	last, next := ts.at(len(ts)-1), (&lexer{text: after}).next()
	clause := lastClause(ts)
	switch {
	case len(ts) == 0:
		return AsValue
	case clause.is("limit", "offset") || last.is("top"):
		return AsCount
	case last.is("(") && ts.at(len(ts)-2).is("in") && next.is(")"):
		return AsList
	case last.is("from", "join", "into", "update", "table", "set", "select", "distinct", "."), last.is(",") && clause.is("select", "from", "set"):
		return AsName
	case last.is("where", "having", "on", "or", "not"), last.is("and") && !ts.at(len(ts)-3).is("between"):
		return roleOfOperand(next)
	case last.kind == other && !last.is(")", "?", ",") || last.is("like", "ilike", "between", "and", "when", "then", "else", "escape", "interval"):
		return AsValue
	case clause.is("by"):
		return AsOrder
	case last.is(","):
		return AsValue
	}
	return AsClause
}

// roleOfOperand is for the start of a condition, where a name is likelier than a value.
func roleOfOperand(next token) Role {
	if next.is("=", "<", ">", "<=", ">=", "<>", "!=", "like", "is", "in", "between") {
		return AsName
	}
	return AsClause
}

// lastClause returns the keyword that starts the clause, or the parenthesis, in which ts end.
func lastClause(ts tokens) token {
	depth := 0
	for _, t := range slices.Backward(ts) {
		switch {
		case t.is(")"):
			depth++
		case t.is("(") && depth > 0:
			depth--
		case depth == 0 && t.is("(", "select", "from", "where", "by", "having", "limit", "offset", "set", "values", "on"):
			return t
		}
	}
	return token{}
}

// AlwaysHasRow reports whether a query finds a row whatever its tables hold.
func AlwaysHasRow(text string) bool {
	statement := (&lexer{text: text}).statement()
	if statement.at(0).is("insert", "values") {
		return true // with "returning"
	}
	_, query := statement.cut("select")
	has := func(keywords ...string) bool {
		return slices.ContainsFunc(query, func(t token) bool { return t.is(keywords...) })
	}
	list, from := selectParts(query)
	switch {
	case len(query) == 0 || has("group", "having", "offset", "except", "intersect"):
		return false
	case callsAny(query, "last_insert_id", "last_insert_rowid", "nextval", "currval", "lastval"):
		return true
	case len(from) == 0 || from.at(0).is("dual"):
		return !has("where") && !isGap(list.at(len(list)-1)) // which could print a "from"
	}
	return !has("over") && callsAny(list, "count", "sum", "total", "avg", "min", "max", "group_concat", "string_agg")
}

// callsAny looks into parentheses, but not into subqueries.
func callsAny(ts tokens, functions ...string) bool {
	for i, t := range ts {
		if t.is(functions...) && ts.at(i+1).kind == group || t.kind == group && !t.inner.at(0).is("select") && callsAny(t.inner, functions...) {
			return true
		}
	}
	return false
}

// A Cell names a column in lower case. In an insert that lists no columns,
// Column is "" and Index counts from 0.
type Cell struct {
	Table, Column string
	Index         int
}

// CellFilledAt returns the column that an insert or update fills with the value at an offset of text.
func CellFilledAt(text string, offset int) (Cell, bool) {
	l := lexer{text: text}
	statement := l.statement()
	for l.pos <= offset && l.pos < len(text) {
		statement = l.statement()
	}
	head := statement[min(1, len(statement)):].skip("or", "replace", "ignore", "low_priority", "into", "only")
	table, rest := head.qualifiedName()
	if !statement.at(0).is("insert", "replace", "update") || !table.isName() {
		return Cell{}, false
	}
	holdsValue := func(item tokens) bool { return item.passesOn(offset) }
	_, assignments := rest.cut("set", "update")
	assignments, _ = assignments.cut("where", "from", "returning")
	for _, item := range assignments.split(",") {
		if column, value := item.qualifiedName(); column.isName() && holdsValue(value) {
			return Cell{Table: key(table), Column: key(column)}, true
		}
	}
	_, rows := rest.cut("values", "value")
	for _, row := range rows {
		i := slices.IndexFunc(row.inner.split(","), holdsValue)
		switch columns := rest.at(0).inner.split(","); {
		case i < 0:
		case i < len(columns):
			return Cell{Table: key(table), Column: key(columns[i].at(0))}, true
		default:
			return Cell{Table: key(table), Index: i}, len(columns) == 0
		}
	}
	return Cell{}, false
}

// textFunctions give back the text of their arguments.
var textFunctions = []string{"trim", "lower", "upper", "coalesce", "ifnull", "nullif", "concat", "substr", "substring", "min", "max"}

// passesOn reports whether the value of an expression has the text at an offset in it.
func (ts tokens) passesOn(offset int) bool {
	for i, t := range ts {
		if offset < t.offset || offset >= t.offset+len(t.text) {
			continue
		}
		if t.kind == group {
			return ts.at(i-1).is(textFunctions...) && t.inner.passesOn(offset)
		}
		return !slices.ContainsFunc(ts, func(t token) bool { return t.is("+", "-", "*", "/", "case") })
	}
	return false
}

// CellsBehind returns the columns that may give a query's result column its text.
func (s Schema) CellsBehind(text, name string) (cells []Cell) {
	_, query := (&lexer{text: text}).statement().cut("select")
	list, from := selectParts(query)
	for _, item := range list.split(",") {
		last := item.at(len(item) - 1)
		column, rest := item.qualifiedName()
		qualifier := item.at(len(item) - len(rest) - 3)
		switch {
		case last.is("*"):
			cells = append(cells, s.cellsIn(from, item.at(len(item)-3), strings.ToLower(name))...)
		case strings.EqualFold(last.text, name) && column.isName() && len(rest.skip("as")) <= 1:
			return s.cellsIn(from, qualifier, key(column))
		}
	}
	return cells
}

// cellsIn returns the column in each table of a from clause that has the alias and may have the column.
func (s Schema) cellsIn(from tokens, alias token, column string) (cells []Cell) {
	for _, item := range from.split(",", "join") {
		item, _ = item.cut("on", "using", "left", "right", "full", "inner", "outer", "cross", "natural")
		table, rest := item.qualifiedName()
		if !table.isName() || alias.isName() && key(alias) != key(table) && key(alias) != key(rest.skip("as").at(0)) {
			continue
		}
		columns, isKnown := s[key(table)]
		i := slices.IndexFunc(columns, func(c Column) bool { return strings.EqualFold(c.Name, column) })
		if i >= 0 || !isKnown {
			cells = append(cells, Cell{key(table), column, i})
		}
	}
	return cells
}
