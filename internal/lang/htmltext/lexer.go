package htmltext

import "strings"

// TokenKind says what a piece of HTML is.
type TokenKind uint8

// The kinds of tokens. All but names and TagEnd may come in several pieces.
const (
	Data     TokenKind = iota // ordinary text
	RawData                   // the content of script, style, textarea, title or xmp
	Comment                   // also a doctype, CDATA section or processing instruction
	TagStart                  // "<" or "</"
	TagName
	TagSpace // white space, "/" and "=" in a tag, outside values
	AttrName
	Quote     // either quote of a value
	AttrValue // without its quotes
	TagEnd    // ">" or "/>"
)

type mode uint8

const (
	inData mode = iota
	afterLess
	inTag
	beforeValue
	inValue
	inComment
	inRaw
)

// A Lexer splits HTML into tokens as a browser does, piece by piece, so that
// heitml may stand between the pieces. The zero Lexer is in ordinary text. It
// is a comparable value: copy it to follow two branches.
type Lexer struct {
	mode    mode
	quote   byte   // of the current value; 0 if it has none
	closing bool   // the current tag is an end tag
	less    bool   // raw text has stopped after a "<", as it does in "<\/script>"
	escape  uint8  // in a script: 1 after "<!--", 2 after a "<script" in that
	until   string // what ends the current comment, or the name of the raw text element
}

// InValue reports whether the lexer is in an attribute value, or about to be.
func (l Lexer) InValue() bool { return l.mode == beforeValue || l.mode == inValue }

// Closing reports whether the current tag is an end tag.
func (l Lexer) Closing() bool { return l.closing }

// Printed tells the lexer that heitml printed something unknown here: it may be
// a tag's name or a value, but is taken to hold no markup.
func (l *Lexer) Printed() {
	switch l.mode {
	case afterLess:
		l.mode = inTag
	case beforeValue:
		l.mode, l.quote = inValue, 0
	default:
	}
}

// Next reads one token from the start of text, which must not be empty, and
// returns its kind and its length, at least 1.
func (l *Lexer) Next(text string) (TokenKind, int) {
	switch l.mode {
	case afterLess:
		return l.afterLess(text)
	case inTag, beforeValue:
		return l.inTag(text)
	case inValue:
		return l.inValue(text)
	case inComment:
		return l.inComment(text, 0)
	case inRaw:
		return l.inRaw(text)
	default:
		return l.inData(text)
	}
}

func (l *Lexer) inData(text string) (TokenKind, int) {
	*l = Lexer{}
	if i := strings.IndexByte(text, '<'); i < 0 {
		return Data, len(text)
	} else if i > 0 {
		return Data, i
	}
	if rest := text[1:]; rest != "" && !isLetter(rest[0]) && rest[0] != '/' && rest[0] != '!' && rest[0] != '?' {
		return Data, 1
	}
	l.mode = afterLess
	return TagStart, 1
}

func (l *Lexer) afterLess(text string) (TokenKind, int) {
	switch c := text[0]; {
	case isLetter(c):
		n := nameEnd(text, 1, '/')
		l.mode = inTag
		if !l.closing && classOf(text[:n])&rawText != 0 {
			l.until = strings.ToLower(text[:n])
		}
		return TagName, n
	case c == '/' && !l.closing:
		l.closing = true
		return TagStart, 1
	case strings.HasPrefix(text, "!--"):
		*l = Lexer{mode: inComment, until: "-->"}
		return l.inComment(text, 1) // "<!-->" is complete
	case strings.HasPrefix(text, "![CDATA["):
		*l = Lexer{mode: inComment, until: "]]>"}
		return l.inComment(text, 1)
	case c == '!' || c == '?':
		*l = Lexer{mode: inComment, until: ">"}
		return l.inComment(text, 1)
	}
	return l.inData(text)
}

func (l *Lexer) inComment(text string, from int) (TokenKind, int) {
	i := strings.Index(text[from:], l.until)
	if i < 0 {
		return Comment, len(text)
	}
	n := from + i + len(l.until)
	*l = Lexer{}
	return Comment, n
}

func (l *Lexer) inTag(text string) (TokenKind, int) {
	c := text[0]
	switch {
	case isSpace(c):
		n := 1
		for n < len(text) && isSpace(text[n]) {
			n++
		}
		return TagSpace, n
	case c == '>':
		return l.endTag(1)
	case l.mode == beforeValue && (c == '"' || c == '\''):
		l.mode, l.quote = inValue, c
		return Quote, 1
	case l.mode == beforeValue:
		l.mode, l.quote = inValue, 0
		return l.inValue(text)
	case strings.HasPrefix(text, "/>"):
		return l.endTag(2)
	case c == '=':
		l.mode = beforeValue
		return TagSpace, 1
	case c == '/':
		return TagSpace, 1
	}
	return AttrName, nameEnd(text, 1, '=')
}

func (l *Lexer) endTag(n int) (TokenKind, int) {
	l.mode = inData
	if l.until != "" && (n == 1 || l.until != "title") { // SVG has <title/>
		l.mode = inRaw
	} else {
		l.until = ""
	}
	l.closing = false
	return TagEnd, n
}

func (l *Lexer) inValue(text string) (TokenKind, int) {
	if l.quote == 0 {
		n := 0
		for n < len(text) && !isSpace(text[n]) && text[n] != '>' {
			n++
		}
		if n > 0 {
			return AttrValue, n
		}
		l.mode = inTag
		return l.inTag(text)
	}
	switch i := strings.IndexByte(text, l.quote); i {
	case -1:
		return AttrValue, len(text)
	case 0:
		l.mode, l.quote = inTag, 0
		return Quote, 1
	default:
		return AttrValue, i
	}
}

// inRaw reads up to the element's end tag. As in a browser, a script that
// writes "<script>…</script>" inside "<!--" does not end there.
func (l *Lexer) inRaw(text string) (TokenKind, int) {
	if l.until == "plaintext" {
		return RawData, len(text)
	}
	if l.less && text[0] == '/' && startsWithName(text[1:], l.until) {
		if l.escape < 2 {
			*l = Lexer{mode: afterLess}
			return l.afterLess(text)
		}
		l.escape = 1
	}
	if l.less && l.escape == 1 && startsWithName(text, l.until) {
		l.escape = 2
	}
	l.less = strings.HasSuffix(text, "<")
	for i := range len(text) {
		rest := text[i:]
		switch {
		case rest[0] == '-' && strings.HasPrefix(rest, "-->"):
			l.escape = 0
		case rest[0] != '<':
		case l.until == "script" && l.escape == 0 && strings.HasPrefix(rest, "<!--"):
			l.escape = 1
		case l.escape == 1 && startsWithName(rest[1:], l.until):
			l.escape = 2
		case !strings.HasPrefix(rest, "</") || !startsWithName(rest[2:], l.until):
		case l.escape == 2:
			l.escape = 1
		case i > 0:
			l.less = false
			return RawData, i
		default:
			return l.inData(text)
		}
	}
	return RawData, len(text)
}

func startsWithName(text, name string) bool {
	n := len(name)
	return len(text) >= n && strings.EqualFold(text[:n], name) && nameEnd(text[:min(n+1, len(text))], n, '/') == n
}

func nameEnd(text string, i int, stop byte) int {
	for i < len(text) && !isSpace(text[i]) && text[i] != '>' && text[i] != '/' && text[i] != stop {
		i++
	}
	return i
}

func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

func isSpace(c byte) bool { return c == ' ' || c == '\n' || c == '\t' || c == '\r' || c == '\f' }
