package sqltext

// This file works the other way round from a Schema: from statements to the
// tables and columns that they take for granted.

import (
	"slices"
	"strings"
)

// A Usage collects what statements assume of a database. The zero value is empty.
type Usage struct {
	tables  []*UsedTable
	created map[string]bool
	// loose holds the columns that may belong to any of several tables.
	loose []looseColumn
}

// A UsedTable is a table with the columns that statements name, in the order met.
type UsedTable struct {
	Name    string
	Columns []*UsedColumn
	// Width is the number of values in an insert that names no columns, or 0.
	Width int
}

// A UsedColumn is a column, and what it is seen to hold.
type UsedColumn struct {
	Name  string
	Holds Content
}

// Content says what a column is compared or computed with. The greater wins.
type Content uint8

// The kinds of content.
const (
	Anything Content = iota
	Integers
	Reals
)

type looseColumn struct {
	UsedColumn
	tables []*UsedTable
}

// A scope holds the tables that the names in one statement may belong to.
type scope struct {
	outer   *scope
	tables  []*UsedTable
	aliases map[string]*UsedTable // nil for a subquery or a result column
	isOpen  bool                  // a name may also come from a subquery or a printed table
}

// Add notes the statements in text. rowFields are the fields that a page reads
// from the rows of the first.
func (u *Usage) Add(dialect Dialect, text string, rowFields []UsedColumn) {
	for l := (lexer{dialect: dialect, text: text}); l.pos < len(text); rowFields = nil {
		u.statement(l.statement(), nil, rowFields)
	}
}

// Tables returns the tables that are used and that no statement creates.
func (u *Usage) Tables() []*UsedTable {
	for _, loose := range u.loose {
		owner := slices.IndexFunc(loose.tables, func(t *UsedTable) bool { return t.column(loose.Name) != nil })
		loose.tables[max(owner, 0)].add(loose.UsedColumn)
	}
	u.loose = nil
	return slices.DeleteFunc(slices.Clone(u.tables), func(t *UsedTable) bool { return u.created[strings.ToLower(t.Name)] })
}

func (t *UsedTable) column(name string) *UsedColumn {
	for _, column := range t.Columns {
		if strings.EqualFold(column.Name, name) {
			return column
		}
	}
	return nil
}

func (t *UsedTable) add(column UsedColumn) {
	if known := t.column(column.Name); known != nil {
		known.Holds = max(known.Holds, column.Holds)
	} else {
		t.Columns = append(t.Columns, &column)
	}
}

func (u *Usage) table(name token) *UsedTable {
	for _, table := range u.tables {
		if strings.EqualFold(table.Name, name.text) {
			return table
		}
	}
	u.tables = append(u.tables, &UsedTable{Name: name.text})
	return u.tables[len(u.tables)-1]
}

func (u *Usage) statement(ts tokens, outer *scope, rowFields []UsedColumn) {
	in := &scope{outer: outer, aliases: map[string]*UsedTable{}}
	switch first := ts.at(0); {
	case first.is("select"):
		u.query(ts[1:], in, rowFields)
	case first.is("insert", "replace"):
		u.insert(ts[1:].skip("low_priority", "delayed", "ignore", "or", "replace", "into"), in)
	case first.is("update"):
		tables, rest := ts[1:].skip("low_priority", "ignore").cut("set")
		u.from(tables, in)
		u.expression(rest, in)
	case first.is("delete"):
		_, rest := ts.cut("from")
		tables, condition := rest.cut("where", "order", "limit")
		u.from(tables, in)
		u.expression(condition, in)
	case first.is("create"):
		_, rest := ts.cut("table", "view")
		name, _ := rest.skip("if", "not", "exists").qualifiedName()
		if u.created == nil {
			u.created = map[string]bool{}
		}
		u.created[key(name)] = true
	}
}

func (u *Usage) query(ts tokens, in *scope, rowFields []UsedColumn) {
	ts, next := ts.cut("union", "intersect", "except")
	list, from := selectParts(ts)
	u.from(from, in)
	hasStar := false
	for _, item := range list.split(",") {
		hasStar = hasStar || item.at(len(item)-1).is("*")
		if alias := aliasOf(item); alias.isName() {
			u.expression(item[:len(item)-1], in)
			in.aliases[key(alias)] = in.aliases[key(alias)]
		} else {
			u.expression(item, in)
		}
	}
	_, clauses := ts.cut("where", "group", "having", "order")
	u.expression(clauses, in)
	for _, field := range rowFields {
		if hasStar || slices.ContainsFunc(in.tables, func(t *UsedTable) bool { return t.column(field.Name) != nil }) {
			u.unqualified(field, in)
		}
	}
	if len(next) > 0 {
		u.statement(next.skip("all", "distinct"), in.outer, nil)
	}
}

