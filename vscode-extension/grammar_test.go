// Package extension_test generates the grammar's lists of names from the catalogue
// of built-ins, and fails when they are stale.
package extension_test

import (
	"encoding/json"
	"flag"
	"iter"
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
)

const grammarPath = "syntaxes/heitml.tmLanguage.json"

var update = flag.Bool("update", false, "rewrite the lists of names in "+grammarPath)

var (
	word     = regexp.MustCompile(`^\w+$`)
	nameList = regexp.MustCompile(`\(\?:\w+(?:\|\w+)+\)`)
)

type entry = *builtin.Entry

// generatedLists gives the names of the first "(?:a|b)" in each of these rules.
var generatedLists = map[string][]string{
	"built-in-bracket":  names(builtin.Tags(), func(entry) bool { return true }),
	"tag":               names(builtin.Tags(), func(e entry) bool { return len(e.Params) > 0 }),
	"bare-tag":          names(builtin.Tags(), func(e entry) bool { return len(e.Params) == 0 }),
	"end-tag":           names(builtin.Tags(), func(e entry) bool { return e.End != builtin.NoEnd }),
	"function":          names(builtin.Functions(), func(entry) bool { return true }),
	"server-variable":   names(builtin.Variables(), func(e entry) bool { return e.Kind == builtin.ServerVariable }),
	"constant":          names(builtin.Variables(), isConstant),
	"language-variable": names(builtin.Variables(), isLanguageVariable),
}

// isConstant accepts the reserved words that the grammar colours as values.
func isConstant(e entry) bool {
	return e.Kind == builtin.Word && (e.Result&builtin.Object == 0 || e.Name == "emptytuple")
}

func isLanguageVariable(e entry) bool { return e.Kind != builtin.ServerVariable && !isConstant(e) }

func TestGrammarListsTheCatalogue(t *testing.T) {
	data, err := os.ReadFile(grammarPath)
	if err != nil {
		t.Fatal(err)
	}
	stored := string(data)
	generated := withCurrentLists(t, stored)
	if *update {
		if err := os.WriteFile(grammarPath, []byte(generated), 0o644); err != nil {
			t.Fatal(err)
		}
		return
	}
	if diff := cmp.Diff(generated, stored); diff != "" {
		t.Errorf("%s is stale; run go test ./vscode-extension -update\n%s", grammarPath, diff)
	}
}

// withCurrentLists edits the text of the grammar, so that its layout stays.
func withCurrentLists(t *testing.T, text string) string {
	var grammar struct{ Repository map[string]json.RawMessage }
	if err := json.Unmarshal([]byte(text), &grammar); err != nil {
		t.Fatal(err)
	}
	for id, list := range generatedLists {
		rule := string(grammar.Repository[id])
		oldList := nameList.FindString(rule)
		if oldList == "" {
			t.Fatalf("the grammar has no rule %q with a list of names", id)
		}
		newRule := strings.Replace(rule, oldList, "(?:"+strings.Join(list, "|")+")", 1)
		text = strings.Replace(text, rule, newRule, 1)
	}
	return text
}

// names returns the names of the entries that keep accepts, but for "?" and `\`.
func names(entries iter.Seq[entry], keep func(entry) bool) []string {
	var list []string
	for e := range entries {
		if keep(e) && word.MatchString(e.Name) {
			list = append(list, e.Name)
		}
	}
	return list
}
