package fmtr

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/heitml-tools/heitml/internal/testing/progen"
	"github.com/heitml-tools/heitml/syntax"
)

func page(text string) *syntax.Source { return syntax.NewSource(progen.PageName, text) }

func TestEndsOfTheFileAndMixedLineEnds(t *testing.T) {
	for input, want := range map[string]string{
		"":                         "",
		"  ":                       "  ",
		"a":                        "a",
		"a  ":                      "a  ",
		" \n\n\n a \n  ":           "\na\n",
		"<b> \r\na \nb \r</b>\r\n": "<b>\r\n  a\n  b\r</b>\r\n",
		"a\u00a0\n\u00a0b\f\n":     "a\u00a0\n\u00a0b\f\n",
	} {
		if got, _ := checkLaws(t, progen.PageName, input, nil, Options{}); got != want {
			t.Errorf("%q: got %q, want %q", input, got, want)
		}
	}
}

func TestRefusals(t *testing.T) {
	_, err := Format(page("<include gone.hei><let a = ><if a>"), nil, Options{})
	if e, ok := errors.AsType[*SyntaxError](err); !ok || len(e.Errors) != 2 {
		t.Errorf("got %#v, want the two syntax errors", err)
	}
	if _, err := Format(page("a"), nil, Options{Indent: "->"}); err == nil {
		t.Error("an indent that is not white space is accepted")
	}
	broken := progen.Site{"lib.hei": "<if a>"}
	if got, err := Format(page("<include lib.hei><?1>"), broken, Options{}); err != nil || got != "<include lib.hei><? 1>" {
		t.Errorf("an error in an include: got %q, %v", got, err)
	}
}

func TestEditsAreMinimal(t *testing.T) {
	got, err := Edits(page("<b> \n\n\n     <?a  +1>\n \t</b>"), nil, Options{})
	want := []Edit{{3, 4, ""}, {6, 7, ""}, {9, 12, ""}, {14, 14, " "}, {16, 17, ""}, {18, 18, " "}, {21, 23, ""}}
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Error(err, diff)
	}
}

func TestARangeIsItsWholeLines(t *testing.T) {
	const text = "<div> \r\n<?1> \r\n<?2> \r\n</div> \r\n"
	for _, c := range []struct {
		start, end int
		want       string
	}{
		{10, 11, "<div> \r\n  <? 1>\r\n<?2> \r\n</div> \r\n"},
		{8, 15, "<div> \r\n  <? 1>\r\n<?2> \r\n</div> \r\n"},
		{8, 16, "<div> \r\n  <? 1>\r\n  <? 2>\r\n</div> \r\n"},
		{-5, 999, "<div>\r\n  <? 1>\r\n  <? 2>\r\n</div>\r\n"},
		{999, 0, text},
	} {
		edits, err := RangeEdits(page(text), nil, Options{}, c.start, c.end)
		if got := Apply(text, edits); err != nil || got != c.want {
			t.Errorf("%d to %d: got %q, %v", c.start, c.end, got, err)
		}
	}
}

func TestSameProgram(t *testing.T) {
	for _, c := range []struct {
		a, b            string
		exactText, want bool
	}{
		{"<?a+1>x \n y", "< ? a + 1 >x\n\ny", false, true},
		{"x \n y", "x\ny", true, false},
		{"x\ny", "xy", false, false},
		{"x  y", "x y", false, false},
		{`<? "a b">`, `<? "a  b">`, false, false},
		{"<? 1 /* a */>", "<? 1>", false, false},
		{"<def t a=1 *b></def>", "<def t a=1 * b></def>", false, false},
	} {
		if got := sameProgram(syntax.Parse(page(c.a), nil), syntax.Parse(page(c.b), nil), c.exactText); got != c.want {
			t.Errorf("%q and %q: got %v", c.a, c.b, got)
		}
	}
}

func TestIndentationIsBounded(t *testing.T) {
	const depth = 3000
	got, _ := checkLaws(t, progen.PageName, strings.Repeat("<div>\n", depth)+strings.Repeat("</div>\n", depth), nil, Options{})
	if deepest := strings.Repeat("  ", maxLevel); !strings.Contains(got, deepest) || strings.Contains(got, deepest+" ") {
		t.Errorf("the deepest line is not indented %d times", maxLevel)
	}
}
