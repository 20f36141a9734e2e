package syntax

import "strings"

// tagArguments reads the Args of a tag, by the rules of defhtml if html is set.
func (p *parser) tagArguments(html bool) {
	if p.atHeaderEnd() {
		p.finish(p.here(), Args)
		return
	}
	if p.at(LeftParen) {
		// "(…)" is the whole list unless more follows, as in <t (a+b)*2>.
		before := p.checkpoint()
		if p.parenthesisedArguments(); p.broken || p.atHeaderEnd() {
			return
		}
		p.rewind(before)
	}
	m := p.begin()
	for !p.broken && !p.atHeaderEnd() {
		if html && p.at(Name) {
			p.htmlArgument()
		} else if t := p.peek(); !p.atOperand() {
			break
		} else if p.argument(); html {
			p.fail(t.start, p.pos, "this tag is defined with defhtml and takes only attributes; write name=value")
		}
		p.accept(Comma)
	}
	if node := p.finish(m, Args); html {
		node.flags |= htmlArgs
	}
}

func (p *parser) parenthesisedArguments() {
	m := p.begin()
	p.take(LeftParen)
	p.expr.brackets++
	for !p.broken && p.atOperand() {
		p.argument()
		p.accept(Comma)
	}
	p.expr.brackets--
	p.expect(RightParen, `")" to end the arguments`)
	p.finish(m, Args)
}

func (p *parser) argument() {
	m := p.begin()
	if t := p.peek(); t.kind == Name && p.tokenAfter(t.end).kind == Equals {
		p.take(Name)
		p.take(Equals)
	}
	p.argumentValue()
	p.finish(m, Arg)
}

func (p *parser) htmlArgument() {
	m := p.begin()
	end := p.peek().end
	for strings.IndexByte("-:.", byteAt(p.text, end)) >= 0 {
		end = max(NameEnd(p.text, end+1), digitsEnd(p.text, end+1))
	}
	p.takeUpTo(Name, end)
	if p.at(Equals) {
		p.take(Equals)
		p.htmlValue()
	}
	p.finish(m, Arg)
}

func (p *parser) htmlValue() {
	switch t := p.peek(); {
	case t.kind == String || p.atUnclosedString():
		p.takeString()
	case t.kind == LeftParen:
		p.primary()
	case t.kind == Less:
		p.fail(t.start, t.end, "a tag cannot be the value of a defhtml attribute; write the expression in parentheses")
		p.finish(p.here(), Bad)
	case p.atHeaderEnd():
		p.missingExpression("the attribute's value")
	default:
		end := t.start
		for end < len(p.text) && !p.endsWord(end) {
			end++
		}
		p.takeUpTo(Word, end)
	}
}
