package dialect

// This file reads the actions of ALTER TABLE.

import (
	"slices"
	"strings"
)

// An alteration is one ALTER TABLE on its way. Its actions change the design,
// which is stored at the end.
type alteration struct {
	*definer
	t     *design
	draft tableDraft

	needsRebuild bool
	newName      string
}

func (d *definer) alterTable() {
	p := d.p
	mayLack := p.accept("if", "exists")
	p.accept("only")
	probe := *p
	name := probe.tableName()
	// These also name sequences and views.
	if probe.accept("owner", "to") || mayLack && d.table(d.ctx, name) == nil {
		p.skipStatement()
		return
	}
	a := &alteration{definer: d, t: d.designNamed()}
	p.accept("*")
	for more := !p.atEnd(); more; more = p.accept(",") {
		a.action()
	}
	a.store()
	if a.newName != "" {
		d.renameTable(a.t.name, a.newName)
	}
}

func (a *alteration) action() {
	switch p, at := a.p, a.p.token; {
	case p.accept("add"):
		a.add()
	case p.accept("drop"):
		a.drop()
		p.acceptAny("cascade", "restrict")
	case p.accept("modify"):
		p.accept("column")
		probe := *p
		a.redefine(probe.name())
	case p.accept("change"):
		p.accept("column")
		a.redefine(p.name())
	case p.accept("alter"):
		p.accept("column")
		a.alterColumn()
	case p.accept("rename"):
		a.rename()
	case p.accept("inherit"):
		a.tie(at, a.t.name, p.tableName())
	case p.accept("attach", "partition"):
		a.tie(at, p.tableName(), a.t.name)
		p.skipStatement()
	case p.accept("convert", "to"):
		a.convertText()
	case p.at("owner", "cluster", "enable", "disable", "force", "replica", "validate", "set", "reset", "order", "algorithm", "lock"):
		p.skipUpTo()
	case p.isMySQL() && p.at("engine", "type", "default", "character", "charset", "collate", "auto_increment", "comment", "row_format", "pack_keys"):
		for !p.atItemEnd() {
			a.readTableOption(a.t, &a.draft)
		}
	default:
		p.unexpected()
	}
}

func (a *alteration) add() {
	p := a.p
	if p.atConstraint() {
		a.readConstraint(&a.draft)
		return
	}
	p.accept("column")
	mayExist := p.accept("if", "not", "exists")
	if p.at("(") {
		parenthesized(p, func() bool { return a.addColumn(mayExist) })
	} else {
		a.addColumn(mayExist)
	}
}

func (a *alteration) addColumn(mayExist bool) bool {
	if probe := *a.p; mayExist && a.t.column(probe.name()) != nil {
		a.p.skipUpTo()
		return false
	}
	c := a.columnDraft(&a.draft)
	column := a.designed(c, a.t)
	if a.t.column(c.name) != nil {
		refuse(c.at, "the column %s exists already", c.name)
	}
	if a.isMySQL() && c.notNull && column.defaultSQL == "" && !c.isAutomatic {
		tr := a.translator(a.ctx, nil)
		column.source = tr.converted(tr.word(""), c.typ, storingLeniently).sql
		if c.typ.Values != nil && !c.typ.IsSet {
			column.source = quoteText(c.typ.Values[0])
		}
	}
	a.place(c, column, len(a.t.columns))
	a.needsRebuild = true
	return true
}

// place puts a column where its draft says, or else at index.
func (a *alteration) place(c *columnDraft, column *columnDesign, index int) {
	switch {
	case c.isFirst:
		index, a.needsRebuild = 0, true
	case c.after != "":
		a.requireColumns(c.at, a.t, []string{c.after})
		index, a.needsRebuild = a.t.indexOf(c.after)+1, true
	}
	a.t.columns = slices.Insert(a.t.columns, index, column)
	a.addGeneration(c, a.t)
}

