package source

import "testing"

func TestApply(t *testing.T) {
	for name, c := range map[string]struct {
		edits []Edit
		want  string
	}{
		"none":                       {nil, "abcdef"},
		"out of order":               {[]Edit{{4, 5, "E"}, {0, 1, "AA"}}, "AAbcdEf"},
		"touching":                   {[]Edit{{1, 2, ""}, {2, 3, "C"}}, "aCdef"},
		"insertions at one offset":   {[]Edit{{2, 2, "2"}, {2, 2, "1"}}, "ab21cdef"},
		"insertion at a replacement": {[]Edit{{2, 4, "X"}, {2, 2, "+"}}, "ab+Xef"},
		"overlap":                    {[]Edit{{1, 4, "X"}, {2, 5, "Y"}}, "aXef"},
		"outside":                    {[]Edit{{-3, 1, "<"}, {9, 12, ">"}}, "<bcdef>"},
		"end before start":           {[]Edit{{3, 1, "+"}}, "abc+def"},
	} {
		if got := Apply("abcdef", c.edits); got != c.want {
			t.Errorf("%s: got %q, want %q", name, got, c.want)
		}
	}
}

func TestMergeSpansOnlyTheEdits(t *testing.T) {
	if got, want := Merge("abcdef", []Edit{{3, 4, "D"}, {1, 2, ""}}), (Edit{1, 4, "cD"}); got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
