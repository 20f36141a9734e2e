package sqltext

// This file says which names fit at a place in a half-typed statement.

import (
	"maps"
	"slices"
	"strings"
)

// hole is the name that stands for the one being typed.
const hole = "heitml_hole"

// NamesAt returns the tables and columns that could replace the bytes from start
// up to end of text. There are none in a string or a comment, nor where only a
// keyword or a new name can stand.
func (s Schema) NamesAt(text string, start, end int) (tables []string, columns []Column) {
	l := lexer{text: text[:start] + hole + text[end:]}
	for l.pos < len(l.text) {
		if statement := l.statement(); slices.ContainsFunc(statement, holdsHole) {
			return s.namesIn(statement, nil)
		}
	}
	return nil, nil
}

func holdsHole(t token) bool {
	return t.isName() && strings.HasPrefix(t.text, hole) || slices.ContainsFunc(t.inner, holdsHole)
}

// namesIn looks into a statement or a parenthesis, which sees the sources of those round it.
func (s Schema) namesIn(ts tokens, outer []source) (tables []string, columns []Column) {
	if with, _ := ts.cut("select"); with.at(0).is("with") {
		s = s.withCommonTables("", with.skip("with", "recursive"))
	}
	for _, part := range ts.split("union", "intersect", "except") {
		if slices.ContainsFunc(part, holdsHole) {
			ts = part
		}
	}
	sources := append(s.sourcesOfStatement(ts), outer...)
	at := slices.IndexFunc(ts, holdsHole)
	switch before := ts.at(at - 1); {
	case ts[at].kind == group:
		return s.namesIn(ts[at].inner, sources)
	case expectsTable(ts[:at]):
		return s.tableNames(), nil
	case before.is("."):
		return nil, s.qualifiedColumns(sources, ts.at(at-2))
	case !expectsValue(ts[:at]) || at == 0 && outer == nil:
		return nil, nil
	case len(sources) == 0: // the from clause is still to come
		for _, name := range slices.Sorted(maps.Keys(s)) {
			columns = append(columns, s[name]...)
		}
		return nil, columns
	}
	return nil, columnsOf(sources, token{})
}

// sourcesOfStatement returns the tables that a statement of any kind reads or changes.
func (s Schema) sourcesOfStatement(ts tokens) []source {
	var sources []source
	for _, keyword := range []string{"from", "update", "into"} {
		_, rest := ts.cut(keyword)
		rest, _ = rest.cut("where", "group", "having", "order", "limit", "set", "values", "select", "from", "returning")
		if keyword == "into" {
			name, _ := rest.qualifiedName() // the list of columns after it is no source
			rest = tokens{name}
		}
		if rest.at(0).isName() || rest.at(0).kind == group {
			sources = append(sources, s.sources("", rest)...)
		}
	}
	return sources
}

func (s Schema) qualifiedColumns(sources []source, qualifier token) []Column {
	if columns := columnsOf(sources, qualifier); len(columns) > 0 {
		return columns
	}
	return s[key(qualifier)]
}

// expectsTable reports whether the name of a table follows the tokens.
func expectsTable(before tokens) bool {
	last := before.at(len(before) - 1)
	if !last.is(",") {
		return last.is("from", "join", "into", "table") || last.is("update") && len(before) == 1
	}
	for _, t := range slices.Backward(before) {
		if t.is("select", "from", "where", "by", "set", "having", "values") {
			return t.is("from")
		}
	}
	return false
}

// expectsValue reports whether an expression or a column follows the tokens.
func expectsValue(before tokens) bool {
	last := before.at(len(before) - 1)
	if last.is("*") { // a product, unless it selects all columns
		return !before.at(len(before)-2).is("select", "distinct", ",", ".")
	}
	return last.kind == other && !last.is("?") || last.is("select", "distinct", "where", "and", "or", "not", "on", "by",
		"set", "having", "when", "then", "else", "case", "like", "between", "returning")
}

// tableNames spells each as its definition does.
func (s Schema) tableNames() (names []string) {
	for _, name := range slices.Sorted(maps.Keys(s)) {
		if columns := s[name]; len(columns) > 0 && strings.EqualFold(columns[0].Table, name) {
			name = columns[0].Table
		}
		names = append(names, name)
	}
	return names
}
