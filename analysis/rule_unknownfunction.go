package analysis

import (
	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "unknown-function", Severity: Warning,
		Summary: "A call of a function that is neither built in nor defined.",
		Doc: "The message names the nearest known function, or the file of the site that defines it. " +
			"It is a warning because the original server may have had functions that the known part of its manual does not list.",
		Example: `<? toupperr("quiet")>`,
		checks:  checks{frame: checkFunctions},
	})
}

func checkFunctions(p *pass, frame *flow.Frame) {
	for _, call := range frame.Facts.Calls {
		if call.Node.Kind() != syntax.FuncCall || call.Method != nil || call.Builtin != nil {
			continue
		}
		name := nameOf(call.Node)
		if !p.wants(locate(name)) || p.Survey.Incomplete || p.isLent(name.Text()) {
			continue
		}
		f := findingAt(locate(name), "there is no function %q", name.Text())
		_ = p.suggestLibrary(&f, name.Tree(), name.Text()) || p.suggest(&f, p.methodsAnd(builtinFunctions), f.Location)
		p.report(f)
	}
}

func builtinFunctions() []string { return entryNames(builtin.Functions()) }
