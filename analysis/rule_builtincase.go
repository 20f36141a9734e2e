package analysis

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "builtin-case", Severity: Warning,
		Summary: "A built-in tag that is not written in lower case.",
		Doc:     "User tags ignore letter case, but built-in tags do not: `<IF>` is printed as text, and so is what it should guard.",
		Example: "<IF isempty(ff.name)>Who are you?</IF>",
		checks:  checks{html: checkBuiltinCase},
	})
}

func checkBuiltinCase(p *pass, tree *syntax.Tree, document *htmltext.Document) {
	isWrong := func(tag *htmltext.Tag) bool { return isMiscased(bareName(tag)) }
	tags := slices.Collect(textTags(tree, document, isWrong))
	for i, tag := range tags {
		name := tag.names[0].text()
		if p.pageMethod(name) != nil {
			continue
		}
		f := findingAt(tag.names[0], "<%s> is printed as text, since built-in tags must be in lower case; write <%s>", name, strings.ToLower(name))
		// The markers of a block work only together with it.
		names, end := tag.names, tag.names[len(tag.names)-1].End
		for j := i + 1; j < len(tags) && tag.Start < tags[j].Start && tags[j].Start < end && p.mayAdvise(); j++ {
			names = slices.Concat(names, tags[j].names)
		}
		var edits []Edit
		for _, at := range names {
			edits = append(edits, Edit{at, strings.ToLower(at.text())})
		}
		f.offer("Change to lower case", edits...)
		f.offer(`Keep it as text with <\`+name+">", escape(tag.names...)...)
		p.report(f)
	}
}
