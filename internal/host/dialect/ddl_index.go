package dialect

// This file makes and finds indexes. The servers' names for them need not differ
// from table to table, so in SQLite each has a number after a "#".

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// An index is one that SQLite has.
type index struct {
	name, sql string
	isUnique  bool
	columns   []string // nil if it has expressions or a condition
}

func (x index) isCalled(name string) bool {
	own := x.name
	if i := strings.LastIndexByte(own, '#'); i >= 0 {
		own = own[:i]
	}
	return strings.EqualFold(own, name)
}

// indexesOf returns those of a table, or for "" of all, without those of primary keys.
func (d *definer) indexesOf(table string) (indexes []index) {
	query := "select name, sql from sqlite_schema where type = 'index' and sql is not null"
	if table != "" {
		query += " and tbl_name = " + quoteText(table) + " collate nocase"
	}
	for _, row := range d.rows(d.ctx, query) {
		x := index{name: textOf(row[0]), sql: textOf(row[1])}
		p := newParser(sqltext.Scanner{Text: x.sql})
		x.isUnique = p.accept("create", "unique")
		p.skipUpTo("(")
		if columns := *p; attempt(func() { x.columns = columns.nameList() }) != nil || !columns.atEnd() {
			x.columns = nil
		}
		indexes = append(indexes, x)
	}
	return indexes
}

func (d *definer) createIndex() {
	p := d.p
	key := keyDraft{at: p.token}
	kind := p.acceptAny("unique", "fulltext", "spatial")
	key.isUnique, key.isIdle = kind == "unique", kind == "fulltext" || kind == "spatial"
	p.expect("index")
	p.accept("concurrently")
	mayExist := p.accept("if", "not", "exists")
	if !p.at("on") {
		key.name = p.tableName()
	}
	p.skipUpTo("on")
	p.expect("on")
	p.accept("only")
	stored := d.existing()
	key.readParts(p)
	if p.skipUpTo("where"); p.accept("where") {
		key.where = p.part(p.skipStatement)
	}
	switch exists := slices.ContainsFunc(d.indexesOf(stored.name), func(x index) bool { return x.isCalled(key.name) }); {
	case exists && !mayExist:
		refuse(key.at, "the index %s exists already", key.name)
	case !exists && !stored.isView: // which PostgreSQL may have materialized
		t := &design{name: stored.name}
		for _, c := range stored.columns {
			t.columns = append(t.columns, &columnDesign{name: c.Name, declaration: c.Type.Declaration()})
		}
		d.requireColumns(key.at, t, key.columns)
		d.addIndex(t, key)
	}
}

func (d *definer) addIndex(t *design, key keyDraft) {
	isPlain := key.expressions == nil && key.where == nil
	isCollated := func(name string) bool { return strings.Contains(t.column(name).declaration, " COLLATE ") }
	switch {
	case key.isIdle, !key.isUnique && !isPlain:
	case !key.isUnique && d.seeded.isLarge && slices.ContainsFunc(key.columns, isCollated):
		d.exec(d.indexStart(t, key) + "(" + quoteNames(key.columns) + ") where 0")
	case isPlain:
		d.exec(d.indexStart(t, key) + "(" + quoteNames(key.columns) + ")")
	default:
		d.orSkip("index", func() { d.exec(d.indexStart(t, key) + d.computedParts(t, key)) })
	}
}

func (d *definer) indexStart(t *design, key keyDraft) string {
	name := t.name + "_" + strings.Join(key.columns, "_") + "_key"
	if d.isMySQL() && key.columns != nil {
		name = key.columns[0]
	}
	start := "create index "
	if key.isUnique {
		start = "create unique index "
	}
	return start + quoteName(d.freeName(cmp.Or(key.name, name))) + " on " + quoteName(t.name) + " "
}

func (d *definer) freeName(name string) string {
	if strings.HasPrefix(lowerASCII(name), "sqlite_") {
		name = "_" + name
	}
	const taken = "select name from sqlite_schema union all select name from sqlite_temp_schema"
	for n := intOf(d.value(d.ctx, "select count(*) from ("+taken+")")); ; n++ {
		numbered := name + "#" + strconv.FormatInt(n, 10)
		if d.value(d.ctx, "select 1 from ("+taken+") where name = "+quoteText(numbered)+" collate nocase") == nil {
			return numbered
		}
	}
}

func (d *definer) computedParts(t *design, key keyDraft) string {
	var parts []string
	for _, name := range key.columns {
		parts = append(parts, quoteName(name))
	}
	for _, p := range key.expressions {
		_, value := d.inRow(p.wholeExpr(), t)
		parts = append(parts, "("+value.sql+")")
	}
	sql := "(" + strings.Join(parts, ", ") + ")"
	if key.where != nil {
		sql += " where " + d.checkSQL(d.ctx, key.where.wholeExpr(), d.columnsOf(t))
	}
	return sql
}

// dropIndex reports whether the table, or for "" any, had one of that name.
func (d *definer) dropIndex(table, name string) bool {
	for _, x := range d.indexesOf(table) {
		if x.isCalled(name) {
			d.exec("drop index " + quoteName(x.name))
			return true
		}
	}
	return false
}
