package ide

// This file finds the code that a page reads only at run time.

import (
	"context"
	"iter"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// runsCode reports whether n is a dynamic include, or prints in the heitml format.
func runsCode(n syntax.Node) bool {
	return n.Kind() == syntax.IncludeBlock || n.Kind() == syntax.Print && strings.EqualFold(n.Expr(1).Text(), "heitml")
}

// continued returns src as a dynamic include in p reads it.
func (p *page) continued(src *syntax.Source) *page {
	return newPage(p.ctx, p.snap, p.Continue(p.Root.Continue(src, p.snap)))
}

// dynamicIncluders yields each dynamic include of the site with each of the pages that it may name.
func dynamicIncluders(ctx context.Context, pages []*page) iter.Seq2[cursor, *page] {
	return func(yield func(cursor, *page) bool) {
		snap := pages[0].snap
		for _, file := range withDynamicIncludes(snap, siteFiles(snap)) {
			for _, include := range dynamicIncludes(firstReading(ctx, snap, file)) {
				names := link.NewDynamicInclude(include.node(), snap)
				for _, p := range pages {
					name := p.Root.Name()
					if name != include.page.Root.Name() && names.MayName(name) && !yield(include, p) {
						return
					}
				}
			}
		}
	}
}

// withDynamicIncludes returns those of the files that hold a dynamic include.
func withDynamicIncludes(snap *project.Snapshot, files []string) []string {
	return slices.DeleteFunc(slices.Clone(files), func(file string) bool { return !snap.HasDynamicInclude(file) })
}

// dynamicIncludes returns those in the file whose root is given.
func dynamicIncludes(root cursor) (includes []cursor) {
	root.walk(func(c cursor) bool {
		if c.kind() == syntax.IncludeBlock {
			includes = append(includes, c.kept())
		}
		return c.kind() != syntax.Include && !c.kind().IsExpr()
	})
	return includes
}

// dynamicCandidates returns the files that a dynamic include may name.
func dynamicCandidates(include cursor) []string {
	snap, n := include.page.snap, include.node()
	return link.NewDynamicInclude(n, snap).Files(snap.Includable(n.Tree().Name()))
}
