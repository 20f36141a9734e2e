package dialect

// This file reads inserts, updates and deletes.

import "strings"

func (p *parser) change() *change {
	c := &change{at: p.next()}
	c.verb = strings.ToLower(c.at.Text)
	for p.isMySQL() && p.at("low_priority", "high_priority", "delayed", "quick", "ignore") {
		c.ignore = p.next().Is("ignore") || c.ignore
	}
	switch c.verb {
	case "update":
		p.update(c)
	case "delete":
		p.deletion(c)
	default:
		p.insert(c)
	}
	if p.accept("returning") {
		c.returning = commaList(p, p.item)
	}
	return c
}

func (p *parser) insert(c *change) {
	p.accept("into")
	c.target = p.namedTable()
	if p.at("(") && !p.atQuery() {
		c.columns = parenthesized(p, p.assignedColumn)
	}
	p.accept("overriding", "system", "value")
	switch {
	case p.acceptAny("values", "value") != "":
		c.values = commaList(p, func() []*expr { return parenthesized(p, p.expr) })
	case p.accept("default", "values"):
		c.values = [][]*expr{nil}
	case p.isMySQL() && p.accept("set"):
		c.values = [][]*expr{nil}
		for _, a := range commaList(p, p.assignment) {
			c.columns, c.values[0] = append(c.columns, a.column), append(c.values[0], a.value)
		}
	default:
		c.source = p.query()
	}
	p.conflictClause(c)
}

func (p *parser) conflictClause(c *change) {
	switch {
	case p.isMySQL() && p.accept("on", "duplicate", "key", "update"):
		c.onConflict, c.assignments = true, commaList(p, p.assignment)
	case !p.isMySQL() && p.accept("on", "conflict"):
		c.onConflict = true
		if p.at("(") {
			c.conflictKey = parenthesized(p, p.column)
		}
		if !p.accept("do", "nothing") {
			p.expect("do", "update", "set")
			c.assignments = commaList(p, p.assignment)
		}
	}
}

func (p *parser) assignedColumn() *expr {
	e := p.column()
	if e.form != columnForm || e.isStar() {
		p.invalid(e.at, "syntax error: a column is expected")
	}
	return e
}

func (p *parser) assignment() assignment {
	column := p.assignedColumn()
	if !p.accept(":=") {
		p.expect("=")
	}
	return assignment{column, p.expr()}
}

func (p *parser) update(c *change) {
	c.rows.from = p.tables()
	p.expect("set")
	c.assignments = commaList(p, p.assignment)
	if !p.isMySQL() {
		c.target = c.rows.from
		p.furtherTables(c, "from")
	}
	p.chosenRows(c)
}

func (p *parser) deletion(c *change) {
	if p.isMySQL() && !p.at("from") {
		c.target = &tableRef{at: p.token}
		c.target.alias = p.name()
		p.accept(".", "*")
		p.expect("from")
		c.rows.from = p.tables()
	} else {
		p.expect("from")
		c.target = p.tableFactor()
		c.rows.from = c.target
		if p.isMySQL() && p.accept("using") { // whose tables include the target
			c.rows.from = p.tables()
		}
		p.furtherTables(c, "using")
	}
	p.chosenRows(c)
}

func (p *parser) furtherTables(c *change, keyword string) {
	if p.at(keyword) {
		c.rows.from = &tableRef{at: p.next(), join: ",", left: c.rows.from}
		c.rows.from.right = p.tables()
	}
}

func (p *parser) chosenRows(c *change) {
	c.rows.where = p.exprAfter("where")
	if p.isMySQL() {
		c.rows.order = p.orderBy()
		c.rows.limit = p.exprAfter("limit")
	}
}
