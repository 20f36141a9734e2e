package sqltext

import (
	"slices"
	"strings"
)

// KnowsResult reports whether [Schema.Result] lists every column of a query.
// It does not if the database names one, a "?" may stand for further ones, or
// a "*" stands for anything but tables whose definitions s has.
func (s Schema) KnowsResult(text string) bool {
	l := lexer{text: text}
	return s.knowsResult(l.statement())
}

func (s Schema) knowsResult(query tokens) bool {
	if !query.at(0).is("select") {
		return false
	}
	list, from := selectParts(query[1:])
	if len(list) == 0 || slices.ContainsFunc(list, isGap) {
		return false
	}
	sources := s.sources("", from)
	for _, item := range list.split(",") {
		if len(selected("", item, sources)) == 0 || item.at(len(item)-1).is("*") && !s.knowsTables(from) {
			return false
		}
	}
	return true
}

func isGap(t token) bool { return t.is("?") || t.kind == quotedName && strings.Contains(t.text, "?") }

func (s Schema) knowsTables(from tokens) bool {
	for _, item := range from.split(",", "join") {
		name, _ := item.qualifiedName()
		columns := s[key(name)]
		// A view, like a table made from a query, lacks the columns that Result passed over.
		isBorrowed := func(c Column) bool { return !strings.EqualFold(c.Table, name.text) }
		if !AreAll(columns) || slices.ContainsFunc(columns, isBorrowed) || slices.ContainsFunc(item, isGap) {
			return false
		}
	}
	return true
}
