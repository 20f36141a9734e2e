package builtin_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/testing/progen"
	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/syntax"
)

func TestExamplesRunAndPrintWhatTheyClaim(t *testing.T) {
	for _, e := range slices.Concat(slices.Collect(builtin.Tags()), slices.Collect(builtin.Functions()), slices.Collect(builtin.Variables())) {
		site := progen.Site{progen.PageName: e.Example, "ses.hei": ""}
		var output strings.Builder
		program, err := interp.Compile(site.Parse(), site)
		if err == nil {
			_, err = program.Run(t.Context(), &output, interp.Options{})
		}
		if err != nil || e.Output != "" && output.String() != e.Output {
			t.Errorf("%s: got %q, %v; want %q", e.Name, output.String(), err, e.Output)
		}
	}
}

func TestTheParserKnowsEveryTag(t *testing.T) {
	for e := range builtin.Tags() {
		if e.Name != `\` && !syntax.IsKeyword(e.Name) {
			t.Errorf("%s is no keyword of the parser", e.Name)
		}
	}
}
