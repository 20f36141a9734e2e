package dialect

// This file reads operators, by their precedence.

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// The levels of precedence, from the loosest.
const (
	orLevel = iota + 1
	xorLevel
	andLevel
	notLevel
	isLevel
	compareLevel
	likeLevel
	otherLevel // MySQL's |, and any operator of PostgreSQL that has no other level
	bitAndLevel
	shiftLevel
	sumLevel
	productLevel
	powerLevel
	signLevel
	suffixLevel
)

func (p *parser) expr() *expr { return p.exprFrom(orLevel) }

// exprFrom reads an expression whose operators are all of the given level or tighter.
func (p *parser) exprFrom(lowest int) *expr {
	defer p.restoreDepth(p.depth)
	p.descend()
	start := p.token.Start
	e := p.prefixed()
	for {
		if e.text == "" {
			e.text = p.scanner.Text[start:p.end]
		}
		level := p.level()
		if level < lowest {
			return e
		}
		left := e
		if e = p.infix(left, level); e != left {
			p.descend()
		}
	}
}

// level returns the precedence of the next token, or zero if it is no operator.
func (p *parser) level() int {
	if p.token.Kind != sqltext.Word && p.token.Kind != sqltext.Mark {
		return 0
	}
	switch word := strings.ToLower(p.token.Text); word {
	case ",", ")":
		return 0
	case "or":
		return orLevel
	case "and":
		return andLevel
	case "=", "<>", "!=", "<", "<=", ">", ">=", "<=>":
		return compareLevel
	case "like", "in", "between":
		return likeLevel
	case "not":
		if !hasWord(" like ilike in between regexp rlike similar ", p.peekSecond().Text) {
			return 0 // as in "default 0 not null"
		}
		return likeLevel
	case "+", "-":
		return sumLevel
	case "*", "/", "%":
		return productLevel
	case "^":
		return powerLevel
	case "collate", "::":
		return suffixLevel
	default:
		if p.isMySQL() {
			return mysqlLevel(word)
		}
		return postgresLevel(word)
	}
}

func mysqlLevel(word string) int {
	switch word {
	case "||":
		return orLevel
	case "xor":
		return xorLevel
	case "&&":
		return andLevel
	case "is":
		return compareLevel
	case "regexp", "rlike":
		return likeLevel
	case "|":
		return otherLevel
	case "&":
		return bitAndLevel
	case "<<", ">>":
		return shiftLevel
	case "div", "mod":
		return productLevel
	}
	return 0
}

func postgresLevel(word string) int {
	switch word {
	case "is", "isnull", "notnull":
		return isLevel
	case "ilike", "similar":
		return likeLevel
	case "||", "|", "&", "#", "<<", ">>", "~", "~*", "!~", "!~*", "~~", "~~*", "!~~", "!~~*":
		return otherLevel
	}
	return 0
}

func operator(at sqltext.Token, name string, args ...*expr) *expr {
	return &expr{form: operatorForm, at: at, name: name, args: args}
}

func negatedIf(negate bool, e *expr) *expr {
	if negate {
		return operator(e.at, "not", e)
	}
	return e
}

func (p *parser) prefixed() *expr {
	at := p.token
	switch {
	case p.accept("not"):
		return operator(at, "not", p.exprFrom(notLevel))
	case p.accept("-"):
		return operator(at, "negate", p.exprFrom(signLevel))
	case p.accept("+"):
		return p.exprFrom(signLevel)
	case p.accept("~"):
		return operator(at, "invert", p.exprFrom(signLevel))
	case p.isMySQL() && p.accept("!"):
		return operator(at, "not", p.exprFrom(signLevel))
	case p.isMySQL() && p.accept("binary"):
		return p.cast(at, p.exprFrom(signLevel), Type{Kind: Bytes})
	}
	return p.primary()
}

// operatorName returns the one name of an operator that has several.
func (p *parser) operatorName(word string) string {
	switch {
	case word == "!=":
		return "<>"
	case word == "mod":
		return "%"
	case word == "rlike":
		return "regexp"
	case word == "~~":
		return "like"
	case word == "~~*":
		return "ilike"
	case word == "||" && p.isMySQL():
		return "or"
	case word == "&&":
		return "and"
	}
	return word
}

func (p *parser) infix(left *expr, level int) *expr {
	negate := p.accept("not")
	at := p.next()
	name := p.operatorName(strings.ToLower(at.Text))
	if positive, isNegative := strings.CutPrefix(name, "!"); isNegative {
		name, negate = p.operatorName(positive), true
	}
	switch name {
	case "and", "or":
		// A chain is one node, so that a long one is not deep.
		if left.form != operatorForm || left.name != name {
			left = operator(at, name, left)
		}
		left.args, left.text = append(left.args, p.exprFrom(level+1)), ""
		return left
	case "::":
		return p.castTo(at, left)
	case "collate":
		return &expr{form: collateForm, at: at, name: p.collationName(), args: []*expr{left}}
	case "isnull", "notnull":
		return negatedIf(name == "notnull", operator(at, "is null", left))
	case "is":
		return p.isTest(at, left)
	case "in":
		return negatedIf(negate, p.quantified(at, anyForm, "=", left))
	case "between":
		low := p.exprFrom(level + 1)
		p.expect("and")
		high := p.exprFrom(level + 1)
		return negatedIf(negate, operator(at, "and", operator(at, ">=", left, low), operator(at, "<=", left, high)))
	case "similar":
		p.expect("to")
	}
	return negatedIf(negate, p.binary(at, name, left, level))
}

func (p *parser) binary(at sqltext.Token, name string, left *expr, level int) *expr {
	if level == compareLevel && p.peekSecond().Is("(") {
		switch p.acceptAny("any", "some", "all") {
		case "any", "some":
			return p.quantified(at, anyForm, name, left)
		case "all":
			return p.quantified(at, allForm, name, left)
		}
	}
	e := operator(at, name, left, p.exprFrom(level+1))
	if level == likeLevel && p.accept("escape") {
		e.args = append(e.args, p.exprFrom(level+1))
	}
	return e
}

func (p *parser) isTest(at sqltext.Token, left *expr) *expr {
	negate := p.accept("not")
	if p.accept("distinct", "from") {
		return negatedIf(!negate, operator(at, "<=>", left, p.exprFrom(compareLevel)))
	}
	switch word := p.acceptAny("null", "unknown", "true", "false"); word {
	case "null", "unknown":
		if negate {
			return operator(at, "is not null", left)
		}
		return operator(at, "is null", left)
	case "true", "false":
		return negatedIf(negate, operator(at, "is "+word, left))
	}
	p.unexpected()
	return nil
}

// quantified reads the parenthesis after IN, ANY or ALL.
func (p *parser) quantified(at sqltext.Token, f form, comparison string, left *expr) *expr {
	e := &expr{form: f, at: at, name: comparison, args: []*expr{left}}
	p.expect("(")
	switch {
	case p.at("select", "with"):
		e.query = p.query()
	case at.Is("in"):
		e.args = append(e.args, commaList(p, p.expr)...)
	default:
		array := p.expr()
		for array.form == castForm && array.typ.Kind == Other {
			array = array.args[0]
		}
		if array.form != listForm {
			p.unsupported(array.at, "arrays")
		}
		e.args = append(e.args, array.args...)
	}
	p.expect(")")
	if len(e.args) == 2 && e.args[1].form == subqueryForm {
		e.query, e.args = e.args[1].query, e.args[:1]
	}
	return e
}
