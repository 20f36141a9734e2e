package analysis

import "github.com/heitml-tools/heitml/syntax"

func init() {
	register(Rule{
		ID: "missing-include", Severity: Error,
		Summary: "A static include whose file cannot be found, read or allowed.",
		Doc: "The name is looked up in the including file's folder, the configured include folders, the project root and the bundled library. " +
			"It must be relative and stay inside the site. While a file is missing, the rules say nothing about names that it could define.",
		Example: "<include nowhere.hei>",
		checks:  checks{parseError: reporting(syntax.MissingInclude)},
	})
}

// reporting returns the check that passes on the parser's errors of one kind.
func reporting(kind syntax.ErrorKind) func(*pass, parseError) {
	return func(p *pass, e parseError) {
		if e.kind == kind {
			p.report(e.finding())
		}
	}
}
