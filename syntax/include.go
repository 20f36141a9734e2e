package syntax

// include reads what follows the keyword include or includeonce.
func (p *parser) include(h head) (Kind, flags) {
	once := h.name == "includeonce"
	switch {
	case !p.atHeaderEnd() || p.at(Slash):
		p.staticInclude(h, once)
	case once:
		p.once, p.page.included[p.source.name] = true, true
	default:
		p.body(frame{keyword: h.keyword, opener: h.token})
		return IncludeBlock, 0
	}
	return Include, hasInclude
}

func (p *parser) staticInclude(h head, once bool) {
	var file token
	p.header(func() { file = p.includeName() })
	if p.broken {
		return
	}
	after := p.peek()
	if p.chained || after.kind == Semicolon && p.tokenAfter(after.end).kind != Close {
		p.complain(h.start, h.end, "a static include cannot share its brackets with other tags; write <%s %s> on its own", h.name, p.textOf(file))
	}
	name := p.textOf(file)
	if file.kind == String {
		name = unquote(name)
	}
	in, failure := p.page.include(name, once)
	if failure != nil {
		failure.Start, failure.End = file.start, file.end
		p.includeErrors = append(p.includeErrors, *failure)
	}
	in.offset, in.depth = h.start, p.classDepth()
	p.inclusions = append(p.inclusions, in)
	p.catchUp()
	p.trace = mix(p.trace, p.contextHash())
}

func (p *parser) includeName() token {
	p.acceptNameEquals()
	t := p.peek()
	switch {
	case t.kind == String || p.atUnclosedString():
		p.takeString()
		return token{String, t.start, p.pos}
	case p.atHeaderEnd() || t.kind == Less:
		p.expected("the name of the file to include")
		return t
	}
	end := t.start
	for end < len(p.text) && !p.endsWord(end) && p.text[end] != ';' && p.text[end] != '<' {
		end++
	}
	p.takeUpTo(Word, end)
	return token{Word, t.start, end}
}

// endsWord reports whether an unquoted name or value cannot go on at offset i.
func (p *parser) endsWord(i int) bool {
	c, next := p.text[i], byteAt(p.text, i+1)
	return isSpace(c) || c == '>' || c == '/' && next == '>' || c == ';' && isSpace(next)
}
