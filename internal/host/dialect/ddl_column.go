package dialect

// This file reads the definition of a column.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A columnDraft is a column as written, before the table's options are known.
type columnDraft struct {
	at   sqltext.Token
	name string
	typ  Type

	notNull, saysNull bool
	isAutomatic       bool          // AUTO_INCREMENT
	sequence          *sequenceSpec // of a serial or an identity
	defaultValue      *parser
	generation        *parser

	// Of MySQL's ALTER TABLE.
	isFirst bool
	after   string
}

// afterDefault has the words that end the expression of a default.
var afterDefault = strings.Fields(`not null primary unique key check references constraint collate auto_increment
	comment on generated first after invisible visible`)

// columnDraft reads a column. Its keys and checks go to t.
func (d *definer) columnDraft(t *tableDraft) *columnDraft {
	p := d.p
	c := &columnDraft{at: p.token}
	if p.token.Kind == sqltext.String && p.isMySQL() { // a name in the ANSI mode
		c.name = p.next().Value()
	} else {
		c.name = p.name()
	}
	d.columnType(c, t)
	for name := ""; !p.atItemEnd(); {
		switch at := p.token; {
		case p.accept("constraint"):
			if !p.at("check", "primary", "unique") {
				name = p.name()
			}
			continue
		case p.accept("primary", "key"), p.accept("key"):
			t.keys = append(t.keys, keyDraft{at: at, name: name, isPrimary: true, isUnique: true, columns: []string{c.name}})
		case p.accept("unique"):
			p.accept("key")
			t.keys = append(t.keys, keyDraft{at: at, name: name, isUnique: true, columns: []string{c.name}})
		case p.accept("check"):
			t.checks = append(t.checks, checkDraft{name, p.part(p.skipGroup)})
		case p.at("references"):
			if reference := p.reference(name, []string{c.name}); !p.isMySQL() { // which only reads it
				t.references = append(t.references, reference)
			}
		case !c.readValueOption(p) && !c.readIdleOption(p):
			p.unexpected()
		}
		name = ""
	}
	return c
}

func (d *definer) columnType(c *columnDraft, t *tableDraft) {
	p := d.p
	start := *p
	name := strings.ToLower(start.tableName())
	c.typ = p.columnType()
	switch isSerial := hasWord(" serial bigserial smallserial serial2 serial4 serial8 ", name); {
	case isSerial && p.isMySQL():
		c.isAutomatic, c.notNull = true, true
		t.keys = append(t.keys, keyDraft{at: c.at, isUnique: true, columns: []string{c.name}})
	case isSerial:
		c.sequence, c.notNull = &sequenceSpec{step: 1}, true
	case c.typ.Kind == Interval:
		for p.acceptAny("year", "month", "day", "hour", "minute", "second", "to") != "" {
			p.skipGroup()
		}
	case c.typ.Kind == Other && !p.isMySQL() && !start.at("["):
		d.applyUserType(c, name)
	}
}

// readValueOption reads what decides the column's values.
func (c *columnDraft) readValueOption(p *parser) bool {
	switch {
	case p.accept("not", "null"):
		c.notNull = true
	case p.accept("null"):
		c.saysNull = true
	case p.accept("default"):
		c.defaultValue = p.defaultPart()
	case p.accept("auto_increment"):
		c.isAutomatic, c.notNull = true, true
	case p.accept("on", "update"):
		p.next()
		p.skipGroup()
		c.typ.OnUpdateNow = true
	case p.accept("collate"):
		if name := p.collationName(); c.typ.Kind == Text {
			c.typ.Collation = name
		}
	case p.accept("character", "set"), p.accept("charset"):
		c.typ.setCharset(p.collationName(), false)
	case p.at("generated", "as"):
		c.readGeneration(p)
	default:
		return false
	}
	return true
}

func (p *parser) defaultPart() *parser {
	if p.atItemEnd() {
		p.unexpected()
	}
	return p.part(func() {
		p.skipToken()
		p.skipUpTo(afterDefault...)
	})
}

