package htmltext

// This file decides which elements a selector might match. A file does not show
// what its includers put around it, so only a selector's subject counts: the
// compound that it ends with.

import (
	"slices"
	"strconv"
	"strings"
)

// Styles are the elements in which style sheets keep white space. A nil *Styles has none.
type Styles struct {
	everywhere bool // the whole page, or elements that cannot be told from others
	subjects   map[subject]bool
	marked     map[string]bool // the elements of the subjects that have a mark
}

// A subject is a part of what a selector asks of an element, in lower case.
type subject struct {
	element string // "" for any
	mark    string // ".class", "#id", "[attribute" or ""
}

// maxPseudoDepth bounds how deep :is() is looked into.
const maxPseudoDepth = 4

// NewStyles returns the styles for the given [SpaceSelectors].
func NewStyles(selectors []string) *Styles {
	if len(selectors) == 0 {
		return nil
	}
	s := &Styles{subjects: map[subject]bool{}, marked: map[string]bool{}}
	for _, list := range selectors {
		s.addList(strings.ToLower(list), 0)
	}
	return s
}

func (s *Styles) addList(list string, depth int) {
	for _, selector := range splitOutside(list, ",") {
		if selector != "," {
			s.addSelector(splitOutside(selector, " >+~"), depth)
		}
	}
}

// addSelector takes compounds and combinators.
func (s *Styles) addSelector(parts []string, depth int) {
	parts = slices.DeleteFunc(parts, func(part string) bool { return part == " " })
	if len(parts) == 0 || hasPseudoElement(parts[len(parts)-1]) {
		return
	}
	for i, part := range slices.Backward(parts) {
		switch found := subjectOf(part); {
		case part == ">":
		case part == "+" || part == "~":
			s.everywhere = true
			return
		case found != subject{}:
			if !isInPreformatted(parts[:i]) {
				s.add(found)
			}
			return
		case depth < maxPseudoDepth && (strings.HasPrefix(part, ":is(") || strings.HasPrefix(part, ":where(")):
			_, list, _ := strings.Cut(part, "(")
			s.addList(list[:max(strings.LastIndexByte(list, ')'), 0)], depth+1)
			return
		}
		// Any element may match, but only inside what the compound before it matches.
	}
	s.everywhere = true
}

func (s *Styles) add(found subject) {
	switch {
	case found.mark != "":
		s.marked[found.element] = true
	case found.element == "html" || found.element == "body": // they need no tags
		s.everywhere = true
	case found.element == "tbody" || found.element == "tr":
		s.subjects[subject{element: "table"}] = true
	}
	s.subjects[found] = true
}

// isInPreformatted reports whether the start of a selector puts its subject in
// an element that keeps white space anyway, as in "pre span".
func isInPreformatted(parts []string) bool {
	for i, part := range parts {
		if KeepsSpace(subjectOf(part).element) {
			return i+1 == len(parts) || parts[i+1] != "+" && parts[i+1] != "~"
		}
	}
	return false
}

// hasPseudoElement reports whether a compound styles only generated content.
func hasPseudoElement(compound string) bool {
	return strings.HasSuffix(compound, ":before") || strings.HasSuffix(compound, ":after")
}

// splitOutside splits text at the separators that are outside brackets, strings
// and escapes, and returns each as a part of its own.
func splitOutside(text, separators string) (parts []string) {
	start, depth := 0, 0
	for i := 0; i < len(text); i++ {
		switch c := text[i]; {
		case c == '\\':
			_, n := unescapeCSS(text[i:])
			i += n - 1
		case c == '"' || c == '\'':
			i += stringEnd(text[i:]) - 1
		case depth == 0 && strings.IndexByte(separators, c) >= 0:
			parts = append(parts, text[start:i], text[i:i+1])
			start = i + 1
		case c == '(' || c == '[':
			depth++
		case c == ')' || c == ']':
			depth = max(depth-1, 0)
		}
	}
	return slices.DeleteFunc(append(parts, text[start:]), func(part string) bool { return part == "" })
}

// subjectOf returns the element and one of the marks that a compound asks for.
func subjectOf(compound string) (found subject) {
	if bar := strings.IndexByte(compound[:indexAnyOrEnd(compound, "[(")], '|'); bar >= 0 {
		compound = compound[bar+1:] // after a namespace
	}
	found.element, _ = cssName(compound)
	parts := splitOutside(compound, ".#")
	for i := 1; i < len(parts); i++ {
		if name, ok := cssName(parts[i]); ok && (parts[i-1] == "." || parts[i-1] == "#") {
			found.mark = parts[i-1] + name
			return found
		}
	}
	if _, attribute, ok := strings.Cut(compound[:indexAnyOrEnd(compound, "(")], "["); ok {
		if name, ok := cssName(strings.TrimSpace(attribute)); ok {
			found.mark = "[" + name
		}
	}
	if found.mark == "" && slices.Contains(parts, ".") { // heitml prints the class
		found.mark = "[class"
	}
	return found
}

// cssName returns the name that text starts with, unless heitml prints a part of it.
func cssName(text string) (string, bool) {
	var name strings.Builder
	for text != "" {
		c, n := text[0], 1
		switch {
		case c == computed[0]:
			return "", false
		case c == '\\':
			var char string
			char, n = unescapeCSS(text)
			name.WriteString(char)
		case isLetter(c) || '0' <= c && c <= '9' || c == '-' || c == '_' || c >= 0x80:
			name.WriteByte(c)
		default:
			n = len(text)
		}
		text = text[n:]
	}
	return name.String(), name.Len() > 0
}

// unescapeCSS returns the character and the length of the escape that text starts with.
func unescapeCSS(text string) (char string, length int) {
	digits := text[1:min(len(text), 7)]
	digits = digits[:len(digits)-len(strings.TrimLeft(digits, "0123456789abcdef"))]
	code, err := strconv.ParseInt(digits, 16, 32)
	if err != nil {
		length = min(len(text), 2)
		return text[1:length], length
	}
	length = 1 + len(digits)
	if strings.HasPrefix(text[length:], " ") {
		length++
	}
	return strings.ToLower(string(rune(code))), length
}

// keepElement reports whether every element of that name may keep white space.
func (s *Styles) keepElement(element string) bool {
	return s != nil && s.subjects[subject{element: strings.ToLower(element)}]
}

// keepMarked reports whether an element may keep white space if it has a mark.
func (s *Styles) keepMarked(element, sign, name string) bool {
	mark := sign + strings.ToLower(name)
	return s.subjects[subject{"", mark}] || s.subjects[subject{strings.ToLower(element), mark}]
}

// heedMarks reports whether some attribute can make an element keep white space.
func (s *Styles) heedMarks(element string) bool {
	return s != nil && (s.marked[""] || s.marked[strings.ToLower(element)])
}
