package interp_test

import (
	"regexp"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/interp"
)

var example = regexp.MustCompile("(?s)```heitml\n(.*?)```\n+```text\n(.*?)```")

// In the reference, each heitml block is followed by what it prints, blank lines aside.
func TestReferenceExamples(t *testing.T) {
	reference := readFile(t, "../docs/language.md")
	examples := example.FindAllStringSubmatch(reference, -1)
	if blocks := strings.Count(reference, "```heitml"); len(examples) != blocks || blocks == 0 {
		t.Fatalf("%d of %d examples show their output", len(examples), blocks)
	}
	for _, e := range examples {
		opts := interp.Options{Databases: new(shopDatabase), Fields: fieldsOf("qty=3&to.city=Ulm&extra.=milk&extra.=lemon")}
		output, _ := mustRun(t, e[1], opts)
		expect(t, filledLines(output), filledLines(e[2]))
	}
}
