package analysis

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "comment-in-attribute", Severity: Warning,
		Summary: "A heitml comment that starts by accident in the value of an HTML attribute.",
		Doc: "heitml removes `/* … */` and `// …` everywhere, so `accept=\"image/*\"` swallows the page up to the next `*/`. " +
			"Write the star as `&#42;`, or the second slash as `&#47;`. Without a later `*/` the mistake is a `syntax` error.",
		Example: "<input type=file accept=\"audio/*\">\n/* the submit button */",
		checks:  checks{html: checkAttributeComments},
	})
}

func checkAttributeComments(p *pass, tree *syntax.Tree, document *htmltext.Document) {
	var values []htmltext.Attr
	for i := range document.Tags {
		for _, attr := range document.Tags[i].Attrs {
			if attr.Dynamic {
				values = append(values, attr)
			}
		}
	}
	if text := tree.Text(); len(values) == 0 || !strings.Contains(text, "/*") && !strings.Contains(text, "// ") {
		return
	}
	slices.SortFunc(values, func(a, b htmltext.Attr) int { return a.Value.Start - b.Value.Start })
	var previous syntax.Kind
	tree.Root().Walk(func(n syntax.Node) bool {
		if n.Kind() == syntax.Comment && (previous == syntax.Text || previous == syntax.Close) {
			i, _ := slices.BinarySearchFunc(values, n.Start()+1, func(a htmltext.Attr, offset int) int { return a.Value.Start - offset })
			if i > 0 && n.Start() <= values[i-1].Value.End && isAccidental(n, values[i-1]) {
				p.reportAttributeComment(n, values[i-1])
			}
		}
		if n.IsLeaf() {
			previous = n.Kind()
		}
		return true
	})
}

// isAccidental reports whether the comment runs past the end of the value, or starts in the middle of a word.
func isAccidental(comment syntax.Node, attr htmltext.Attr) bool {
	closer := attr.Quote
	if closer == 0 {
		closer = '>'
	}
	before := comment.Tree().Text()[comment.Start()-1]
	return strings.IndexByte(comment.Text(), closer) >= 0 || !strings.ContainsRune(" \t\r\n;", rune(before)) && !strings.HasPrefix(comment.Text(), "/* ")
}

func (p *pass) reportAttributeComment(comment syntax.Node, attr htmltext.Attr) {
	at := Location{comment.Tree().Source(), comment.Start(), comment.Start() + 2}
	reference, extent := "&#42;", `the next "*/"`
	if at.text() == "//" {
		reference, extent = "&#47;", "the end of the line"
	}
	f := findingAt(at, "%q starts a heitml comment in the value of %s, which removes everything up to %s; write /%s", at.text(), attr.Name, extent, reference)
	f.offer("Write /"+reference, Edit{at, "/" + reference})
	p.report(f)
}
