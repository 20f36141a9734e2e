package syntax

// This file keeps a mistake in a tag from spreading: one mistake gives one
// error, and the text after it is read as it was meant.

import (
	"fmt"
	"strings"
	"unicode/utf8"
)

type recovery struct {
	// faults counts mistakes, reported or not.
	faults int
	// broken reports that the current statement has an error, which explains any that follow.
	broken    bool
	abandoned bool

	// suspect is the first token of the current header that is valid but
	// looks like the run-on of a mistake: a string that lacks its closing
	// quote and ends at the next one in the file, or a "<" that opens the next
	// tag. It is blamed only if the header then fails. 0 means none.
	suspect  int
	suspects int
	// cut is the suspect at which the second reading of a header stops.
	cut int

	halfTyped, unclosed tally // names of blocks whose mistake may yet show a second time
}

// maxSuspects bounds how often the same text can be read again.
const maxSuspects = 32

type checkpoint struct {
	mark
	errors, suspect, suspects int
}

func (p *parser) checkpoint() checkpoint {
	return checkpoint{p.here(), len(p.errors), p.suspect, p.suspects}
}

func (p *parser) rewind(c checkpoint) {
	p.built, p.pos, p.faults = p.built[:c.built], c.pos, c.faults
	p.errors, p.suspect, p.suspects = p.errors[:c.errors], c.suspect, c.suspects
	p.broken, p.next.kind = false, None
}

// header reads the operands of a tag with read, up to the ";" or ">" that must follow.
func (p *parser) header(read func()) {
	p.suspect, p.suspects = 0, 0
	before := p.checkpoint()
	read()
	p.expectHeaderEnd()
	if !p.broken {
		return
	}
	if p.suspect > 0 && p.suspects <= maxSuspects && !p.abandoned {
		p.cut = p.suspect
		p.rewind(before)
		read()
		p.expectHeaderEnd()
		p.cut = 0
	}
	if !p.atNextStatement() {
		p.skipHeader()
	}
}

func (p *parser) atHeaderEnd() bool {
	kind := p.peek().kind
	return kind == Close || kind == Semicolon || kind == SelfClose || kind == endOfText
}

func (p *parser) expectHeaderEnd() {
	switch t := p.peek(); {
	case t.kind == Less || t.kind == endOfText:
		p.missingClose()
	case p.atHeaderEnd() || p.last().kind == Params && p.atModifier():
	case p.atNextStatement():
		p.fail(t.start, t.end, `expected ";" before %s, to end the statement before it`, p.describe(t))
	default:
		p.expected(`";" or ">" to end the tag`)
	}
}

// atNextStatement reports whether a statement plainly starts at the next token.
func (p *parser) atNextStatement() bool {
	t := p.peek()
	if t.kind == Name {
		k := keywordOf(p.textOf(t))
		return k != nil && k.cannotBeVariable()
	}
	return t.kind == Keyword && isSpace(p.text[t.start-1]) && byteAt(p.text, t.end) != '>' || p.atOwnEndTag()
}

// cannotBeVariable tells the keywords that no author would use as a variable.
func (k *keyword) cannotBeVariable() bool {
	return k.kind == If || k.kind == Clause || k.kind == While || k.kind == Let || k.kind == Return || k.kind == Break
}

// atOwnEndTag reports whether the next "/" starts the end tag of the built-in
// block around it, and so is no division.
func (p *parser) atOwnEndTag() bool {
	t := p.peek()
	if t.kind != Slash || len(p.frames) == 0 {
		return false
	}
	k := p.innermost().keyword
	return k != nil && p.nameAt(t.end) == k.name
}