// aliasOf returns the name that an item of a select list is given, or the zero token.
func aliasOf(item tokens) token {
	last, before := item.at(len(item)-1), item.at(len(item)-2)
	if len(item) > 1 && isColumnName(last) && (before.is("as", "end") || before.kind == group || isColumnName(before)) {
		return last
	}
	return token{}
}

func (u *Usage) from(ts tokens, in *scope) {
	var conditions []tokens
	for _, item := range ts.split(",", "join") {
		item, condition := item.cut("on", "using", "left", "right", "full", "inner", "outer", "cross", "natural")
		conditions = append(conditions, condition)
		name, rest := item.qualifiedName()
		var table *UsedTable
		if isPrinted := rest.at(0).is("?") && rest[0].offset == name.offset+len(name.text); isColumnName(name) && !isPrinted {
			table = u.table(name)
			in.tables = append(in.tables, table)
			in.aliases[key(name)] = table
		} else if len(rest) > 0 {
			in.isOpen = true
			u.statement(rest[0].inner, in.outer, nil)
			rest = rest[1:]
		}
		if alias := rest.skip("as").at(0); alias.isName() {
			in.aliases[key(alias)] = table
		}
	}
	for _, condition := range conditions {
		u.expression(condition, in)
	}
}

func (u *Usage) insert(ts tokens, in *scope) {
	name, rest := ts.qualifiedName()
	if !isColumnName(name) || rest.at(0).is("?") {
		return
	}
	table := u.table(name)
	in.tables = []*UsedTable{table}
	var columns []tokens
	if rest.at(0).kind == group {
		columns, rest = rest[0].inner.split(","), rest[1:]
	}
	var values []tokens
	switch {
	case rest.at(0).is("set"):
		u.expression(rest[1:], in)
	case rest.at(0).is("values", "value"):
		values = rest.at(1).inner.split(",")
	default:
		u.statement(rest, nil, nil)
	}
	if columns == nil {
		table.Width = max(table.Width, len(values))
	}
	for i, column := range columns {
		used := UsedColumn{Name: column.at(0).text}
		if i < len(values) {
			used.Holds = contentOf(values[i].at(0))
		}
		if column.at(0).isName() {
			table.add(used)
		}
	}
}

func (u *Usage) expression(ts tokens, in *scope) {
	for i, t := range ts {
		before, after := ts.at(i-1), ts.at(i+1)
		switch {
		case t.kind == group && t.inner.at(0).is("select"):
			u.statement(t.inner, in, nil)
		case t.kind == group && before.is("extract"):
			_, from := t.inner.cut("from")
			u.expression(from, in)
		case t.kind == group && before.is("sum", "avg") && len(t.inner) == 1 && isColumnName(t.inner[0]):
			u.unqualified(UsedColumn{t.inner[0].text, Reals}, in)
		case t.kind == group:
			u.expression(t.inner, in)
		case !isColumnName(t), after.kind == group, after.is("."), after.kind == literal:
		case before.is("as", "::", "collate"), ts.at(i - 2).is("interval"):
		case before.is("."):
			if table := in.aliased(ts.at(i - 2)); table != nil {
				table.add(UsedColumn{t.text, contentAfter(ts[i+1:])})
			}
		default:
			u.unqualified(UsedColumn{t.text, contentAfter(ts[i+1:])}, in)
		}
	}
}

func (s *scope) aliased(name token) *UsedTable {
	for ; s != nil; s = s.outer {
		if table, ok := s.aliases[key(name)]; ok {
			return table
		}
	}
	return nil
}

func (u *Usage) unqualified(column UsedColumn, in *scope) {
	table, isAlias := in.aliases[strings.ToLower(column.Name)]
	switch {
	case isAlias && table == nil, in.isOpen:
	case len(in.tables) == 1:
		in.tables[0].add(column)
	case len(in.tables) > 1:
		u.loose = append(u.loose, looseColumn{column, in.tables})
	}
}

// contentAfter looks at the operator and operand that follow a column.
func contentAfter(ts tokens) Content {
	if ts.at(0).is("*", "/") {
		return Reals
	}
	if !ts.at(0).is("=", "<", ">", "<=", ">=", "<>", "!=", "+", "-", "between") {
		return Anything
	}
	return contentOf(ts.at(1))
}

func contentOf(value token) Content {
	switch {
	case value.kind != literal || value.text == "":
		return Anything
	case strings.Trim(value.text, "0123456789") == "":
		return Integers
	case strings.Count(value.text, ".") == 1 && strings.Trim(value.text, "0123456789") == ".":
		return Reals
	}
	return Anything
}

func isColumnName(t token) bool {
	return t.kind == quotedName || t.kind == word && !t.is(clauseWords...)
}

// clauseWords are the bare words among a statement's expressions that name no column.
var clauseWords = strings.Fields(`all and any as asc between binary by case collate cross current_date current_time
	current_timestamp default desc distinct div dual else end escape exists false for from full group having ilike in
	inner interval is join left like limit mod natural not null nulls offset on or order outer regexp returning right
	rlike select set some sql_calc_found_rows then true update using values when where xor`)
