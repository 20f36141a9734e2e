package analysis

import "github.com/heitml-tools/heitml/internal/lang/flow"

func init() {
	register(Rule{
		ID: "maybe-undeclared", Severity: Warning,
		Summary: "A read of a variable that only some paths have assigned.",
		Doc: "A loop may run no round, a query may find no row, and an environment may skip its content. " +
			"The rule does not compare conditions, so it also reports a read under the same condition as the assignment; " +
			"give the variable a value before both.",
		Example: "<if !isempty(ff.name)><let greeting = \"Welcome\"></if>\n<? greeting>",
		checks:  checks{frame: func(p *pass, frame *flow.Frame) { p.checkReads(frame, onSomePaths) }},
	})
}
