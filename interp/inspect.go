package interp

// This file shows a run that stands still to its observer.

import (
	"context"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/probe"
	"github.com/heitml-tools/heitml/interp/internal/printtag"
	"github.com/heitml-tools/heitml/interp/internal/value"
)

func (o *observation) Context() context.Context { return o.m.ctx }

func (o *observation) Depth() int { return len(o.calls) }

func (o *observation) call(fromTop int) *activeCall { return &o.calls[len(o.calls)-1-fromTop] }

// frameOf returns the frame that has the variables of a call. While it runs dynamic code, that has them.
func (o *observation) frameOf(call int) *frame {
	f := o.call(call).f
	for i := range call {
		if inner := o.call(i).f; inner.dynamic && inner.owner() == f.owner() {
			return inner
		}
	}
	return f
}

func (o *observation) Call(call int) probe.Call {
	c := o.call(call)
	return probe.Call{Title: c.title, Source: c.at.Source, Start: c.at.Start, End: c.at.End}
}

func (o *observation) Locals(call int) (locals []probe.Variable) {
	for name, v := range o.frameOf(call).locals() {
		locals = append(locals, probe.Variable{Name: name.String(), Value: shownValue{v}})
	}
	return locals
}

func (o *observation) Lookup(call int, name string) (probe.Value, bool) {
	f, key := o.frameOf(call), value.Key(name)
	if v := f.variable(value.ConstantName(name)); !v.IsUnset() {
		return shownValue{v}, true
	}
	if i := slices.Index(globalNames[:], key); i >= 0 {
		return shownValue{o.m.globals[i]}, true
	}
	if key == "this" && f.this != o.m.pageSelf {
		return shownValue{f.this.Value()}, true
	}
	return nil, false
}

func (o *observation) Globals() (globals []probe.Variable) {
	for i, name := range globalNames {
		globals = append(globals, probe.Variable{Name: name, Value: shownValue{o.m.globals[i]}})
	}
	return globals
}

func (o *observation) Row() (probe.Value, bool) {
	for _, row := range slices.Backward(o.rows) {
		if !row.IsUnset() {
			return shownValue{row}, true
		}
	}
	return nil, false
}

func (o *observation) Unsent() string {
	return strings.Clone(o.m.library.links.held.String() + o.m.out.Unsent())
}

// A shownValue is a probe.Value.
type shownValue struct{ v value.Value }

func (s shownValue) Type() string {
	if o := s.v.Object(); o != nil && o.Class != nil {
		return o.Class.Name
	}
	return s.v.Kind().String()
}

func (s shownValue) Describe(limit int) string { return printtag.Describe(s.v, limit) }

func (s shownValue) Text() (string, bool) {
	if !s.v.IsString() {
		return "", false
	}
	return s.v.Text(), true
}

func (s shownValue) Bool() (truth, ok bool) { return s.v.IsBool() && s.v.Bool(), s.v.IsBool() }

func (s shownValue) Len() int {
	if o := s.v.Object(); o != nil {
		return o.Len()
	}
	return 0
}

func (s shownValue) Field(i int) probe.Variable {
	o := s.v.Object()
	return probe.Variable{Name: o.NameAt(i).String(), Value: shownValue{o.Values()[i]}}
}

func (s shownValue) Find(name string) (probe.Value, bool) {
	if !s.v.IsObject() {
		return nil, false
	}
	v := fieldNamed(s.v.Object(), name)
	if v.IsUnset() {
		return nil, false
	}
	return shownValue{v}, true
}