// atNextTag reports whether the next "<" cannot be an operator.
func (p *parser) atNextTag() bool {
	t := p.peek()
	if p.text[t.start] != '<' {
		return false
	}
	switch rest := p.text[t.end:]; {
	case t.start == p.cut || strings.HasPrefix(rest, "!--"):
		return true
	case strings.HasPrefix(rest, "/"):
		return p.nameAt(t.end+1) != ""
	case strings.HasPrefix(rest, "?") || strings.HasPrefix(rest, `\`):
		return true
	}
	k := keywordOf(p.nameAt(t.end))
	return k != nil && k.cannotBeVariable()
}

func (p *parser) markSuspect(t token) {
	if p.broken {
		return
	}
	if p.suspects++; p.suspect == 0 {
		p.suspect = t.start
	}
}

func (p *parser) suspectLess(t token) {
	if p.text[t.start] == '<' && isLetter(byteAt(p.text, t.end)) && strings.ContainsAny(p.text[p.pos:t.start], "\r\n") {
		p.markSuspect(t)
	}
}

func (p *parser) atUnclosedString() bool {
	t := p.peek()
	return t.kind == Skipped && (p.text[t.start] == '"' || p.text[t.start] == '\'')
}

func (p *parser) takeString() {
	t := p.peek()
	if t.kind == String && t.start != p.cut {
		if p.looksRunOn(t) {
			p.markSuspect(t)
		}
		p.take(String)
		return
	}
	end := t.start + 1
	for end < len(p.text) && strings.IndexByte(">\r\n", p.text[end]) < 0 {
		end++
	}
	if byteAt(p.text, end) != '>' {
		end = t.start + len(strings.TrimRight(p.text[t.start:end], "; \t"))
	}
	p.fail(t.start, end, "this string is never closed; end it with %c", p.text[t.start])
	p.takeUpTo(String, end)
}

// looksRunOn reports whether a string's last quote may be the first of another.
func (p *parser) looksRunOn(t token) bool {
	content := p.textOf(t)
	leavesTag := strings.IndexByte(content, '>') >= 0
	leavesLine := strings.IndexByte(content, '\n') >= 0 || strings.IndexByte(content, '\r') >= 0
	if !leavesTag && !leavesLine {
		return false
	}
	after := byteAt(p.text, t.end)
	return leavesTag && leavesLine || p.text[t.end-2] == '=' || !isSpace(after) && strings.IndexByte(">;,)]+=!&|/", after) < 0
}

// skipHeader passes over the rest of a broken header. It goes by characters,
// since what follows a half-typed tag may be prose.
func (p *parser) skipHeader() {
	start := p.peek().start
	end := start
	for inReference := false; end < len(p.text); end++ {
		c, next := p.text[end], byteAt(p.text, end+1)
		if c == '>' || c == '/' && next == '>' || c == ';' && !inReference || c == '<' && (isLetter(next) || strings.IndexByte(`/?!\`, next) >= 0) {
			break
		}
		inReference = c == '&' || inReference && (isLetter(c) || isDigit(c) || c == '#')
		if c == '"' {
			end += shortStringWidth(p.text[end:])
		}
	}
	if end > start {
		p.takeUpTo(Skipped, end)
	}
}

// shortStringWidth returns the distance to the closing quote on the same line, or 0.
func shortStringWidth(text string) int {
	if i := strings.IndexAny(text[1:], "\"\r\n"); i >= 0 && text[1+i] == '"' {
		return i + 1
	}
	return 0
}

// bracketIsOpen reports whether the tag's ">" is missing at this point.
func (p *parser) bracketIsOpen() bool { return p.at(Less) || p.at(endOfText) }

// unclosedBracket goes back to text although the tag has no ">".
func (p *parser) unclosedBracket() {
	m := p.here()
	p.missingClose()
	p.finish(m, Bad)
	p.inText = true
}

func (p *parser) missingClose() {
	start, end := p.lastTyped()
	p.fail(start, end, `this tag is not closed; end it with ">"`)
}

// lastTyped returns the last character that is not white space. It is the
// place of a half-typed tag, which is noticed only at the next one.
func (p *parser) lastTyped() (start, end int) {
	end = len(strings.TrimRight(p.text[:p.pos], " \t\r\n"))
	_, size := utf8.DecodeLastRuneInString(p.text[:end])
	return end - size, end
}

// complain reports a mistake that leaves the statement readable.
func (p *parser) complain(start, end int, format string, args ...any) {
	if p.broken {
		p.faults++
		return
	}
	p.report(Malformed, start, end, format, args...)
}

// fail reports a mistake that ends the header.
func (p *parser) fail(start, end int, format string, args ...any) {
	p.complain(start, end, format, args...)
	p.broken = true
}

func (p *parser) expect(kind Kind, what string) {
	if !p.accept(kind) {
		p.expected(what)
	}
}

func (p *parser) missingExpression(what string) {
	m := p.here()
	p.expected(what)
	p.finish(m, Bad)
}

func (p *parser) expected(what string) {
	t := p.peek()
	switch {
	case p.broken:
		p.faults++
	case p.textOf(t) == "/*":
		p.fail(t.start, t.end, "%s", p.unclosedCommentMessage(t.start))
	case t.kind == Less && p.text[t.start] == '<' || t.kind == endOfText:
		start, end := p.lastTyped()
		p.fail(start, end, "expected %s, found %s", what, p.describe(t))
	default:
		p.fail(t.start, t.end, "expected %s, found %s%s", what, p.describe(t), p.advice(t, what))
	}
}

func (p *parser) describe(t token) string {
	switch t.kind {
	case endOfText:
		return "the end of the file"
	case String:
		return "a string"
	case Slash:
		return fmt.Sprintf("%q", "/"+p.nameAt(t.end))
	}
	return fmt.Sprintf("%.40q", p.textOf(t))
}

func (p *parser) advice(t token, what string) string {
	switch text := p.textOf(t); {
	case t.kind == Close && strings.HasPrefix(what, `")"`) && strings.Contains(p.text[t.end:lineEnd(p.text[:min(len(p.text), t.end+80)], t.end)], ")"):
		return `; ">" always ends the tag, so write "b < a" or "a &gt; b" to compare`
	case text == "&" || text == "|":
		return fmt.Sprintf("; the operator is %q", text+text)
	case text == "//" || t.kind == Slash && byteAt(p.text, t.start-1) == '/':
		return `; a comment needs a blank after "//"`
	case text == "$":
		return `; a variable has no "$" in front`
	}
	return ""
}
