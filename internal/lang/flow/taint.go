package flow

// This file tracks where the text in a value comes from.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

// An origin is the request, or an input of the method being walked. What an
// input holds is known only at a call.
type origin struct {
	slot  int    // of the input, or fromRequest
	field string // folded; "" for the whole input
	safe  Sink   // the sinks for which the text has been escaped since
}

const fromRequest = -1

type taint struct {
	origin
	quoting
	trail *trail
}

// isLike reports whether one taint can stand for the other.
func (t taint) isLike(other taint) bool {
	return t.origin == other.origin && t.quoted == other.quoted && (!t.quoted || t.lead.Context() == other.lead.Context())
}

// taints is an immutable set, of which no two are alike.
type taints []taint

// Beyond these sizes precision is given up, to keep the cost linear.
const (
	maxTaints = 16
	maxFields = 48
	maxTrail  = 16
)

// union returns ts itself if other adds nothing.
func (ts taints) union(other taints) taints {
	if len(ts) == 0 {
		return other
	}
	for _, t := range other {
		hasRoom := len(ts) < maxTaints || t.slot == fromRequest
		if hasRoom && !slices.ContainsFunc(ts, t.isLike) {
			ts = append(slices.Clip(ts), t)
		}
	}
	return ts
}

func (ts taints) mapped(change func(taint) taint) taints {
	if len(ts) == 0 {
		return nil
	}
	changed := make(taints, len(ts))
	for i, t := range ts {
		changed[i] = change(t)
	}
	return changed
}

// A data says which parts of a value come from where. It is immutable, and nil
// for a value that is harmless and is not known to open or close anything in SQL.
type data struct {
	fields []fieldData   // the fields that were assigned
	rest   taints        // all other fields, or the value if it is no object
	text   sqltext.Shift // of the value if it is text; see shift
}

type fieldData struct {
	name   string
	taints taints
}

func dataOf(ts taints) *data {
	if len(ts) == 0 {
		return nil
	}
	return &data{rest: ts}
}

func requestData(t *trail) *data {
	return dataOf(taints{{origin: origin{slot: fromRequest}, trail: t}})
}

func inputData(slot int) *data { return dataOf(taints{{origin: origin{slot: slot}}}) }

// all returns the taints of every part.
func (d *data) all() taints {
	if d == nil {
		return nil
	}
	all := d.rest
	for _, f := range d.fields {
		all = all.union(f.taints)
	}
	return all
}

// mixed returns the data of text made from both values.
func (d *data) mixed(other *data) *data { return dataOf(d.all().union(other.all())) }

func (d *data) indexOf(name string) int {
	return slices.IndexFunc(d.fields, func(f fieldData) bool { return f.name == name })
}

func (d *data) field(name string) taints {
	if d == nil {
		return nil
	}
	if i := d.indexOf(name); i >= 0 {
		return d.fields[i].taints
	}
	return d.rest.mapped(func(t taint) taint {
		if t.slot != fromRequest && t.field == "" {
			t.field = name
		}
		return t
	})
}

func (d *data) withField(name string, ts taints) *data {
	if len(ts) == 0 && len(d.field(name)) == 0 {
		return d
	}
	var changed data
	if d != nil {
		changed = data{slices.Clone(d.fields), d.rest, d.text}
	}
	switch i := changed.indexOf(name); {
	case i >= 0:
		changed.fields[i].taints = ts
	case len(changed.fields) < maxFields:
		changed.fields = append(changed.fields, fieldData{name, ts})
	}
	return &changed
}

// join returns d itself if other adds nothing.
func (d *data) join(other *data) *data {
	if d == nil {
		return other
	}
	if other == nil || d == other {
		return d
	}
	joined := d
	for _, f := range slices.Concat(d.fields, other.fields) {
		mine := joined.field(f.name)
		both := mine.union(other.field(f.name))
		// A field that is not listed would take on all that the rest gains.
		needsListing := joined.indexOf(f.name) < 0 && len(other.rest) > 0 && len(joined.fields) < maxFields
		if len(both) > len(mine) || needsListing {
			joined = joined.keeping(f.name, both)
		}
	}
	if rest := d.rest.union(other.rest); len(rest) > len(d.rest) {
		joined = &data{joined.fields, rest, d.text}
	}
	return joined.withShift(d.shift().Or(other.shift()))
}

// keeping is withField for a join, which must not report a change that it had no room for.
func (d *data) keeping(name string, ts taints) *data {
	if d.indexOf(name) >= 0 {
		return d.withField(name, ts)
	}
	if len(d.fields) >= maxFields {
		return d
	}
	return &data{append(slices.Clip(d.fields), fieldData{name, ts}), d.rest, d.text}
}

func (d *data) mapped(change func(taint) taint) *data {
	if d == nil {
		return nil
	}
	changed := &data{rest: d.rest.mapped(change), text: d.text}
	for _, f := range d.fields {
		changed.fields = append(changed.fields, fieldData{f.name, f.taints.mapped(change)})
	}
	return changed
}

// through notes that the data passes n.
func (d *data) through(n syntax.Node, kind StepKind) *data {
	if d == nil || len(d.rest)+len(d.fields) == 0 {
		return d
	}
	step := stepAt(n, kind)
	return d.mapped(func(t taint) taint {
		t.trail = t.trail.then(step)
		return t
	})
}

// inputs holds what a call passes, by the slots of the callee.
type inputs map[int]*data

// resolve restates a taint of the callee in the caller's terms.
func (in inputs) resolve(t taint) *data {
	if t.slot == fromRequest {
		return dataOf(taints{t})
	}
	d := in[t.slot]
	if t.field != "" {
		d = dataOf(d.field(t.field))
	}
	if t.trail == nil && t.safe == 0 && t.quoting == (quoting{}) {
		return d
	}
	return d.mapped(func(outer taint) taint {
		outer.safe |= t.safe
		return taint{outer.origin, outer.within(t.quoting), outer.trail.then(t.trail)}
	})
}

func (in inputs) resolveAll(ts taints) (resolved *data) {
	for _, t := range ts {
		resolved = resolved.join(in.resolve(t))
	}
	return resolved
}

func (in inputs) resolveData(d *data) *data {
	if d == nil {
		return nil
	}
	resolved := in.resolveAll(d.rest)
	for _, f := range d.fields {
		resolved = resolved.withField(f.name, in.resolveAll(f.taints).all())
	}
	return resolved.withShift(d.text)
}

// A trail is one step, or two trails in a row.
type trail struct {
	step          Step
	first, second *trail
	length        int
}

func stepAt(n syntax.Node, kind StepKind) *trail { return &trail{step: Step{n, kind}, length: 1} }

func (t *trail) then(next *trail) *trail {
	switch {
	case t == nil:
		return next
	case next == nil || t.length+next.length > maxTrail:
		return t
	}
	return &trail{first: t, second: next, length: t.length + next.length}
}

func (t *trail) appendTo(steps []Step) []Step {
	switch {
	case t == nil:
		return steps
	case t.length == 1:
		return append(steps, t.step)
	}
	return t.second.appendTo(t.first.appendTo(steps))
}
