// Package flow knows, without running a page, what its values are: their types,
// classes and fields, and where their text comes from. The linter and the
// editor both ask here.
//
// # The walk
//
// [Analyze] follows a page in the order in which it would run. A frame is the
// page or one method, and has a slot for each of its variables. A state holds a
// value for every slot: on which paths it is assigned, which types and class it
// can have, and whether it carries request data. States are joined where paths
// meet, and a loop is walked until its state stops changing or the allowance
// runs out. The places where one of these matters are recorded as [Facts],
// which the lint rules turn into findings.
//
// A method is walked once, when a call first reaches it, with unknown
// arguments. Its summary then stands in for it at every call. Another page
// takes over the summary of a library's method if its basis, which is all that
// the walk took from the page, is the same there. A survey is what the text of a
// file may do to gl and ff, whether or not a path leads there. Where the walk
// cannot know, it assumes whatever leads to no finding.
//
// # Related conditions
//
// A fork is a condition, or something that may be skipped or repeated. A turn is
// the side taken at one, and a route the turns that lead to a point. Where paths
// meet, a variable that only some have assigned keeps a gap: the turns on which
// it is missing. The history lists a frame's assignments, and the grounds of a
// condition are all that it rests on in there. A read is recorded only if some
// path of the gap has no turn whose grounds may tie it to another turn of that
// path or of the route. Grounds are traced only then, within a budget of effort.
//
// # Request data
//
// A taint is text from an origin, which is the request, an input of the method
// or a store, with the sinks that it is safe for. A check is an operation that
// tells harmful text from harmless. Data is vetted, and so safe for the sinks
// that the check protects, where the route or the choice of its value rests on one.
//
// A store is the session or the tables of a query. What a page puts there is a
// deposit, and a feed is a deposit without its nodes. A [Site] keeps a digest of
// each page, with its feeds and what it puts into se, until the page changes.
//
// # Questions about an expression
//
// An [Inference] takes types and classes from such a walk. Fields are another
// matter, since an object is shared and outlives the path that made it, so they
// are found without regard to the order of statements, in two ways.
//
// What an object is seen to have serves suggestions and navigation, and may
// fall short. A mention is a place that names a variable, field or method. A
// [Holder] names an object, as gl.cart does, and the mentions of a field belong
// together if their objects share one. The origins of an expression are those
// that are assigned to it, passed to it or returned by it. A row is the object
// that a query gives its variable. [Inference.Members] gathers the fields,
// columns and methods of all origins.
//
// What an object can have at most serves findings, and may be too much. All
// expressions that may ever be the same object share a shape, which holds every
// field that is assigned through any of them. A shape is open if it may have
// fields that the text does not name. [Inference.AllFields] answers only for
// those that are not. A supply is one value that is put into a variable or
// field; following supplies gives the types of a field. The walk records a
// demand wherever the page needs a field or a field's type, and
// [Inference.Lacks] and [Inference.Fails] judge it.
package flow

import (
	"context"
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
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
	depth      int // of methods being walked
	// allowance is how many more bytes of loops may be walked a second time.
	allowance int
	// effort is how many more steps may go into tracing and comparing conditions.
	effort    int
	receivers map[syntax.Node]*link.Class // of the method calls, where it is certain
	rows      map[syntax.Node]*data       // by DBQuery
	documents map[*syntax.Tree]*htmltext.Document
	types     *Types // nil unless every expression's type is wanted
}

// Analyze walks a page and the methods that it reaches. If ctx ends, it
// returns early and the facts are incomplete.
func Analyze(ctx context.Context, program *link.Program, surveys *Surveys) *Analysis {
	a := newAnalysis(ctx, program, surveys)
	a.walkPage()
	return a
}

func newAnalysis(ctx context.Context, program *link.Program, surveys *Surveys) *Analysis {
	a := &Analysis{Program: program, Survey: surveys.page(program), ctx: ctx, summaries: map[*link.Method]*summary{}}
	a.receivers = map[syntax.Node]*link.Class{}
	a.shared = map[*syntax.Tree]*sharedSummaries{}
	a.allowance = 16*a.Survey.size + 1<<16
	a.effort = 16*a.Survey.size + 1<<16
	return a
}

func (a *Analysis) walkPage() {
	w := a.newWalker(nil, a.Program.Top)
	w.state.put(ffSlot, object(requestData(nil)))
	w.state.put(seSlot, object(sessionData))
	w.block(a.Program.Root.Root())
	w.leavePage()
	w.depositSession()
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
	// What a method quotes for a database is not meant for the page.
	effects := slices.DeleteFunc(slices.Clone(s.effects), func(e effect) bool { return e.to == toCaller && e.quoted })
	caller.applyEffects(&summary{effects: effects}, inputs{ffSlot: requestData(nil), seSlot: sessionData}, syntax.Node{})
}
