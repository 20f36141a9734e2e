package flow

// This file traces a condition back to all that its result rests on. That is
// done only when a finding depends on it.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// A history lists the changes to a frame's variables in the order of the walk.
type history struct {
	changes []change
	byRoot  map[string][]int // of the first indexed changes
	indexed int
}

// A change gives a place a value, or alters the object in it.
type change struct {
	// place is the zero Node for a call that may alter any global.
	place syntax.Node
	// cause is an expression, a call, or the statement that binds the place.
	cause    syntax.Node
	route    *turn
	replaces bool
}

// anyGlobal is the root of the changes that name no place.
const anyGlobal = "*"

func (w *walker) record(place, cause syntax.Node, replaces bool) {
	w.history.changes = append(w.history.changes, change{place, cause, w.state.route, replaces})
}

// changesOf returns the indexes of the changes to a root, in order.
func (h *history) changesOf(root string) []int {
	if h.byRoot == nil {
		h.byRoot = map[string][]int{}
	}
	for ; h.indexed < len(h.changes); h.indexed++ {
		roots := []string{subjectOf(h.changes[h.indexed].place).root}
		if roots[0] == anyGlobal {
			roots = sharedRoots
		}
		for _, changed := range roots {
			h.byRoot[changed] = append(h.byRoot[changed], h.indexed)
		}
	}
	return h.byRoot[root]
}

// sharedRoots are the objects that a method sees without being passed them, but for ff.
var sharedRoots = []string{"gl", "se", "page", "this"}

// A subject is a variable or one of its fields, folded.
type subject struct{ root, field string }

func subjectOf(place syntax.Node) (s subject) {
	for place = link.Unparen(place); place.Kind() == syntax.Field || place.Kind() == syntax.Index; place = link.Unparen(place.Expr(0)) {
		s.field, _ = fieldName(place)
	}
	if place.Kind() != syntax.Variable && place.Kind() != syntax.This {
		return subject{root: anyGlobal}
	}
	s.root = syntax.Fold(place.Text())
	return s
}

// A version is a subject as one change left it, or as it came in if that is -1.
type version struct {
	subject
	change int
}

// database is the version that every query rests on.
var database = version{subject{root: "<database>"}, -1}

// The grounds of a condition are all that its result rests on.
type grounds struct {
	versions map[version]bool
	forks    map[syntax.Node]bool // that decide which changes are made
	causes   []syntax.Node
	// request: a field of the request is among them. opaque: so is a value from
	// elsewhere that the frame does not make, such as a parameter or a row.
	request, opaque bool
	// wholeRequest is set if any field of the request may be.
	wholeRequest bool
}

func (g *grounds) overlaps(other *grounds) bool {
	for v := range g.versions {
		if other.versions[v] {
			return true
		}
	}
	return g.wholeRequest && other.request || other.wholeRequest && g.request
}

// A tracer collects grounds.
type tracer struct {
	*walker
	*grounds
	seen map[*turn]bool
	// isShallow is set to collect the deciders, which are the turns that decide
	// changes to the values, in place of tracing these turns as well.
	isShallow bool
	deciders  []*turn
	steps     int
}

// maxSteps bounds one trace. Past it, a condition may rest on anything.
const maxSteps = 600

func (w *walker) newTracer() *tracer {
	return &tracer{walker: w, grounds: &grounds{versions: map[version]bool{}, forks: map[syntax.Node]bool{}}, seen: map[*turn]bool{}}
}

func (w *walker) groundsOf(at *turn) *grounds {
	if at.traced == nil {
		t := w.newTracer()
		t.fork(at)
		at.traced = t.grounds
	}
	return at.traced
}

func (t *tracer) mayStep() bool {
	t.steps++
	t.effort--
	if t.steps > maxSteps || t.effort < 0 {
		t.opaque, t.wholeRequest, t.request = true, true, true
		return false
	}
	return true
}

func (t *tracer) fork(at *turn) {
	if at.side != firstRound && at.fork.Kind() != syntax.While {
		t.cause(at.fork, at.time, at.before)
	}
}

