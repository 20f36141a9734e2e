package htmltext

import "strings"

// maxSearch bounds the search through the open elements, so that thousands of
// unclosed ones cost linear time.
const maxSearch = 200

// An openElement is the top of a stack that branches share.
type openElement struct {
	below   *openElement
	tag     int
	class   class
	section *section
	ended   bool // in some branch
}

// index returns that of the element's start tag, or -1 for the empty stack.
func (e *openElement) index() int {
	if e == nil {
		return -1
	}
	return e.tag
}

// A section is the body of a heitml block, or of one of its clauses.
type section struct {
	parent    *section
	depth     int
	wrapDepth int  // the depth of the innermost environment call, which may print a list or table around it
	statement Span // the whole block
	end       int
}

// below returns the section directly inside outer that holds s, or nil.
func (s *section) below(outer *section) *section {
	for s.depth > outer.depth+1 {
		s = s.parent
	}
	if s.parent != outer {
		return nil
	}
	return s
}

func (s *scanner) pair(index int) {
	tag := &s.doc.Tags[index]
	c := classOf(tag.Name)
	if tag.Closing {
		s.closeNamed(index, c)
		return
	}
	if closes, stops := c.implies(); closes != 0 {
		s.closeImplied(tag, closes, stops)
		tag.Parent = s.open.index()
	}
	if c&void != 0 || tag.SelfClosing {
		return
	}
	s.open = &openElement{below: s.open, tag: index, class: c, section: s.section}
	if c&optionalEnd != 0 && c&document == 0 {
		tag.Nest = Span{tag.Start, s.section.end}
	}
}

func (s *scanner) closeImplied(tag *Tag, closes, stops class) {
	var outermost *openElement
	for e, n := s.open, 0; e != nil && n < maxSearch; e, n = e.below, n+1 {
		if e.section.depth < s.section.wrapDepth {
			break
		}
		if e.class&closes != 0 {
			outermost = e
		} else if e.class&stops != 0 {
			break
		}
	}
	if outermost != nil {
		s.popTo(outermost.below, tag)
	}
}

func (s *scanner) closeNamed(index int, c class) {
	tag := &s.doc.Tags[index]
	for e, n := s.open, 0; e != nil && n < maxSearch; e, n = e.below, n+1 {
		if opener := &s.doc.Tags[e.tag]; strings.EqualFold(opener.Name, tag.Name) {
			s.popTo(e, tag)
			s.open, tag.Partner = e.below, e.tag
			if opener.Partner < 0 {
				opener.Partner, e.ended = index, true
				s.nestNamed(e, opener, tag)
			}
			return
		}
		if e.class&c.reach() != 0 {
			return
		}
	}
}

// popTo ends the elements above rest, which have no end tag, at the given tag;
// or, if that stands in a heitml block, where the block starts.
func (s *scanner) popTo(rest *openElement, at *Tag) {
	for ; s.open != rest; s.open = s.open.below {
		e := s.open
		nest := &s.doc.Tags[e.tag].Nest
		if e.ended || nest.End <= at.Start {
			continue
		}
		e.ended, nest.End = true, max(at.Start, nest.Start)
		if inner := s.section.below(e.section); inner != nil {
			nest.End = max(inner.statement.Start, nest.Start)
		}
	}
}

// nestNamed sets the Nest of an element that has an end tag. A block that holds
// only the end tag counts as inside, one that holds only the start tag as before.
func (s *scanner) nestNamed(e *openElement, opener, closer *Tag) {
	if e.section == s.section {
		opener.Nest = Span{opener.Start, closer.Start}
	} else if inner := s.section.below(e.section); inner != nil {
		opener.Nest = Span{opener.Start, inner.statement.End}
	} else if inner := e.section.below(s.section); inner != nil {
		opener.Nest = Span{inner.statement.End, closer.Start}
	}
	opener.Nest.End = max(opener.Nest.Start, opener.Nest.End)
}
