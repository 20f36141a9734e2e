package dialect

// This file gives a meaning to two words that SQLite reads as a type's name and
// passes over, so that the column's ids would all be null.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// WithAutomaticIDs returns SQLite's SQL with SQLite's automatic key in the place
// of each auto_increment or serial in a CREATE TABLE. Another primary key of that
// table becomes a unique one.
func WithAutomaticIDs(sql string) string {
	var out strings.Builder
	done := 0
	// What cannot be read is left for SQLite to refuse.
	_ = attempt(func() {
		for p := newParser(sqltext.Scanner{Text: sql}); p.token.Kind != sqltext.End; p.next() {
			if !p.accept("create") {
				p.skipStatement()
				continue
			}
			p.acceptAny("temp", "temporary")
			if items := p.plainTableItems(); items != nil {
				first, last := items[0][0], items[len(items)-1]
				if rewritten := automaticItems(sql, items); rewritten != "" {
					out.WriteString(sql[done:first.Start] + rewritten)
					done = last[len(last)-1].End()
				}
			}
			p.skipStatement()
		}
	})
	if done == 0 {
		return sql
	}
	return out.String() + sql[done:]
}

// plainTableItems reads a table's columns and constraints. A parenthesis is one token.
func (p *parser) plainTableItems() [][]sqltext.Token {
	if !p.accept("table") {
		return nil
	}
	if p.skipUpTo("(", "as"); !p.at("(") {
		return nil
	}
	items := parenthesized(p, func() (item []sqltext.Token) {
		for item == nil || !p.atItemEnd() {
			t := p.token
			p.skipToken()
			t.Text = p.scanner.Text[t.Start:p.end]
			item = append(item, t)
		}
		return item
	})
	if p.at("without") {
		return nil
	}
	return items
}

func isAutomaticItem(item []sqltext.Token) bool {
	return len(item) > 1 && (item[1].Kind == sqltext.Word && hasWord(" serial bigserial smallserial ", item[1].Text) && !item[0].Is("constraint") ||
		slices.ContainsFunc(item[1:], func(t sqltext.Token) bool { return t.Is("auto_increment") }))
}

// automaticItems returns "" if no column is automatic.
func automaticItems(sql string, items [][]sqltext.Token) string {
	automatic := slices.IndexFunc(items, isAutomaticItem)
	if automatic < 0 {
		return ""
	}
	name := items[automatic][0]
	var texts []string
	for i, item := range items {
		text := sql[item[0].Start:item[len(item)-1].End()]
		key := slices.IndexFunc(item, func(t sqltext.Token) bool { return t.Is("primary") })
		switch {
		case i == automatic:
			text = name.Text + " " + sqltext.SQLite.AutomaticKey()
			if rest := slices.IndexFunc(item, func(t sqltext.Token) bool { return t.Is("references") || t.Is("check") }); rest > 0 && key < rest {
				text += " " + sql[item[rest].Start:item[len(item)-1].End()]
			}
		case key >= 0 && key+1 < len(item):
			columns := newParser(sqltext.Scanner{Text: item[len(item)-1].Text})
			if columns.accept("(") && strings.EqualFold(columns.next().Value(), name.Value()) && columns.at(")") {
				continue
			}
			text = sql[item[0].Start:item[key].Start] + "unique" + sql[item[key+1].End():item[len(item)-1].End()]
		}
		texts = append(texts, text)
	}
	return strings.Join(texts, ",\n")
}