// cause traces what n reads, at a time and on a route.
func (t *tracer) cause(n syntax.Node, time int, route *turn) {
	if !n.Exists() || !t.mayStep() {
		return
	}
	switch n.Kind() {
	case syntax.DBQuery:
		t.opaque, t.versions[database] = true, true
	case syntax.For:
		t.cause(n.Expr(1), time, route)
		t.cause(n.Expr(2), time, route)
	case syntax.Forin:
		t.cause(n.Expr(1), time, route)
	case syntax.Variable, syntax.This:
		t.subject(subjectOf(n), time, route)
	case syntax.Field, syntax.Index:
		t.access(n, time, route)
	case syntax.Call, syntax.FuncCall:
		t.call(n, time, route)
	case syntax.Block, syntax.Assign, syntax.Parent, syntax.Creator:
		t.opaque = true
	default:
		for child := range n.Children() {
			if child.Kind().IsExpr() {
				t.cause(child, time, route)
			}
		}
	}
}

func (t *tracer) access(n syntax.Node, time int, route *turn) {
	s := subjectOf(n)
	for ; n.Kind() == syntax.Field || n.Kind() == syntax.Index; n = link.Unparen(n.Expr(0)) {
		t.cause(n.Expr(1), time, route)
	}
	if s.root == anyGlobal {
		t.cause(n, time, route)
	} else {
		t.subject(s, time, route)
	}
}

func (t *tracer) call(n syntax.Node, time int, route *turn) {
	for _, arg := range valuesOf(n) {
		t.cause(arg, time, route)
	}
	if name, _ := t.builtinCall(n); name != "" && name[0] != '_' {
		return
	}
	t.cause(n.Expr(0).Expr(0), time, route) // the receiver
	if t.isShallow {
		return
	}
	t.opaque = true
	if name := argument(n.Child(syntax.Args), 0); name.Kind() == syntax.String { // as in param("id")
		t.subject(subject{"ff", syntax.Fold(name.StringValue())}, time, route)
	} else {
		t.wholeRequest, t.request = true, true
	}
	for _, root := range sharedRoots {
		t.subject(subject{root: root}, time, route)
	}
}

// subject traces the changes that may have given s its value, the latest first.
func (t *tracer) subject(s subject, time int, route *turn) {
	indexes := t.history.changesOf(s.root)
	earlier, _ := slices.BinarySearch(indexes, time)
	for _, i := range slices.Backward(indexes[:earlier]) {
		if !t.mayStep() {
			return
		}
		c := t.history.changes[i]
		changed := subjectOf(c.place)
		if changed.field != "" && s.field != "" && changed.field != s.field {
			continue
		}
		shared := c.route.sharedWith(route)
		if v := (version{s, i}); !t.versions[v] {
			t.versions[v] = true
			t.change(c, i, shared)
		}
		isWhole := c.place.Kind() == syntax.Variable || s.field != "" && changed == s && link.Place(c.place.Expr(0).Expr(0)) == syntax.Node{}
		if c.replaces && isWhole && shared == c.route {
			return
		}
	}
	t.versions[version{s, -1}] = true
	switch slot, known := t.slots[s.root]; {
	case s.root == "ff":
		t.request, t.wholeRequest = true, t.wholeRequest || s.field == ""
	case !known || slot < firstLocalSlot || serverVariable(s.root) != nil || t.summary != nil && t.summary.isInput(slot) || t.state.open:
		t.opaque = true
	}
}

func (t *tracer) change(c change, time int, shared *turn) {
	t.causes = append(t.causes, c.cause)
	if c.cause.Kind() == syntax.For {
		t.forks[c.cause] = true // the counter tells the round
	}
	t.cause(c.cause, time, c.route)
	for at := c.route; at != shared && t.mayStep(); at = at.before {
		if t.seen[at] {
			continue
		}
		t.seen[at], t.forks[at.fork] = true, true
		if at.fork.Kind().IsExpr() {
			t.causes = append(t.causes, at.fork)
		}
		if t.isShallow {
			t.deciders = append(t.deciders, at)
		} else {
			t.fork(at)
		}
	}
}
