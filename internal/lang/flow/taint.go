package flow

// This file tracks where the text in a value comes from.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

// An origin is the request, a store, or an input of the method being walked. What an
// input holds is known only at a call.
type origin struct {
	slot  int    // of the input, or fromRequest
	field string // the path within that; "" for all of it
	store *Store // if the slot is fromStore
	safe  Sink   // the sinks for which the text has been escaped since
}

const (
	fromRequest = -1
	fromStore   = -2
)

// A path names a nested field by folded names with dots between them. anyPart
// is the name of an element, or of a field whose name is computed.
const (
	anyPart      = "*"
	maxPathDepth = 3
)

// isFromVisitor reports whether the text is surely the request's.
func (t taint) isFromVisitor() bool { return t.slot == fromRequest || t.slot == ffSlot }

// isForeign reports whether any part of a value is the request's or the session's, and unchecked.
func (d *data) isForeign() bool {
	return slices.ContainsFunc(d.all(), func(t taint) bool {
		return t.safe != allSinks && (t.isFromVisitor() || t.slot == seSlot || t.store == session)
	})
}

type taint struct {
	origin
	quoting
	part  string // the path of the field that holds the text; "" for the whole value
	trail *trail
}

// isLike reports whether one taint can stand for the other.
func (t taint) isLike(other taint) bool {
	return t.origin == other.origin && t.part == other.part && t.quoted == other.quoted && (!t.quoted || t.lead.Context() == other.lead.Context())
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
	ts = slices.Clip(ts) // the first append copies it
	for _, t := range other {
		hasRoom := len(ts) < maxTaints || t.slot == fromRequest && len(ts) < maxFields
		if hasRoom && !slices.ContainsFunc(ts, t.isLike) {
			ts = append(ts, t)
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

func (ts taints) only(keep func(taint) bool) taints {
	return slices.DeleteFunc(slices.Clone(ts), func(t taint) bool { return !keep(t) })
}

// inside returns the taints of an object that has a value with ts in a field.
func (ts taints) inside(field string) taints {
	return ts.mapped(func(t taint) taint {
		if strings.Count(t.part, ".") == maxPathDepth-1 {
			t.part = t.part[:strings.LastIndexByte(t.part, '.')]
		}
		t.part = joinPath(field, t.part)
		return t
	})
}

// selected returns the taints of one field of an object that has ts.
func (ts taints) selected(field string) (within taints) {
	for _, t := range ts {
		first, rest, _ := strings.Cut(t.part, ".")
		switch {
		case t.part == "":
			if strings.Count(t.field, ".") < maxPathDepth-1 {
				t.field = joinPath(t.field, field)
			}
		case first == field || first == anyPart || field == anyPart:
			t.part = rest
		default:
			continue
		}
		within = append(within, t)
	}
	return within
}

// asText returns the taints of text that is made from a value, of all its fields alike.
func (ts taints) asText() taints {
	if !slices.ContainsFunc(ts, func(t taint) bool { return t.part != "" }) {
		return ts
	}
	return ts.mapped(func(t taint) taint {
		t.part = ""
		return t
	})
}

func joinPath(outer, inner string) string {
	if outer == "" || inner == "" {
		return outer + inner
	}
	return outer + "." + inner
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
		all = all.union(f.taints.inside(f.name))
	}
	return all
}

// mixed returns the data of text made from both values.
func (d *data) mixed(other *data) *data { return dataOf(d.all().asText().union(other.all().asText())) }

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
	ts := d.rest.selected(name)
	for i := 0; name == anyPart && i < len(d.fields); i++ {
		ts = ts.union(d.fields[i].taints)
	}
	return ts
}

// assigned returns d once a field has been given ts. An element joins the others.
func (d *data) assigned(field string, ts taints) *data {
	if field == anyPart {
		return d.added(ts.inside(anyPart))
	}
	return d.withField(field, ts)
}

// added returns d with more taints, each in the field that its part names.
func (d *data) added(ts taints) *data {
	for _, t := range ts {
		if field, _, _ := strings.Cut(t.part, "."); field == "" || field == anyPart {
			d = d.join(dataOf(taints{t}))
		} else {
			d = d.withField(field, d.field(field).union(taints{t}.selected(field)))
		}
	}
	return d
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
