package flow

// This file carries taints across a call, and keeps the trail of each.

import (
	"strings"

	"github.com/heitml-tools/heitml/syntax"
)

// inputs holds what a call passes, by the slots of the callee.
type inputs map[int]*data

// resolve restates a taint of the callee in the caller's terms.
func (in inputs) resolve(t taint) *data {
	if t.slot < 0 {
		return dataOf(taints{t})
	}
	d := in[t.slot]
	for path := t.field; path != "" && d != nil; {
		var field string
		field, path, _ = strings.Cut(path, ".")
		d = dataOf(d.field(field))
	}
	for path := t.part; path != "" && d != nil; {
		dot := strings.LastIndexByte(path, '.')
		d, path = dataOf(d.all().inside(path[dot+1:])), path[:max(dot, 0)]
	}
	if t.trail == nil && t.safe == 0 && t.quoting == (quoting{}) {
		return d
	}
	return d.mapped(func(outer taint) taint {
		outer.safe |= t.safe
		return taint{outer.origin, outer.within(t.quoting), outer.part, outer.trail.then(t.trail)}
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
