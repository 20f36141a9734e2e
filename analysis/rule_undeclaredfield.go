package analysis

import (
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "undeclared-field", Severity: Warning,
		Summary: "A field of `gl` that the page and its includes assign nowhere.",
		Doc: "`gl` is empty at the start of each request, so the read fails. A field that the page tests with `isdecl` or the like is left alone, " +
			"and so are the fields of `ff`, `se` and `page`, which come from outside.",
		Example: "<let gl.title = \"News\">\n<? gl.titel>",
		checks:  checks{frame: checkGlobalFields},
	})
}

func checkGlobalFields(p *pass, frame *flow.Frame) {
	if frame.Uncalled && frame.Method.Node.Tree() != p.Program.Root {
		return // a page that calls the library's method would set the field
	}
	for _, read := range frame.GlobalReads {
		name := read.Child(syntax.Name)
		key := syntax.Fold(name.Text())
		if !name.Exists() || p.Survey.MayAssign("gl", key) || p.Survey.Tests("gl", key) || !p.wants(locate(read)) || p.isLent(key) {
			continue
		}
		f := findingAt(locate(read), "gl.%s is assigned nowhere in this page", name.Text())
		if p.Program.Root != read.Tree() {
			f.Message = "gl." + name.Text() + " is assigned nowhere in the page " + baseName(p.Program.Root.Name())
		}
		p.suggest(&f, lazily(func() []string { return p.Survey.AssignedFields("gl") }), locate(name))
		p.report(f)
	}
}
