package analysis

import "github.com/heitml-tools/heitml/syntax"

func init() {
	register(Rule{
		ID: "unclosed-block", Severity: Error,
		Summary: "A built-in block without its end tag, or an end tag or marker without its block.",
		Doc: "A block is reported at its start. Where blocks of one name are nested, the indentation decides which is meant. " +
			"HTML elements are only text to heitml and may stay open.",
		Example: "<if isempty(ff.name)>Please tell us your name.",
		checks:  checks{parseError: checkBlocks},
	})
}

func checkBlocks(p *pass, e parseError) {
	if e.kind != syntax.UnclosedBlock && e.kind != syntax.StrayEndTag || !p.wants(e.Location) {
		return
	}
	f := e.finding()
	switch at := p.placeOf(e); {
	case p.blameComment(&f, e):
	case at.Kind() == syntax.EndTag:
		f.offer("Remove <"+e.text()+">", removeTag(e.Location))
	case at.Body().Exists():
		f.offer("Add </"+e.text()+">", addEndTag(at.Node, e.text()))
	}
	p.report(f)
}
