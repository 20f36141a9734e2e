package flow

// This file follows the quotes and comments of SQL through all that is printed
// or joined, since a quoted value is harmless only outside them.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

// A Spot is where request data becomes part of a longer text, and so the place
// to mend an SQL injection.
type Spot struct {
	// Print is the zero Node if the data is joined to the text with "+".
	Print syntax.Node
	// In is what Print stands in, within the text that it helps to make.
	In sqltext.Context
	// Quotes is set if the format of Print makes an SQL literal.
	Quotes bool
	// Before is the String to which "+" joins the data, or the zero Node.
	Before syntax.Node
}

// A quoting is how the text of a taint stands in the value that holds it.
type quoting struct {
	quoted bool          // it has been printed as an SQL literal
	lead   sqltext.Shift // of the value's text before it, or before that literal
	spot   *Spot         // nil while the text is the whole value
}

// after returns q for a value that follows other text.
func (q quoting) after(text sqltext.Shift) quoting {
	q.lead = text.Then(q.lead)
	return q
}

// within returns q once its value has been made part of another, as outer says.
func (q quoting) within(outer quoting) quoting {
	if outer.quoted {
		return outer
	}
	return q.after(outer.lead).at(outer.spot)
}

// at notes a later spot. The one that counts is the last that is enclosed, or else the first.
func (q quoting) at(spot *Spot) quoting {
	if q.spot == nil || spot != nil && spot.In.Encloses() {
		q.spot = spot
	}
	return q
}

// protects reports whether the text is harmless if its value starts a statement.
func (q quoting) protects() bool { return q.quoted && !q.lead.Context().Encloses() }

// textData returns the data of constant text.
func textData(text string) *data {
	return (*data)(nil).withShift(sqltext.ShiftOf(text))
}

// shift returns what printing the value does to SQL.
func (d *data) shift() sqltext.Shift {
	if d == nil || d.text == (sqltext.Shift{}) {
		return sqltext.Plain
	}
	return d.text
}

func (d *data) withShift(text sqltext.Shift) *data {
	if text == (sqltext.Shift{}) {
		text = sqltext.Plain
	}
	if text == d.shift() {
		return d
	}
	var changed data
	if d != nil {
		changed = *d
	}
	changed.text = text
	return &changed
}

// followedBy returns the data of two values that "+" joins. last is the operand before it.
func (d *data) followedBy(next *data, last syntax.Node) *data {
	if d == nil && next == nil {
		return nil
	}
	joinedAfter := func(text sqltext.Shift, spot *Spot) func(taint) taint {
		return func(t taint) taint {
			t.quoting = t.after(text).at(spot)
			return t
		}
	}
	if last.Kind() != syntax.String {
		last = syntax.Node{}
	}
	left := d.all().asText().mapped(joinedAfter(sqltext.Shift{}, &Spot{}))
	right := next.all().asText().mapped(joinedAfter(d.shift(), &Spot{Before: last}))
	return dataOf(left.union(right)).withShift(d.shift().Then(next.shift()))
}

// mayPrintSQL reports whether what is printed here can end up in a statement.
func (w *walker) mayPrintSQL() bool { return w.destination&(toSQL|toVariable|toCaller) != 0 }

// advance notes that text has been printed.
func (w *walker) advance(text sqltext.Shift) {
	if w.mayPrintSQL() {
		w.state.printed = w.state.printed.Then(text)
	}
}

// enterContent moves on to where the callee prints the content of a call.
func (w *walker) enterContent(callee *summary, before sqltext.Shift) {
	if callee.contentGoes&^toCaller != 0 {
		before = sqltext.Shift{} // the callee captures it
	}
	w.state.printed = before.Then(callee.atContent.printed)
}

// leaveContent goes back to before the call, to which the callee's whole output
// is then added. That leaves out the content, so content that has opened or
// closed anything in the caller's output makes the context unknown.
func (w *walker) leaveContent(invocations []invocation, before, start sqltext.Shift) {
	isPassedOn := slices.ContainsFunc(invocations, func(in invocation) bool { return in.summary.contentGoes&^toCaller == 0 })
	if isPassedOn && w.mayPrintSQL() && w.state.printed.Context() != start.Context() {
		before = sqltext.Lost
	}
	w.state.printed = before
}
