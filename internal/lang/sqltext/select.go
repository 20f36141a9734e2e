package sqltext

import (
	"maps"
	"slices"
	"strings"
)

// Result returns the columns of a select statement that have a name, in order.
// The places in the query are offsets in text, and carry file as their name.
func (s Schema) Result(file, text string) []Column {
	l := lexer{text: text}
	return s.result(file, l.statement())
}

func (s Schema) result(file string, query tokens) (columns []Column) {
	if query.at(0).kind == group {
		return s.result(file, query[0].inner)
	}
	with, query := query.cut("select")
	if with.at(0).is("with") {
		s = s.withCommonTables(file, with.skip("with", "recursive"))
	}
	list, from := selectParts(query)
	sources := s.sources(file, from)
	seen := map[string]bool{}
	for _, item := range list.split(",") {
		for _, column := range selected(file, item, sources) {
			if name := strings.ToLower(column.Name); !seen[name] {
				seen[name] = true
				columns = append(columns, column)
			}
		}
	}
	return columns
}

// selectParts takes the tokens after select, and returns the select list and the tables.
func selectParts(query tokens) (list, from tokens) {
	query, _ = query.cut("where", "group", "having", "order", "limit", "union", "intersect", "except")
	list, from = query.skip("all", "distinct").cut("from")
	if list.at(0).is("top") && list.at(1).kind == literal || list.at(0).is("on") && list.at(1).kind == group {
		list = list[2:]
	}
	return list, from
}

func (s Schema) withCommonTables(file string, definitions tokens) Schema {
	extended := Schema{}
	maps.Copy(extended, s)
	for _, definition := range definitions.split(",") {
		if name, rest := definition.qualifiedName(); name.isName() {
			extended[key(name)] = extended.created(file, name, rest)
		}
	}
	return extended
}

// A source is a table or subquery after from.
type source struct {
	alias   string
	columns []Column
}

func (s Schema) sources(file string, from tokens) (sources []source) {
	for _, item := range from.split(",", "join") {
		item, _ = item.cut("on", "using", "left", "right", "full", "inner", "outer", "cross", "natural")
		name, rest := item.qualifiedName()
		found := source{key(name), s[key(name)]}
		if rest.at(0).kind == group {
			if !rest[0].inner.at(0).is("select", "with") {
				sources = append(sources, s.sources(file, rest[0].inner)...)
				continue
			}
			found.columns, rest = s.result(file, rest[0].inner), rest[1:]
		}
		if alias := rest.skip("as").at(0); alias.isName() {
			found.alias = key(alias)
		}
		sources = append(sources, found)
	}
	return sources
}

// selected returns the columns that one item of a select list gives.
func selected(file string, item tokens, sources []source) []Column {
	last, before := item.at(len(item)-1), item.at(len(item)-2)
	if last.is("*") {
		return columnsOf(sources, item.at(len(item)-3))
	}
	expr := item
	switch {
	case before.is("as"):
		expr = item[:len(item)-2]
	case !last.isName() || last.is("end", "null"):
		return nil
	case before.kind != other || before.is("?"):
		expr = item[:len(item)-1]
	}
	column := Column{Name: last.text, Places: []Place{last.place(file)}}
	name, rest := expr.qualifiedName()
	if !name.isName() || len(rest) > 0 {
		if len(expr) == len(item) {
			return nil // an expression that merely ends in a name
		}
		return []Column{column}
	}
	for _, origin := range columnsOf(sources, expr.at(len(expr)-3)) {
		if strings.EqualFold(origin.Name, name.text) {
			column.Table, column.Type, column.Places = origin.Table, origin.Type, slices.Concat(column.Places, origin.Places)
			break
		}
	}
	return []Column{column}
}

// columnsOf returns the columns of the source with that alias, or of all if it is no name.
func columnsOf(sources []source, alias token) (columns []Column) {
	for _, source := range sources {
		if !alias.isName() || source.alias == key(alias) {
			columns = append(columns, source.columns...)
		}
	}
	return columns
}
