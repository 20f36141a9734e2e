package syntax

// This file reads the text between heitml tags.

import "strings"

var editorEscapes = [...]string{
	"<!--heitml--></script>", "<!--heitml>", "<heitml-->", "<server>", "</server>", `<script language="heitml">`,
}

var endsPlainText = [256]bool{'<': true, '/': true, '%': true}

// readText adds text up to and including the "<" of the next heitml tag.
// It reports whether there is one.
func (p *parser) readText() bool {
	p.next.kind = None
	text := p.text
	for i := p.pos; i < len(text); i++ {
		if !endsPlainText[text[i]] {
			continue
		}
		switch {
		case text[i] == '/':
			p.commentInText(i)
		case text[i] == '%':
			if p.percentOpen && byteAt(text, i+1) == '>' {
				p.percentEscape(i, false)
			}
		case p.bracketInText(i):
			p.leaf(Text, i)
			p.leaf(Open, i+1)
			p.inText, p.chained, p.broken = false, false, false
			return true
		}
		i = max(i, p.pos-1)
	}
	p.leaf(Text, len(text))
	return false
}

func (p *parser) commentInText(start int) {
	if end := p.commentEnd(start); end > start {
		p.leaf(Text, start)
		p.leaf(Comment, end)
	} else if byteAt(p.text, start+1) == '*' {
		p.leaf(Text, start)
		m := p.here()
		p.report(Malformed, start, start+2, "%s", p.unclosedCommentMessage(start))
		p.leaf(Skipped, start+2)
		p.finish(m, Bad)
	}
}

func (p *parser) unclosedCommentMessage(start int) string {
	const message = `"/*" opens a comment that is never closed`
	before := p.text[max(0, start-200):start]
	tag := before[strings.LastIndexAny(before, "<>")+1:]
	if p.inText && strings.Contains(tag, "=") {
		return message + `; heitml reads comments in attribute values too, so write the star as "&#42;"`
	}
	if after := byteAt(p.text, start+2); p.inText && (isLetter(byteAt(before, max(len(before)-1, 0))) || after == '.') {
		return message + `; if it is meant as text, write the star as "&#42;"`
	}
	return message + `; end it with "*/"`
}

func (p *parser) percentEscape(start int, opens bool) {
	p.leaf(Text, start)
	p.apply(effect{offset: start, percentOpen: opens})
	p.leaf(EditorEscape, start+2)
}

// bracketInText reports whether the "<" at start opens a heitml tag.
// If it starts an escape instead, it adds that.
func (p *parser) bracketInText(start int) bool {
	switch byteAt(p.text, start+1) {
	case '%':
		p.percentEscape(start, true)
		return false
	case '!', 'h', 's', '/':
		if end := editorEscapeEnd(p.text, start); end > start {
			p.leaf(Text, start)
			p.leaf(EditorEscape, end)
			return false
		}
	}
	i := p.triviaEnd(start + 1)
	switch byteAt(p.text, i) {
	case '?':
		return !isXMLDeclaration(p.text[i+1:])
	case '\\':
		p.leaf(Text, start+1)
		p.trivia(i)
		p.leaf(Escape, i+1)
		return false
	case '/':
		i++
	}
	name := p.nameAt(i)
	if keyword, tag, _ := p.resolve(name); keyword == nil && tag == nil {
		return false
	}
	after := byteAt(p.text, i+len(name))
	isHTMLName := (after == '-' || after == ':') && isLetter(byteAt(p.text, i+len(name)+1))
	return !isHTMLName
}

func editorEscapeEnd(text string, start int) int {
	if len(text)-start < len("<server>") {
		return start
	}
	for _, escape := range &editorEscapes {
		if escape[3] == text[start+3] && strings.HasPrefix(text[start:], escape) {
			return start + len(escape)
		}
	}
	return start
}

// isXMLDeclaration tells "<?xml version=…" from printing a variable called xml.
func isXMLDeclaration(afterMark string) bool {
	rest, ok := strings.CutPrefix(afterMark, "xml")
	if !ok {
		return false
	}
	if strings.HasPrefix(rest, "-stylesheet") || strings.HasPrefix(rest, ":") {
		return true
	}
	attribute := rest[spaceEnd(rest, 0):]
	return len(attribute) < len(rest) && (strings.HasPrefix(attribute, "version") || strings.HasPrefix(attribute, "encoding"))
}

// resolve returns the built-in or user tag of that name, if there is one.
func (p *parser) resolve(name string) (k *keyword, tag *shape, local bool) {
	if k = keywordOf(name); k != nil && !k.canRedefine() {
		return k, nil, false
	}
	if tag, local = p.page.lookup(name); tag != nil {
		return nil, tag, local
	}
	return k, nil, false
}
