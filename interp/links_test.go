package interp_test

import (
	"testing"

	"github.com/heitml-tools/heitml/interp"
)

func TestSourceMapCoversInsertedFields(t *testing.T) {
	const library = `<defenv fields; n = _contentRunsLater(); defbody; _linksCarry(n); /defenv><fields>k=1</fields>`
	output, result := mustRun(t, library+`<a href=a.hei><? "x"><form>`, interp.Options{SourceMap: true})
	want := []string{"<a href=a.hei?k=1>", "x", `<form><input type="hidden" name="k" value="1">`}
	if len(result.Spans) != len(want) {
		t.Fatalf("%q has the spans %+v", output, result.Spans)
	}
	for i, span := range result.Spans {
		if got := output[span.Start:span.End]; got != want[i] || span.Verbatim {
			t.Errorf("span %d is %q, verbatim: %v", i, got, span.Verbatim)
		}
	}
}
