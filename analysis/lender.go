package analysis

// A file that only a dynamic include reads looks like a page of its own, but it
// sees the tags and variables of the page that includes it. That page is a
// lender: it lends the file its names.

import (
	"slices"
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

type lenders struct {
	once sync.Once
	all  []*lender
}

type lender struct {
	page     *syntax.Tree
	includes []*link.DynamicInclude
	names    map[string]bool // folded
}

// isLent reports whether a page that may include this one dynamically uses the name.
func (p *pass) isLent(name string) bool {
	key := syntax.Fold(name)
	return p.hasLender(func(l *lender) bool { return l.names[key] })
}

// mayBeIncluded reports whether any page may include this one dynamically.
func (p *pass) mayBeIncluded() bool { return p.hasLender(func(*lender) bool { return true }) }

func (p *pass) hasLender(selects func(*lender) bool) bool {
	p.lenders.once.Do(func() {
		if p.DynamicPages != nil {
			p.lenders.all = newLenders(p.DynamicPages(), p.IncludeSearch)
		}
	})
	file := p.Program.Root.Name()
	return slices.ContainsFunc(p.lenders.all, func(l *lender) bool {
		return selects(l) && l.page.Name() != file && l.mayInclude(file)
	})
}

func newLenders(pages []*syntax.Tree, search link.Search) (all []*lender) {
	known := map[Location]*link.DynamicInclude{} // many pages share the one in their layout
	for _, page := range pages {
		l := &lender{page: page, names: map[string]bool{}}
		for tree := range page.WithIncludes() {
			tree.Root().Walk(func(n syntax.Node) bool {
				switch n.Kind() {
				case syntax.Variable, syntax.Name:
					l.names[syntax.Fold(n.Text())] = true
				case syntax.IncludeBlock:
					at := locate(n)
					if known[at] == nil {
						known[at] = link.NewDynamicInclude(n, search)
					}
					l.includes = append(l.includes, known[at])
				}
				return true
			})
		}
		all = append(all, l)
	}
	return all
}

func (l *lender) mayInclude(file string) bool {
	return slices.ContainsFunc(l.includes, func(include *link.DynamicInclude) bool { return include.MayName(file) })
}

// mayComeFromIncluder reports whether this is a library that no page includes,
// and the site defines the name in another. A page would include both.
func (p *pass) mayComeFromIncluder(name string) bool {
	return p.FindLibrary != nil && !p.printsSomething() && p.FindLibrary(p.Program.Root.Name(), name) != ""
}
