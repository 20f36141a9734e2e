package dialect

// This file creates tables.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A tableDraft holds what a statement says of a table, or adds to it.
type tableDraft struct {
	columns    []*columnDraft
	keys       []keyDraft
	checks     []checkDraft
	references []reference

	nextID int64 // of AUTO_INCREMENT; zero if not given
}

func (d *definer) createTable(isTemporary, replaces bool) {
	p := d.p
	mayExist := p.accept("if", "not", "exists")
	at := p.token
	t := &design{name: p.tableName(), isTemporary: isTemporary, collation: d.defaultCollation(d.ctx)}
	switch exists := !isTemporary && d.table(d.ctx, t.name) != nil; {
	case exists && mayExist:
		p.skipStatement()
		return
	case exists && replaces:
		d.dropTable(at, t.name, nil, false)
	case exists:
		refuse(at, "the table %s exists already", t.name)
	}
	t.isMyISAM = d.isMySQL() && d.server.isEarlyMySQL // the default engine of that time
	draft := &tableDraft{}
	if second := p.peekSecond(); p.at("(") && !second.Is("select") {
		parenthesized(p, func() bool { return d.readItem(t, draft) })
	} else if p.at("like") {
		d.readItem(t, draft)
	}
	for !p.atEnd() && !p.at("as", "select", "(") {
		d.readTableOption(t, draft)
	}
	for _, c := range draft.columns {
		d.putColumn(c, t)
	}
	var fill string
	if p.accept("as"); !p.atEnd() {
		fill = d.addQueryColumns(t)
	}
	for _, c := range draft.columns {
		d.addGeneration(c, t)
	}
	indexes := d.addConstraints(t, draft)
	indexes = append(indexes, d.settleAutomatic(t, indexes)...)
	if len(t.columns) == 0 {
		p.unsupported(at, "a table without columns")
	}
	d.exec(t.sql(t.name))
	for _, key := range indexes {
		d.addIndex(t, key)
	}
	d.setNextID(t, draft.nextID)
	if fill != "" {
		d.exec(fill)
	}
}

// putColumn adds c to t, or completes an inherited column.
func (d *definer) putColumn(c *columnDraft, t *design) {
	switch i := t.indexOf(c.name); {
	case i < 0:
		t.columns = append(t.columns, d.designed(c, t))
	case t.columns[i].source == "":
		refuse(c.at, "the column %s is named twice", c.name)
	default:
		t.columns[i] = d.designed(c, t)
	}
}

func (d *definer) readItem(t *design, draft *tableDraft) bool {
	switch p := d.p; {
	case p.atConstraint():
		d.readConstraint(draft)
	case p.accept("like"):
		model := d.designNamed()
		d.copyDesign(t, draft, model, p.isMySQL() || strings.Contains(strings.ToLower(p.textUpTo()), "all"))
	default:
		draft.columns = append(draft.columns, d.columnDraft(draft))
	}
	return true
}

// designNamed reads the name of a table that is to be copied or altered.
func (d *definer) designNamed() *design {
	at := d.p.token
	t := d.designOf(d.existing().name)
	if t == nil {
		d.p.unsupported(at, "this on a view, a temporary table or a table of an SQLite file")
	}
	return t
}

func (d *definer) copyDesign(t *design, draft *tableDraft, model *design, withKeys bool) {
	t.columns = append(t.columns, model.columns...)
	if !withKeys {
		return
	}
	t.collation, t.isMyISAM, t.automatic = model.collation, model.isMyISAM, model.automatic
	model.dropConstraints(func(c constraint) bool { return c.kind == "foreign" })
	t.constraints = append(t.constraints, model.constraints...)
	for _, x := range d.indexesOf(model.name) {
		if x.columns != nil {
			draft.keys = append(draft.keys, keyDraft{name: x.name[:max(0, strings.LastIndexByte(x.name, '#'))], isUnique: x.isUnique, columns: x.columns})
		}
	}
}

