package dialect

// This file gives a table that may have rows a new design.

import (
	"slices"
	"strconv"
	"strings"
)

// An Unguarder is an [Engine] that can alter and drop tables.
type Unguarder interface {
	// Unguard lets SQL write to SQLite's schema table, and suspends foreign keys, until restore is called.
	Unguard() (restore func())
}

func (d *definer) unguarded(work func()) {
	engine, ok := d.engine.(Unguarder)
	if !ok {
		d.p.unsupported(nowhere, "changes to a table's definition")
	}
	defer engine.Unguard()()
	work()
}

// rewrite is for a design under which the stored rows mean the same, as after a
// new default or constraint. It costs nothing, where pg_dump would have each
// table rebuilt several times.
func (d *definer) rewrite(t, before *design) {
	d.verify(t, before)
	edits := []string{"update sqlite_schema set sql = " + quoteText(t.sql(t.name)) + " where type = 'table' and name = " + quoteText(t.name)}
	if primary := t.primaryKey(); primary != nil && before.primaryKey() == nil {
		// A primary key is stored just as a unique index is, under a name of SQLite's choice.
		name := d.freeName("primary")
		d.exec("create unique index " + quoteName(name) + " on " + quoteName(t.name) + " (" + quoteNames(primary.columns) + ")")
		edits = append(edits, "update sqlite_schema set sql = null, name = "+quoteText("sqlite_autoindex_"+t.name+"_1")+" where name = "+quoteText(name))
	}
	// SQLite parses the new text here, where a failure harms nothing.
	d.exec(t.sql(spareTable))
	d.exec("drop table " + spareTable)
	d.unguarded(func() {
		d.control(d.ctx, "pragma writable_schema = on")
		defer d.control(d.ctx, "pragma writable_schema = reset")
		for _, edit := range edits {
			d.exec(edit)
		}
	})
}

// verify refuses a design that the stored rows do not meet.
func (d *definer) verify(t, before *design) {
	hasRow := func(condition string) bool {
		found := false
		d.query(d.ctx, "select 1 from "+quoteName(t.name)+" where "+condition+" limit 1", func([]any) bool {
			found = true
			return false
		})
		return found
	}
	for _, c := range t.columns {
		if c.notNull && !before.column(c.name).notNull && hasRow(quoteName(c.name)+" is null") {
			refuse(nowhere, "the column %s holds nulls", c.name)
		}
	}
	for _, c := range t.constraints {
		isNew := !slices.ContainsFunc(before.constraints, func(old constraint) bool { return old.rest == c.rest })
		if c.kind == "check" && isNew && hasRow("not "+c.rest) {
			refuse(nowhere, "CHECK constraint failed: %s", c.name)
		}
	}
}

// spareTable is the name of a table while it is built.
const spareTable = "heitml_spare"

// rowsPerMove bounds the rows that are in both tables at a time, so that a
// rebuild takes little more room than the table does.
const rowsPerMove = 2000

// rebuild moves the rows to a new table.
func (d *definer) rebuild(t *design) {
	var names, sources []string
	for _, c := range t.columns {
		if c.source != "" && c.generation == "" {
			names, sources = append(names, c.name), append(sources, c.source)
		}
	}
	if names == nil {
		d.p.unsupported(nowhere, "an ALTER TABLE that keeps no column")
	}
	old := quoteName(t.name)
	indexes := d.indexesOf(t.name)
	var lastID any
	if d.hasOwnTable(d.ctx, "sqlite_sequence") {
		lastID = d.value(d.ctx, "select seq from sqlite_sequence where name = "+quoteText(t.name))
	}
	d.unguarded(func() {
		for _, x := range indexes {
			d.exec("drop index " + quoteName(x.name))
		}
		d.exec(t.sql(spareTable))
		for {
			first := "select _rowid_ as id from " + old + " order by 1 limit " + strconv.Itoa(rowsPerMove)
			last := d.value(d.ctx, "select max(id) from ("+first+")")
			if last == nil {
				break
			}
			part := " from " + old + " where _rowid_ <= " + quoteValue(last)
			d.exec("insert into " + spareTable + " (" + quoteNames(names) + ") select " + strings.Join(sources, ", ") + part + " order by _rowid_")
			d.exec("delete" + part)
		}
		d.exec("drop table " + old)
		// Otherwise SQLite would stumble over the views of the table that is gone.
		d.control(d.ctx, "pragma legacy_alter_table = on")
		defer d.control(d.ctx, "pragma legacy_alter_table = off")
		d.exec("alter table " + spareTable + " rename to " + old)
	})
	for _, x := range indexes {
		d.exec(x.sql)
	}
	if lastID != nil {
		d.setNextID(t, intOf(lastID)+1)
	}
	d.saveSequences(d.ctx)
}
