package syntax

import (
	"strings"
	"testing"
)

// The scanner takes the first entry that fits, or stops early, so these fail if a table is out of order.
func TestEveryTableEntryCanBeReached(t *testing.T) {
	for _, word := range reservedWords {
		if got := reservedKind(strings.ToUpper(word.text)); got != word.kind {
			t.Errorf("%s is read as %v", word.text, got)
		}
	}
	for _, operator := range ampersandOperators {
		if kind, end := scanPunctuation(operator.text, 0); kind != operator.kind || end != len(operator.text) {
			t.Errorf("%s is read as %v, %d bytes long", operator.text, kind, end)
		}
	}
}

func TestNameEnd(t *testing.T) {
	for text, want := range map[string]string{"": "", "1a": "", "$a": "", "_1$-": "_1$", "é€": "é", "a\xffb": "a", "a٣": "a"} {
		if got := text[:NameEnd(text, 0)]; got != want {
			t.Errorf("%q starts with the name %q, want %q", text, got, want)
		}
	}
}
