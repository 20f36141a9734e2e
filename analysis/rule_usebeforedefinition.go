package analysis

import (
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "use-before-definition", Severity: Warning,
		Summary: "A tag, function or superclass used above its definition.",
		Doc: "A name counts from its definition on, and above it a tag is printed as text. " +
			"Move the definition or its include up, or put an empty definition first: the last one serves every call. " +
			"An HTML element that the page redefines further down is reported only if it lacks the end tag that HTML requires.",
		Example:    "<signature>\n<def signature>Yours, Ada</def>",
		supersedes: "unknown-tag",
		checks:     checks{html: checkEarlyTags, frame: checkEarlyFunctions, page: checkEarlySuperclasses},
	})
}

func checkEarlyTags(p *pass, tree *syntax.Tree, document *htmltext.Document) {
	if len(p.Program.Methods) == 0 {
		return
	}
	isEarly := func(tag *htmltext.Tag) bool {
		m := p.pageMethod(bareName(tag))
		if m == nil || tag.Closing || !htmltext.IsElement(tag.Name) {
			return m != nil && !tag.Closing
		}
		return tag.Partner < 0 && !m.IsEnv() && !htmltext.IsVoid(tag.Name) && !htmltext.HasOptionalEnd(tag.Name)
	}
	for tag := range textTags(tree, document, isEarly) {
		name := tag.names[0].text()
		f := findingAt(tag.names[0], "<%s> is defined only further down, so here it is printed as text; move the definition up", name)
		f.offer(`Keep it as text with <\`+name+">", escape(tag.names...)...)
		p.reportEarly(f, p.pageMethod(name))
	}
}

func checkEarlyFunctions(p *pass, frame *flow.Frame) {
	for _, call := range frame.Facts.Calls {
		if name := nameOf(call.Node); call.Early {
			p.reportEarly(findingAt(locate(name), "%s is called above its definition; move the definition up", name.Text()), p.pageMethod(name.Text()))
		}
	}
}

func checkEarlySuperclasses(p *pass) {
	for _, m := range p.Program.Methods {
		if m.Class == nil {
			continue
		}
		for _, inherit := range m.Class.Inherits {
			if super := inherit.Method; super != nil && super.Previous == nil && super.Order > m.Order {
				p.reportEarly(findingAt(locate(inherit.Name), "%s is inherited above its definition; move the definition up", super.Name), super)
			}
		}
	}
}

// reportEarly says nothing if a missing library may hold an earlier definition.
func (p *pass) reportEarly(f Finding, m *link.Method) {
	if p.Survey.Incomplete {
		return
	}
	if tree := m.Node.Tree(); tree.Source() != f.Source {
		f.Message += " (it is in " + baseName(tree.Name()) + ")"
	}
	f.relateDefinition(m)
	p.report(f)
}
