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

	// Partial is set if the table may have further columns, which are not known.
	Partial bool
	// Optional is set if an insert that names no columns may not have to fill this one.
	Optional bool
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

// Apply changes s as running the script would. A table that is made in a way
// which is not understood has no columns, or only partial ones.
func (s Schema) Apply(script *Script) {
	for _, statement := range script.statements {
		if statement.at(0).is("rename") {
			for _, pair := range statement[1:].skip("table").split(",") {
				old, rest := pair.qualifiedName()
				s.rename(old, rest.skip("to"))
			}
			continue
		}
		switch name, rest := subjectOf(statement); {
		case !name.isName():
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

// subjectOf returns the table or view that a create, alter or drop is about, and what follows its name.
func subjectOf(statement tokens) (name token, rest tokens) {
	kind := slices.IndexFunc(statement, func(t token) bool {
		return t.is("table", "view", "index", "trigger", "function", "procedure", "rule", "event", "policy", "publication", "extension")
	})
	if !statement.at(kind).is("table", "view") {
		return token{}, nil
	}
	return statement[kind+1:].skip("if", "not", "exists", "only").qualifiedName()
}

func indexOfColumn(columns []Column, name string) int {
	return slices.IndexFunc(columns, func(c Column) bool { return strings.EqualFold(c.Name, name) })
}

// AsPartial returns a copy of a table's columns which says that it may have more.
func AsPartial(columns []Column) []Column {
	columns = slices.Clone(columns)
	for i := range columns {
		columns[i].Partial = true
	}
	return columns
}

// AreAll reports whether a table has no other columns than these.
func AreAll(columns []Column) bool { return len(columns) > 0 && !columns[0].Partial }

func key(name token) string { return strings.ToLower(name.text) }

func (s Schema) created(file string, table token, definition tokens) (columns []Column) {
	if definition.at(0).kind != group {
		_, query := definition.cut("as")
		if columns = s.result(file, query); !s.knowsResult(query) {
			return AsPartial(columns)
		}
		return columns
	}
	items := definition[0].inner.split(",")
	for _, item := range items {
		columns = appendDefined(columns, file, table, item)
	}
	borrows := slices.ContainsFunc(items, func(item tokens) bool { return item.at(0).is("like", "select") })
	if borrows || slices.ContainsFunc(definition, func(t token) bool { return t.is("inherits") }) || definition.at(1).is("select") {
		return AsPartial(columns)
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
	column.Optional = slices.ContainsFunc(definition[1:], func(t token) bool { return t.is("as", "invisible") })
	for _, t := range words {
		if t.kind == word && column.Type != "" {
			column.Type += " "
		}
		column.Type += t.text
	}
	return append(columns, column)
}

func isConstraint(definition tokens) bool {
	switch next := definition.at(1); {
	case definition[0].is("fulltext", "spatial", "exclude") && (next.is("key", "index", "using") || next.kind == group):
		return true
	case !definition[0].is("key", "index", "fulltext"):
		return definition[0].is("constraint", "primary", "unique", "check", "foreign")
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
	named := indexOfColumn(columns, rest.at(0).text)
	switch {
	case action[0].is("add") && rest.at(0).kind == group:
		columns = append(columns, s.created(file, table, rest)...)
	case action[0].is("add"):
		columns = appendDefined(columns, file, table, rest)
	case action[0].is("drop") && named >= 0:
		columns = slices.Delete(columns, named, named+1)
	case action[0].is("change") && named >= 0:
		columns = slices.Replace(columns, named, named+1, appendDefined(nil, file, table, rest[1:])...)
	case action[0].is("modify") && named >= 0:
		columns = slices.Replace(columns, named, named+1, appendDefined(nil, file, table, rest)...)
	case action[0].is("alter") && named >= 0 && slices.ContainsFunc(rest, func(t token) bool { return t.is("type") }):
		columns[named].Type = ""
	case action[0].is("rename") && (rest.at(0).is("to", "as") || len(rest) == 1):
		s.rename(table, rest.skip("to", "as"))
		return
	case action[0].is("rename") && named >= 0 && rest.at(2).isName():
		columns[named].Name, columns[named].Places = rest[2].text, []Place{rest[2].place(file)}
	default:
		return
	}
	if old := s[key(table)]; !AreAll(old) {
		columns = AsPartial(columns)
	}
	s[key(table)] = columns
}

func (s Schema) rename(table token, to tokens) {
	name, _ := to.qualifiedName()
	columns := slices.Clone(s[key(table)])
	for i := range columns {
		columns[i].Table = name.text
	}
	delete(s, key(table))
	s[key(name)] = columns
}

// A Catalog is what is known of a database.
type Catalog struct {
	Tables  Schema
	Dialect Dialect
	// IsWhole is set if it has no other tables than these.
	IsWhole bool
}