func (c *columnDraft) readGeneration(p *parser) {
	if p.accept("generated") && !p.accept("always") {
		p.expect("by", "default")
	}
	p.expect("as")
	if !p.accept("identity") {
		c.generation = p.part(p.skipGroup)
		return
	}
	c.sequence, c.notNull = &sequenceSpec{step: 1}, true
	if p.accept("(") {
		c.sequence.read(p)
		p.expect(")")
	}
}

// readIdleOption reads what says nothing of the values.
func (c *columnDraft) readIdleOption(p *parser) bool {
	switch {
	case p.accept("first"):
		c.isFirst = true
	case p.accept("after"):
		c.after = p.name()
	case p.acceptAny("comment", "column_format", "storage", "compression", "srid", "initially") != "":
		p.next()
	case p.acceptAny("stored", "virtual", "persistent", "visible", "deferrable") != "", p.accept("not", "deferrable"):
	default:
		return false
	}
	return true
}

// designed returns the column of table t that c stands for.
func (d *definer) designed(c *columnDraft, t *design) *columnDesign {
	if c.typ.Kind == Text && c.typ.Collation == "" {
		c.typ.Collation = t.collation
	}
	column := &columnDesign{name: c.name}
	if c.typ.NullIsNow && d.server.isEarlyMySQL {
		c.makeEarlyTimestamp()
	}
	if c.typ.NullIsNow && d.server.isOld && !c.saysNull {
		d.completeOldTimestamp(c, t)
	}
	column.declaration, column.notNull = c.typ.Declaration(), c.notNull
	switch {
	case c.isAutomatic && c.typ.Kind != Int:
		d.leaveOut(c.at, "automatic id")
	case c.isAutomatic:
		t.automatic = c.name
	case c.sequence != nil:
		column.defaultSQL = d.ownSequence(c.sequence, t.name, c.name)
	case c.defaultValue != nil:
		d.orSkip("default value", func() { column.defaultSQL = d.defaultOf(c.defaultValue, c.typ) })
	}
	return column
}

// completeOldTimestamp does what MySQL did up to version 5: the first timestamp keeps the time of the last change.
func (d *definer) completeOldTimestamp(c *columnDraft, t *design) {
	c.notNull = true
	if c.defaultValue != nil {
		return
	}
	value := "0"
	isLater := slices.ContainsFunc(t.columns, func(other *columnDesign) bool { return other.name != c.name && d.typeOf(other).NullIsNow })
	if !isLater && !c.typ.OnUpdateNow {
		value, c.typ.OnUpdateNow = "now()", true
	}
	c.defaultValue = d.parserOf(value)
}

func (d *definer) parserOf(sql string) *parser {
	return newParser(sqltext.Scanner{Dialect: d.settings.Dialect, Text: sql})
}

// defaultOf returns SQLite's default for the expression that p has, or "" for null.
func (d *definer) defaultOf(p *parser, to Type) string {
	// Each version of pg_dump has its own casts round these two.
	switch first := firstString(*p); {
	case p.isMySQL():
	case p.at("nextval") && first != "":
		return nextvalSQL(relationName(first))
	case to.Kind.isTemporal() && hasWord(" now now() today ", first) && !strings.ContainsAny(p.scanner.Text[p.token.Start:], "+-"):
		p = d.parserOf(cmp.Or(map[string]string{"today": "current_date"}[first], "now()"))
	}
	e := p.wholeExpr()
	if e.form == literalForm && e.value == nil {
		return ""
	}
	return d.defaultSQL(d.ctx, e, to)
}

func firstString(p parser) string {
	for !p.atEnd() && p.token.Kind != sqltext.String {
		p.next()
	}
	return p.token.Value()
}

// inRow translates an expression over the columns of t.
func (d *definer) inRow(e *expr, t *design) (*translator, operand) {
	tr, sc := d.translator(d.ctx, nil), &scope{}
	sc.add(tr.visibleTable("", "", &table{columns: d.columnsOf(t)}))
	return tr, tr.expr(e, sc)
}

// addGeneration makes a computed column of c, once t has all the columns.
func (d *definer) addGeneration(c *columnDraft, t *design) {
	if c.generation == nil {
		return
	}
	d.orSkip("computed column", func() {
		tr, value := d.inRow(c.generation.wholeExpr(), t)
		t.column(c.name).generation = "(" + tr.assignable(value, c.typ, loading).sql + ")"
	})
}
