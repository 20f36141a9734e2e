// Package extension_test holds the editor's grammar to the catalogue of built-ins.
package extension_test

import (
	"encoding/json"
	"iter"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
)

var (
	word     = regexp.MustCompile(`^\w+$`)
	nameList = regexp.MustCompile(`\(\?:(\w+(?:\|\w+)+)\)`)
)

func TestGrammarListsTheCatalogue(t *testing.T) {
	data, err := os.ReadFile("syntaxes/heitml.tmLanguage.json")
	if err != nil {
		t.Fatal(err)
	}
	var grammar struct {
		Repository map[string]struct{ Match, Begin string }
	}
	if err := json.Unmarshal(data, &grammar); err != nil {
		t.Fatal(err)
	}

	type entry = *builtin.Entry
	all := func(entry) bool { return true }
	for _, c := range []struct {
		rules string
		want  []string
	}{
		{"built-in-bracket", names(builtin.Tags(), all)},
		{"tag", names(builtin.Tags(), func(e entry) bool { return len(e.Params) > 0 })},
		{"bare-tag", names(builtin.Tags(), func(e entry) bool { return len(e.Params) == 0 })},
		{"end-tag", names(builtin.Tags(), func(e entry) bool { return e.End != builtin.NoEnd })},
		{"function", names(builtin.Functions(), all)},
		{"server-variable", names(builtin.Variables(), func(e entry) bool { return e.Kind == builtin.ServerVariable })},
		{"constant language-variable", names(builtin.Variables(), func(e entry) bool { return e.Kind != builtin.ServerVariable })},
	} {
		var got []string
		for id := range strings.FieldsSeq(c.rules) {
			rule := grammar.Repository[id]
			if list := nameList.FindStringSubmatch(rule.Match + rule.Begin); list != nil {
				got = append(got, strings.Split(list[1], "|")...)
			}
		}
		slices.Sort(got)
		if diff := cmp.Diff(c.want, got); diff != "" {
			t.Errorf("%s (-catalogue +grammar):\n%s", c.rules, diff)
		}
	}
}

// names returns the sorted names of the entries that keep accepts, but for "?" and `\`.
func names(entries iter.Seq[*builtin.Entry], keep func(*builtin.Entry) bool) []string {
	var list []string
	for e := range entries {
		if keep(e) && word.MatchString(e.Name) {
			list = append(list, e.Name)
		}
	}
	slices.Sort(list)
	return list
}
