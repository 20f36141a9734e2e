package analysis

// This file gives the rules what is known of a page's objects, and of the other pages.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/parallel"
	"github.com/heitml-tools/heitml/syntax"
)

func (r *run) knowsAllPages() bool { return r.Files != nil }

func (r *run) allPages() []*syntax.Tree {
	if !r.knowsAllPages() {
		return r.pages
	}
	names := r.Files.Pages()
	all := make([]*syntax.Tree, len(names))
	parallel.Each(len(names), func(i int) {
		if r.ctx.Err() == nil {
			all[i] = r.Files.Page(names[i])
		}
	})
	listed := map[*syntax.Tree]bool{}
	for _, page := range all {
		listed[page] = true
	}
	unlisted := slices.DeleteFunc(slices.Clone(r.pages), func(page *syntax.Tree) bool { return listed[page] })
	return slices.DeleteFunc(slices.Concat(all, unlisted), func(page *syntax.Tree) bool { return page == nil })
}

func (p *pass) inference() *flow.Inference {
	if p.inferred == nil {
		p.inferred = p.Inference(p.schemas(), p.site)
	}
	return p.inferred
}

// mayBeForOthers reports whether a demand may be meant for the objects of other
// pages: this one does not run its method, or may pass it by in a library.
func (p *pass) mayBeForOthers(frame *flow.Frame, d flow.Demand) bool {
	return frame.Uncalled || d.Conditional && !p.isOwn(d.Node)
}

// isOwn reports whether n, which may be of a summary that pages share, is in the page's own file.
func (p *pass) isOwn(n syntax.Node) bool { return n.Tree().Source() == p.Program.Root.Source() }
