package analysis

import "github.com/heitml-tools/heitml/internal/lang/flow"

func init() {
	register(Rule{
		ID: "code-injection", Severity: Warning,
		Summary: "Request data that is run with the `heitml` format, or names a file to include or write.",
		Doc:     "A visitor can then run heitml of their own, run any file of the site, or overwrite one. " + injectionDoc + "No format makes it safe.",
		Example: "<include><? ff.section>.hei</include>",
		checks: injections(flow.Code|flow.IncludeName|flow.FileName, func(f *Finding, injection flow.Injection) {
			switch injection.Sink {
			case flow.Code:
				f.Message += " is run as heitml; print it without the heitml format"
			case flow.FileName:
				f.Message += " chooses the file to write; compare it with the names you allow first"
			default:
				f.Message += " chooses the file to include; compare it with the names you allow first"
			}
		}),
	})
}
