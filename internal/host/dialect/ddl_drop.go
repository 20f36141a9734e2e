package dialect

// This file drops and empties.

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

func (d *definer) drop() {
	p := d.p
	p.acceptAny("temporary", "materialized")
	at := p.token
	kind := p.acceptAny("table", "tables", "view", "index", "sequence", "type", "domain")
	if kind == "" {
		p.unsupported(at, "DROP "+strings.ToUpper(at.Text))
	}
	p.accept("concurrently")
	mayLack := p.accept("if", "exists")
	names, table := commaList(p, p.tableName), ""
	if p.accept("on") {
		table = d.existing().name
	}
	cascades := p.acceptAny("cascade", "restrict") == "cascade" && !p.isMySQL()
	for _, name := range names {
		var found bool
		switch kind {
		case "index":
			found = d.dropIndex(table, name) || d.settings.Seeding // which may have left it out
		case "sequence":
			found = d.dropSequence(d.ctx, name)
		case "type", "domain":
			found = d.dropType(name)
		case "view":
			found = d.dropView(name)
		default:
			found = d.dropTable(at, name, names, cascades)
		}
		if !found && !mayLack {
			refuse(at, "no such %s: %s", strings.TrimSuffix(kind, "s"), name)
		}
	}
}

// childrenOf returns the other tables that have a foreign key to parent, without those keys.
func (d *definer) childrenOf(parent string) (children []*design) {
	const query = `select distinct t.name from sqlite_schema t, pragma_foreign_key_list(t.name) k where t.type = 'table' and k."table" = `
	for _, row := range d.rows(d.ctx, query+quoteText(parent)+" collate nocase and t.name <> "+quoteText(parent)+" collate nocase") {
		child := d.designOf(textOf(row[0]))
		if child == nil {
			d.p.unsupported(nowhere, "this on a table to which one of an SQLite file refers")
		}
		child.dropConstraints(func(c constraint) bool {
			if c.kind != "foreign" {
				return false
			}
			name, _ := c.target()
			return strings.EqualFold(name, parent)
		})
		children = append(children, child)
	}
	return children
}

// dropTable reports whether there was one. Those in together are dropped with it.
func (d *definer) dropTable(at sqltext.Token, name string, together []string, cascades bool) bool {
	if stored := d.table(d.ctx, name); stored == nil || stored.isView {
		return false
	}
	// A dump drops a table to create it anew, with the keys to it left as they are.
	if cascades || !d.settings.Seeding {
		for _, child := range d.childrenOf(name) {
			if !cascades && !hasName(together, child.name) {
				refuse(at, "cannot drop the table %s, as a foreign key of %s refers to it", name, child.name)
			}
			d.rewrite(child, d.designOf(child.name))
		}
	}
	d.unguarded(func() { d.exec("drop table " + quoteName(name)) })
	return true
}

func (d *definer) truncate() {
	p := d.p
	p.accept("table")
	at := p.token
	names := commaList(p, func() string {
		p.accept("only")
		return d.existing().name
	})
	restarts := p.accept("restart", "identity")
	p.accept("continue", "identity")
	cascades := p.acceptAny("cascade", "restrict") == "cascade"
	for i := 0; i < len(names); i++ {
		for _, child := range d.childrenOf(names[i]) {
			switch {
			case hasName(names, child.name):
			case cascades:
				names = append(names, child.name)
			case !d.settings.Seeding:
				refuse(at, "cannot truncate the table %s, as a foreign key of %s refers to it", names[i], child.name)
			}
		}
	}
	for _, name := range names {
		d.unguarded(func() { d.exec("delete from " + quoteName(name)) })
		if d.isMySQL() && d.hasOwnTable(d.ctx, "sqlite_sequence") {
			d.exec("delete from sqlite_sequence where name = " + quoteText(name) + " collate nocase")
		}
		if restarts {
			d.restartSequencesOf(d.table(d.ctx, name))
		}
	}
}
