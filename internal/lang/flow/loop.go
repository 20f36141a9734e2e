package flow

import (
	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// repeat walks the rounds of the loop n until another would add nothing. A
// round leaves the state in which the next starts, and returns the one in which
// the loop ends. Only the facts of the last walk are kept, since it covers all rounds.
func (w *walker) repeat(n syntax.Node, round func() (exit state)) {
	start, facts := w.state, w.Facts
	for {
		w.state, w.Facts = start, facts
		var again state
		w.breakable(func() {
			exit := round()
			again, w.state = w.state, exit
		})
		next := start.join(again)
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
	w.repeat(n, func() state {
		w.beginHeader(n)
		exit := w.testCondition(n)
		w.block(n.Body())
		return exit
	})
	w.branches--
}

func (w *walker) forLoop(n syntax.Node) {
	first, last := n.Expr(1), n.Expr(2)
	counter := w.eval(first)
	w.eval(last)
	counter = ofType(counter.types & builtin.Number)
	if counter.types == 0 {
		counter.types = builtin.Number
	}
	from, fromKnown := integerValue(first)
	to, toKnown := integerValue(last)
	w.countedLoop(n, counter, fromKnown && toKnown && from <= to)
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
	w.countedLoop(n, unknown(dataOf(w.eval(n.Expr(1)).data.all())), false)
}

func (w *walker) countedLoop(n syntax.Node, element value, runsAtLeastOnce bool) {
	before := w.state
	w.branches++
	w.repeat(n, func() state {
		w.beginHeader(n)
		w.store(n.Expr(0), element)
		w.block(n.Body())
		exit := w.state
		w.block(n.Child(syntax.Clause).Body())
		return exit
	})
	w.branches--
	if !runsAtLeastOnce {
		w.state = before.join(w.state)
	}
}

// query walks the sections of a dbquery in the order in which they run.
func (w *walker) query(n syntax.Node) {
	sections := map[string]syntax.Node{}
	for clause := range n.All(syntax.Clause) {
		sections[clause.Keyword()] = clause.Body()
	}
	w.breakable(func() {
		w.printingTo(toSQL, n.Body())
		w.branches++
		before := w.state
		w.block(sections["dbempty"])
		empty := w.state

		w.state = before
		w.store(n.Expr(0), object(nil))
		w.block(sections["dbtop"])
		w.eachColumn(sections["dbhead"])
		w.block(sections["dbbody"])
		w.rows(n, sections)
		w.block(sections["dbfoot"])
		w.state = empty.join(w.state)
		w.branches--
	})
}

func (w *walker) rows(n syntax.Node, sections map[string]syntax.Node) {
	w.repeatWithin(n, func() {
		w.store(n.Expr(0), object(nil))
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
