package dialect

// This file reads literals, columns and what else an operator applies to.

import (
	"encoding/hex"
	"math/big"
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

func (p *parser) literal(at sqltext.Token, kind Kind, value any) *expr {
	return &expr{form: literalForm, at: at, value: value, typ: Type{Dialect: p.dialect, Kind: kind}}
}

func (p *parser) cast(at sqltext.Token, e *expr, to Type) *expr {
	to.Dialect = p.dialect
	return &expr{form: castForm, at: at, args: []*expr{e}, typ: to}
}

func (p *parser) primary() *expr {
	switch at := p.token; at.Kind {
	case sqltext.String:
		return p.stringLiteral()
	case sqltext.Number:
		return p.number()
	case sqltext.Hex, sqltext.Bits:
		return p.binaryLiteral()
	case sqltext.Variable:
		return &expr{form: variableForm, at: p.next(), name: strings.ToLower(at.Text)}
	case sqltext.Word:
		if e := p.keywordExpr(); e != nil {
			return e
		}
	case sqltext.Mark:
		return p.inParentheses()
	case sqltext.QuotedName, sqltext.End:
	}
	if p.peekSecond().Is("(") && (p.atName() || p.at("left", "right", "mod", "values")) {
		return p.call()
	}
	if !p.atName() {
		p.unexpected()
	}
	return p.column()
}

func (p *parser) stringLiteral() *expr {
	at := p.next()
	text := at.Value()
	if !p.isMySQL() {
		return p.literal(at, Unknown, text)
	}
	var joined strings.Builder
	for p.token.Kind == sqltext.String {
		joined.WriteString(p.next().Value())
	}
	return p.literal(at, Text, text+joined.String())
}

func (p *parser) number() *expr {
	at := p.next()
	if n, err := strconv.ParseInt(at.Text, 10, 64); err == nil {
		e := p.literal(at, Int, n)
		if int64(int32(n)) == n {
			e.typ.Size = 4
		}
		return e
	}
	if p.isMySQL() && strings.ContainsAny(at.Text, "eE") {
		f, err := strconv.ParseFloat(at.Text, 64)
		if err != nil {
			p.invalid(at, "the number is out of range")
		}
		return p.literal(at, Float, f)
	}
	d := decimalOf(at.Text)
	e := p.literal(at, Decimal, d.String())
	e.typ.Scale, e.typ.Scaled = d.scale, p.isMySQL()
	return e
}

func (p *parser) binaryLiteral() *expr {
	at := p.next()
	if !p.isMySQL() {
		p.unsupported(at, "bit strings")
	}
	digits := at.Value()
	if at.Kind == sqltext.Bits {
		n, ok := new(big.Int).SetString("0"+digits, 2)
		if !ok {
			p.invalid(at, "a bit string holds only 0 and 1")
		}
		digits = n.Text(16)
	}
	data, err := hex.DecodeString(strings.Repeat("0", len(digits)%2) + digits)
	if err != nil {
		p.invalid(at, "a hexadecimal string holds only hexadecimal digits")
	}
	e := p.literal(at, Bytes, data)
	e.typ.alsoNumber = at.Text[0]|0x20 != 'x' // MariaDB's X'1f' is only a string
	return e
}

func (p *parser) inParentheses() *expr {
	at := p.token
	p.expect("(")
	if p.at("select", "with") {
		e := &expr{form: subqueryForm, at: at, query: p.query()}
		p.expect(")")
		return e
	}
	list := commaList(p, p.expr)
	p.expect(")")
	if len(list) > 1 {
		return &expr{form: listForm, at: at, args: list}
	}
	list[0].text = p.scanner.Text[at.Start:p.end]
	return list[0]
}

// column reads a name with its qualifiers, or PostgreSQL's schema.function(…).
func (p *parser) column() *expr {
	e := &expr{form: columnForm, at: p.token}
	e.name = p.name()
	for p.accept(".") {
		e.table, e.at = e.name, p.token
		switch {
		case p.accept("*"):
			e.name = "*"
			return e
		case p.peekSecond().Is("(") && e.table == "pg_catalog":
			return p.call()
		}
		e.name = p.name()
	}
	return e
}

// keywordExpr reads an expression that starts with a keyword, or returns nil.
func (p *parser) keywordExpr() *expr {
	at, second := p.token, p.peekSecond()
	word := strings.ToLower(at.Text)
	switch {
	case p.accept("null"):
		return p.literal(at, Unknown, nil)
	case p.accept("true"), p.accept("false"):
		e := p.literal(at, Bool, boolValue(word == "true"))
		e.typ = truthType(p.dialect)
		return e
	case p.accept("default"):
		return &expr{form: defaultForm, at: at}
	case p.accept("case"):
		return p.caseExpr(at)
	case p.accept("exists", "("):
		e := &expr{form: existsForm, at: at, label: "exists", query: p.query()}
		p.expect(")")
		return e
	case !second.Is("(") && p.isBareFunction(word):
		return &expr{form: callForm, at: p.next(), name: word}
	case p.isMySQL():
		return p.mysqlKeywordExpr(word, second)
	case p.accept("array", "["):
		e := &expr{form: listForm, at: at, args: commaList(p, p.expr)}
		p.expect("]")
		return e
	case second.Kind == sqltext.String && p.atName(), p.at("timestamp", "time") && (second.Is("with") || second.Is("without")):
		return p.typedLiteral()
	}
	return nil
}

func (p *parser) isBareFunction(word string) bool {
	return hasWord(" current_date current_time current_timestamp localtime localtimestamp current_user ", word) ||
		p.isMySQL() && hasWord(" utc_date utc_time utc_timestamp ", word) ||
		!p.isMySQL() && hasWord(" user session_user current_schema current_role current_catalog ", word)
}

func (p *parser) mysqlKeywordExpr(word string, second sqltext.Token) *expr {
	at := p.token
	switch {
	case p.accept("interval"):
		amount := p.expr()
		return &expr{form: intervalForm, at: at, args: []*expr{amount}, name: strings.ToLower(p.name())}
	case p.at("date", "time", "timestamp") && second.Kind == sqltext.String:
		return p.typedLiteral()
	case word[0] != '_' || second.Kind != sqltext.String && second.Kind != sqltext.Hex:
		return nil
	}
	p.next()
	e := p.primary()
	if word == "_binary" {
		return p.cast(at, e, Type{Kind: Bytes})
	}
	if data, isBytes := e.value.([]byte); isBytes {
		e.value = decodeText(data, collationFor(word[1:]))
	}
	e.typ = Type{Dialect: p.dialect, Kind: Text}
	return e
}

// typedLiteral reads the like of date '2001-02-03' and interval '3' day.
func (p *parser) typedLiteral() *expr {
	e := p.castTo(p.token, nil)
	if p.token.Kind != sqltext.String {
		p.unexpected()
	}
	text := p.stringLiteral()
	if e.typ.Kind == Interval {
		if unit := p.acceptAny("year", "month", "day", "hour", "minute", "second"); unit != "" {
			text.value = textOf(text.value) + " " + unit
		}
	}
	e.args[0] = text
	return e
}

func (p *parser) caseExpr(at sqltext.Token) *expr {
	e := &expr{form: caseForm, at: at}
	var subject *expr
	if !p.at("when") {
		subject = p.expr()
	}
	for p.at("when") || len(e.args) == 0 {
		p.expect("when")
		condition := p.expr()
		if subject != nil {
			condition = operator(condition.at, "=", subject, condition)
		}
		p.expect("then")
		e.args = append(e.args, condition, p.expr())
	}
	otherwise := p.literal(at, Unknown, nil)
	if p.accept("else") {
		otherwise = p.expr()
	}
	p.expect("end")
	e.args = append(e.args, otherwise)
	return e
}
