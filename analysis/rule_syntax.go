package analysis

import (
	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "syntax", Severity: Error,
		Summary: "Text that the grammar refuses.",
		Doc: "A page with a syntax error does not run at all. The message says what was expected. " +
			"The rest of the file is still read and checked.",
		Example: `<let sum = (1 + >`,
		checks:  checks{parseError: checkSyntax, html: checkUnclosedComments},
	})
}

func checkSyntax(p *pass, e parseError) {
	if e.kind != syntax.Malformed && e.kind != syntax.UnknownTag || !p.wants(e.Location) {
		return
	}
	f := e.finding()
	if name := e.text(); e.kind == syntax.UnknownTag {
		hint := findingAt(e.Location, "%q is not a tag defined before this point", name)
		if p.suggestLibrary(&hint, e.tree, name) || p.suggest(&hint, p.methodsAnd(builtinTags), e.Location) {
			f = hint
		}
	}
	p.report(f)
}

// checkUnclosedComments gives the error of a "/*" that was meant for the browser the advice that fits its place.
func checkUnclosedComments(p *pass, _ *syntax.Tree, document *htmltext.Document) {
	for _, cut := range document.Cuts {
		if cut.Node.Kind() != syntax.Bad {
			continue
		}
		if found, ok := accidentAt(cut); ok {
			p.revise(openerOf(cut), func(f *Finding) {
				f.Message = `"/*" opens a comment that is never closed`
				if cut.In == htmltext.AttrValue {
					f.Message += "; heitml reads comments in attribute values too"
				}
				found.advise(f)
			})
		}
	}
}
