package htmltext

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/syntax"
)

// Document is the HTML in the text of one file, in the order of the text.
type Document struct {
	Tags     []Tag
	Comments []Span // HTML comments, doctypes and the like
	Cuts     []Cut
}

// Tag is an HTML start or end tag. Heitml may stand inside it.
type Tag struct {
	Span             // from "<" to after ">", or as far as the tag was read
	Name      string // as written, up to white space, "/", ">" or heitml; "" if heitml prints it
	NameStart int
	Attrs     []Attr

	Closing     bool // an end tag
	SelfClosing bool // ends in "/>"
	Complete    bool // its ">" was found
	NameCut     bool // heitml follows the name directly and may continue it: <h<? n>>
	Escaped     bool // written <\name
	Captured    bool // in assign, mail or writefile, so perhaps not meant as HTML

	// Partner is the index in Document.Tags of the end tag of a start tag and
	// the reverse, or -1.
	Partner int
	// Parent is the index of the start tag of the innermost element that is open here, or -1.
	Parent int
	// Nest is, for a start tag, the part of its element that nests properly with
	// heitml's blocks: usually from this tag's Start to the Start of the tag that
	// ends the element, by name or by implication. It is empty for an element
	// that is void or never ends.
	Nest Span
}

// Attr is an attribute of a start tag.
type Attr struct {
	Name      string // as written
	NameStart int
	Value     Span // without quotes; zero if the attribute has no value
	Quote     byte // 0 for an unquoted value
	Dynamic   bool // heitml, or a heitml comment, stands in the value
}

// Attr returns the first attribute of that name in any letter case, or nil.
func (t *Tag) Attr(name string) *Attr {
	for i := range t.Attrs {
		if strings.EqualFold(t.Attrs[i].Name, name) {
			return &t.Attrs[i]
		}
	}
	return nil
}

// Scan finds and pairs the HTML tags in the text of a file, not of its
// includes. It skips SQL, commands, include names and the content of comments,
// script, style, textarea, title and xmp. Each method is read on its own, and
// each branch of an if from where the if began.
func Scan(tree *syntax.Tree) *Document {
	s := scanner{text: tree.Text(), cursor: cursor{tag: -1}}
	s.section = &section{end: len(s.text)}
	s.doc.Tags = make([]Tag, 0, min(strings.Count(s.text, "<"), strings.Count(s.text, ">")))
	s.block(tree.Root())
	return &s.doc
}

// A cursor is what the scanner knows at one point of the text. Branches copy it.
type cursor struct {
	lexer Lexer
	tag   int // the index of the tag being read, or -1
	open  *openElement
}

type scanner struct {
	cursor
	marks
	text     string
	doc      Document
	section  *section
	captured bool
	less     int // where the latest "<" stands
}

func (s *scanner) block(block syntax.Node) {
	inText := block.Start() == 0 // any other block starts inside its tag
	for n := range block.Children() {
		switch kind := n.Kind(); {
		case kind == syntax.Text:
			inText = true
			s.read(n.Start(), n.End())
		case kind == syntax.Open || kind == syntax.Close:
			inText, s.lastTag = kind == syntax.Close, n.End()
			s.extendValue(n.Start(), n.End(), true)
		case kind == syntax.Comment:
			if inText {
				s.cut(n)
			}
			s.extendValue(n.Start(), n.End(), true)
		case kind == syntax.Escape, kind == syntax.Bad && n.Text() == "/*":
			s.cut(n)
		case kind.IsStatement():
			s.statement(n)
		}
	}
}

func (s *scanner) statement(n syntax.Node) {
	switch n.Kind() {
	case syntax.Def:
		s.apart(n, s.captured)
	case syntax.If:
		s.branches(n)
	case syntax.Print, syntax.Defbody, syntax.Include, syntax.IncludeBlock:
		s.printed(n)
	case syntax.Call, syntax.CallEnv:
		s.printed(n)
		if n.Child(syntax.EndTag).Exists() {
			s.enter(n, n.Body(), true)
		} else {
			s.block(n.Body()) // an autoclosed call ends like an li, wherever its parent does
		}
	default:
		if capture := builtin.CaptureOf(n.Keyword()); capture == builtin.NoCapture {
			s.enter(n, n.Body(), false)
		} else if capture.MayBeHTML() {
			s.apart(n, true)
		}
		for clause := range n.All(syntax.Clause) {
			s.enter(n, clause.Body(), false)
		}
	}
}

