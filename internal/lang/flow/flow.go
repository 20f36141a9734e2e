// Package flow follows a page's control flow without running it. For each
// variable it tracks whether it is assigned, which types it can hold and
// whether it carries request data, and it records the places where one of
// these matters as [Facts]. The lint rules turn facts into findings.
//
// A method is walked once, when a call first reaches it, with unknown
// arguments. Its summary then stands in for it at every call. Where the walk
// cannot know, it assumes whatever leads to no finding.
package flow

import (
	"context"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// An Analysis is the walk of one page. It is not safe for concurrent use.
type Analysis struct {
	Program *link.Program
	Survey  *PageSurvey
	// Frames holds the page's own frame, then those of the methods walked so far.
	Frames []*Frame

	ctx        context.Context
	summaries  map[*link.Method]*summary
	shared     map[*syntax.Tree]*sharedSummaries
	pageIsDone bool
	depth      int            // of methods being walked
	deferred   []*link.Method // reached too deep to be walked there
	// allowance is how many more bytes of loops may be walked a second time.
	allowance int
	types     *Types // nil unless every expression's type is wanted
}

// maxDepth bounds the stack for long chains of calls.
const maxDepth = 200

// Analyze walks a page and the methods that it reaches. If ctx ends, it
// returns early and the facts are incomplete.
func Analyze(ctx context.Context, program *link.Program, surveys *Surveys) *Analysis {
	a := newAnalysis(ctx, program, surveys)
	a.walkPage()
	return a
}

func newAnalysis(ctx context.Context, program *link.Program, surveys *Surveys) *Analysis {
	a := &Analysis{Program: program, Survey: surveys.page(program), ctx: ctx, summaries: map[*link.Method]*summary{}}
	a.shared = map[*syntax.Tree]*sharedSummaries{}
	a.allowance = 16*a.Survey.size + 1<<16
	return a
}

func (a *Analysis) walkPage() {
	w := a.newWalker(nil, a.Program.Top)
	w.state.put(ffSlot, object(requestData(nil)))
	w.block(a.Program.Root.Root())
	a.walkDeferred()
}

// WalkUncalled walks a method that the page does not reach, as if a page
// called it with harmless arguments.
func (a *Analysis) WalkUncalled(m *link.Method) {
	if a.summaries[m] != nil {
		return
	}
	a.pageIsDone = true
	s := a.summaryOf(m)
	if s == unknownSummary {
		return
	}
	caller := &walker{Analysis: a, Frame: s.frame, destination: toPage}
	caller.applyEffects(s, inputs{ffSlot: requestData(nil)})
	a.walkDeferred()
}

func (a *Analysis) walkDeferred() {
	for len(a.deferred) > 0 {
		m := a.deferred[0]
		a.deferred = a.deferred[1:]
		a.summaryOf(m)
	}
}
