package analysis

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/flow"
)

func init() {
	register(Rule{
		ID: "unreachable", Severity: Hint,
		Summary: "Text or tags that can never run.",
		Doc:     "They follow a `return`, a `break` or an endless loop, or stand under a constant condition.",
		Example: "<return>See you soon.",
		checks:  checks{frame: checkUnreachable},
	})
}

func checkUnreachable(p *pass, frame *flow.Frame) {
	const blanks = " \t\r\n"
	for _, dead := range frame.Unreachable {
		first, last := dead.First, dead.Last
		start := first.End() - len(strings.TrimLeft(first.Text(), blanks))
		end := last.Start() + len(strings.TrimRight(last.Text(), blanks))
		p.report(findingAt(Location{first.Tree().Source(), start, end}, "this can never run"))
	}
}
