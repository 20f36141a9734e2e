package sqldraft

import (
	"strings"

	"github.com/heitml-tools/heitml/syntax"
)

// Outline returns the text of a file as SQL, at the same offsets: a "?" stands
// for what a tag prints, and a ";" ends each string and each block that is captured.
func Outline(tree *syntax.Tree) string {
	sql := []byte(strings.Repeat(" ", len(tree.Text())+1))
	tree.Root().Walk(func(n syntax.Node) bool {
		switch n.Kind() {
		case syntax.Text:
			copy(sql[n.Start():], n.Text())
		case syntax.String:
			copy(sql[n.Start()+1:], n.Text()[1:max(len(n.Text())-1, 1)]+"?;")
		case syntax.Print, syntax.Call:
			sql[n.Start()] = '?'
			return n.Kind() == syntax.Call
		case syntax.DBQuery, syntax.DBUpdate, syntax.Assign:
			sql[n.Body().End()] = ';'
		}
		return true
	})
	return string(sql)
}
