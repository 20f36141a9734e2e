package analysis

import "github.com/heitml-tools/heitml/internal/lang/flow"

func init() {
	register(Rule{
		ID: "code-injection", Severity: Warning,
		Summary: "Request data that is run with the `heitml` format or names a file to include.",
		Doc:     "A visitor can then run heitml of their own, or any file of the site. " + injectionDoc + "No format makes it safe.",
		Example: "<include><? ff.section>.hei</include>",
		checks: injections(flow.Code|flow.IncludeName, func(f *Finding, injection flow.Injection) {
			if injection.Sink == flow.Code {
				f.Message += " is run as heitml; print it without the heitml format"
			} else {
				f.Message += " chooses the file to include; compare it with the names you allow first"
			}
		}),
	})
}
