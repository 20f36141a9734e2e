package dialect

// This file defines views.

import (
	"maps"
	"slices"
	"strings"
)

// A viewSource is a view as a seed has defined it.
type viewSource struct {
	name    string
	columns []string
	query   parser
}

// acceptView takes VIEW with what may stand before it.
func (p *parser) acceptView() bool {
	start := *p
	if p.at("algorithm", "definer", "sql", "materialized") {
		p.skipUpTo("view", "trigger", "procedure", "function", "event")
	}
	if !p.accept("view") {
		*p = start
		return false
	}
	return true
}

func (d *definer) createView(replaces bool) {
	p := d.p
	mayExist := p.accept("if", "not", "exists")
	at := p.token
	view := viewSource{name: p.tableName()}
	if p.at("(") {
		view.columns = p.nameList()
	}
	if p.accept("with") {
		p.skipGroup()
	}
	p.expect("as")
	view.query = *p
	sql := d.viewSQL(d.ctx, view.name, view.columns, p.query())
	if p.at("with") { // CHECK OPTION, or [NO] DATA
		p.skipStatement()
	}
	if !p.atEnd() {
		p.unexpected()
	}
	switch stored := d.table(d.ctx, view.name); {
	case stored != nil && mayExist:
		return
	case stored != nil && (!replaces || !stored.isView):
		refuse(at, "the table or view %s exists already", view.name)
	}
	d.dropView(view.name)
	d.exec(sql)
	// SQLite looks into a view only when it is used.
	if err := attempt(func() { d.query(d.ctx, "select 1 from "+quoteName(view.name)+" where 0", nil) }); err != nil {
		d.dropView(view.name)
		check(err)
	}
	if d.settings.Seeding {
		if d.seeded.views == nil {
			d.seeded.views = map[string]viewSource{}
		}
		d.seeded.views[lowerASCII(view.name)] = view
	}
}

func (d *definer) dropView(name string) bool {
	if d.value(d.ctx, "select 1 from sqlite_schema where type = 'view' and name = "+quoteText(name)+" collate nocase") == nil {
		return false
	}
	d.exec("drop view " + quoteName(name))
	delete(d.seeded.views, lowerASCII(name))
	return true
}

// refreshViews translates the seeds' views again until none changes. mysqldump
// puts a stand-in with other types in the place of each, and a view that was
// translated while it saw one would compare and sort wrongly.
func (d *definer) refreshViews() {
	for changed, rounds := true, len(d.seeded.views); changed && rounds > 0; rounds-- {
		changed = false
		for _, key := range slices.Sorted(maps.Keys(d.seeded.views)) {
			view := d.seeded.views[key]
			var sql string
			err := attempt(func() { sql = d.viewSQL(d.ctx, view.name, view.columns, new(view.query).query()) })
			stored := textOf(d.value(d.ctx, "select sql from sqlite_schema where name = "+quoteText(view.name)))
			if err == nil && strings.EqualFold(sql, stored) {
				continue
			}
			changed = true
			d.dropView(view.name)
			d.orSkip("view", func() {
				check(err)
				d.exec(sql)
				d.seeded.views[key] = view
			})
		}
	}
}
