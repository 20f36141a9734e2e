package dialect

// This file reads calls. Those with keywords among their arguments become ordinary ones.

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

func (p *parser) call() *expr {
	e := &expr{form: callForm, at: p.token}
	e.name = strings.ToLower(p.name())
	p.expect("(")
	switch {
	case p.at(")"):
	case e.name == "cast", e.name == "convert" && p.isMySQL():
		e = p.castCall(e.at)
	case e.name == "extract", e.name == "timestampdiff", e.name == "timestampadd":
		unit := p.next()
		if p.acceptAny("from", ",") == "" {
			p.unexpected()
		}
		e.args = append([]*expr{p.literal(unit, Text, strings.ToLower(unit.Value()))}, commaList(p, p.expr)...)
	case e.name == "position":
		sought := p.exprFrom(otherLevel)
		p.expect("in")
		e.args = []*expr{sought, p.expr()}
	case e.name == "trim":
		p.trimArguments(e)
	case e.name == "count" && p.accept("*"):
	default:
		p.arguments(e)
	}
	p.expect(")")
	if p.at("over", "filter", "within") && (p.peekSecond().Is("(") || p.peekSecond().Is("group")) {
		p.unsupported(p.token, "window functions and filtered aggregates")
	}
	return e
}

func (p *parser) arguments(e *expr) {
	e.distinct = p.acceptAny("distinct", "all") == "distinct"
	e.args = commaList(p, p.expr)
	if e.name == "substring" || e.name == "substr" || e.name == "mid" {
		if p.accept("from") {
			e.args = append(e.args, p.expr())
		} else if p.at("for") {
			e.args = append(e.args, p.literal(p.token, Int, int64(1)))
		}
		if p.accept("for") {
			e.args = append(e.args, p.expr())
		}
	}
	e.order = p.orderBy()
	if e.name == "group_concat" {
		e.value = ","
		if p.accept("separator") {
			e.value = textOf(p.primary().value)
		}
	}
}

func (p *parser) castCall(at sqltext.Token) *expr {
	e := p.expr()
	if at.Is("convert") && p.accept("using") {
		charset := p.collationName()
		if charset == "binary" {
			return p.cast(at, e, Type{Kind: Bytes})
		}
		return p.cast(at, e, Type{Kind: Text, Collation: collationFor(charset)})
	}
	if p.acceptAny("as", ",") == "" {
		p.unexpected()
	}
	return p.castTo(at, e)
}

// castTo reads the type that e is cast to.
func (p *parser) castTo(at sqltext.Token, e *expr) *expr {
	if p.isMySQL() && p.at("signed", "unsigned", "int", "integer") {
		unsigned := p.next().Is("unsigned")
		p.acceptAny("integer", "int")
		return p.cast(at, e, Type{Kind: Int, Unsigned: unsigned})
	}
	isUnsized := p.isMySQL() && !p.peekSecond().Is("(")
	typ, name := p.namedType()
	if isUnsized && (typ.Kind == Text || typ.Kind == Bytes) {
		typ.Size = 0
	}
	typ.Padded = typ.Padded && !p.isMySQL()
	cast := p.cast(at, e, typ)
	cast.name = name
	return cast
}

// trimArguments makes e a call of ltrim, rtrim or btrim.
func (p *parser) trimArguments(e *expr) {
	switch p.acceptAny("leading", "trailing", "both") {
	case "leading":
		e.name = "ltrim"
	case "trailing":
		e.name = "rtrim"
	default:
		e.name = "btrim"
	}
	if !p.at("from") {
		e.args = commaList(p, p.expr)
	}
	if p.accept("from") {
		e.args = append([]*expr{p.expr()}, e.args...)
	}
}
