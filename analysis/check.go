package analysis

// This file spreads a check over pages, so that each file is judged in the
// pages that include it and the work on a shared library is not repeated.

import (
	"cmp"
	"context"
	"slices"
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/siteview"
	"github.com/heitml-tools/heitml/internal/parallel"
	"github.com/heitml-tools/heitml/syntax"
)

// Check judges each page together with the files it includes. A finding in a
// file that several pages include is reported once, and one that a comment
// silences not at all. The findings are ordered by file name and position.
// The only error is that of ctx.
func Check(ctx context.Context, pages []*syntax.Tree, options Options) ([]Finding, error) {
	r := newRun(ctx, pages, options)
	kept := make([]*pass, len(pages))
	parallel.EachFor(ctx, len(pages), func(i int) {
		if ctx.Err() == nil {
			kept[i] = r.checkPage(i)
		}
	})
	// Only now is it known which methods of the shared files no page calls.
	kept = slices.DeleteFunc(kept, func(p *pass) bool { return p == nil })
	parallel.EachFor(ctx, len(kept), func(i int) {
		kept[i].walkUncalled(func(f *fileUse) bool { return f.pages > 1 })
		kept[i].checkNewFrames()
	})
	r.judgeKeywordReads()
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return r.findings(), nil
}

// A run is one call of Check.
type run struct {
	Options
	siteview.View
	ctx        context.Context
	pages      []*syntax.Tree
	files      map[*syntax.Source]*fileUse
	lenders    lenders
	fieldReads sync.Map   // see readsOf
	site       *flow.Site // has the pages of the run, and all others if they are known

	mu        sync.Mutex
	found     map[findingKey]found
	called    map[Location]bool // the definitions in shared files that some page reaches
	explained map[Location]bool // see explain
	keywords  keywordReads
}

// A fileUse tells how the pages use one file.
type fileUse struct {
	wanted bool
	// readings holds one tree for each way in which the pages read the file.
	readings []*syntax.Tree
	readers  []*syntax.Tree // the pages
	pages    int
	lastPage int
	// host is the page that judges the methods which no page calls: the largest,
	// as it is the likeliest to define what they need.
	host, hostSize int
}

type findingKey struct {
	Location
	rule string
}

type found struct {
	Finding
	page int // the first page that has it, which makes the message repeatable
}

func newRun(ctx context.Context, pages []*syntax.Tree, options Options) *run {
	r := &run{
		Options: options, View: siteview.From(ctx), ctx: ctx, pages: pages, files: map[*syntax.Source]*fileUse{},
		found: map[findingKey]found{}, called: map[Location]bool{}, explained: map[Location]bool{},
	}
	r.site = flow.NewSite(ctx, r.allPages, r.schemas(), r.Files)
	r.site.WillCheck(pages)
	for i, page := range pages {
		included := 0
		for tree := range page.WithIncludes() {
			included += len(tree.Text())
		}
		for tree := range page.WithIncludes() {
			r.use(tree, i, included-len(page.Text()))
		}
	}
	return r
}

func (r *run) use(tree *syntax.Tree, page, includedSize int) {
	f := r.files[tree.Source()]
	if f == nil {
		f = &fileUse{wanted: r.Only == nil || r.Only(tree.Name()), lastPage: -1, hostSize: -1}
		r.files[tree.Source()] = f
	}
	if f.lastPage != page {
		f.pages, f.lastPage = f.pages+1, page
		f.readers = append(f.readers, r.pages[page])
	}
	if includedSize > f.hostSize {
		f.host, f.hostSize = page, includedSize
	}
	if !slices.ContainsFunc(f.readings, tree.ReadsLike) {
		f.readings = append(f.readings, tree)
	}
}

// checkPage returns the page's pass if it is the host of a shared file.
func (r *run) checkPage(index int) (host *pass) {
	p := &pass{run: r, Analysis: r.site.Analyze(r.pages[index]), page: index}
	p.walkUncalled(func(f *fileUse) bool { return f.pages == 1 })
	p.checkNewFrames()
	p.each(func(c checks) {
		if c.page != nil {
			c.page(p)
		}
	})
	for tree := range p.Program.Root.WithIncludes() {
		f := r.files[tree.Source()]
		if f.wanted {
			p.checkFile(tree, slices.Contains(f.readings, tree))
		}
		if f.wanted && f.pages > 1 && f.host == index {
			host = p
		}
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, frame := range p.Frames[1:] {
		if def := frame.Method.Node; r.files[def.Tree().Source()].pages > 1 {
			r.called[locate(def)] = true
		}
	}
	return host
}

// walkUncalled walks the methods that no call has reached, in the selected files that this page hosts.
func (p *pass) walkUncalled(selects func(*fileUse) bool) {
	for _, m := range p.Program.Methods {
		f := p.files[m.Node.Tree().Source()]
		if f.wanted && f.host == p.page && selects(f) && (f.pages == 1 || !p.called[locate(m.Node)]) {
			p.WalkUncalled(m)
		}
	}
}

func (r *run) findings() []Finding {
	for key := range r.found {
		if rule := ruleOf(key.rule); rule != nil && rule.supersedes != "" {
			delete(r.found, findingKey{key.Location, rule.supersedes})
		}
	}
	ignores := map[*syntax.Source]ignoreList{}
	all := make([]Finding, 0, len(r.found))
	for _, f := range r.found {
		list, ok := ignores[f.Source]
		if !ok {
			list = ignoresIn(r.files[f.Source].readings[0])
			ignores[f.Source] = list
		}
		if !list.covers(f.Finding) && !r.explained[f.Location] {
			all = append(all, f.Finding)
		}
	}
	slices.SortFunc(all, func(a, b Finding) int {
		return cmp.Or(cmp.Compare(a.Source.Name(), b.Source.Name()), a.Start-b.Start, a.End-b.End, cmp.Compare(a.Rule, b.Rule))
	})
	return all
}

func ruleOf(id string) *Rule {
	if i := slices.IndexFunc(rules, func(rule *Rule) bool { return rule.ID == id }); i >= 0 {
		return rules[i]
	}
	return nil
}
