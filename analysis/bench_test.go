package analysis

import (
	"fmt"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/syntax"
)

// BenchmarkCheck checks a page of 10,000 lines that is already parsed.
func BenchmarkCheck(b *testing.B) {
	var text strings.Builder
	text.WriteString("<def stars count max=5><i><? count> of <? max></i></def>\n" +
		"<defenv review author><article><h3><? author></h3><defbody></article></defenv>\n")
	for i := range 1250 {
		fmt.Fprintf(&text, `<review author="Reader %d">
  <let votes%[1]d = %[1]d * 7; score = votes%[1]d %% 5>
  <p class="summary">Review %[1]d is <a href="/reviews/%[1]d.html">here in full</a>.</p>
  <if score == 0>
    <em class="none">not rated yet</em>
  <else><stars score></if>
  <ol><li>taste</li><li>price</li><li><? votes%[1]d></li></ol>
</review>
`, i)
	}
	pages := []*syntax.Tree{syntax.Parse(syntax.NewSource("page.hei", text.String()), nil)}
	for b.Loop() {
		if findings, err := Check(b.Context(), pages, Options{}); err != nil || len(findings) > 0 {
			b.Fatal(findings, err)
		}
	}
}
