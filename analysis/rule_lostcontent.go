package analysis

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "lost-content", Severity: Warning,
		Summary: "A `defenv` without `defbody` that is called with content.",
		Doc: "The content of a call runs only where the definition says `<defbody>`. The finding is at the definition. " +
			"One with an empty body is left alone, since that is a way to switch parts of a page off.",
		Example: "<defenv note><div class=note></div></defenv>\n<note>Closed on Monday.</note>",
		checks:  checks{page: checkLostContent},
	})
}

func checkLostContent(p *pass) {
	drops := map[*link.Method]bool{}
	for _, m := range p.Program.Methods {
		if m.Node.Keyword() == "defenv" && m.Final() == m && p.wants(locate(nameOf(m.Node))) && dropsContent(m) {
			drops[m] = !slices.ContainsFunc(p.Program.WithOverrides(m), func(other *link.Method) bool { return !dropsContent(other) })
		}
	}
	if len(drops) == 0 || p.Survey.Incomplete {
		return
	}
	for tree := range p.Program.Root.WithIncludes() {
		tree.Root().Walk(func(n syntax.Node) bool {
			if n.Kind() == syntax.Call && !n.HasError() && hasContent(n.Body()) {
				p.reportLostContent(n, drops)
			}
			return !n.Kind().IsExpr()
		})
	}
}

// reportLostContent reports the definition that a call reaches, if that is among drops, and then takes it out.
func (p *pass) reportLostContent(call syntax.Node, drops map[*link.Method]bool) {
	m, _ := p.Program.Top.Resolve(call)
	if call.IsLocalTag() {
		if !p.mayAdvise() {
			return
		}
		m, _ = p.Program.ScopeAt(call.Tree().Path(call.Start())).Resolve(call)
	}
	if m == nil || !drops[m.Constructor()] {
		return
	}
	m = m.Constructor()
	delete(drops, m)
	f := findingAt(locate(nameOf(m.Node)), "%s has no <defbody>, so the content of its calls never runs", m.Name)
	f.relate(nameOf(call), "this call has content")
	f.offer("Add <defbody> at the end", appendTag(m.Node, "defbody"))
	p.report(f)
}

// dropsContent reports whether a definition does something, but surely does not run its content.
func dropsContent(m *link.Method) bool {
	return !m.Node.HasError() && hasContent(m.Node.Body()) && !mayRunContent(m.Node.Body())
}

func mayRunContent(block syntax.Node) (may bool) {
	block.Walk(func(n syntax.Node) bool {
		switch n.Kind() {
		case syntax.Defbody, syntax.IncludeBlock:
			may = true
		case syntax.Include:
			may = may || n.Included() == nil || mayRunContent(n.Included().Root())
		case syntax.Print:
			may = may || printfmt.LookupWord(n.Expr(1).Text()) == printfmt.WordHeitml
		}
		return !may && n.Kind() != syntax.Def && !n.Kind().IsExpr()
	})
	return may
}

// hasContent reports whether a block has anything to run or to show.
func hasContent(block syntax.Node) bool {
	for n := range block.Children() {
		switch kind := n.Kind(); {
		case kind == syntax.Text && strings.TrimSpace(n.Text()) != "":
			return true
		case kind.IsStatement() && kind != syntax.Def && kind != syntax.Inherit && kind != syntax.Modifier:
			return true
		}
	}
	return false
}
