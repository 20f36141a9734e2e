package flow

import (
	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

// repeat walks the rounds of the loop n until another would add nothing. A
// round leaves the state in which the next starts, and returns the one in which
// the loop ends. Only the facts of the last walk are kept, since it covers all rounds.
func (w *walker) repeat(n syntax.Node, round func() (exit state)) {
	start, facts := w.state, w.Facts
	w.repeats++
	defer func() { w.repeats-- }()
	entrance := w.turned(start, n, firstRound).route
	for {
		w.state, w.Facts = w.turned(start, n, taken), facts
		var again state
		w.breakable(func() {
			exit := round()
			again, w.state = w.state, exit
		})
		if !w.state.dead {
			w.state.route = w.state.route.sharedWith(start.route)
		}
		next := start
		if !again.dead {
			next = start.joinAt(again, &junction{mine: entrance, theirs: again.route, shared: start.route, isLoop: true})
		}
		if next == start || start.vague || start.dead {
			return
		}
		w.allowance -= n.End() - n.Start()
		next.vague = w.allowance < 0
		start = next
	}
}

// breakable walks something that a break leaves.
func (w *walker) breakable(walk func()) {
	outer, broken := w.breaks, new(meeting)
	w.breaks = broken
	walk()
	w.breaks, w.state = outer, broken.with(w.state)
}

func (w *walker) whileLoop(n syntax.Node) {
	w.branches++
	w.counting++
	w.repeat(n, func() state {
		w.beginHeader(n)
		exit := w.testCondition(n)
		w.block(n.Body())
		return exit
	})
	w.counting--
	w.branches--
}

func (w *walker) forLoop(n syntax.Node) {
	first, last := n.Expr(1), n.Expr(2)
	time := len(w.history.changes)
	counter := w.eval(first)
	w.eval(last)
	counter = ofType(counter.types & builtin.Number)
	if counter.types == 0 {
		counter.types = builtin.Number
	}
	from, fromKnown := integerValue(first)
	to, toKnown := integerValue(last)
	before := w.state
	w.counting++
	w.countedLoop(n, counter)
	w.counting--
	switch {
	case !fromKnown || !toKnown:
		w.maySkip(n, before, time)
	case from > to:
		w.state = before.join(w.state)
	}
}

func integerValue(n syntax.Node) (int32, bool) {
	n = link.Unparen(n)
	if n.Kind() == syntax.Unary && n.Child(syntax.Minus).Exists() {
		value, ok := integerValue(n.Expr(0))
		return -value, ok
	}
	return n.IntValue(), n.Kind() == syntax.Integer
}

func (w *walker) forinLoop(n syntax.Node) {
	element := fetched(w.eval(n.Expr(1)).data.field(anyPart), n.Expr(1))
	before, time := w.state, len(w.history.changes)
	w.countedLoop(n, element)
	w.maySkip(n, before, time)
}

// maySkip joins in the path that passes n by. It had the state before at that time.
func (w *walker) maySkip(n syntax.Node, before state, time int) {
	passing := w.turned(before, n, skipped)
	passing.route.time = time
	if !w.state.dead {
		w.state = w.turned(w.state, n, taken)
		w.state.route.time = time
	}
	w.state = passing.join(w.state)
}

func (w *walker) countedLoop(n syntax.Node, element value) {
	w.branches++
	w.repeat(n, func() state {
		w.beginHeader(n)
		w.store(n.Expr(0), element, n)
		if slot, ok := w.slotOfPlace(n.Expr(0)); ok && n.Kind() == syntax.Forin {
			w.addAlias(alias{slot, n.Expr(1), true})
		}
		w.block(n.Body())
		exit := w.state
		w.block(n.Child(syntax.Clause).Body())
		return exit
	})
	w.branches--
}

// query walks the sections of a dbquery in the order in which they run.
func (w *walker) query(n syntax.Node) {
	sections := map[string]syntax.Node{}
	for clause := range n.All(syntax.Clause) {
		sections[clause.Keyword()] = clause.Body()
	}
	w.breakable(func() {
		w.printingTo(sqlDestination(n), n.Body())
		w.branches++
		before := w.state
		w.state = w.turned(before, n, skipped)
		w.block(sections["dbempty"])
		empty := w.state

		w.state = w.turned(before, n, taken)
		w.store(n.Expr(0), object(w.rowData(n)), n)
		w.block(sections["dbtop"])
		w.eachColumn(sections["dbhead"])
		w.block(sections["dbbody"])
		w.eachRow(n, sections)
		w.block(sections["dbfoot"])
		// What follows a row that returns is a precaution, and not unreachable.
		if sections["dbempty"].Exists() || w.state.dead || !alwaysHasRow(n) {
			w.state = empty.join(w.state)
		}
		if !w.state.dead && !sections["dbempty"].Exists() {
			w.state.route = before.route
		}
		w.branches--
	})
}

// alwaysHasRow reports whether a query finds a row whatever the tables hold.
func alwaysHasRow(query syntax.Node) bool { return sqltext.AlwaysHasRow(sqlOf(query.Body())) }

func (w *walker) eachRow(n syntax.Node, sections map[string]syntax.Node) {
	w.repeatWithin(n, func() {
		w.store(n.Expr(0), object(w.rowData(n)), n)
		w.block(sections["dbrow"])
		w.eachColumn(sections["dbcolumn"])
		w.block(sections["dbrowend"])
	})
}

func (w *walker) eachColumn(section syntax.Node) {
	if section.Exists() {
		w.repeatWithin(section, func() { w.block(section) })
	}
}

// repeatWithin walks something that runs once or more, and that a break does
// not merely end: it leaves the construct around it.
func (w *walker) repeatWithin(n syntax.Node, round func()) {
	outer := w.breaks
	w.repeat(n, func() state {
		w.breaks = outer
		round()
		return w.state
	})
}
