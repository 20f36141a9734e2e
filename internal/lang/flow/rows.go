package flow

// This file finds the columns of a dbquery's row.

import (
	"bytes"
	"strings"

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

func (in *Inference) columnsOf(query syntax.Node) []sqltext.Column {
	if columns, ok := in.columns[query]; ok {
		return columns
	}
	body := query.Body()
	file := body.Tree().Name()
	columns := in.schemaFor(query).Result(file, sqlOf(body))
	for _, column := range columns {
		for i := range column.Places {
			if place := &column.Places[i]; place.File == file {
				place.Start += body.Start()
				place.End += body.Start()
			}
		}
	}
	in.columns[query] = columns
	return columns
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

// knowsColumns reports whether columnsOf has them all, whichever branches print the query.
func (in *Inference) knowsColumns(query syntax.Node) bool {
	body := query.Body()
	sql := []byte(sqlOf(body))
	for n := range body.Children() {
		if n.Kind() != syntax.Text && n.Kind().IsStatement() {
			sql[n.Start()-body.Start()] = '?'
		}
	}
	return in.schemaFor(query).KnowsResult(string(sql))
}

func (in *Inference) schemaFor(query syntax.Node) sqltext.Schema {
	if in.schemas == nil {
		return nil
	}
	return in.schemas(in.databaseOf(query))
}

// databaseOf goes by the last dbdatabase tag in the text before a query.
func (in *Inference) databaseOf(query syntax.Node) string {
	database := ""
	for _, tag := range in.mentions().databases {
		if in.program.Before(tag, query) {
			database = strings.Trim(tag.Expr(0).Text()+tag.Body().Child(syntax.Text).Text(), "\"' \t\r\n")
		}
	}
	return database
}
