package analysis

// This file reads the HTML of a file for the rules on text. That costs more
// than all the rest of a check, so it is done only if a quick look finds a cause.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/syntax"
)

// A glance is the quick look through the text of one file for a cause: a tag or a
// comment that a rule may object to. It may see too many causes, never too few.
type glance struct {
	*pass
	isPlain  map[string]bool // the names known to be HTML and nothing else
	hasCause bool
	// hasSample is set after a tag whose content shows code, comments included.
	hasSample bool
	// detached holds the tags written in the inside-out style, where white
	// space follows the "<". HTML has no such tags, so they were meant as heitml.
	detached []htmltext.Tag
}

// htmlOf returns nil if no rule can find anything in the file's text.
func (p *pass) htmlOf(tree *syntax.Tree) *htmltext.Document {
	g := glance{pass: p, isPlain: map[string]bool{}}
	g.block(tree.Root())
	if !g.hasCause && g.detached == nil {
		return nil
	}
	document := htmltext.Scan(tree)
	document.Tags = append(document.Tags, g.detached...)
	return document
}

func (g *glance) block(block syntax.Node) {
	previous := syntax.None
	for n := range block.Children() {
		switch kind := n.Kind(); {
		case kind == syntax.Text:
			g.text(n.Text())
			g.hasCause = g.hasCause || g.Links != nil && mentionsPage(n.Text())
			if previous == syntax.Close {
				g.detachedTag(n)
			}
		case kind == syntax.Comment:
			followsText := previous == syntax.Text || previous == syntax.Close
			g.hasCause = g.hasCause || followsText && (g.hasSample || mayBeAccidental(n))
		case kind == syntax.Escape:
			g.hasCause = g.hasCause || escapesScriptEnd(n)
		case kind == syntax.Bad:
			g.hasCause = true
		case kind.IsStatement() && kind != syntax.Print && kind != syntax.Let:
			g.hasCause = g.hasCause || g.Links != nil && kind == syntax.Call && mentionsPage(n.Child(syntax.Args).Text())
			g.block(n.Body())
			for clause := range n.All(syntax.Clause) {
				g.block(clause.Body())
			}
		}
		previous = n.Kind()
	}
}

// mayBeAccidental reports whether a comment that follows text may have been meant for the browser.
func mayBeAccidental(comment syntax.Node) bool {
	text := comment.Text()
	line := strings.TrimSpace(lineBefore(comment, 0))
	isPlain := strings.HasPrefix(text, "// ") || strings.HasPrefix(text, "/* ")
	return strings.ContainsAny(text, `"'>`) || line != "" && !strings.HasSuffix(line, ">") || !isPlain
}

func isBlank(c byte) bool { return c == ' ' || '\t' <= c && c <= '\r' }

func (g *glance) text(text string) {
	for !g.hasCause {
		i := strings.IndexByte(text, '<')
		if i < 0 {
			return
		}
		text = strings.TrimPrefix(text[i+1:], "/")
		name := leadingName(text)
		if name != "" && !g.isPlain[name] {
			g.hasCause = !htmltext.IsElement(name) || g.pageMethod(name) != nil || g.Links != nil && strings.EqualFold(name, "form")
			g.isPlain[name] = true
			g.hasSample = g.hasSample || slices.Contains(sampleElements, strings.ToLower(name))
		}
	}
}

// leadingName returns the start of text as far as it could be the name of a tag.
func leadingName(text string) string {
	for i := range len(text) {
		if c := text[i]; c < '0' && c != '-' && c != '$' || ';' <= c && c <= '@' || c == '\\' {
			return text[:i]
		}
	}
	return text
}

func (g *glance) detachedTag(n syntax.Node) {
	text := n.Text()
	rest := strings.TrimLeft(text[1:], " \t\r\n")
	gap := text[:len(text)-len(rest)]
	if name := leadingName(rest); text[0] == '<' && strings.ContainsAny(gap, "\r\n") && syntax.IsName(name) {
		start := n.Start() + len(gap)
		g.detached = append(g.detached, htmltext.Tag{
			Span: htmltext.Span{Start: n.Start(), End: start + len(name)}, Name: name, NameStart: start, Complete: true, Partner: -1,
		})
	}
}