// apart reads a block whose output does not go where the block stands.
func (s *scanner) apart(n syntax.Node, captured bool) {
	outer, wasCaptured := s.cursor, s.captured
	s.cursor, s.captured = cursor{tag: -1}, captured
	s.enter(n, n.Body(), false)
	s.cursor, s.captured = outer, wasCaptured
}

// branches goes on from the first branch that changes anything.
func (s *scanner) branches(n syntax.Node) {
	before := s.cursor
	s.enter(n, n.Body(), false)
	after := s.cursor
	for clause := range n.All(syntax.Clause) {
		s.cursor = before
		s.enter(n, clause.Body(), false)
		if after == before {
			after = s.cursor
		}
	}
	s.cursor = after
}

func (s *scanner) enter(statement, body syntax.Node, wrapped bool) {
	if !body.Exists() {
		return
	}
	outer := s.section
	s.section = &section{
		parent: outer, depth: outer.depth + 1, wrapDepth: outer.wrapDepth,
		statement: Span{statement.Start(), statement.End()}, end: body.End(),
	}
	if wrapped {
		s.section.wrapDepth = s.section.depth
	}
	s.block(body)
	s.section = outer
}

func (s *scanner) printed(n syntax.Node) {
	if s.lexer.mode == afterLess {
		s.startTag(n.Start(), n.Start())
	}
	s.lexer.Printed()
	s.extendValue(n.Start(), n.End(), true)
}

func (s *scanner) read(at, end int) {
	for at < end {
		continued := s.lexer.mode == inComment
		kind, n := s.lexer.Next(s.text[at:end])
		switch kind {
		case TagStart:
			if s.text[at] == '<' {
				s.less = at
			}
		case TagName:
			s.startTag(at, at+n)
			s.doc.Tags[s.tag].NameCut = at+n == end && end < len(s.text)
		case Comment:
			if !continued {
				s.doc.Comments = append(s.doc.Comments, Span{Start: s.less})
			}
			s.doc.Comments[len(s.doc.Comments)-1].End = at + n
		case RawData:
			s.less = at + n - 1 // if it is one, an escaped end tag may follow
		case Data:
		default:
			s.tagToken(kind, at, at+n)
		}
		at += n
	}
}

func (s *scanner) startTag(nameStart, nameEnd int) {
	s.tag = len(s.doc.Tags)
	s.doc.Tags = append(s.doc.Tags, Tag{
		Span: Span{s.less, nameEnd}, Name: s.text[nameStart:nameEnd], NameStart: nameStart,
		Closing: s.lexer.closing, Captured: s.captured, NameCut: nameStart == nameEnd, Partner: -1, Parent: s.open.index(),
		Escaped: strings.HasSuffix(strings.TrimSuffix(s.text[:nameStart], "/"), `\`),
	})
}

func (s *scanner) tagToken(kind TokenKind, start, end int) {
	tag := &s.doc.Tags[s.tag]
	tag.End = max(tag.End, end)
	switch kind {
	case AttrName:
		tag.Attrs = append(tag.Attrs, Attr{Name: s.text[start:end], NameStart: start})
	case Quote:
		if s.lexer.InValue() && len(tag.Attrs) > 0 {
			attr := &tag.Attrs[len(tag.Attrs)-1]
			attr.Quote, attr.Value = s.text[start], Span{end, end}
		}
	case AttrValue:
		s.extendValue(start, end, false)
	case TagEnd:
		tag.Complete, tag.SelfClosing = true, end-start == 2
		s.rawStart = end
		s.pair(s.tag)
		s.tag = -1
	default:
	}
}

func (s *scanner) extendValue(start, end int, dynamic bool) {
	if !s.lexer.InValue() || len(s.doc.Tags[s.tag].Attrs) == 0 {
		return
	}
	attrs := s.doc.Tags[s.tag].Attrs
	attr := &attrs[len(attrs)-1]
	if attr.Value == (Span{}) {
		attr.Value.Start = start
	}
	attr.Value.End, attr.Dynamic = max(attr.Value.End, end), attr.Dynamic || dynamic
}
