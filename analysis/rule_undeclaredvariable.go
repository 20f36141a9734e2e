package analysis

import "github.com/heitml-tools/heitml/internal/lang/flow"

func init() {
	register(Rule{
		ID: "undeclared-variable", Severity: Error,
		Summary: "A read of a variable that no path has assigned.",
		Doc: "Assignments, parameters, output and id arguments, `assign`, loops, `dbquery` and static includes declare variables. " +
			"`isdecl`, `isnull`, `isempty`, `default` and the format `D` may ask for one that is not, and guard the code that depends on them. " +
			"A method does not see the page's variables. One without parameters takes any keyword argument, " +
			"so a read there is an error only if it has calls and none passes that keyword. " +
			"After a missing include or the `heitml` format, the rule says nothing. After a dynamic include it warns only of a name that none of the files which that can name mentions. " +
			"An unknown name that starts with `Srv` is only a hint, since the list of server variables may be incomplete.",
		Example:    "<let total = 3>\n<? totl>",
		supersedes: "maybe-undeclared",
		checks: checks{page: checkDeclarations, frame: func(p *pass, frame *flow.Frame) {
			p.checkReads(frame, onNoPath)
			p.checkLateReads(frame)
		}},
	})
}
