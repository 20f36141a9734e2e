package ide

// This file completes tables and columns in SQL.

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/syntax"
)

// sqlBlock returns the content of the dbquery or dbupdate whose SQL is printed at c, or the zero cursor.
func sqlBlock(c cursor) cursor {
	for at := range c.outward() {
		if at.kind() != syntax.Block {
			continue
		}
		switch owner := at.up().node(); builtin.CaptureOf(owner.Keyword()) {
		case builtin.AsSQL:
			return at
		case builtin.NoCapture:
			if owner.Kind() == syntax.Def {
				return cursor{}
			}
		default:
			return cursor{}
		}
	}
	return cursor{}
}

func isSQL(c cursor) bool { return sqlBlock(c).exists() }

func (c *completer) sqlNames(at cursor) {
	block := sqlBlock(at).node()
	if block.Tree() != at.node().Tree() {
		return
	}
	tables, columns := at.page.inferred.SQLNamesAt(sqlBlock(at).up().node(), c.word.Start, c.word.End)
	for _, column := range columns {
		detail := strings.TrimSpace("column " + column.Type)
		if column.Table != "" {
			detail += " of " + column.Table
		}
		c.addSQLName(column.Name, KindField, detail)
	}
	for _, table := range tables {
		c.addSQLName(table, KindTable, "table")
	}
}

// addSQLName leaves out a name that needs quotes, which differ between databases, unless one is open.
func (c *completer) addSQLName(name string, kind Kind, detail string) {
	if wordAt(name, 0).End == len(name) || strings.IndexByte("\"`[", c.text[c.word.Start-1]) >= 0 {
		c.add(Completion{Label: name, Kind: kind, Detail: detail}, nil)
	}
}
