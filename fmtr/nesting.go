package fmtr

// This file finds the depth of each line. What is inside a block, an element or
// a parenthesis stands one level deeper than the line that opened it, however
// many things that line opened.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/syntax"
)

// maxLevel keeps the result's size linear however deep the nesting.
const maxLevel = 40

// A level is a stretch of text whose lines are indented.
type level struct {
	span
	hasCloser bool // a line that starts at its end aligns with its opening line
	loose     bool // it cannot outlast the level around it
	depth     int  // of its opening line
}

type nesting struct {
	text  string
	html  []level // those not reached yet, by start
	stack []level
	line  int // the depth of the current line
}

func newNesting(tree *syntax.Tree, tags []htmltext.Tag) nesting {
	html := make([]level, 0, len(tags))
	for i := range tags {
		tag := &tags[i]
		// A <p> without an end tag is a separator, and holds nothing.
		if tag.Nest.Start < tag.Nest.End && (tag.Partner >= 0 || !strings.EqualFold(tag.Name, "p")) {
			hasCloser := tag.Partner >= 0 && tags[tag.Partner].Start == tag.Nest.End
			html = append(html, level{span: span{tag.Nest.Start, tag.Nest.End}, hasCloser: hasCloser, loose: true})
		}
		if tag.Complete && strings.ContainsAny(tree.Text()[tag.Start:tag.End], lineEnds) {
			bracket := tag.End - len(">")
			if tag.SelfClosing {
				bracket--
			}
			html = append(html, level{span: span{tag.Start, bracket}, hasCloser: true, loose: true})
		}
	}
	slices.SortStableFunc(html, func(a, b level) int { return cmp.Compare(a.start, b.start) })
	return nesting{text: tree.Text(), html: html}
}

// open starts a level on the current line and returns its depth.
func (n *nesting) open(l level) int {
	n.advance(l.start)
	return n.push(l)
}

// advance opens the HTML levels that start before the offset.
func (n *nesting) advance(offset int) {
	for ; len(n.html) > 0 && n.html[0].start < offset; n.html = n.html[1:] {
		if n.html[0].end >= offset {
			n.push(n.html[0])
		}
	}
}

func (n *nesting) push(l level) int {
	for len(n.stack) > 0 && n.top().end <= l.start {
		n.pop()
	}
	if l.loose && len(n.stack) > 0 && n.top().end < l.end {
		l.end, l.hasCloser = n.top().end, false
	}
	l.depth = min(n.line, n.inside())
	n.stack = append(n.stack, l)
	return l.depth
}

func (n *nesting) top() *level { return &n.stack[len(n.stack)-1] }

func (n *nesting) pop() { n.stack = n.stack[:len(n.stack)-1] }

func (n *nesting) inside() int {
	if len(n.stack) == 0 {
		return 0
	}
	return min(n.top().depth+1, maxLevel)
}

// startLine begins the line whose content starts at offset and returns its depth.
func (n *nesting) startLine(offset int) int {
	n.advance(offset)
	lead, next := skipBracket(n.text, offset), skipComment(n.text, offset)
	for ; len(n.stack) > 0; n.pop() {
		top := n.top()
		if top.hasCloser && offset <= top.end && top.end <= lead {
			n.line = top.depth
			n.pop()
			return n.line
		}
		// A comment before an <li> belongs to that, not to the unclosed one before.
		if top.end > lead && (top.hasCloser || !top.loose || top.end > next) {
			break
		}
	}
	n.line = n.inside()
	return n.line
}

// skipBracket returns where a statement would start in a tag that opens at i.
func skipBracket(text string, i int) int {
	if strings.HasPrefix(text[i:], "<%") {
		i = skipBlanks(text, i+len("<%"))
	}
	if strings.HasPrefix(text[i:], "<") {
		return skipBlanks(text, i+1)
	}
	return i
}

// skipComment returns where the next line's statement or tag starts if the line
// at i is a comment, and otherwise i.
func skipComment(text string, i int) int {
	rest := text[i:]
	if !strings.HasPrefix(rest, "<!--") && !strings.HasPrefix(rest, "//") && !strings.HasPrefix(rest, "/*") {
		return i
	}
	gap := nextBreak(text, i)
	if line := text[i:gap.start]; line[1] != '/' && !strings.HasSuffix(line, "-->") && !strings.HasSuffix(line, "*/") {
		return i
	}
	return skipBracket(text, gap.end)
}
