package sqltext

import (
	"slices"
	"strings"
)

// A Column is a column of a table or of a query's result.
type Column struct {
	Name        string
	Table, Type string // empty if not known
	// Places lists where the column is named: first in the query, then in the
	// statement that created it.
	Places []Place
}

// A Place is the bytes from Start up to End of a file.
type Place struct {
	File       string
	Start, End int
}

func (t token) place(file string) Place { return Place{file, t.offset, t.offset + len(t.text)} }

// A Script holds the statements of a file that shape tables and views.
type Script struct {
	file       string
	statements []tokens
}

// ReadScript reads the text of a seed script.
func ReadScript(file, text string) *Script {
	script := &Script{file: file}
	for l := (lexer{text: text}); l.pos < len(text); {
		if statement := l.statement(); statement.at(0).is("create", "alter", "drop") {
			script.statements = append(script.statements, statement)
		}
	}
	return script
}

// A Schema maps the lower-case names of tables and views to their columns.
type Schema map[string][]Column

// Apply changes s as running the script would.
func (s Schema) Apply(script *Script) {
	for _, statement := range script.statements {
		rest := statement[1:].skip("or", "replace", "global", "temp", "temporary", "unlogged", "materialized")
		if !rest.at(0).is("table", "view") {
			continue
		}
		name, rest := rest[1:].skip("if", "not", "exists", "only").qualifiedName()
		switch {
		case statement[0].is("create"):
			s[key(name)] = s.created(script.file, name, rest)
		case statement[0].is("drop"):
			delete(s, key(name))
		default:
			for _, action := range rest.split(",") {
				s.alter(script.file, name, action)
			}
		}
	}
}

func key(name token) string { return strings.ToLower(name.text) }

func (s Schema) created(file string, table token, definition tokens) (columns []Column) {
	if definition.at(0).kind != group {
		_, query := definition.cut("as")
		return s.result(file, query)
	}
	for _, item := range definition[0].inner.split(",") {
		columns = appendDefined(columns, file, table, item)
	}
	return columns
}

func appendDefined(columns []Column, file string, table token, definition tokens) []Column {
	name := definition.at(0)
	if !name.isName() || isConstraint(definition) {
		return columns
	}
	column := Column{Name: name.text, Table: table.text, Places: []Place{name.place(file)}}
	words, _ := definition[1:].cut("not", "null", "primary", "unique", "default", "check", "references",
		"constraint", "collate", "generated", "as", "auto_increment", "comment")
	for _, t := range words {
		if t.kind == word && column.Type != "" {
			column.Type += " "
		}
		column.Type += t.text
	}
	return append(columns, column)
}

func isConstraint(definition tokens) bool {
	if !definition[0].is("key", "index") {
		return definition[0].is("constraint", "primary", "unique", "check", "foreign", "fulltext", "exclude")
	}
	// "key varchar(9)" is a column, "key by_name (name)" an index.
	return slices.ContainsFunc(definition[1:min(3, len(definition))], func(t token) bool { return t.inner.at(0).isName() })
}

func (s Schema) alter(file string, table token, action tokens) {
	if len(action) == 0 {
		return
	}
	columns := slices.Clone(s[key(table)])
	rest := action[1:].skip("column", "if", "not", "exists")
	named := slices.IndexFunc(columns, func(c Column) bool { return strings.EqualFold(c.Name, rest.at(0).text) })
	switch {
	case action[0].is("add"):
		columns = appendDefined(columns, file, table, rest)
	case action[0].is("drop") && named >= 0:
		columns = slices.Delete(columns, named, named+1)
	case action[0].is("rename") && rest.at(0).is("to"):
		delete(s, key(table))
		table = rest.at(1)
	case action[0].is("rename") && named >= 0 && rest.at(2).isName():
		columns[named].Name, columns[named].Places = rest[2].text, []Place{rest[2].place(file)}
	}
	s[key(table)] = columns
}
