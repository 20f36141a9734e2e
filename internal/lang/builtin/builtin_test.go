package builtin

import (
	"slices"
	"strings"
	"testing"
)

func all() []*Entry {
	return slices.Concat(slices.Collect(Tags()), slices.Collect(Functions()), slices.Collect(Variables()))
}

func TestEveryEntryIsFoundAndDocumented(t *testing.T) {
	for _, e := range all() {
		upper := strings.ToUpper(e.Name)
		if LookupTag(e.Name) != e && LookupFunction(upper) != e && LookupVariable(upper) != e {
			t.Errorf("%s is not found by its name", e.Name)
		}
		if e.Doc == "" || !strings.Contains(e.Example, e.Name) {
			t.Errorf("%s lacks documentation or an example that uses it", e.Name)
		}
		if e.GuessedSignature && e.Reading == "" {
			t.Errorf("%s has a guessed signature but states no reading", e.Name)
		}
		if e.SameAs != "" && LookupVariable(e.SameAs) == nil {
			t.Errorf("%s is another name for the unknown %s", e.Name, e.SameAs)
		}
		for _, block := range e.Inside {
			if LookupTag(block) == nil {
				t.Errorf("%s stands inside the unknown %s", e.Name, block)
			}
		}
	}
}

func TestLookupKeepsKindsAndCaseApart(t *testing.T) {
	if LookupTag("IF") != nil || LookupTag("len") != nil || LookupFunction("if") != nil || LookupVariable(strings.Repeat("x", 99)) != nil {
		t.Error("found a name that is not built in")
	}
	if n := testing.AllocsPerRun(10, func() { LookupFunction("TuMerge") }); n != 0 {
		t.Errorf("a lookup allocates %v times", n)
	}
}

func TestParamsFor(t *testing.T) {
	for _, c := range []struct {
		function string
		n        int
		want     string // "-" if refused
	}{
		{"integer", 0, "-"}, {"integer", 1, "value"}, {"integer", 2, "value base"}, {"integer", 3, "-"},
		{"default", 0, "-"}, {"default", 3, "value value value"},
		{"TuName", 2, "field name"}, {"TuName", 3, "object key name"}, {"TuName", 4, "-"},
	} {
		params, ok := LookupFunction(c.function).ParamsFor(c.n)
		var names []string
		for _, p := range params {
			names = append(names, p.Name)
		}
		if !ok {
			names = []string{"-"}
		}
		if got := strings.Join(names, " "); got != c.want {
			t.Errorf("%s with %d arguments: got %q, want %q", c.function, c.n, got, c.want)
		}
	}
}

func TestDescriptions(t *testing.T) {
	for _, c := range [][2]string{
		{Type(0).String(), "nothing"},
		{Any.String(), "any"},
		{Bool.String(), "boolean"},
		{(Number | Null).String(), "integer, real or null"},
		{LookupFunction("integer").Signature(), "integer(value [, base])"},
		{LookupFunction("default").Signature(), "default(value, ...)"},
		{LookupVariable("srvdate").Signature(), "SrvDate"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
