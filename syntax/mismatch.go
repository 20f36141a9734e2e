package syntax

// This file reports blocks and end tags that lack their partner.

import "strings"

// A tally counts names.
type tally map[string]int

func (t *tally) add(name string) {
	if *t == nil {
		*t = tally{}
	}
	(*t)[name]++
}

// take reports whether name was counted, and counts it down.
func (t tally) take(name string) bool {
	if t[name] == 0 {
		return false
	}
	t[name]--
	return true
}

// unclosedBlock reports that f, whose content began at content, has no end tag.
func (p *parser) unclosedBlock(f *frame, content mark) {
	name := p.textOf(f.opener)
	switch {
	case p.halfTyped.take(f.name()):
		p.faults++ // its header is reported
	case f.strayError > 0:
		p.faults++ // its end tag is there, but misspelt
		p.errors[f.strayError-1].Message += "; the open <" + name + "> needs </" + name + ">"
	case f.keyword == nil:
		at := p.likelyUnclosed(f.opener, p.built[content.built:], content.pos)
		p.report(UnclosedEnvironment, at.start, at.end,
			"<%s> is defined with defenv, so it needs its end tag; add </%[1]s>, or write <%[1]s/> for no content", name)
		p.unclosed.add(f.name())
	default:
		at := p.likelyUnclosed(f.opener, p.built[content.built:], content.pos)
		p.report(UnclosedBlock, at.start, at.end, "this <%s> is never closed; add </%[1]s>", name)
		p.unclosed.add(f.name())
	}
}

// likelyUnclosed returns the block that the author forgot to close. It is an
// inner one of the same name if the end tag it took is indented like opener.
func (p *parser) likelyUnclosed(opener token, parts []element, start int) token {
	indent, ok := p.indentOf(opener.start)
	if !ok {
		return opener
	}
	var last Node // has no tree, so only its structure can be asked for
	for i := range parts {
		part := Node{element: &parts[i], start: start}
		if start = part.End(); part.Kind() == Clause {
			part = part.Body()
		}
		for statement := range part.Children() {
			if end := statement.Child(EndTag); end.Exists() && strings.EqualFold(p.nameAt(statement.start), p.textOf(opener)) {
				inner, innerOK := p.indentOf(statement.start)
				if closer, closerOK := p.indentOf(end.start); innerOK && closerOK && closer == indent && inner > indent {
					last = statement
				}
			}
		}
	}
	if !last.Exists() {
		return opener
	}
	return p.likelyUnclosed(token{Name, last.start, NameEnd(p.text, last.start)}, last.elements(), last.start)
}

// indentOf returns the indentation of the tag at offset, if it is the first on its line.
func (p *parser) indentOf(offset int) (width int, ok bool) {
	before := strings.TrimSuffix(p.text[:offset], "<")
	line := strings.TrimRight(before, " \t")
	return len(before) - len(line), line == "" || strings.HasSuffix(line, "\n") || strings.HasSuffix(line, "\r")
}

// stray reads an end tag or marker that no open block can use.
func (p *parser) stray(h head) {
	if !h.isEnd {
		p.report(StrayEndTag, h.start, h.end, "%s", p.strayMarkerMessage(h.keyword))
		p.take(Keyword)
		p.broken = true
		if h.keyword.marker == elsifMarker {
			p.skipHeader()
		}
		return
	}
	p.takeEndTag(h)
	reported := len(p.errors)
	switch {
	case p.unclosed.take(Fold(h.name)):
		p.faults++ // two blocks overlap, and the inner one is reported
	case h.tag != nil && h.tag.form&takesContent == 0:
		p.report(EndTagForDef, h.start, h.end,
			"<%s> is defined with def, so it takes no end tag; remove </%[1]s>, or define it with defenv", h.name)
	case h.keyword != nil && !h.keyword.block:
		p.report(StrayEndTag, h.start, h.end, "<%s> takes no end tag; remove </%[1]s>", h.name)
	case h.keyword == nil && h.tag == nil:
		p.report(UnknownTag, h.start+1, h.end, "/%s ends nothing, since no tag of that name is defined before this point; check its spelling", h.name)
	default:
		p.report(StrayEndTag, h.start, h.end, "</%s> has no open <%[1]s>; remove it", h.name)
	}
	if len(p.errors) > reported && len(p.frames) > 0 && p.mayBeMeantFor(p.innermost(), h) {
		p.innermost().strayError = len(p.errors)
	}
	p.broken = true
}

// mayBeMeantFor reports whether the stray end tag h could be a slip for that of f.
func (p *parser) mayBeMeantFor(f *frame, h head) bool {
	if h.tag != nil && h.tag.form&takesContent == 0 {
		return f.isDefinition() && f.tag.name == h.tag.name
	}
	return (f.keyword != nil) == (h.tag == nil)
}

func (p *parser) strayMarkerMessage(k *keyword) string {
	if !p.anyFrame(func(f *frame) bool { return f.keyword != nil && f.keyword.accepts&k.marker != 0 }) {
		return "<" + k.name + "> belongs inside " + k.owner() + ", but none is open; remove it, or look for an end tag that comes too early"
	}
	if k.marker&(elseMarker|elsifMarker) != 0 {
		return "<" + k.name + "> comes after the <else> of its <if>; remove one of them, or move it up"
	}
	return "this " + k.owner() + " already has a <" + k.name + ">; join the two"
}

// unknownTag reports the call h, whose header is read, in place of any error in that header.
func (p *parser) unknownTag(h head) {
	if p.broken && !p.abandoned {
		p.errors = p.errors[:len(p.errors)-1]
	}
	p.report(UnknownTag, h.start, h.end,
		`%q is not a tag defined before this point; define or include it first, or put ";" or an operator after it`, h.name)
}
