package source

// This file finds charsets in bytes that are not decoded yet, so it cannot ask
// the parser. It follows a browser's prescan, with two differences: it reads the
// whole file, as a layout defines its head anywhere, and it knows heitml comments.

import "strings"

const htmlSpace = " \t\n\f\r"

// A Declaration is a charset that a file names.
type Declaration struct {
	Encoding   Encoding
	Start, End int // of the meta element or the @charset rule
}

// Declarations returns the charsets that data names in meta elements outside
// comments, or in an @charset rule at its start. It passes over unknown labels.
// Data may be decoded text, or bytes in any encoding but UTF-16.
func Declarations(data string) (found []Declaration) {
	if rest, ok := strings.CutPrefix(data, `@charset "`); ok {
		label, _, _ := strings.Cut(rest, `"`)
		if enc, ok := declaredEncoding(label); ok {
			return []Declaration{{enc, 0, len(data) - len(rest) + len(label)}}
		}
	}
	comments := commentFinder{data: data}
	for at := 0; ; {
		start := nextMeta(data, at)
		if start < 0 {
			return found
		}
		at = start + len("<meta")
		if comments.covers(start) {
			continue
		}
		label, length := metaCharset(data[at:])
		at += length
		if enc, ok := declaredEncoding(label); ok {
			found = append(found, Declaration{enc, start, at})
		}
	}
}

// declaredEncoding takes UTF-16 for UTF-8: a file in UTF-16 could not say so in ASCII.
func declaredEncoding(label string) (Encoding, bool) {
	enc, ok := LookupEncoding(label)
	if enc.HasMark() {
		enc = UTF8
	}
	return enc, ok
}

// nextMeta returns the offset of the first meta tag from at on, or -1.
func nextMeta(data string, at int) int {
	for {
		i := strings.IndexByte(data[at:], '<')
		if i < 0 {
			return -1
		}
		at += i + 1
		rest := data[at:]
		isMeta := len(rest) > 4 && rest[0]|0x20 == 'm' && strings.EqualFold(rest[:4], "meta")
		if isMeta && strings.IndexByte(htmlSpace+"/", rest[4]) >= 0 {
			return at - 1
		}
	}
}

// metaCharset reads the attributes of a meta tag. It returns the label that
// they give, if any, and their length with the closing bracket.
func metaCharset(tag string) (label string, length int) {
	attributes := map[string]string{}
	rest := strings.TrimLeft(tag, htmlSpace+"/")
	for rest != "" && rest[0] != '>' {
		var name, value string
		name, value, rest = cutAttribute(rest)
		if _, repeated := attributes[name]; !repeated {
			attributes[name] = value
		}
		rest = strings.TrimLeft(rest, htmlSpace+"/")
	}
	length = len(tag) - len(strings.TrimPrefix(rest, ">"))
	if label, ok := attributes["charset"]; ok {
		return strings.TrimRight(label, `/"'`), length
	}
	if strings.EqualFold(attributes["http-equiv"], "content-type") {
		label = charsetParameter(attributes["content"])
	}
	return label, length
}

func cutAttribute(text string) (name, value, rest string) {
	end := 1 + indexOrEnd(text[1:], htmlSpace+"/>=")
	name, rest = strings.ToLower(text[:end]), strings.TrimLeft(text[end:], htmlSpace)
	if after, ok := strings.CutPrefix(rest, "="); ok {
		value, rest = cutValue(strings.TrimLeft(after, htmlSpace), htmlSpace+">")
	}
	return name, value, rest
}

// cutValue splits text after a value that is in quotes, or ends at one of stops.
// The quotes are escaped where the element stands in a heitml string.
func cutValue(text, stops string) (value, rest string) {
	for _, quote := range []string{`"`, `'`, `\"`} {
		if inside, ok := strings.CutPrefix(text, quote); ok {
			value, rest, _ = strings.Cut(inside, quote)
			return value, rest
		}
	}
	end := indexOrEnd(text, stops)
	return text[:end], text[end:]
}

// charsetParameter returns the label in a value such as "text/html; charset=koi8-r".
func charsetParameter(content string) string {
	rest := strings.ToLower(content)
	for {
		var found bool
		if _, rest, found = strings.Cut(rest, "charset"); !found {
			return ""
		}
		if after, ok := strings.CutPrefix(strings.TrimLeft(rest, htmlSpace), "="); ok {
			label, _ := cutValue(strings.TrimLeft(after, htmlSpace), htmlSpace+";")
			return label
		}
	}
}

func indexOrEnd(text, chars string) int {
	if i := strings.IndexAny(text, chars); i >= 0 {
		return i
	}
	return len(text)
}

// A commentFinder tells whether offsets, asked for in rising order, lie in
// comments. A comment that is never closed is none, and neither is a "//" after
// other text of its line, which is mostly part of an address.
type commentFinder struct {
	data     string
	at       int // all before it is judged
	midLine  bool
	unclosed map[string]bool // by the closer
}

func (c *commentFinder) covers(offset int) bool {
	for c.at < offset {
		rest := c.data[c.at:]
		switch {
		case strings.HasPrefix(rest, "<!--"):
			c.skipTo("-->")
		case strings.HasPrefix(rest, "/*"):
			c.skipTo("*/")
		case !c.midLine && strings.HasPrefix(rest, "//"):
			c.at += indexOrEnd(rest, "\r\n")
		default:
			c.at++
		}
		if rest[0] != ' ' && rest[0] != '\t' {
			c.midLine = rest[0] != '\n' && rest[0] != '\r'
		}
	}
	return c.at > offset
}

func (c *commentFinder) skipTo(closer string) {
	c.at += 2 // the dashes of "<!-->" serve twice
	if c.unclosed[closer] {
		return
	}
	if i := strings.Index(c.data[c.at:], closer); i >= 0 {
		c.at += i + len(closer)
		return
	}
	if c.unclosed == nil {
		c.unclosed = map[string]bool{}
	}
	c.unclosed[closer] = true
}
