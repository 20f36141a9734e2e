package analysis

// This file judges the reads after a dynamic include, by the files that it can name.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// maxIncludable is the number of files past which a dynamic include counts as unknown.
const maxIncludable = 64

// checkLateReads reports the variables that none of the included files so much as mentions.
func (p *pass) checkLateReads(frame *flow.Frame) {
	if takesKeywords(frame) {
		return
	}
	for _, read := range frame.LateReads {
		name, at := read.Node.Text(), locate(read.Node)
		mayDeclare := func(include syntax.Node) bool {
			files, known := p.filesOf(include)
			return !known || slices.ContainsFunc(files, func(file *syntax.Tree) bool { return flow.HasWord(file.Text(), name) })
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

// filesOf returns all that a dynamic include may run, unless that has code which cannot be seen in turn.
func (p *pass) filesOf(include syntax.Node) (files []*syntax.Tree, known bool) {
	source, ok := p.IncludeSearch.(pageSource)
	if !ok {
		return nil, false
	}
	if files, ok := p.includable[include]; ok {
		return files, files != nil
	}
	if p.includable == nil {
		p.includable = map[syntax.Node][]*syntax.Tree{}
	}
	p.includable[include] = nil
	dynamic := link.NewDynamicInclude(include, p.IncludeSearch)
	names := dynamic.Files(source.Includable(include.Tree().Name()))
	if len(names) > maxIncludable || dynamic.IsMissingFile() {
		return nil, false
	}
	for _, name := range names {
		page := source.Page(name)
		if page == nil || flow.RunsUnseenCode(page) {
			return nil, false
		}
		files = slices.AppendSeq(files, page.WithIncludes())
	}
	p.includable[include] = files
	return files, files != nil
}
