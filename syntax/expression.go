package syntax

// This file reads expressions by precedence climbing.

// exprState is zero between statements.
type exprState struct {
	depth        int
	brackets     int // open "(" and "["
	inCondition  bool
	inParameters bool
}

const (
	commaLevel = iota + 1
	assignmentLevel
)

var precedence = [endOfText + 1]int8{
	Comma: commaLevel, Equals: assignmentLevel, Or: 3, And: 4, Equal: 5, NotEqual: 5,
	Less: 6, LessEqual: 6, Greater: 6, GreaterEqual: 6, Plus: 7, Minus: 7, Star: 8, Slash: 8, Percent: 8,
}

func (p *parser) expression() { p.binary(commaLevel) }

// argumentValue reads an expression that a comma ends.
func (p *parser) argumentValue() { p.binary(assignmentLevel) }

func (p *parser) condition() {
	p.expr.inCondition = true
	p.expression()
	p.expr.inCondition = false
}

func (p *parser) atOperand() bool {
	switch p.peek().kind {
	case Name, Integer, Real, String, LeftParen, Minus, Not:
		return true
	}
	return p.atUnclosedString()
}

func (p *parser) beginExpression() mark {
	if p.atOperand() {
		return p.begin()
	}
	return p.here()
}

func (p *parser) binary(lowest int8) {
	m := p.beginExpression()
	p.unary()
	for level := p.operatorLevel(); level >= lowest; level = p.operatorLevel() {
		if level == assignmentLevel {
			p.assignment(m)
			continue
		}
		for p.operatorLevel() == level {
			p.takeOperator()
			p.binary(level + 1)
		}
		p.finish(m, Binary)
	}
}

func (p *parser) assignment(m mark) {
	if !isAssignable(p.last()) {
		p.fail(m.pos, p.peek().end, `only a variable or a field can be assigned; to compare, write "=="`)
	}
	p.take(Equals)
	p.nested(p.argumentValue)
	p.finish(m, Assignment)
}

func isAssignable(e *element) bool { return e.kind == Variable || e.kind == Field || e.kind == Index }

// operatorLevel returns the precedence of the next token, or 0 if the expression ends there.
func (p *parser) operatorLevel() int8 {
	t := p.peek()
	switch {
	case p.broken:
		return 0
	case t.kind == Close:
		if byteAt(p.text, t.end) == '=' && (p.expr.inCondition || p.expr.brackets > 0) {
			return precedence[GreaterEqual]
		}
	case t.kind == Less:
		if p.atNextTag() {
			return 0
		}
	case t.kind == Slash:
		if p.atOwnEndTag() {
			return 0
		}
	case t.kind == Star:
		startsOutputParameter := p.expr.inParameters && p.expr.brackets == 0 && isSpace(p.text[t.start-1]) && p.nameAt(t.end) != ""
		if startsOutputParameter {
			return 0
		}
	}
	return precedence[t.kind]
}

func (p *parser) takeOperator() {
	t := p.peek()
	if t.kind == Close {
		p.takeUpTo(GreaterEqual, t.end+1)
		return
	}
	if t.kind == Less {
		p.suspectLess(t)
	}
	p.take(t.kind)
}

func (p *parser) unary() {
	kind := p.peek().kind
	if kind != Minus && kind != Not {
		p.postfix(true)
		return
	}
	m := p.begin()
	p.take(kind)
	p.nested(p.unary)
	p.finish(m, Unary)
}

// nested reads an expression one level deeper.
func (p *parser) nested(read func()) {
	if p.deepen() {
		read()
	} else {
		p.finish(p.here(), Bad)
	}
	p.expr.depth--
}

func (p *parser) deepen() bool {
	if p.expr.depth++; p.expr.depth > maxNesting {
		p.abandon("expressions", p.pos-1, p.pos)
	}
	return !p.abandoned
}

// postfix reads an operand with its fields, indexes and, if allowed, calls.
func (p *parser) postfix(allowCalls bool) {
	m, depth := p.beginExpression(), p.expr.depth
	p.primary()
	for !p.broken {
		kind := p.peek().kind
		isCall := kind == LeftParen && allowCalls && isAssignable(p.last())
		if kind != Dot && kind != LeftBracket && !isCall || !p.deepen() {
			break
		}
		switch kind {
		case Dot:
			p.take(Dot)
			p.expect(Name, `the name of a field after "."`)
			p.finish(m, Field)
		case LeftBracket:
			p.enclosed(LeftBracket, RightBracket, `"]" to end the index`)
			p.finish(m, Index)
		default:
			if callee := p.last(); callee.kind == Variable {
				callee.kind = Name
			}
			p.parenthesisedArguments()
			p.finish(m, FuncCall)
		}
	}
	p.expr.depth = depth
}

func (p *parser) primary() {
	switch t := p.peek(); {
	case t.kind == Name:
		p.take(reservedKind(p.textOf(t)))
	case t.kind == Integer || t.kind == Real:
		p.take(t.kind)
	case t.kind == String || p.atUnclosedString():
		p.takeString()
	case t.kind == LeftParen:
		m := p.begin()
		p.nested(func() { p.enclosed(LeftParen, RightParen, `")" to match the "("`) })
		p.finish(m, Paren)
	default:
		p.missingExpression("an expression")
	}
}

func (p *parser) enclosed(left, right Kind, closer string) {
	p.take(left)
	p.expr.brackets++
	p.expression()
	p.expr.brackets--
	p.expect(right, closer)
}