// readTableOption reads one word or setting after the list of columns.
func (d *definer) readTableOption(t *design, draft *tableDraft) {
	p := d.p
	value := func() string {
		p.accept("=")
		return strings.ToLower(p.next().Value())
	}
	switch at := p.token; {
	case p.accept("engine"), p.accept("type"):
		t.isMyISAM = !hasWord(" innodb ndb ndbcluster ", value())
	case p.accept("character", "set"), p.accept("charset"):
		t.collation = collationFor(value())
	case p.accept("collate"):
		t.collation = value()
	case p.accept("auto_increment"):
		draft.nextID, _ = strconv.ParseInt(value(), 10, 64) // one beyond SQLite's integers is not kept
	case p.accept("inherits"):
		for _, parent := range parenthesized(p, d.designNamed) {
			d.copyDesign(t, draft, parent, false)
			d.tie(at, t.name, parent.name)
		}
	case p.accept("partition", "of"):
		parent := d.designNamed()
		d.copyDesign(t, draft, parent, false)
		d.tie(at, t.name, parent.name)
		p.skipStatement()
	case p.accept("partition", "by"):
		p.skipStatement()
	case p.accept("union"):
		p.accept("=")
		for _, child := range parenthesized(p, p.tableName) {
			d.tie(at, child, t.name)
		}
	case p.accept("on", "commit"):
		p.skipUpTo("as")
	default:
		if p.next(); at.Is("with") {
			p.skipGroup()
		}
	}
}

// tie is for a parent that shows the rows of its child. A seed gets a copy of them at its end.
func (d *definer) tie(at sqltext.Token, child, parent string) {
	d.leaveOut(at, "tie between a parent and a child table")
	d.seeded.ties = append(d.seeded.ties, [2]string{child, parent})
}

// addQueryColumns reads the query of CREATE TABLE … AS, and returns the SQL that fills t from it.
func (d *definer) addQueryColumns(t *design) string {
	at := d.p.token
	sql, columns := d.querySQL(d.ctx, d.p.query())
	var names []string
	for _, c := range columns {
		if declared := t.column(c.Name); declared == nil {
			t.columns = append(t.columns, &columnDesign{name: c.Name, declaration: c.Type.Declaration()})
		} else if d.typeOf(declared).Kind != c.Type.Kind {
			d.p.unsupported(at, "a query whose column "+c.Name+" is of another type than the table's")
		}
		names = append(names, c.Name)
	}
	if d.p.accept("with", "no", "data") {
		return ""
	}
	d.p.accept("with", "data")
	return "insert into " + quoteName(t.name) + " (" + quoteNames(names) + ") " + sql
}

// settleAutomatic makes SQLite's row id of the AUTO_INCREMENT column, and
// returns the index that then stands for a primary key of other columns. Unless
// a key says so, the ids of a seed need not be unique, so that waits for its rows.
func (d *definer) settleAutomatic(t *design, indexes []keyDraft) []keyDraft {
	column := t.column(t.automatic)
	if column == nil {
		return nil
	}
	isOnlyIt := func(columns []string) bool { return sameNames(columns, []string{t.automatic}) }
	primary := cmp.Or(t.primaryKey(), &constraint{})
	isUnique := isOnlyIt(primary.columns) || slices.ContainsFunc(indexes, func(key keyDraft) bool { return key.isUnique && isOnlyIt(key.columns) })
	if !column.isRowID && !isUnique && d.settings.Seeding && !t.isTemporary {
		if d.seeded.unsettled == nil {
			d.seeded.unsettled = map[string]string{}
		}
		d.seeded.unsettled[lowerASCII(t.name)] = column.name
		return nil
	}
	return t.makeRowID()
}

func (t *design) makeRowID() (indexes []keyDraft) {
	t.column(t.automatic).isRowID = true
	if primary := t.primaryKey(); primary != nil && !sameNames(primary.columns, []string{t.automatic}) {
		indexes = []keyDraft{{name: "PRIMARY", isUnique: true, columns: primary.columns}}
	}
	t.dropConstraints(func(c constraint) bool { return c.kind == "primary" })
	return indexes
}

// setNextID follows AUTO_INCREMENT = n. SQLite goes on after the highest id, if that is higher.
func (d *definer) setNextID(t *design, next int64) {
	if column := t.column(t.automatic); next <= 0 || column == nil || !column.isRowID || t.isTemporary {
		return
	}
	d.exec("delete from sqlite_sequence where name = " + quoteText(t.name))
	d.exec("insert into sqlite_sequence values (" + quoteText(t.name) + ", " + strconv.FormatInt(next-1, 10) + ")")
}

func (d *definer) renameTable(from, to string) {
	check(d.SettleIDs(d.ctx, from))
	if d.table(d.ctx, to) != nil {
		refuse(nowhere, "the table %s exists already", to)
	}
	d.exec("alter table " + quoteName(from) + " rename to " + quoteName(to))
}
