package analysis

import "github.com/heitml-tools/heitml/syntax"

func init() {
	register(Rule{
		ID: "include-cycle", Severity: Error,
		Summary: "A file that includes itself, directly or through others.",
		Doc: "`<includeonce name>` skips a file that the page has read already, and a bare `<includeonce>` marks its own file so. " +
			"The rule also reports a page that passes the limits on includes.",
		Example: "// in page.hei\n<include page.hei>",
		checks:  checks{parseError: reporting(syntax.IncludeCycle)},
	})
}
