package htmltext

// This file tells where in the HTML heitml takes something out of the text.

import (
	"strings"

	"github.com/heitml-tools/heitml/syntax"
)

// A Cut is a heitml comment or escape in the text, which the browser never sees.
type Cut struct {
	// Node is a Comment, an Escape, or the Bad node of a "/*" that is never closed.
	Node syntax.Node
	// In is what it stands in: Data, RawData, Comment, TagSpace or AttrValue.
	In TokenKind
	// Element is the lower-case name of the raw text element or else of the
	// innermost pre or code round the cut, and Content is where its content starts.
	Element string
	Content int
	// IsPlain is set if no heitml tag stands between Content and the cut.
	IsPlain bool
	// Closer is the offset of the "-->", ">" or end tag that ends what the cut
	// stands in, if the cut takes that away and nothing further down makes up
	// for it. Otherwise it is 0.
	Closer int
}

// marks is what the scanner remembers for the cuts to come.
type marks struct {
	lastTag  int // the end of the latest heitml tag
	rawStart int // where the content of the latest raw text element starts
}

func (s *scanner) cut(n syntax.Node) {
	cut := Cut{Node: n, In: s.lexer.within()}
	switch cut.In {
	case RawData:
		cut.Element, cut.Content = s.lexer.until, s.rawStart
	case Data:
		cut.Element, cut.Content = s.openSample()
	default:
	}
	cut.IsPlain = s.lastTag <= cut.Content
	if n.Kind() == syntax.Comment && cut.In != Data && cut.In != AttrValue {
		cut.Closer = s.lostCloser(n)
	}
	s.doc.Cuts = append(s.doc.Cuts, cut)
}

// within returns the kind of token that text would be part of.
func (l Lexer) within() TokenKind {
	switch l.mode {
	case inRaw:
		return RawData
	case inComment:
		return Comment
	case inTag:
		return TagSpace
	case beforeValue, inValue:
		return AttrValue
	}
	return Data
}

// openSample returns the innermost open element that shows code, and the end of its start tag.
func (s *scanner) openSample() (name string, content int) {
	for e, n := s.open, 0; e != nil && n < maxSearch; e, n = e.below, n+1 {
		if tag := &s.doc.Tags[e.tag]; strings.EqualFold(tag.Name, "pre") || strings.EqualFold(tag.Name, "code") {
			return strings.ToLower(tag.Name), tag.End
		}
	}
	return "", 0
}

// lostCloser reads a comment as a browser would have.
func (s *scanner) lostCloser(comment syntax.Node) int {
	opener, closer := s.lexer.brackets()
	lexer, in, found := s.lexer, s.lexer.within(), 0
	for at := comment.Start(); at < comment.End(); {
		kind, n := lexer.Next(s.text[at:comment.End()])
		if found == 0 && lexer.within() != in {
			found = at
			if kind == Comment {
				found = at + n - len(closer)
			}
		}
		at += n
	}
	if found == 0 || lexer.within() == in || comesFirst(s.text[comment.End():], closer, opener) {
		return 0
	}
	return found
}

// brackets returns what starts and what ends the comment, tag or raw text element that the lexer is in.
func (l Lexer) brackets() (opener, closer string) {
	switch {
	case l.mode == inRaw:
		return "<" + l.until, "</" + l.until
	case l.mode == inComment && l.until == "-->":
		return "<!--", l.until
	case l.mode == inComment && l.until == "]]>":
		return "<![CDATA[", l.until
	}
	return "<", ">"
}

// comesFirst reports whether text has wanted before any rival, in any letter case.
func comesFirst(text, wanted, rival string) bool {
	startsWith := func(text, prefix string) bool {
		return text[0] == prefix[0] && len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
	}
	for ; text != "" && !startsWith(text, rival); text = text[1:] {
		if startsWith(text, wanted) {
			return true
		}
	}
	return false
}
