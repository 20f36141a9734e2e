package syntax

import (
	"strconv"
	"strings"
)

// Fold returns the form in which names that differ only in letter case are equal.
func Fold(name string) string { return strings.ToLower(name) }

// IsName reports whether s is an identifier and not a reserved word.
func IsName(s string) bool { return s != "" && NameEnd(s, 0) == len(s) && reservedKind(s) == Variable }

// IsKeyword reports whether s is the name of a built-in tag, which is always in lower case.
func IsKeyword(s string) bool { return s == "?" || keywordOf(s) != nil }

// IntValue returns the value of an Integer, wrapped to 32 bits.
func (n Node) IntValue() int32 {
	var value int32
	if n.Kind() == Integer {
		for _, digit := range n.Text() {
			value = value*10 + digit - '0'
		}
	}
	return value
}

// RealValue returns the value of a Real, which is infinite if it is too large.
func (n Node) RealValue() float64 {
	value, _ := strconv.ParseFloat(n.Text(), 64)
	return value
}

// StringValue returns the value of a String, with its escapes decoded, or of a Word.
func (n Node) StringValue() string {
	switch n.Kind() {
	case Word:
		return n.Text()
	case String:
		return unquote(n.Text())
	}
	return ""
}

var stringEscapes = strings.NewReplacer(
	`\\`, `\`, `\"`, `"`, `\'`, `'`, `\t`, "\t", `\n`, "\n", `\r`, "\r",
	"&amp;", "&", "&lt;", "<", "&gt;", ">", "&quot;", `"`, "&apos;", "'", "&#x5c;", `\`, "&#x5c", `\`,
)

func unquote(literal string) string {
	value := literal[1:]
	if end := stringEnd(literal, 0); end >= 0 {
		value = literal[1 : end-1]
	}
	if !strings.ContainsAny(value, `\&`) {
		return value
	}
	return stringEscapes.Replace(value)
}