func (a *alteration) columnNamed(name string) *columnDesign {
	a.requireColumns(a.p.token, a.t, []string{name})
	return a.t.column(name)
}

// redefine carries out MySQL's MODIFY and CHANGE.
func (a *alteration) redefine(name string) {
	a.columnNamed(name)
	if probe := *a.p; probe.name() != name {
		probe = *a.p
		name = a.renameColumn(name, probe.name())
	}
	old, index := a.t.column(name), a.t.indexOf(name)
	c := a.columnDraft(&a.draft)
	if strings.EqualFold(a.t.automatic, name) {
		a.t.automatic = ""
	}
	column := a.designed(c, a.t)
	column.isRowID = old.isRowID && c.isAutomatic
	if old.isRowID && !column.isRowID {
		a.t.constraints = append(a.t.constraints, constraint{name: "PRIMARY", kind: "primary", columns: []string{name}})
	}
	if primary := a.t.primaryKey(); primary != nil && hasName(primary.columns, name) {
		column.notNull = true
	}
	column.source = old.source
	if !column.isRowID && (column.declaration != old.declaration || column.notNull != old.notNull || old.isRowID || old.generation != "" || c.generation != nil) {
		a.retype(column, operand{Type: a.typeOf(old), sql: old.source})
	}
	a.t.columns = slices.Delete(a.t.columns, index, index+1)
	a.place(c, column, index)
}

// retype has a column take its values from an operand of another type.
func (a *alteration) retype(column *columnDesign, from operand) {
	a.needsRebuild = true
	if from.sql == "" {
		return
	}
	how := storing
	if a.isMySQL() && a.modes.lenient {
		how = storingLeniently
	}
	column.source = a.translator(a.ctx, nil).converted(from, a.typeOf(column), how).sql
}

// convertText carries out MySQL's CONVERT TO CHARACTER SET.
func (a *alteration) convertText() {
	for !a.p.atItemEnd() {
		a.readTableOption(a.t, &a.draft)
	}
	for _, column := range a.t.columns {
		if typ := a.typeOf(column); typ.Kind == Text {
			typ.Collation = a.t.collation
			column.declaration, a.needsRebuild = typ.Declaration(), true
		}
	}
}

func (a *alteration) alterColumn() {
	p := a.p
	column := a.columnNamed(p.name())
	switch {
	case p.accept("set", "default"):
		value := p.defaultPart()
		a.orSkip("default value", func() { column.defaultSQL = a.defaultOf(value, a.typeOf(column)) })
	case p.accept("drop", "default"), p.accept("drop", "identity"):
		column.defaultSQL = ""
	case p.accept("set", "not", "null"):
		column.notNull = true
	case p.accept("drop", "not", "null"):
		column.notNull = false
	case p.accept("add"):
		var c columnDraft
		if c.readGeneration(p); c.sequence == nil {
			p.unexpected()
		}
		column.defaultSQL = a.ownSequence(c.sequence, a.t.name, column.name)
	case p.accept("set", "data", "type"), p.accept("type"):
		c := &columnDraft{name: column.name}
		a.columnType(c, &a.draft)
		from := operand{Type: a.typeOf(column), sql: column.source}
		if p.accept("using") {
			a.store()
			column = a.t.column(c.name)
			_, from = a.inRow(p.expr(), a.t)
		}
		column.declaration = c.typ.Declaration()
		a.retype(column, from)
	case p.at("set", "reset") && !p.peekSecond().Is("generated"): // statistics and storage
		p.skipUpTo()
	default:
		p.unexpected()
	}
}

func (a *alteration) rename() {
	p := a.p
	switch {
	case p.acceptAny("index", "key", "constraint") != "":
		p.skipUpTo() // nothing but a DROP would show the name
	case p.accept("column"), !p.at("to", "as") && p.peekSecond().Is("to"):
		from := p.name()
		p.expect("to")
		a.columnNamed(from)
		a.renameColumn(from, p.name())
	default:
		p.acceptAny("to", "as")
		a.newName = p.tableName()
	}
}

