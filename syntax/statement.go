package syntax

// This file reads the built-in tags and the calls of user tags.

import (
	"math"
	"strings"
)

func (p *parser) reuseOrReadStatement(h head) {
	isModifier := h.keyword != nil && !h.isEnd && (h.keyword.kind == Modifier || h.keyword.kind == Inherit)
	if len(p.frames) > 0 && !isModifier {
		p.innermost().hasStatement = true
	}
	p.broken = false
	context := p.contextHash()
	if !p.reuse(context) {
		seenBefore := p.seen
		p.seen = h.end
		m := p.here()
		kind, flags := p.statement(h)
		node := p.finish(m, kind)
		reach := max(p.seen-p.pos, 0)
		if isModifier || p.inText || reach > math.MaxUint16 {
			flags |= pinned
		}
		node.flags |= flags
		node.reach, node.branch.context = uint16(reach), context
		p.seen = max(p.seen, seenBefore)
	}
	p.chained = true
}

func (p *parser) statement(h head) (Kind, flags) {
	switch {
	case h.isEnd || h.keyword != nil && h.keyword.kind == Clause:
		p.stray(h)
		return Bad, 0
	case h.kind == Keyword:
		p.take(Keyword)
		p.header(p.printOperands)
		return Print, 0
	case h.keyword != nil:
		p.take(Keyword)
		return p.builtin(h)
	case h.tag != nil:
		return Call, p.call(h)
	case p.looksLikeCall(h):
		p.take(Name)
		p.header(func() { p.tagArguments(false) })
		p.unknownTag(h)
		return Call, 0
	}
	p.header(p.expression)
	return Let, 0
}

// builtin reads what follows the keyword of a built-in tag.
func (p *parser) builtin(h head) (Kind, flags) {
	switch kind := h.keyword.kind; kind {
	case Let:
		p.header(p.expression)
	case Return:
		p.returnValue()
	case Break, Defbody:
	case Modifier:
		p.modifier(h)
	case Inherit:
		p.inherit(h)
	case Def:
		p.definition(h)
		return Def, hasDefinition
	case Include:
		return p.include(h)
	case DBDatabase:
		if !p.atHeaderEnd() {
			p.header(p.namedOperand)
			break
		}
		fallthrough
	default:
		p.header(func() { p.blockOperands(kind) })
		p.body(frame{keyword: h.keyword, opener: h.token})
	}
	return h.keyword.kind, 0
}

func (p *parser) blockOperands(kind Kind) {
	switch kind {
	case If, While:
		p.condition()
	case For:
		p.loopOperands("the first value", "the last value")
	case Forin:
		p.loopOperands("the object to go through")
	case Assign:
		p.target("the variable or field to assign")
	case Mail:
		p.tagArguments(false)
	case WriteFile:
		p.namedOperand()
	case CallEnv:
		start := p.peek().start
		if p.argumentValue(); p.last().kind != FuncCall {
			p.fail(start, p.pos, "expected the call of a method, as in <callenv obj.name()>")
		}
	case DBQuery:
		if p.at(Name) && reservedKind(p.textOf(p.peek())) == Variable {
			p.take(Variable)
		}
	}
}

func (p *parser) printOperands() {
	p.expression()
	if p.atOperand() {
		p.expression()
	}
}

func (p *parser) returnValue() {
	if !p.at(Slash) {
		p.header(func() {
			if !p.atHeaderEnd() {
				p.expression()
			}
		})
	}
}

func (p *parser) loopOperands(bounds ...string) {
	p.target("the loop's variable")
	for _, bound := range bounds {
		p.accept(Comma)
		if !p.atOperand() {
			p.missingExpression(bound)
			continue
		}
		p.argumentValue()
	}
}

// target reads a variable or field that the tag assigns. Operators do not go
// on after it, so that <for i -1 1> starts at -1.
func (p *parser) target(what string) {
	start := p.peek().start
	if !p.at(Name) {
		p.missingExpression(what)
		return
	}
	if p.postfix(false); !isAssignable(p.last()) {
		p.fail(start, p.pos, "expected %s", what)
	}
}

// namedOperand reads an expression that may be written as name=….
func (p *parser) namedOperand() {
	p.acceptNameEquals()
	p.argumentValue()
}

func (p *parser) acceptNameEquals() {
	if t := p.peek(); t.kind == Name && strings.EqualFold(p.textOf(t), "name") && p.tokenAfter(t.end).kind == Equals {
		p.take(Name)
		p.take(Equals)
	}
}

func (p *parser) call(h head) (result flags) {
	p.take(Name)
	p.header(func() { p.tagArguments(h.tag.form&takesHTMLArgs != 0) })
	if h.local {
		result = localTag
	}
	if p.accept(SelfClose) || h.tag.form&takesContent == 0 {
		return result
	}
	// The methods of an environment class are tags in its content.
	outerClasses := p.page.classes
	if class := h.tag.class; class != nil {
		p.page.classes = append(p.page.classes, &scope{base: class, hash: mix(class.hash, 0)})
	}
	p.body(frame{tag: h.tag, opener: h.token})
	p.page.classes = outerClasses
	return result
}

// looksLikeCall reports whether h is a name with arguments, which no expression is.
func (p *parser) looksLikeCall(h head) bool {
	if h.kind != Name || reservedKind(h.name) != Variable {
		return false
	}
	next := p.tokenAfter(h.end).kind
	return next == Name || next == String || next == Integer || next == Real
}
