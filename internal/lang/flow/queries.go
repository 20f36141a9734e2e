package flow

// This file lists what a page asks of its databases.

import (
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

// A Query is one dbquery or dbupdate.
type Query struct {
	Database string // "" for the default one
	// SQL has the text of all branches, and a "?" for each printed value.
	SQL       string
	RowFields []sqltext.UsedColumn
}

// Queries returns those of the page and its includes, in reading order.
func (in *Inference) Queries() (queries []Query) {
	rowFields := map[syntax.Node][]sqltext.UsedColumn{}
	for _, field := range in.mentions().fields {
		if query := in.binderOf(field.Expr(0)); query.Kind() == syntax.DBQuery {
			rowFields[query] = append(rowFields[query], sqltext.UsedColumn{Name: FieldName(field.Node), Holds: contentIn(field.up.Node)})
		}
	}
	for tree := range in.program.Root.WithIncludes() {
		tree.Root().Walk(func(n syntax.Node) bool {
			if n.Kind() == syntax.DBQuery || n.Kind() == syntax.DBUpdate {
				queries = append(queries, Query{in.DatabaseOf(n), sqlOf(n.Body()), rowFields[n]})
			}
			return !n.Kind().IsExpr()
		})
	}
	return queries
}

// contentIn says what the operands of an expression must be for it to run.
func contentIn(expr syntax.Node) sqltext.Content {
	switch {
	case expr.Kind() != syntax.Binary:
		return sqltext.Anything
	case expr.Child(syntax.Star).Exists(), expr.Child(syntax.Slash).Exists(), expr.Child(syntax.Real).Exists():
		return sqltext.Reals
	case expr.Child(syntax.Minus).Exists(), expr.Child(syntax.Integer).Exists():
		return sqltext.Integers
	}
	return sqltext.Anything
}
