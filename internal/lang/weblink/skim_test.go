package weblink

import (
	"slices"
	"testing"
)

func TestSkim(t *testing.T) {
	for text, want := range map[string]bool{
		`<input NAME = city>`:                  true,
		`<a href="a.hei?x=1&amp;City=2">`:      true,
		`<input name="city<? i>">`:             true,
		`<textField "Town" "city">`:            true,
		`<let query.city = 1>`:                 true,
		`<sa href="a.hei" city=1>`:             true,
		`location = "a.hei?" + query`:          true,
		`<a href="a.hei?x=1&<? key>=2">`:       true,
		`<? row "Fh">`:                         true,
		`<? ff.city> <if ff.city == 1></if>`:   false,
		`select city from t where city=<? 1>`:  false,
		`<a href="a.hei?x=<? city "U">">city?`: false,
	} {
		if got := Skim(text).Has("city"); got != want {
			t.Errorf("%s: got %v", text, got)
		}
	}
}

func TestPagesNamedIn(t *testing.T) {
	got := PagesNamedIn(`<a href="../Shop/List.HEI?a=b.heitml"> <include lib.hei>`)
	if want := []string{"list.hei", "b.heitml", "lib.hei"}; !slices.Equal(got, want) {
		t.Errorf("got %q", got)
	}
}
