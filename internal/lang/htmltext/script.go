package htmltext

// This file reads just enough of a script or style sheet to tell code from quoted text.

import "strings"

// ScriptPart is a kind of text in a script.
type ScriptPart uint8

// The parts.
const (
	ScriptCode ScriptPart = iota
	ScriptString
	ScriptPattern // a regular expression
	ScriptComment // up to the end of the line
)

// ScriptPartAfter returns the part in which the start of a line of script ends.
// For a string or a pattern it also returns the byte that would close it.
func ScriptPartAfter(line string) (part ScriptPart, closer byte) {
	last := byte(';') // of the code, blanks aside
	for i := 0; i < len(line); i++ {
		c, rest := line[i], line[i:]
		switch {
		case part != ScriptCode && c == '\\':
			i++
		case part == ScriptPattern && c == '[':
			i += max(strings.IndexByte(rest, ']'), 0)
		case part != ScriptCode:
			if c == closer {
				part, closer, last = ScriptCode, 0, c
			}
		case strings.HasPrefix(rest, "//"), strings.HasPrefix(rest, "<!--"):
			return ScriptComment, 0
		case strings.HasPrefix(rest, "/*"):
			i += max(strings.Index(rest, "*/"), 0) + 1
		case c == '"' || c == '\'' || c == '`':
			part, closer = ScriptString, c
		case c == '/' && strings.IndexByte("(,=:[!&|?{;", last) >= 0:
			part, closer = ScriptPattern, c
		case !isSpace(c):
			last = c
		}
	}
	return part, closer
}
