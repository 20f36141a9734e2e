package analysis

import (
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "missing-include", Severity: Error,
		Summary: "A static include whose file cannot be found, read or allowed.",
		Doc: "The name is looked up in the including file's folder, the configured include folders, the project root and the bundled library. " +
			"It must be relative and stay inside the site. While a file is missing, the rules say nothing about names that it could define.",
		Example: "<include nowhere.hei>",
		checks:  checks{parseError: checkMissingInclude},
	})
}

func checkMissingInclude(p *pass, e parseError) {
	if e.kind != syntax.MissingInclude {
		return
	}
	f := e.finding()
	// A Loader's error is only text, which ends in its suggestion.
	_, suggestion, _ := strings.Cut(e.message, "; did you mean ")
	if name, err := strconv.Unquote(strings.TrimSuffix(suggestion, "?")); err == nil {
		offerIncludeName(&f, e, name)
	}
	p.report(f)
}

func offerIncludeName(f *Finding, e parseError, name string) {
	for _, n := range e.tree.Path(e.Start) {
		written := n.Expr(0)
		if n.Kind() != syntax.Include || !written.Exists() || strings.ContainsAny(name, `"'&\`) {
			continue
		}
		quote := ""
		if written.Kind() == syntax.String {
			quote = written.Text()[:1]
		} else if strings.ContainsAny(name, " \t;<>=") {
			quote = `"`
		}
		f.offer("Change to "+name, Edit{locate(written), quote + name + quote})
	}
}

// reporting returns the check that passes on the parser's errors of one kind.
func reporting(kind syntax.ErrorKind) func(*pass, parseError) {
	return func(p *pass, e parseError) {
		if e.kind == kind {
			p.report(e.finding())
		}
	}
}
