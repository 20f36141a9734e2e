package dialect

// This file sends each definition to the code that carries it out.
//
// A table's design is kept in nothing but its CREATE TABLE in SQLite, which is
// written in one fixed form and read back for each ALTER. Keys other than the
// primary one are indexes. SQLite can alter little, so a change either edits
// that text, if the stored rows stay valid, or rebuilds the table.

import (
	"context"
	"errors"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A definer carries out one definition.
type definer struct {
	*Session
	ctx context.Context //nolint:containedctx // It lives for one statement.
	p   *parser
}

// define carries out a statement that starts with CREATE, ALTER, DROP, TRUNCATE, RENAME or COMMENT.
func (s *Session) define(ctx context.Context, p *parser) {
	d := &definer{s, ctx, p}
	switch {
	case p.accept("create"):
		d.create()
	case p.accept("alter"):
		d.alter()
	case p.accept("drop"):
		d.drop()
	case p.accept("truncate"):
		d.truncate()
	case p.accept("rename"):
		p.acceptAny("table", "tables")
		for more := true; more; more = p.accept(",") {
			table := d.existing()
			p.expect("to")
			d.renameTable(table.name, p.tableName())
		}
	default:
		p.skipStatement()
	}
}

func (d *definer) create() {
	p := d.p
	replaces := p.accept("or", "replace")
	p.acceptAny("global", "local", "unlogged")
	isTemporary := p.acceptAny("temporary", "temp") != ""
	switch {
	case p.accept("table"):
		d.createTable(isTemporary, replaces)
	case p.at("unique", "fulltext", "spatial", "index"):
		d.createIndex()
	case p.accept("sequence") && !p.isMySQL():
		d.createSequenceStatement()
	case p.at("type", "domain") && !p.isMySQL():
		d.createType()
	case p.accept("schema") && !p.isMySQL():
		p.skipStatement() // all tables are in one
	case !isTemporary && p.acceptView():
		d.createView(replaces)
	default:
		p.unsupported(p.token, "CREATE "+strings.ToUpper(p.token.Text))
	}
}

func (d *definer) alter() {
	p := d.p
	switch p.accept("ignore"); {
	case p.accept("table"):
		d.alterTable()
	case p.accept("sequence") && !p.isMySQL():
		d.alterSequence()
	case p.isMySQL() && p.acceptView():
		d.createView(true)
	default:
		p.unsupported(p.token, "ALTER "+strings.ToUpper(p.token.Text))
	}
}

// existing reads the name of a table or view that must be there.
func (d *definer) existing() *table {
	at := d.p.token
	name := d.p.tableName()
	found := d.table(d.ctx, name)
	if found == nil {
		refuse(at, "no such table: %s", name)
	}
	return found
}

// exec runs SQLite's SQL with the rights of a page, as parts of it come from the database.
func (d *definer) exec(sql string) {
	d.tables = nil
	check(d.engine.Query(d.ctx, sql, nil))
}

// orSkip runs a part of a definition. If a seed's part fails, it is left out and told of.
func (d *definer) orSkip(what string, part func()) {
	if d.Skip == nil {
		part()
		return
	}
	err := attempt(part)
	if _, isOurs := errors.AsType[*Error](err); isOurs {
		d.Skip(what)
	} else {
		check(err)
	}
}

// leaveOut is for what is never carried out. Only a seed goes on without it.
func (d *definer) leaveOut(at sqltext.Token, what string) {
	d.orSkip(what, func() { d.p.unsupported(at, "this "+what) })
}

func attempt(work func()) (err error) {
	defer catch(&err)
	work()
	return nil
}

func (p *parser) skipStatement() {
	for !p.atEnd() {
		p.next()
	}
}

// atItemEnd reports whether an entry of a list ends here.
func (p *parser) atItemEnd() bool { return p.atEnd() || p.at(",", ")") }

// skipUpTo passes over whole parentheses, up to the end of the item or one of the words.
func (p *parser) skipUpTo(words ...string) {
	for !p.atItemEnd() && !p.at(words...) {
		p.skipToken()
	}
}

func (p *parser) skipToken() {
	switch {
	case p.at("("):
		p.skipGroup()
	case p.accept("["):
		for open := 1; open > 0 && !p.atEnd(); p.next() {
			if p.at("[") {
				open++
			} else if p.at("]") {
				open--
			}
		}
	default:
		p.next()
	}
}

// part returns a parser for just the text that skip passes over, so that
// whatever goes wrong in it, p stands after it.
func (p *parser) part(skip func()) *parser {
	part := *p
	skip()
	if part.scanner.Pos <= p.end {
		part.scanner.Text = part.scanner.Text[:p.end]
	}
	return &part
}

// wholeExpr reads an expression that is all that p has.
func (p *parser) wholeExpr() *expr {
	e := p.expr()
	if !p.atEnd() {
		p.unexpected()
	}
	return e
}

// nameList reads names in parentheses.
func (p *parser) nameList() []string { return parenthesized(p, p.name) }

func quoteNames(names []string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = quoteName(name)
	}
	return strings.Join(quoted, ", ")
}
