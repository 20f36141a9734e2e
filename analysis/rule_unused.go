package analysis

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "unused", Severity: Hint,
		Summary: "A variable or parameter that is never read, or a page's own method that it never calls.",
		Doc: "The variables and methods of included files are left alone, since another page may use them. " +
			"So are a class's methods and their parameters, and files that hold nothing but definitions.",
		Example: "<let draft = true>Welcome.",
		checks:  checks{frame: checkUnused},
	})
}

func checkUnused(p *pass, frame *flow.Frame) {
	m, root := frame.Method, p.Program.Root
	if frame.Dynamic || m != nil && (m.Next != nil || m.Node.HasError()) {
		return
	}
	isPageMethod := m != nil && m.Owner == p.Program.Top.Class
	for _, v := range frame.Variables {
		if v.Used || !v.Declaration.Exists() {
			continue
		}
		switch at := locate(v.Declaration); {
		case v.Declaration.Kind() == syntax.Name:
			if isPageMethod {
				p.report(findingAt(at, "the parameter %q is never read", v.Name))
			}
		case m != nil || v.Declaration.Tree() == root && !root.Root().HasError() && p.printsSomething() && !p.isLent(v.Name):
			p.report(findingAt(at, "the variable %q is never read", v.Name))
		}
	}
	if isPageMethod && frame.Uncalled && m.Class == nil && m.Node.Tree() == root && p.printsSomething() && !p.Survey.Dynamic() && !p.isLent(m.Name) {
		p.report(findingAt(locate(nameOf(m.Node)), "the page never calls %s", m.Name))
	}
}

// printsSomething tells a page from a library that no page includes yet.
func (p *pass) printsSomething() bool {
	if p.isPage == nil {
		p.isPage = new(false)
		for n := range p.Program.Root.Root().Children() {
			kind := n.Kind()
			if kind == syntax.Text && strings.TrimSpace(n.Text()) != "" || kind.IsStatement() && kind != syntax.Let && !n.HasDefinitions() || kind == syntax.Call {
				*p.isPage = true
				break
			}
		}
	}
	return *p.isPage
}
