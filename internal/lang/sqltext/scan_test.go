package sqltext

import (
	"strings"
	"testing"
)

// tokensOf writes each token as a letter for its kind and its value, and marks an unclosed one.
func tokensOf(s Scanner) string {
	var list []string
	for {
		t := s.Next()
		text := string("$wqsxbnvm"[t.Kind]) + ":" + t.Value()
		if t.Unclosed {
			text += "…"
		}
		if list = append(list, text); t.Kind == End {
			return strings.TrimSuffix(strings.Join(list, " "), " $:")
		}
	}
}

func TestScanner(t *testing.T) {
	for _, c := range []struct {
		scanner Scanner
		want    string
	}{
		{Scanner{Text: `'a\' [b c] "d""e" x'1f' 1.5e-3 a.b`}, `s:a\ q:b c q:d"e x:1f n:1.5e-3 w:a m:. w:b`},
		{Scanner{Text: "a --b\rc /* /* */ d /* e"}, "w:a w:c w:d $:…"},
		{Scanner{Dialect: MySQL, Text: `'a\'\n\%''' "b" 0x1F b'10' 2nd @x @@y.z <=>`}, "s:a'\n\\%' s:b x:1F b:10 w:2nd v:@x v:@@y.z m:<=>"},
		{Scanner{Dialect: MySQL, Text: "1--2 -- c\n# d\n/*!40101 e */ /*M!999999 f */ t.5x"}, "n:1 m:- m:- n:2 w:e w:t m:. w:5x"},
		{Scanner{Dialect: MySQL, OtherEscapes: true, Text: `'a\' 'b`}, `s:a\ s:b…`},
		{Scanner{Dialect: MySQL, Text: `'a\`}, `s:a\…`},
		{Scanner{Dialect: Postgres, Text: `'a\' E'\101\x42\u00fc\uD83D\uDE00\'' $x$ $$ $x$ $1 a::b`}, `s:a\ s:ABü😀' s: $$  v:$1 w:a m::: w:b`},
		{Scanner{Dialect: Postgres, Text: "/* /* */ a */ b[1] $$c"}, "w:b m:[ n:1 m:] s:c…"},
		{Scanner{Dialect: Postgres, OtherEscapes: true, Text: `'a\'b'`}, `s:a'b`},
	} {
		if got := tokensOf(c.scanner); got != c.want {
			t.Errorf("%v: %s\n got %s\nwant %s", c.scanner.Dialect, c.scanner.Text, got, c.want)
		}
	}
}
