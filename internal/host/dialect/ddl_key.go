package dialect

// This file reads and makes keys, indexes and checks.

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A keyDraft is a key or an index as written.
type keyDraft struct {
	at                  sqltext.Token
	name                string
	isPrimary, isUnique bool
	// isIdle means that it neither restricts nor could serve a translated query.
	isIdle bool

	columns     []string
	expressions []*parser
	where       *parser
}

type checkDraft struct {
	name      string
	condition *parser
}

// A reference is a foreign key.
type reference struct {
	at            sqltext.Token
	name          string
	columns       []string
	parent        string
	parentColumns []string // nil for its primary key
	actions       string
}

// atConstraint tells a key from a column that is called key or index.
func (p *parser) atConstraint() bool {
	if p.isMySQL() {
		return p.at("constraint", "primary", "unique", "check", "foreign", "key", "index", "fulltext", "spatial")
	}
	return p.at("constraint", "primary", "unique", "check", "foreign") || p.at("exclude") && (p.peekSecond().Is("using") || p.peekSecond().Is("("))
}

// readConstraint adds an entry of a table's definition to t.
func (d *definer) readConstraint(t *tableDraft) {
	p := d.p
	key := keyDraft{at: p.token}
	if p.accept("constraint") && !p.at("primary", "unique", "check", "foreign") {
		key.name = p.name()
	}
	defer p.skipUpTo()
	switch {
	case p.accept("check"):
		t.checks = append(t.checks, checkDraft{key.name, p.part(p.skipGroup)})
		return
	case p.accept("foreign", "key"):
		p.skipUpTo("(")
		t.references = append(t.references, p.reference(key.name, p.nameList()))
		return
	case p.accept("exclude"):
		d.leaveOut(key.at, "exclusion constraint")
		return
	}
	kind := p.acceptAny("primary", "unique", "fulltext", "spatial")
	key.isPrimary, key.isUnique, key.isIdle = kind == "primary", kind == "primary" || kind == "unique", kind == "fulltext" || kind == "spatial"
	p.acceptAny("key", "index")
	if p.accept("if", "not", "exists"); !p.at("(", "using", "nulls") {
		key.name = p.name()
	}
	key.readParts(p)
	t.keys = append(t.keys, key)
}

// readParts reads the list in parentheses, and what stands before it.
func (k *keyDraft) readParts(p *parser) {
	p.skipUpTo("(")
	p.expect("(")
	for more := true; more; more = p.accept(",") {
		// In MySQL, name(10) is the start of a column; in PostgreSQL, a call.
		if p.at("(") || !p.isMySQL() && (p.peekSecond().Is("(") || p.peekSecond().Is(".")) {
			k.expressions = append(k.expressions, p.part(func() {
				p.skipUpTo("(")
				p.skipGroup()
			}))
		} else {
			k.columns = append(k.columns, p.name())
		}
		p.skipUpTo()
	}
	p.expect(")")
}

func (p *parser) reference(name string, columns []string) reference {
	r := reference{at: p.token, name: name, columns: columns}
	p.expect("references")
	if r.parent = p.tableName(); p.at("(") {
		r.parentColumns = p.nameList()
	}
	for {
		switch {
		case p.accept("match"):
			p.next()
		case p.accept("on"):
			r.actions += " on " + p.acceptAny("delete", "update") + " " + p.referentialAction()
		case p.accept("initially", "deferred"):
			r.actions += " deferrable initially deferred"
		case p.accept("deferrable"), p.accept("not", "deferrable"), p.accept("initially", "immediate"):
		default:
			return r
		}
	}
}

func (p *parser) referentialAction() string {
	for _, action := range []string{"cascade", "restrict", "no action", "set null", "set default"} {
		if p.accept(strings.Fields(action)...) {
			return action
		}
	}
	p.unexpected()
	return ""
}

func (d *definer) requireColumns(at sqltext.Token, t *design, names []string) {
	for _, name := range names {
		if t.column(name) == nil {
			refuse(at, "no such column: %s", name)
		}
	}
}

// addConstraints puts those of a draft into t, and returns the keys that become indexes.
func (d *definer) addConstraints(t *design, draft *tableDraft) (indexes []keyDraft) {
	for _, key := range draft.keys {
		d.requireColumns(key.at, t, key.columns)
		switch {
		case !key.isPrimary:
			indexes = append(indexes, key)
		case t.primaryKey() != nil:
			refuse(key.at, "the table %s has a primary key already", t.name)
		default:
			t.constraints = append(t.constraints, constraint{name: cmp.Or(key.name, t.name+"_pkey"), kind: "primary", columns: key.columns})
			for _, name := range key.columns {
				t.column(name).notNull = true
			}
		}
	}
	for _, c := range draft.checks {
		if !d.isMySQL() || !d.server.isOld { // which only reads them
			d.orSkip("check", func() {
				condition := d.checkSQL(d.ctx, c.condition.wholeExpr(), d.columnsOf(t))
				t.constraints = append(t.constraints, constraint{name: cmp.Or(c.name, t.name+"_check"), kind: "check", rest: "(" + condition + ")"})
			})
		}
	}
	for _, r := range draft.references {
		if d.requireColumns(r.at, t, r.columns); !t.isMyISAM {
			t.constraints = append(t.constraints, d.foreignKey(t, r))
		}
	}
	return indexes
}

func (d *definer) foreignKey(t *design, r reference) constraint {
	name := t.name + "_" + strings.Join(r.columns, "_") + "_fkey"
	if d.isMySQL() {
		count := len(slices.DeleteFunc(slices.Clone(t.constraints), func(c constraint) bool { return c.kind != "foreign" }))
		name = t.name + "_ibfk_" + strconv.Itoa(count+1)
	}
	c := constraint{name: cmp.Or(r.name, name), kind: "foreign", columns: r.columns, rest: "references " + quoteName(r.parent)}
	if r.parentColumns != nil {
		c.rest += " (" + quoteNames(r.parentColumns) + ")"
	}
	c.rest += r.actions
	// A dump may name a parent before it is there; see [Session.FinishSeed].
	if !d.settings.Seeding && !strings.EqualFold(r.parent, t.name) && !d.hasParentKey(c) {
		if d.table(d.ctx, r.parent) == nil {
			refuse(r.at, "no such table: %s", r.parent)
		}
		d.p.unsupported(r.at, "a foreign key to columns that are no unique key")
	}
	return c
}

// target returns the parent and its columns that a foreign key names.
func (c constraint) target() (parent string, columns []string) {
	r := newParser(sqltext.Scanner{Text: c.rest}).reference("", nil)
	return r.parent, r.parentColumns
}

// hasParentKey reports whether SQLite can enforce the foreign key c.
func (d *definer) hasParentKey(c constraint) bool {
	parent, columns := c.target()
	stored := d.table(d.ctx, parent)
	if stored == nil {
		return false
	}
	var primary []string
	for _, column := range stored.columns {
		if column.inPrimaryKey {
			primary = append(primary, column.Name)
		}
	}
	if columns == nil {
		return len(primary) == len(c.columns)
	}
	return sameNames(primary, columns) || slices.ContainsFunc(d.indexesOf(parent), func(x index) bool { return x.isUnique && sameNames(x.columns, columns) })
}

func sameNames(a, b []string) bool {
	return len(a) == len(b) && !slices.ContainsFunc(a, func(name string) bool { return !hasName(b, name) })
}

func hasName(names []string, name string) bool {
	return slices.ContainsFunc(names, func(other string) bool { return strings.EqualFold(other, name) })
}
