package analysis

import "github.com/heitml-tools/heitml/syntax"

func init() {
	register(Rule{
		ID: "include-cycle", Severity: Error,
		Summary: "A file that includes itself, directly or through others.",
		Doc: "To break a cycle, write `<includeonce name>` for one of the includes, or put a bare `<includeonce>` at the top of one of the files. " +
			"The rule also reports a page that passes the limits on includes.",
		Example: "// in page.hei\n<include page.hei>",
		checks:  checks{parseError: reporting(syntax.IncludeCycle)},
	})
}
