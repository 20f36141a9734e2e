package analysis

import "github.com/heitml-tools/heitml/internal/lang/flow"

func init() {
	register(Rule{
		ID: "shell-injection", Severity: Warning,
		Summary: "Request data that reaches a `shell` command.",
		Doc: "A visitor can then run any command on the server. " + injectionDoc +
			"No format quotes for a shell; `\"U\"` leaves only harmless characters.",
		Example: "<shell>whois <? ff.domain></shell>",
		checks: injections(flow.Shell, func(f *Finding, _ flow.Injection) {
			f.Message += " reaches a shell command; convert it with integer(), or compare it with the values you allow"
		}),
	})
}
