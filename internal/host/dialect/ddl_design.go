package dialect

// This file writes a table's design as SQLite's CREATE TABLE, and reads it back.

import (
	"encoding/hex"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A design is a table apart from its rows and indexes.
type design struct {
	name        string
	columns     []*columnDesign
	constraints []constraint

	collation   string // MySQL's, for columns that name none
	isMyISAM    bool   // which has no foreign keys
	isTemporary bool
	// automatic names MySQL's AUTO_INCREMENT column. If that is not isRowID,
	// its values may repeat; see [definer.settleAutomatic].
	automatic string
}

type columnDesign struct {
	name        string
	declaration string // see [Type.Declaration]
	notNull     bool
	isRowID     bool
	defaultSQL  string
	generation  string // SQLite's expression in parentheses, if it is computed

	// source is the SQL for its value in a row of the table as stored, or "" if that has none.
	source string
}

// A constraint is a primary key, a foreign key or a check.
type constraint struct {
	name    string
	kind    string   // "primary", "foreign" or "check"
	columns []string // of a key
	rest    string   // the SQL after the kind and the columns
}

func (t *design) column(name string) *columnDesign {
	if i := t.indexOf(name); i >= 0 {
		return t.columns[i]
	}
	return nil
}

func (t *design) indexOf(name string) int {
	return slices.IndexFunc(t.columns, func(c *columnDesign) bool { return strings.EqualFold(c.name, name) })
}

func (t *design) primaryKey() *constraint {
	if i := slices.IndexFunc(t.constraints, func(c constraint) bool { return c.kind == "primary" }); i >= 0 {
		return &t.constraints[i]
	}
	return nil
}

func (t *design) dropConstraints(which func(constraint) bool) (found bool) {
	before := len(t.constraints)
	t.constraints = slices.DeleteFunc(t.constraints, which)
	return len(t.constraints) < before
}

// typeOf returns the type of c, which is the one that its declaration spells.
func (d *definer) typeOf(c *columnDesign) Type {
	s := sqltext.Scanner{Text: c.declaration}
	typ, _ := declaredType(d.settings.Dialect, s.Next().Value())
	return typ
}

func (d *definer) columnsOf(t *design) (columns []Column) {
	for _, c := range t.columns {
		columns = append(columns, Column{Name: c.name, Type: d.typeOf(c), notNull: c.notNull})
	}
	return columns
}

// designMark starts the comment that tells our form of CREATE TABLE, and holds what SQLite has no words for.
const designMark = "/*design "

// sql returns the statement that creates the table under the given name.
func (t *design) sql(name string) string {
	var items []string
	for _, c := range t.columns {
		items = append(items, c.sql())
	}
	for _, c := range t.constraints {
		text := "constraint " + quoteName(c.name) + " " + c.kind
		if c.kind != "check" {
			text += " key (" + quoteNames(c.columns) + ")"
		}
		items = append(items, text+" "+c.rest)
	}
	facts := []string{hex.EncodeToString([]byte(t.collation)), hex.EncodeToString([]byte(t.automatic)), ""}
	if t.isMyISAM {
		facts[2] = "myisam"
	}
	start := "CREATE TABLE "
	if t.isTemporary {
		start = "CREATE TEMP TABLE "
	}
	return start + quoteName(name) + " (" + designMark + strings.Join(facts, ",") + "*/\n" + strings.Join(items, ",\n") + "\n)"
}

func (c *columnDesign) sql() string {
	text := quoteName(c.name) + " " + c.declaration
	switch {
	case c.isRowID:
		return quoteName(c.name) + " INTEGER PRIMARY KEY AUTOINCREMENT"
	case c.generation != "":
		return text + " as " + c.generation
	case c.notNull:
		text += " not null"
	}
	if c.defaultSQL != "" {
		text += " default " + c.defaultSQL
	}
	return text
}

// designOf returns nil for a view, a temporary table, and a table defined in SQLite's own SQL.
func (d *definer) designOf(name string) *design {
	stored := d.rows(d.ctx, "select name, sql from sqlite_schema where type = 'table' and name = "+quoteText(name)+" collate nocase")
	if len(stored) == 0 {
		return nil
	}
	_, rest, isOurs := strings.Cut(textOf(stored[0][1]), "("+designMark)
	list, items, _ := strings.Cut(rest, "*/")
	facts := strings.Split(list, ",")
	if !isOurs || len(facts) < 3 {
		return nil
	}
	collation, _ := hex.DecodeString(facts[0])
	automatic, _ := hex.DecodeString(facts[1])
	t := &design{name: textOf(stored[0][0]), collation: string(collation), automatic: string(automatic), isMyISAM: facts[2] != ""}
	p := newParser(sqltext.Scanner{Text: items})
	for more := true; more; more = p.accept(",") {
		if p.accept("constraint") {
			t.constraints = append(t.constraints, p.storedConstraint())
		} else {
			t.columns = append(t.columns, p.storedColumn(d.settings.Dialect))
		}
	}
	return t
}

// designs returns those of all tables that have one.
func (d *definer) designs() (all []*design) {
	for _, row := range d.rows(d.ctx, "select name from sqlite_schema where type = 'table'") {
		if t := d.designOf(textOf(row[0])); t != nil {
			all = append(all, t)
		}
	}
	return all
}

// textUpTo returns what [parser.skipUpTo] passes over.
func (p *parser) textUpTo(words ...string) string {
	start := p.token.Start
	p.skipUpTo(words...)
	return p.scanner.Text[start:max(start, p.end)]
}

func (p *parser) storedConstraint() constraint {
	c := constraint{name: p.name(), kind: p.name()}
	if p.accept("key") {
		c.columns = p.nameList()
	}
	c.rest = p.textUpTo()
	return c
}

func (p *parser) storedColumn(d sqltext.Dialect) *columnDesign {
	c := &columnDesign{name: p.name()}
	c.source = quoteName(c.name)
	if p.accept("integer", "primary", "key", "autoincrement") {
		c.declaration, c.isRowID, c.notNull = Type{Dialect: d, Kind: Int}.Declaration(), true, true
		return c
	}
	c.declaration = p.textUpTo("not", "default", "as")
	c.notNull = p.accept("not", "null")
	if p.accept("default") {
		c.defaultSQL = p.textUpTo()
	}
	if p.accept("as") {
		c.generation = p.textUpTo()
	}
	return c
}
