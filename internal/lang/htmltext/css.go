package htmltext

// This file reads CSS for the rules that keep white space. No CSS library
// serves: heitml may stand anywhere in a sheet, and a sheet anywhere in a page,
// as in a method that prints one. So any text is read as if it were CSS.

import (
	"iter"
	"slices"
	"strings"
)

// computed stands in a selector or a value for what heitml prints there.
const computed = "\x01"

// maxSelector bounds what is noted of the text before a brace, which may be prose.
const maxSelector = 8 << 10

// SpaceSelectors returns the selector lists of the rules in text that keep white
// space, or may. The text is a style sheet, or a file with style elements.
func SpaceSelectors(text string) (selectors []string) {
	if !mentionsWhiteSpace(text) {
		return nil
	}
	// Prose before a style element may open a string or a comment.
	start := 0
	for at := range tagsNamed(text, "style") {
		selectors = appendSpaceSelectors(selectors, text[start:at])
		start = at
	}
	return appendSpaceSelectors(selectors, text[start:])
}

// SpaceSheet returns a style sheet that has the given SpaceSelectors.
func SpaceSheet(selectors []string) string {
	var sheet strings.Builder
	for _, selector := range selectors {
		sheet.WriteString(selector + "{white-space:pre}\n")
	}
	return sheet.String()
}

func mentionsWhiteSpace(text string) bool {
	for at := 0; ; {
		i := strings.IndexByte(text[at:], '-')
		if i < 0 {
			return false
		}
		dash := at + i
		at = dash + 1
		if start := dash - len("white"); start >= 0 && text[start]|0x20 == 'w' && hasPrefixFold(text[start:], "white-space") {
			return true
		}
	}
}

func hasPrefixFold(text, prefix string) bool {
	return len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix)
}

// tagsNamed yields where start tags of a name in lower case stand in text, also
// in scripts, strings and comments.
func tagsNamed(text, name string) iter.Seq[int] {
	return func(yield func(int) bool) {
		for at := 0; ; {
			i := strings.IndexByte(text[at:], '<')
			if i < 0 {
				return
			}
			at += i + 1
			rest := strings.TrimPrefix(text[at:], `\`)
			if rest != "" && rest[0]|0x20 == name[0]|0x20 && startsWithName(rest, name) && !yield(at-1) {
				return
			}
		}
	}
}

// A cssReader splits text into phrases: what stands before a "{", ";" or "}".
type cssReader struct {
	phrase []byte
	open   []string // for each open brace, the selectors that hold inside it
	found  []string
}

func appendSpaceSelectors(selectors []string, text string) []string {
	if !mentionsWhiteSpace(text) {
		return selectors
	}
	r := cssReader{found: selectors}
	for text != "" {
		text = text[r.read(text):]
	}
	r.endDeclaration()
	return r.found
}

// read takes one piece from the start of text and returns its length.
func (r *cssReader) read(text string) int {
	switch c := text[0]; {
	case c == '{':
		r.openBlock()
	case c == ';':
		r.endDeclaration()
	case c == '}':
		r.endDeclaration()
		r.open = r.open[:max(len(r.open)-1, 0)]
	case c == '\\':
		return r.note(text[:min(2, len(text))])
	case c == '"' || c == '\'':
		return r.note(text[:stringEnd(text)])
	case strings.HasPrefix(text, "/*"):
		return lengthThrough(text, len("/*"), "*/")
	case strings.HasPrefix(text, "// "), strings.HasPrefix(text, "//\t"): // a heitml comment
		return indexAnyOrEnd(text, "\r\n")
	case strings.HasPrefix(text, "<!--"):
		return len("<!--")
	case strings.HasPrefix(text, "-->"):
		return len("-->")
	case c == 'u' || c == 'U':
		return r.note(text[:max(urlEnd(text), 1)])
	case c == '<':
		return r.tag(text)
	default:
		r.note(text[:1])
	}
	return 1
}

func (r *cssReader) note(piece string) int {
	if len(r.phrase) > maxSelector {
		r.phrase = append(r.phrase[:0], "*,"...) // what is dropped could match anything
	}
	r.phrase = append(r.phrase, piece...)
	return len(piece)
}

// tag passes over an HTML tag, which ends a phrase, or a heitml tag, which may
// print a part of it or choose between selectors.
func (r *cssReader) tag(text string) int {
	inside := strings.TrimLeft(text[1:min(len(text), 40)], "/\\ ")
	end := 1 + indexAnyOrEnd(text[1:], "<>{}")
	switch {
	case strings.HasPrefix(inside, "?"):
		r.note(computed)
	case inside == "" || !isLetter(inside[0]):
		return 1
	case classOf(inside[:nameEnd(inside, 0, ';')]) != 0:
		r.endDeclaration()
	default:
		r.note(",")
	}
	if strings.HasPrefix(text[end:], ">") {
		end++
	}
	return end
}

func (r *cssReader) openBlock() {
	selectors := strings.Join(strings.Fields(string(r.phrase)), " ")
	if strings.HasPrefix(strings.TrimLeft(selectors, ", "), "@") {
		selectors = r.innermost()
	} else if selectors = strings.Trim(selectors, ", "); selectors == "" {
		selectors = "*" // a tag prints them
	}
	r.open, r.phrase = append(r.open, selectors), r.phrase[:0]
}

func (r *cssReader) innermost() string {
	if len(r.open) == 0 {
		return ""
	}
	return r.open[len(r.open)-1]
}

func (r *cssReader) endDeclaration() {
	selectors := r.innermost()
	if selectors != "" && keepsSpace(string(r.phrase)) && !slices.Contains(r.found[max(len(r.found)-1, 0):], selectors) {
		r.found = append(r.found, selectors)
	}
	r.phrase = r.phrase[:0]
}

// keepsSpace reports whether a declaration sets white-space to anything but the
// values that are known to collapse it.
func keepsSpace(declaration string) bool {
	property, value, found := strings.Cut(declaration, ":")
	property = strings.ToLower(strings.Trim(property, ",*_ \t\r\n\f"))
	if !found || property != "white-space" && property != "white-space-collapse" {
		return false
	}
	value, _, _ = strings.Cut(value, "!")
	switch strings.ToLower(strings.TrimSpace(value)) {
	case "normal", "nowrap", "no-wrap", "wrap", "collapse", "none", "inherit", "initial", "unset", "revert":
		return false
	}
	return true
}

// stringEnd returns the length of the string that text starts with. A quote that
// its line does not close is taken for an apostrophe.
func stringEnd(text string) int {
	for i := 1; i < len(text) && text[i] != '\n' && text[i] != '\r'; i++ {
		switch text[i] {
		case '\\':
			i++
		case text[0]:
			return i + 1
		}
	}
	return 1
}

// urlEnd returns the length of the unquoted url(…) that text starts with, or 0.
func urlEnd(text string) int {
	if !hasPrefixFold(text, "url(") {
		return 0
	}
	return len("url(") + indexAnyOrEnd(text[len("url("):], "()\"'\r\n")
}

// lengthThrough returns the offset after the first closer from an offset on, or the end.
func lengthThrough(text string, from int, closer string) int {
	if i := strings.Index(text[from:], closer); i >= 0 {
		return from + i + len(closer)
	}
	return len(text)
}

func indexAnyOrEnd(text, chars string) int {
	if i := strings.IndexAny(text, chars); i >= 0 {
		return i
	}
	return len(text)
}
