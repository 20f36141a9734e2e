package flow

// This file finds the columns of a dbquery's row.

import (
	"bytes"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/sqldraft"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

// rowColumns returns the columns if object is the name of a query round it.
func (in *Inference) rowColumns(object syntax.Node) []sqltext.Column {
	if query := in.binderOf(object); query.Kind() == syntax.DBQuery {
		return in.columnsOf(query)
	}
	return nil
}

// A row is what is known of the result of a query, whichever branches print it.
type row struct {
	columns []sqltext.Column
	isWhole bool // there are no other columns
}

func (in *Inference) columnsOf(query syntax.Node) []sqltext.Column { return in.rowOf(query).columns }

// knowsColumns reports whether columnsOf has them all.
func (in *Inference) knowsColumns(query syntax.Node) bool { return in.rowOf(query).isWhole }

func (in *Inference) rowOf(query syntax.Node) row {
	if known, ok := in.rows[query]; ok {
		return known
	}
	if in.drafter == nil {
		in.drafter = sqldraft.NewDrafter(in.program)
	}
	drafts, isAll := in.drafter.Drafts(query)
	schema, found := in.schemaFor(query), row{isWhole: true}
	for _, draft := range drafts {
		// A sample of the drafts may miss a column that only some combination of branches has.
		found.isWhole = found.isWhole && schema.KnowsResult(draft.Text) && (isAll || hasOneResult(schema, drafts[0], draft))
		for _, column := range schema.Result(inDraft, draft.Text) {
			found.add(column, draft)
		}
	}
	in.rows[query] = found
	return found
}

func hasOneResult(schema sqltext.Schema, a, b sqldraft.Draft) bool {
	return slices.EqualFunc(schema.Result("", a.Text), schema.Result("", b.Text), func(a, b sqltext.Column) bool { return a.Name == b.Name })
}

// inDraft stands for the file of the places that are offsets in a draft.
const inDraft = "\x00"

func (r *row) add(column sqltext.Column, draft sqldraft.Draft) {
	if i := slices.IndexFunc(r.columns, func(c sqltext.Column) bool { return strings.EqualFold(c.Name, column.Name) }); i >= 0 {
		if r.columns[i].Type != column.Type {
			r.columns[i].Type = ""
		}
		return
	}
	var places []sqltext.Place
	for _, place := range column.Places {
		if place.File == "" {
			continue // of a sheet
		}
		if place.File != inDraft {
			places = append(places, place)
		} else if n, offset, ok := draft.Locate(place.Start, place.End); ok {
			places = append(places, sqltext.Place{File: n.Tree().Name(), Start: offset, End: offset + place.End - place.Start})
		}
	}
	column.Places = places
	r.columns = append(r.columns, column)
}

// TypeOfColumn returns the types in which the values of a column can arrive.
func TypeOfColumn(column sqltext.Column) builtin.Type {
	words := strings.FieldsFunc(strings.ToLower(column.Type), func(r rune) bool { return r == ' ' || r == '(' })
	if len(words) == 0 || strings.Contains(column.Type, "[") {
		return builtin.Any
	}
	switch words[0] {
	case "text", "tinytext", "mediumtext", "longtext", "char", "character", "varchar", "nchar", "nvarchar", "clob", "enum":
		return builtin.String | builtin.Null
	case "int", "integer", "smallint", "mediumint", "int2", "int4", "serial", "smallserial":
		return builtin.Int | builtin.Null
	case "real", "float", "double", "float4", "float8":
		return builtin.Number | builtin.Null
	}
	return builtin.Any &^ builtin.Object
}

// sqlOf returns the text of a block with its tags blanked out, so that offsets
// stay. A "?" stands for what a tag prints.
func sqlOf(block syntax.Node) string {
	sql := bytes.Repeat([]byte{' '}, block.End()-block.Start())
	block.Walk(func(n syntax.Node) bool {
		switch n.Kind() {
		case syntax.Text:
			copy(sql[n.Start()-block.Start():], n.Text())
		case syntax.Print, syntax.Call:
			sql[n.Start()-block.Start()] = '?'
		}
		return n.Kind() != syntax.Def && n.Kind() != syntax.Assign
	})
	return string(sql)
}

func (in *Inference) schemaFor(query syntax.Node) sqltext.Schema {
	if in.schemas == nil {
		return nil
	}
	return in.schemas(in.DatabaseOf(query))
}

// DatabaseOf goes by the last dbdatabase tag in the text before a query.
func (in *Inference) DatabaseOf(query syntax.Node) string {
	if !in.switchesDatabase() {
		return ""
	}
	database := ""
	for _, tag := range in.mentions().databases {
		if in.program.Before(tag, query) {
			database = strings.Trim(tag.Expr(0).Text()+tag.Body().Child(syntax.Text).Text(), "\"' \t\r\n")
		}
	}
	return database
}

// mentionsDatabaseTag spares most pages the search for where they switch their database.
func (in *Inference) mentionsDatabaseTag() bool {
	for tree := range in.program.Root.WithIncludes() {
		if strings.Contains(tree.Text(), "dbdatabase") {
			return true
		}
	}
	return false
}
