package analysis

import "github.com/heitml-tools/heitml/internal/lang/flow"

func init() {
	register(Rule{
		ID: "maybe-undeclared", Severity: Warning,
		Summary: "A read of a variable that only some paths have assigned.",
		Doc: "A loop may run no round, a query may find no row, and an environment may skip its content. " +
			"A query with only aggregates, without `from`, or for `last_insert_id()` or `nextval` always has a row, and a loop or condition that only constants decide is taken to go the way that assigns the variable. " +
			"The rule says nothing if a condition on the way to the read may be related to the one that decided the assignment: " +
			"the same one, its opposite, a flag or a list of errors that was set with it, or any that it cannot tell apart, such as two that both depend on parameters.",
		Example: "<if !isempty(ff.name)><let greeting = \"Welcome\"></if>\n<? greeting>",
		checks:  checks{frame: func(p *pass, frame *flow.Frame) { p.checkReads(frame, onSomePaths) }},
	})
}
