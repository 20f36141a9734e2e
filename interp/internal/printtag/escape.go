package printtag

import "unicode"

var references = [...]string{"", "&lt;", "&gt;", "&amp;", "&quot;", "&#39;"}

var referenceOf = [256]uint8{'<': 1, '>': 2, '&': 3, '"': 4, '\'': 5}

// html writes s so that it is text both between tags and in a quoted attribute.
func (o *Output) html(s string) {
	start := 0
	for i := range len(s) {
		if ref := referenceOf[s[i]]; ref != 0 {
			o.Text(s[start:i])
			o.Text(references[ref])
			start = i + 1
		}
	}
	o.Text(s[start:])
}

func isAlphanumeric(c byte) bool { return c|0x20-'a' < 26 || c-'0' < 10 }

func (o *Output) percent(c byte) {
	const digits = "0123456789ABCDEF"
	o.Text("%")
	o.Text(digits[c>>4:][:1])
	o.Text(digits[c&15:][:1])
}

// url writes s as a name or value in a query string.
func (o *Output) url(s string) {
	for i := range len(s) {
		switch c := s[i]; {
		case isAlphanumeric(c), c == '-', c == '_', c == '.', c == '~':
			o.Text(s[i : i+1])
		case c == ' ':
			o.Text("+")
		default:
			o.percent(c)
		}
	}
}

// attributeName writes s so that it is exactly one attribute name. Character
// references mean nothing there, so what would end the name is percent-encoded.
func (o *Output) attributeName(s string) {
	for i := range len(s) {
		switch c := s[i]; {
		case isAlphanumeric(c), c == '-', c == '_', c == '.', c == ':', c == '$', c >= 0x80:
			o.Text(s[i : i+1])
		default:
			o.percent(c)
		}
	}
}

// isPlainName reports whether s can stand in SQL without quotes: words joined by dots.
func isPlainName(s string) bool {
	wordStart := true
	for _, r := range s {
		switch {
		case r == '_' || unicode.IsLetter(r):
		case wordStart:
			return false
		case r != '.' && (r < '0' || r > '9'):
			return false
		}
		wordStart = r == '.'
	}
	return !wordStart
}
