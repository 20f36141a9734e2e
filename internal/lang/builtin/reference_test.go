package builtin

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update", false, "rewrite docs/builtins.md")

const referencePath = "../../../docs/builtins.md"

const referenceIntro = `<!-- Generated from internal/lang/builtin: go test ./internal/lang/builtin -update -->

# Built-in tags, functions and variables

Tags are built in only in lower case. Functions and variables ignore letter case. An argument of another type than
those listed is a runtime error. What stands under *Our reading* is not in the vendor's manual, so the original server
may differ there. The rest of the language is in [language.md](language.md).
`

var chapters = []struct {
	title   string
	entries []Entry
}{
	{"Control tags", controlTags},
	{"Definition tags", definitionTags},
	{"Output and include tags", outputTags},
	{"Database tags", databaseTags},
	{"Presence tests", presenceFunctions},
	{"Types and numbers", typeFunctions},
	{"String functions", stringFunctions},
	{"Object functions", objectFunctions},
	{"Field functions", fieldFunctions},
	{"Globals", globals},
	{"Reserved words", words},
	{"Server variables", serverVariables},
}

func reference() string {
	var contents, body strings.Builder
	for _, c := range chapters {
		var names []string
		fmt.Fprintf(&body, "\n## %s\n", c.title)
		for _, e := range c.entries {
			names = append(names, "`"+e.Name+"`")
			fmt.Fprintf(&body, "\n### `%s`\n\n%s\n", e.Name, e.Markdown())
		}
		anchor := strings.ReplaceAll(strings.ToLower(c.title), " ", "-")
		fmt.Fprintf(&contents, "| [%s](#%s) | %s |\n", c.title, anchor, strings.Join(names, " "))
	}
	return referenceIntro + "\n| Group | Names |\n|---|---|\n" + contents.String() + body.String()
}

func TestReferencePageIsCurrent(t *testing.T) {
	want := reference()
	if *update {
		if err := os.WriteFile(referencePath, []byte(want), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	got, err := os.ReadFile(referencePath)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(want, strings.ReplaceAll(string(got), "\r\n", "\n")); diff != "" {
		t.Errorf("docs/builtins.md is stale; run go test ./internal/lang/builtin -update\n%s", diff)
	}
	for _, e := range all() {
		if !strings.Contains(want, "### `"+e.Name+"`") {
			t.Errorf("%s is in no chapter", e.Name)
		}
	}
}
