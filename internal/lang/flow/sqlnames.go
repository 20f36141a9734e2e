package flow

import (
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

// SQLNamesAt returns the tables and columns that could stand from start up to
// end of the file, which lie in the SQL of a dbquery or dbupdate.
func (in *Inference) SQLNamesAt(statement syntax.Node, start, end int) (tables []string, columns []sqltext.Column) {
	body := statement.Body()
	return in.schemaFor(statement).NamesAt(sqlOf(body), start-body.Start(), end-body.Start())
}
