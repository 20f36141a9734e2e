package analysis

// This file judges the reads after a dynamic include, by the files that it can name.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/syntax"
)

// checkLateReads reports the variables that none of the included files so much as mentions.
func (p *pass) checkLateReads(frame *flow.Frame) {
	if takesKeywords(frame) {
		return
	}
	for _, read := range frame.LateReads {
		name, at := read.Node.Text(), locate(read.Node)
		mayDeclare := func(include syntax.Node) bool {
			files := p.site.InclusionOf(include)
			return files == nil || files.Mentions(name)
		}
		if isServerName(name) || !p.wants(at) || !p.mayAdvise() || slices.ContainsFunc(read.Includes, mayDeclare) || p.isLent(name) {
			continue
		}
		f := findingAt(at, "variable %q is not declared, here or in the files that the page includes", name)
		f.Severity = p.atMostWarning() // the server may have files that the site's folder lacks
		p.suggest(&f, variableNames(frame), at)
		p.report(f)
	}
}

// atMostWarning returns the severity for a finding that is likely but rests on more than the page's text.
func (p *pass) atMostWarning() Severity {
	if set := p.Severities[p.rule.ID]; set != "" {
		return set
	}
	return Warning
}
