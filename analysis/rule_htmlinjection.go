package analysis

import "github.com/heitml-tools/heitml/internal/lang/flow"

func init() {
	register(Rule{
		ID: "html-injection", Severity: Warning,
		Summary: "Request data that reaches the page unescaped.",
		Doc: "A link can then run scripts in other visitors' browsers. A bare `?` escapes in the page, but `html`, `\"A\"` and `\"Q\"` do not, " +
			"and neither does a bare `?` inside `assign`. " + injectionDoc + "So do the formats that escape, such as `\"H\"`.",
		Example: "You searched for <? ff.query html>.",
		checks: injections(flow.RawHTML, func(f *Finding, injection flow.Injection) {
			f.Message += ` reaches the page unescaped; print it with the format "H"`
			f.offer(`Escape with "H"`, withFormat(injection.Print, `"H"`))
		}),
	})
}
