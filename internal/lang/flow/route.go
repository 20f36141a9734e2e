package flow

// This file records how the walk got where it is, and on which paths a variable is missing.

import (
	"slices"

	"github.com/heitml-tools/heitml/syntax"
)

// A turn is the way taken at one fork. With those before it, it is a route.
type turn struct {
	// fork is a condition, or a loop, query or content that may be skipped.
	fork   syntax.Node
	side   side
	before *turn
	depth  int
	time   int      // the length of the history when the fork was reached
	traced *grounds // nil until needed
}

type side uint8

const (
	taken side = iota
	skipped
	firstRound // of something that repeats
	eitherWay
)

func (t *turn) length() int {
	if t == nil {
		return 0
	}
	return t.depth
}

// sharedWith returns the longest route with which both start.
func (t *turn) sharedWith(other *turn) *turn {
	for t != other {
		if t.length() < other.length() {
			other = other.before
		} else {
			t = t.before
		}
	}
	return t
}

// turned returns s after one more turn.
func (w *walker) turned(s state, fork syntax.Node, way side) state {
	s.route = &turn{fork: fork, side: way, before: s.route, depth: s.route.length() + 1, time: len(w.history.changes)}
	return s
}

// A gap describes the paths on which a variable is undeclared: those that have
// the gap earlier and then take the turns of route after since, and those of
// other. The nil gap asks for no turn at all.
type gap struct {
	route, since   *turn
	earlier, other *gap
}

// isSince reports whether g has come about at the fork where route leaves shared, or later.
func (g *gap) isSince(shared, route *turn) bool {
	for count := 0; route != shared && route.before != shared && count < maxTurns; count++ {
		route = route.before
	}
	return g != nil && route != shared && g.route.time >= route.time
}

// A junction is where two routes meet.
type junction struct {
	mine, theirs, shared *turn
	// isLoop is set if mine is the way into a loop and theirs the way back to its start.
	isLoop    bool
	forgotten *turn // see undecided
}

// gapOf returns the gap of a variable that only some of the paths have.
func (j *junction) gapOf(mine, theirs value) *gap {
	if j.isLoop && mine.gap != nil && mine.gap.route == j.mine {
		return mine.gap // or the loop would never settle
	}
	switch {
	case mine.bound:
		return j.extended(theirs.gap, j.theirs, j.mine)
	case theirs.bound || j.isLoop || j.mine == j.shared:
		return j.extended(mine.gap, j.mine, j.theirs)
	case mine.set && theirs.set && mine.gap == theirs.gap:
		return mine.gap
	case j.theirs == j.shared:
		return j.extended(theirs.gap, j.theirs, j.mine)
	}
	return &gap{j.mine, j.shared, mine.gap, j.extended(theirs.gap, j.theirs, j.mine)}
}

// extended returns g followed by the turns of route. If an earlier join has
// forgotten those, they were taken at the forks of the opposite route.
func (j *junction) extended(g *gap, route, opposite *turn) *gap {
	if route == j.shared && !g.isSince(j.shared, opposite) {
		route = j.undecided(opposite)
	}
	if route == j.shared {
		return g
	}
	return &gap{route: route, since: j.shared, earlier: g}
}

// undecided returns a route through the same forks since the shared one, on sides that are not known.
func (j *junction) undecided(route *turn) *turn {
	if j.forgotten != nil {
		return j.forgotten
	}
	var turns []*turn
	for at := route; at != j.shared && len(turns) <= maxTurns; at = at.before {
		turns = append(turns, at)
	}
	j.forgotten = j.shared
	for _, at := range slices.Backward(turns) {
		j.forgotten = &turn{fork: at.fork, side: eitherWay, before: j.forgotten, depth: j.forgotten.length() + 1, time: at.time}
	}
	return j.forgotten
}
