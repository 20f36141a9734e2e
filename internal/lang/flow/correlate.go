package flow

// This file decides whether a path on which a variable is missing can reach a
// read of it. Where it cannot tell, it says no.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// maxTurns bounds the turns that are compared for one read.
const maxTurns = 48

// mayBeMissing reports whether a path of the gap is seen to lead to the read of variable.
func (w *walker) mayBeMissing(variable syntax.Node, g *gap) bool {
	var route []*turn
	for at := w.state.route; at != nil && len(route) < maxTurns; at = at.before {
		if w.asksIndirectlyFor(at, variable) {
			return false
		}
		route = append(route, at)
	}
	tries := 4 * maxTurns
	return w.hasOpenPath(g, nil, route, &tries)
}

// asksIndirectlyFor reports whether a turn depends on a stored or computed test for the variable.
func (w *walker) asksIndirectlyFor(at *turn, variable syntax.Node) bool {
	if !at.fork.Kind().IsExpr() || w.isPresenceTest(at.fork) {
		return false
	}
	return w.groundsOf(at).versions[version{subjectOf(variable), -1}]
}

func (w *walker) isPresenceTest(condition syntax.Node) bool {
	name, _ := w.builtinCall(condition)
	return name == "isdecl" || name == "isnull"
}

// hasOpenPath reports whether a path of g can go on with the turns in later, and then with route.
func (w *walker) hasOpenPath(g *gap, later, route []*turn, tries *int) bool {
	if g == nil {
		return true
	}
	for ; g != nil && *tries > 0 && w.effort > 0; g = g.other {
		*tries--
		path, isOpen := slices.Clip(later), true
		for at := g.route; at != g.since && isOpen; at = at.before {
			isOpen = len(path) < maxTurns && w.fits(at, path, route)
			path = append(path, at)
		}
		if isOpen && w.hasOpenPath(g.earlier, path, route, tries) {
			return true
		}
	}
	return false
}

// fits reports whether nothing speaks against a turn of a gap, given its later turns and the route to the read.
func (w *walker) fits(at *turn, later, route []*turn) bool {
	w.effort -= len(later) + len(route)
	if at.side == firstRound && at.fork.Kind() == syntax.While && !slices.ContainsFunc(route, func(t *turn) bool { return t.fork == at.fork }) {
		// After the loop, the first round is one that did not happen.
		refused := &turn{fork: at.fork.Expr(0), side: skipped, before: at.before, depth: at.depth, time: at.time}
		if !w.fits(refused, nil, route) {
			return false
		}
	}
	if g := w.groundsOf(at); at.side != firstRound && at.fork.Kind() != syntax.While && !g.request && !g.opaque {
		return false // constants decide it, as they do a loop from 0 to 3
	}
	if slices.ContainsFunc(later, func(next *turn) bool { return w.mayExclude(at, next) }) {
		return false
	}
	return !slices.ContainsFunc(route, func(other *turn) bool {
		if at.sharedWith(other) == other {
			return w.mayRuleOut(other, at)
		}
		return w.mayExclude(at, other)
	})
}

// mayRuleOut reports whether a turn on the way to a fork may have settled it already.
func (w *walker) mayRuleOut(earlier, at *turn) bool {
	if !earlier.fork.Kind().IsExpr() || w.isPresenceTest(earlier.fork) && earlier.fork.Text() != at.fork.Text() {
		return false
	}
	return !w.areCompatible(earlier, at) && w.groundsOf(earlier).overlaps(w.groundsOf(at))
}

// mayExclude reports whether having taken one turn may keep a path from taking a later one.
func (w *walker) mayExclude(at, later *turn) bool {
	if at.side == firstRound && (later.fork == at.fork || isConditionOf(at.fork, later.fork)) {
		return false
	}
	if at.fork.Kind().IsExpr() && at.fork != later.fork && encloses(later.fork, at.fork) {
		return false // one operand of the condition
	}
	first, second := w.groundsOf(at), w.groundsOf(later)
	switch {
	case second.forks[at.fork]:
		return true // a flag, a counter or a list of errors
	case w.areCompatible(at, later):
		return false
	}
	return first.overlaps(second) || first.opaque && second.opaque
}

func isConditionOf(loop, n syntax.Node) bool {
	return loop.Kind() == syntax.While && encloses(loop.Expr(0), n)
}

// encloses reports whether n is the expression expr or a part of it.
func encloses(expr, n syntax.Node) bool {
	return expr.Kind().IsExpr() && n.Tree() == expr.Tree() && expr.Start() <= n.Start() && n.End() <= expr.End()
}

// areCompatible knows two kinds of turns that a path can take both of: the same
// one twice, and those on which a visitor's value differs from one string and is compared with another.
func (w *walker) areCompatible(a, b *turn) bool {
	if !a.fork.Kind().IsExpr() || !b.fork.Kind().IsExpr() || a.side == eitherWay || b.side == eitherWay {
		return false
	}
	if a.fork.Text() == b.fork.Text() {
		return a.side == b.side
	}
	isFree := func(at *turn) bool { return !w.groundsOf(at).opaque && len(w.groundsOf(at).forks) == 0 }
	first, differs := comparedString(a)
	second, alsoDiffers := comparedString(b)
	return first.Exists() && second.Exists() && first.Text() != second.Text() && (differs || alsoDiffers) && isFree(a) && isFree(b)
}

// comparedString returns the String with which a turn compares a value, or the zero Node.
func comparedString(at *turn) (constant syntax.Node, differs bool) {
	n := link.Unparen(at.fork)
	if kind := operatorOf(n); kind != syntax.Equal && kind != syntax.NotEqual || n.Expr(2).Exists() || n.Expr(1).Kind() != syntax.String {
		return constant, false
	}
	return n.Expr(1), (operatorOf(n) == syntax.Equal) == (at.side == skipped)
}
