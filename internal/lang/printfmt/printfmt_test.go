package printfmt

import (
	"errors"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestParse(t *testing.T) {
	for format, want := range map[string]Spec{
		"":           {Separator: " ", Null: NullOmit, Precision: -1},
		"Q":          {Context: Query, Separator: ",", Null: NullUpper, Precision: -1},
		" and %QnNv": {Context: Query, Separator: " and ", Null: NullOmit, Precision: -1, Name: true},
		"%8.03e":     {Null: NullOmit, Width: 8, Precision: 3, Conversion: 'e'},
		"A-+ #010X":  {Context: ASCII, Separator: "\t", Null: NullOmit, Width: 10, Precision: -1, Conversion: 'X', OtherSide: true, Plus: true, Space: true, Alternate: true, ZeroPad: true},
		"FThD":       {Context: FormTable, Separator: "\n", Null: NullEmpty, Precision: -1, Hidden: true, Default: true},
		"nUNe":       {Context: URL, Separator: "&", Null: NullEmpty, Precision: -1, Name: true},
		"N05.0":      {Separator: " ", Null: NullZero, Width: 5},
		"NV":         {Separator: ",", Null: NullOmit, Precision: -1, NamesOnly: true},
	} {
		got, err := Parse(format)
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Errorf("%q: %v\n%s", format, err, diff)
		}
	}
}

func TestErrors(t *testing.T) {
	for _, c := range []struct{ format, at, message string }{
		{"5d", "d", `"i"`},
		{"q", "q", `"Q"`},
		{"Pä", "ä", "means nothing"},
		{"PQ", "Q", "second context"},
		{"xo", "o", "second conversion"},
		{"3n40", "40", "second width"},
		{"a%b%", "b", "means nothing"},
		{",%%", "%", "first %"},
		{"QN", "N", "followed by"},
		{"4.f", ".", "digits"},
		{"99999999999999999999", "99999999999999999999", "limit"},
		{"html", "html", "without quotes"},
	} {
		_, err := Parse(c.format)
		e, ok := errors.AsType[*Error](err)
		if !ok || c.format[e.Offset:e.End] != c.at || !strings.Contains(e.Message, c.message) {
			t.Errorf("%q: got %#v, want %q at %q", c.format, err, c.message, c.at)
		}
	}
}

func TestWords(t *testing.T) {
	quoted := LookupWord("QUOTED")
	if quoted.Spec(true) != In(Parameter) || quoted.Spec(false) != In(Query) || LookupWord("furl").Spec(true) != In(URL) {
		t.Error("a word stands for the wrong format")
	}
	if LookupWord("") != NoWord || LookupWord("url") != NoWord {
		t.Error("found a word that is none")
	}
}

func TestExplain(t *testing.T) {
	var got []string
	for _, e := range Explain("; %TFnNS8.2f?n") {
		got = append(got, e.Role+" "+e.Text)
	}
	want := []string{"separator ; %", "context TF", "option n", "null mode NS", "width 8", "precision .2", "conversion f"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

// FuzzParse checks that an error lies inside the format, and that the
// explanation of a valid format covers all of it.
func FuzzParse(f *testing.F) {
	for _, e := range Letters() {
		f.Add(e.Text)
	}
	f.Add(", %Qn-12.3Nvt")
	f.Add("N\xff.")
	f.Fuzz(func(t *testing.T, format string) {
		_, err := Parse(format)
		if e, ok := errors.AsType[*Error](err); ok {
			if e.Offset < 0 || e.Offset >= e.End || e.End > len(format) {
				t.Fatalf("%q: error at %d to %d", format, e.Offset, e.End)
			}
			return
		}
		var explained strings.Builder
		for _, e := range Explain(format) {
			if e.Meaning == "" || e.Offset != explained.Len() {
				t.Fatalf("%q: bad explanation %+v", format, e)
			}
			explained.WriteString(e.Text)
		}
		if explained.String() != format {
			t.Fatalf("%q: only %q is explained", format, explained.String())
		}
	})
}
