package dialect

// This file reads queries.

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

func (p *parser) query() *query {
	defer p.restoreDepth(p.depth)
	p.descend()
	var with []*tableRef
	if p.accept("with") {
		with = commaList(p, p.commonTable)
	}
	q := p.setOperations(p.intersections, "union", "except")
	q.with = with
	q.order = p.orderBy()
	p.limits(q)
	// A request that writes has the database to itself, so locks add nothing.
	_ = p.accept("for", "update") || p.accept("for", "share") || p.accept("lock", "in", "share", "mode")
	return q
}

func (p *parser) commonTable() *tableRef {
	if p.at("recursive") {
		p.unsupported(p.token, "recursive queries")
	}
	table := &tableRef{at: p.token}
	table.alias = p.name()
	if p.at("(") {
		table.columnNames = parenthesized(p, p.name)
	}
	p.expect("as", "(")
	table.query = p.query()
	p.expect(")")
	return table
}

func (p *parser) intersections() *query { return p.setOperations(p.simpleQuery, "intersect") }

func (p *parser) setOperations(operand func() *query, operators ...string) *query {
	q := operand()
	for p.at(operators...) {
		p.descend()
		at := p.next()
		q = &query{at: at, operator: strings.ToLower(at.Text), left: q, countsRows: q.countsRows}
		if p.acceptAny("all", "distinct") == "all" {
			q.operator += " all"
		}
		q.right = operand()
	}
	return q
}

func (p *parser) simpleQuery() *query {
	q := &query{at: p.token}
	if p.accept("(") {
		q.left = p.query()
		p.expect(")")
		return q
	}
	p.expect("select")
	p.selectOptions(q)
	q.items = commaList(p, p.item)
	if p.accept("from") && (!p.isMySQL() || !p.accept("dual")) {
		q.from = p.tables()
	}
	q.where = p.exprAfter("where")
	if p.accept("group", "by") {
		q.groups = commaList(p, p.ordering)
	}
	q.having = p.exprAfter("having")
	return q
}

// exprAfter reads a keyword with its expression, or returns nil.
func (p *parser) exprAfter(keyword string) *expr {
	if !p.accept(keyword) {
		return nil
	}
	return p.expr()
}

// selectHints are the options of MySQL's SELECT that leave its rows as they are.
const selectHints = " high_priority straight_join sql_small_result sql_big_result sql_buffer_result sql_cache sql_no_cache "

func (p *parser) selectOptions(q *query) {
	for {
		switch {
		case p.accept("distinct", "on"):
			q.distinctOn = parenthesized(p, p.expr)
		case p.accept("distinct"), p.isMySQL() && p.accept("distinctrow"):
			q.distinct = true
		case p.isMySQL() && p.accept("sql_calc_found_rows"):
			q.countsRows = true
		case p.at("all"), p.isMySQL() && hasWord(selectHints, p.token.Text):
			p.next()
		default:
			return
		}
	}
}

func (p *parser) item() item {
	if p.at("*") {
		return item{expr: &expr{form: columnForm, at: p.next(), name: "*"}}
	}
	it := item{expr: p.expr()}
	isExplicit := p.accept("as")
	switch {
	case p.isMySQL() && p.token.Kind == sqltext.String:
		it.alias, it.hasAlias = p.next().Value(), true
	case isExplicit || p.atName():
		it.alias, it.hasAlias = p.name(), true
	}
	return it
}

func (p *parser) orderBy() []ordering {
	if !p.accept("order", "by") {
		return nil
	}
	return commaList(p, p.ordering)
}

func (p *parser) ordering() ordering {
	o := ordering{expr: p.expr()}
	o.descending = p.acceptAny("asc", "desc") == "desc"
	if !p.isMySQL() && p.accept("nulls") {
		if o.nulls = p.acceptAny("first", "last"); o.nulls == "" {
			p.unexpected()
		}
	}
	return o
}

func (p *parser) limits(q *query) {
	for {
		switch {
		case p.accept("limit", "all"):
		case q.limit == nil && p.accept("limit"):
			q.limit = p.expr()
			if p.isMySQL() && p.accept(",") {
				q.offset, q.limit = q.limit, p.expr()
			}
		case q.offset == nil && p.accept("offset"):
			q.offset = p.expr()
			p.acceptAny("row", "rows")
		case q.limit == nil && (p.accept("fetch", "first") || p.accept("fetch", "next")):
			q.limit = p.literal(p.token, Int, int64(1))
			if !p.at("row", "rows") {
				q.limit = p.expr()
			}
			p.acceptAny("row", "rows")
			p.expect("only")
		default:
			return
		}
	}
}

func (p *parser) tables() *tableRef {
	defer p.restoreDepth(p.depth)
	p.descend()
	tables := p.joins()
	for p.at(",") {
		p.descend()
		tables = &tableRef{at: p.next(), join: ",", left: tables}
		tables.right = p.joins()
	}
	return tables
}

func (p *parser) joins() *tableRef {
	left := p.tableFactor()
	for p.at("join", "inner", "cross", "left", "right", "full", "natural", "straight_join") {
		p.descend()
		join := &tableRef{at: p.token, left: left, join: "inner"}
		join.natural = p.accept("natural")
		if side := p.acceptAny("left", "right", "full"); side != "" {
			join.join = side
		}
		p.acceptAny("outer", "inner", "cross")
		if !p.accept("straight_join") {
			p.expect("join")
		}
		join.right = p.tableFactor()
		if p.accept("using") {
			join.using = parenthesized(p, p.column)
		} else {
			join.on = p.exprAfter("on")
		}
		if join.join != "inner" && join.on == nil && join.using == nil && !join.natural {
			p.unexpected()
		}
		left = join
	}
	return left
}

func (p *parser) tableFactor() *tableRef {
	table := &tableRef{at: p.token}
	if p.accept("(") {
		if !p.atQuery() {
			table = p.tables()
			p.expect(")")
			return table
		}
		table.query = p.query()
		p.expect(")")
	} else {
		table = p.namedTable()
		if p.at("(") {
			p.unsupported(table.at, "a function in place of a table")
		}
	}
	if p.accept("as") || p.atName() {
		table.alias = p.name()
		if p.at("(") {
			table.columnNames = parenthesized(p, p.name)
		}
	}
	for p.isMySQL() && p.acceptAny("use", "force", "ignore") != "" {
		p.acceptAny("index", "key")
		p.skipGroup()
	}
	return table
}

// atQuery reports whether a query comes next, perhaps in parentheses.
func (p *parser) atQuery() bool {
	ahead := *p
	for range maxNesting {
		if !ahead.accept("(") {
			break
		}
	}
	return ahead.at("select", "with")
}

func (p *parser) namedTable() *tableRef {
	if !p.isMySQL() {
		p.accept("only")
	}
	if !p.atName() {
		p.unexpected()
	}
	table := &tableRef{at: p.token}
	table.name = p.name()
	for p.accept(".") {
		if hasWord(" information_schema pg_catalog mysql performance_schema ", table.name) {
			p.unsupported(table.at, "queries of the server's own tables")
		}
		table.at = p.token
		table.name = p.name()
	}
	table.alias = table.name
	return table
}
