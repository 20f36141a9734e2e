package dialect

// This file defines PostgreSQL's sequences, enums and domains.

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A sequenceSpec holds the options of a sequence.
type sequenceSpec struct {
	name               string // of an identity's
	step               int64
	start, lowest      *int64
	restarts, saysStep bool
}

func (q *sequenceSpec) read(p *parser) {
	for !p.atItemEnd() {
		switch {
		case p.accept("sequence", "name"):
			q.name = p.tableName()
		case p.accept("increment"):
			p.accept("by")
			q.step, q.saysStep = *p.signedInteger(), true
		case p.accept("restart"):
			q.restarts = true
			if p.accept("with"); !p.atItemEnd() && p.token.Kind != sqltext.Word {
				q.start = p.signedInteger()
			}
		case p.accept("start"):
			p.accept("with")
			q.start = p.signedInteger()
		case p.accept("minvalue"):
			q.lowest = p.signedInteger()
		case p.accept("no"):
			p.next()
		case p.accept("owned", "by"):
			p.tableName()
		case p.at("rename"):
			p.unexpected()
		default: // its type, its cache, and an end that no site has reached
			p.next()
		}
	}
}

func (p *parser) signedInteger() *int64 {
	text := p.acceptAny("-", "+") + p.token.Text
	n, err := strconv.ParseInt(text, 10, 64)
	if err != nil {
		p.unexpected()
	}
	p.next()
	return &n
}

func (q *sequenceSpec) first() int64 {
	if q.step < 0 {
		return *cmp.Or(q.start, new(int64(-1)))
	}
	return *cmp.Or(q.start, q.lowest, new(int64(1)))
}

// ownSequence makes the sequence of a serial or an identity, and returns the column's default.
func (d *definer) ownSequence(q *sequenceSpec, table, column string) string {
	name := cmp.Or(q.name, table+"_"+column+"_seq")
	d.createSequence(d.ctx, name, q.first(), q.step)
	return nextvalSQL(name)
}

func (d *definer) createSequenceStatement() {
	p := d.p
	mayExist := p.accept("if", "not", "exists")
	at, name, q := p.token, p.tableName(), &sequenceSpec{step: 1}
	q.read(p)
	switch exists := d.sequences[name] != nil; {
	case exists && mayExist:
	case exists && !d.settings.Seeding:
		refuse(at, "the sequence %s exists already", name)
	default:
		d.createSequence(d.ctx, name, q.first(), q.step)
	}
}

func (d *definer) alterSequence() {
	p := d.p
	mayLack := p.accept("if", "exists")
	name, q := p.tableName(), &sequenceSpec{step: 1}
	if q.read(p); mayLack && d.sequences[name] == nil {
		return
	}
	stored := d.sequenceNamed(name)
	if q.saysStep {
		stored.step, stored.isChanged = q.step, true
	}
	if q.restarts {
		stored.value, stored.isUsed, stored.isChanged = q.first(), false, true
	}
	d.saveSequences(d.ctx)
}

func (d *definer) restartSequencesOf(t *table) {
	for name, q := range d.sequences {
		for _, c := range t.columns {
			if "("+c.defaultSQL+")" == nextvalSQL(name) {
				q.value, q.isUsed, q.isChanged = 1, false, true
			}
		}
	}
	d.saveSequences(d.ctx)
}

// typeTable holds each enum and domain, as what a column of it would say in its place.
const typeTable = "heitml_type"

func (d *definer) createType() {
	p := d.p
	at := p.next()
	name := strings.ToLower(p.tableName())
	p.accept("as")
	if at.Is("type") && !p.at("enum") {
		p.unsupported(at, "types other than enums")
	}
	definition := p.textUpTo("constraint", "check")
	if !p.atEnd() {
		d.leaveOut(p.token, "check")
		p.skipStatement()
	}
	d.control(d.ctx, "create table if not exists "+typeTable+" (name text primary key, definition text)")
	d.control(d.ctx, "replace into "+typeTable+" values ("+quoteText(name)+", "+quoteText(definition)+")")
}

func (d *definer) userType(name string) string {
	if !d.hasOwnTable(d.ctx, typeTable) {
		return ""
	}
	return textOf(d.value(d.ctx, "select definition from "+typeTable+" where name = "+quoteText(strings.ToLower(name))))
}

func (d *definer) applyUserType(c *columnDraft, name string) {
	definition := d.userType(name)
	if definition == "" {
		return
	}
	p := d.parserOf(definition)
	if c.typ = p.columnType(); c.typ.Values != nil {
		c.typ.Kind = Text
	}
	for !p.atEnd() && c.readValueOption(p) {
	}
}

func (d *definer) dropType(name string) bool {
	if d.userType(name) == "" {
		return false
	}
	d.control(d.ctx, "delete from "+typeTable+" where name = "+quoteText(strings.ToLower(name)))
	return true
}