// renameColumn leaves the work to SQLite, which also knows the indexes and views that name it.
func (a *alteration) renameColumn(from, to string) string {
	a.store()
	a.exec("alter table " + quoteName(a.t.name) + " rename column " + quoteName(from) + " to " + quoteName(to))
	a.t = a.designOf(a.t.name)
	if strings.EqualFold(a.t.automatic, from) {
		a.t.automatic = to
	}
	return to
}

func (a *alteration) drop() {
	p := a.p
	if p.accept("primary", "key") {
		a.dropKey("PRIMARY", false)
		return
	}
	isKey := p.accept("foreign", "key") || p.acceptAny("constraint", "index", "key", "check") != ""
	p.accept("column")
	mayLack := p.accept("if", "exists")
	switch name := p.name(); {
	case isKey:
		a.dropKey(name, mayLack)
	case !mayLack || a.t.column(name) != nil:
		a.dropColumn(a.columnNamed(name))
	}
}

func (a *alteration) dropKey(name string, mayLack bool) {
	isCalled := func(c constraint) bool {
		return strings.EqualFold(c.name, name) || c.kind == "primary" && name == "PRIMARY"
	}
	primary := a.t.primaryKey()
	automatic := a.t.column(a.t.automatic)
	switch {
	case primary != nil && isCalled(*primary):
		a.needsRebuild = a.t.dropConstraints(isCalled)
	case a.t.dropConstraints(isCalled), a.dropIndex(a.t.name, name), mayLack:
	case name == "PRIMARY" && automatic != nil:
		automatic.isRowID, a.needsRebuild = false, true
	case !a.settings.Seeding: // which may have left it out
		refuse(a.p.token, "the table %s has no key or constraint %s", a.t.name, name)
	}
}

func (a *alteration) dropColumn(column *columnDesign) {
	quoted := quoteName(column.name)
	a.t.columns = slices.DeleteFunc(a.t.columns, func(c *columnDesign) bool { return c == column })
	a.t.dropConstraints(func(c constraint) bool {
		return hasName(c.columns, column.name) || c.kind == "check" && strings.Contains(c.rest, quoted)
	})
	for _, x := range a.indexesOf(a.t.name) {
		if hasName(x.columns, column.name) || x.columns == nil && strings.Contains(x.sql, quoted) {
			a.exec("drop index " + quoteName(x.name))
		}
	}
	if strings.EqualFold(a.t.automatic, column.name) {
		a.t.automatic = ""
	}
	a.needsRebuild = true
}

// store puts what the actions so far have done into the database.
func (a *alteration) store() {
	t, before := a.t, a.designOf(a.t.name)
	indexes := a.addConstraints(t, &a.draft)
	known := slices.Clone(indexes)
	for _, x := range a.indexesOf(t.name) {
		known = append(known, keyDraft{isUnique: x.isUnique, columns: x.columns})
	}
	indexes = append(indexes, a.settleAutomatic(t, known)...)
	gainsRowID := slices.ContainsFunc(t.columns, func(c *columnDesign) bool {
		old := before.column(c.name)
		return c.isRowID && (old == nil || !old.isRowID)
	})
	if a.needsRebuild || gainsRowID {
		a.rebuild(t)
	} else if t.sql(t.name) != before.sql(t.name) {
		a.rewrite(t, before)
	}
	for _, key := range indexes {
		a.addIndex(t, key)
	}
	if len(a.draft.references) > 0 && !a.settings.Seeding && a.value(a.ctx, "select 1 from pragma_foreign_key_check("+quoteText(t.name)+")") != nil {
		refuse(a.draft.references[0].at, "FOREIGN KEY constraint failed")
	}
	a.setNextID(t, a.draft.nextID)
	a.t, a.draft, a.needsRebuild = a.designOf(t.name), tableDraft{}, false
}
