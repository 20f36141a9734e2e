package syntax

// This file reads blocks and matches them with their markers and end tags.

import "strings"

// A frame is an open block.
type frame struct {
	keyword *keyword // of a built-in block
	tag     *shape   // of an environment's call, or the one being defined
	opener  token
	// accepts holds the markers that may still come.
	accepts markers
	outer   uint64 // the hash of the frames around this one

	definitionDepth int    // Def: of the scope that holds the tag
	replaced        *shape // Def: what the name meant before
	hasStatement    bool   // one that is not a modifier
	strayError      int    // 1 + the index of the error for a stray end tag directly inside
}

func (f *frame) hash() uint64 {
	if f.keyword != nil {
		return mix(f.outer, f.keyword.hash+uint64(f.accepts))
	}
	return mix(f.outer+1, f.tag.nameHash+uint64(f.tag.form))
}

func (f *frame) name() string {
	if f.keyword != nil {
		return f.keyword.name
	}
	return f.tag.name
}

func (f *frame) isDefinition() bool { return f.keyword != nil && f.keyword.kind == Def }

func (f *frame) closesItself() bool { return f.keyword == nil && f.tag.form&closesItself != 0 }

func (f *frame) isClosedBy(h head) bool {
	if !h.isEnd {
		return false
	}
	if f.keyword != nil {
		return f.keyword.name == h.name
	}
	return h.keyword == nil && strings.EqualFold(f.tag.name, h.name)
}

func (p *parser) innermost() *frame { return &p.frames[len(p.frames)-1] }

// A head is the start of a statement, marker or end tag.
type head struct {
	token          // for an end tag, from the slash to the end of the name
	name    string // as written
	isEnd   bool
	keyword *keyword // at most one of keyword and tag is set
	tag     *shape
	local   bool
}

func (p *parser) head() head {
	h := head{token: p.peek()}
	switch h.kind {
	case Slash:
		h.name = p.nameAt(h.end)
		h.end += len(h.name)
		h.isEnd = h.name != ""
	case Name:
		h.name = p.textOf(h.token)
	}
	h.keyword, h.tag, h.local = p.resolve(h.name)
	if h.tag != nil && !h.isEnd {
		if next := p.tokenAfter(h.end).kind; next == Equals || next == Dot || next == LeftBracket {
			h.tag = nil // a variable that is named like a tag
		}
	}
	return h
}

// block reads statements until the text ends or an open block can use what comes.
func (p *parser) block() {
	m := p.here()
	for p.blockItem() {
	}
	p.finish(m, Block)
}

func (p *parser) blockItem() (more bool) {
	if p.inText && !p.readText() {
		return false
	}
	switch t := p.peek(); t.kind {
	case Close:
		p.take(Close)
		p.inText = true
	case Semicolon, SelfClose:
		p.take(t.kind)
	case endOfText, Less:
		p.unclosedBracket()
	default:
		p.trivia(t.start)
		h := p.head()
		if p.endsBlock(h) {
			return false
		}
		p.reuseOrReadStatement(h)
	}
	return true
}

// endsBlock reports whether an open block can use h, so that those inside it must end.
func (p *parser) endsBlock(h head) bool {
	switch {
	case h.isEnd:
		return p.anyFrame(func(f *frame) bool { return f.isClosedBy(h) }) ||
			h.keyword != nil && h.keyword.kind == Def && p.anyFrame((*frame).isDefinition)
	case h.keyword != nil && h.keyword.marker != 0:
		return p.anyFrame(func(f *frame) bool { return f.accepts&h.keyword.marker != 0 })
	case h.tag != nil && h.tag.form&closesItself != 0:
		for i := len(p.frames) - 1; i >= 0 && p.frames[i].closesItself(); i-- {
			if p.frames[i].tag.name == h.tag.name {
				return true
			}
		}
	}
	return false
}

func (p *parser) anyFrame(matches func(*frame) bool) bool {
	for i := len(p.frames) - 1; i >= 0; i-- {
		if matches(&p.frames[i]) {
			return true
		}
	}
	return false
}

// body reads what follows the header of a block: its Block, its clauses and its end tag.
func (p *parser) body(f frame) {
	if len(p.frames) >= maxNesting {
		p.abandon("blocks", f.opener.start, f.opener.end)
		p.finish(p.here(), Block)
		return
	}
	if p.broken && p.bracketIsOpen() {
		p.halfTyped.add(f.name())
	}
	if f.keyword != nil {
		f.accepts = f.keyword.accepts
	}
	if len(p.frames) > 0 {
		f.outer = p.innermost().hash()
	}
	p.frames = append(p.frames, f)
	p.chained = true
	m := p.here()
	p.block()
	for !p.inText && p.clause() {
	}
	p.endTag(m)
	if p.innermost().isDefinition() {
		p.endDefinition()
	}
	p.frames = p.frames[:len(p.frames)-1]
}

// clause reads a marker of the innermost block and what it governs, if one comes.
func (p *parser) clause() bool {
	f := p.innermost()
	if f.accepts == 0 || !p.at(Name) {
		return false
	}
	k := keywordOf(p.textOf(p.peek()))
	if k == nil || f.accepts&k.marker == 0 {
		return false
	}
	m := p.begin()
	p.broken, p.chained = false, true
	p.take(Keyword)
	switch k.marker {
	case elsifMarker:
		p.header(p.condition)
	case elseMarker:
		f.accepts = 0
	default:
		f.accepts &^= k.marker
	}
	p.block()
	p.finish(m, Clause)
	return true
}

// endTag ends the innermost block, whose content began at content.
func (p *parser) endTag(content mark) {
	f := p.innermost()
	var h head
	if !p.inText {
		h = p.head()
	}
	switch {
	case f.isClosedBy(h):
	case f.isDefinition() && h.isEnd && h.keyword != nil && h.keyword.kind == Def &&
		!p.anyFrame(func(outer *frame) bool { return outer.isClosedBy(h) }):
		p.report(WrongDefEnd, h.start, h.end, "a definition that opens with <%s> must end with </%[1]s>, not </%s>", f.name(), h.name)
	case f.closesItself():
		return
	default:
		p.unclosedBlock(f, content)
		return
	}
	p.takeEndTag(h)
}

func (p *parser) takeEndTag(h head) {
	m := p.begin()
	p.take(Slash)
	if h.keyword != nil {
		p.take(Keyword)
	} else {
		p.take(Name)
	}
	p.finish(m, EndTag)
	p.broken, p.chained = false, true
}
