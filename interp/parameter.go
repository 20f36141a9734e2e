package interp

// This file passes the parameters that are more than a value for a local:
// output and id parameters, those after @, and undeclared ones.

import (
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/interp/internal/value"
)

// An output ties an output parameter to the caller's variable or field.
type output struct {
	from *parameter
	to   ref
}

// passInFull evaluates the arguments in f, enters the call and sets up g.
func (p *plan) passInFull(f, g *frame) {
	m := f.m
	height := len(m.held)
	var id ref
	for i, arg := range p.binding.Arguments {
		given := &p.args[i]
		if arg.Param < 0 || p.method.parameters[arg.Param].mode == link.Input || given.target == nil {
			m.hold(given.value(f))
			continue
		}
		r := given.target.find(f, false)
		v := r.load()
		if v.IsUnset() {
			v = value.Null()
		}
		m.hold(v)
		if param := &p.method.parameters[arg.Param]; param.mode == link.Output {
			g.outputs = append(g.outputs, output{param, r})
		} else {
			id = r
		}
	}
	f.enter(p.at, p.weight)
	f.mark(p.at)
	values := m.held[height:]
	if p.class != nil {
		p.construct(f, g, values, id)
	}
	p.assignParameters(f, g, values)
	p.assignUndeclared(g, values)
	m.release(height)
}

// construct gives g its object: a new one, or the one its id parameter finds.
func (p *plan) construct(f, g *frame, values []value.Value, id ref) {
	m, owner := f.m, g.this
	found := value.Null()
	for i := range p.method.parameters {
		if param := &p.method.parameters[i]; param.mode == link.ID {
			found, id = p.identify(f, g, i, values, id)
			break
		}
	}
	f.mark(p.at)
	switch {
	case found.IsObject():
		g.this = found.Object()
	case !isAbsent(found):
		f.typeError(p.at, "the id of %s must be a string or stand for an object, not for %s", p.class.Name, describe(found))
	default:
		if g.this = m.heap.NewObject(); id.target != nil {
			id.store(g.this.Value())
		}
	}
	o := g.this
	if o.Class == nil || o.Class.Name == p.class.Name {
		o.Class = p.class
	}
	o.Parent, o.Creator, g.constructs = m.enclosing, f.this, true
	if owner != m.pageSelf {
		o.Parent = owner // the class is nested in the owner's
	}
}

// identify returns what id parameter i stands for, and where a new object goes.
func (p *plan) identify(f, g *frame, i int, values []value.Value, variable ref) (value.Value, ref) {
	param := &p.method.parameters[i]
	var v value.Value
	if arg := p.binding.ByParam[i]; arg >= 0 {
		v = values[arg]
	} else {
		v = param.fallback(g)
	}
	if !v.IsString() {
		return v, variable
	}
	if param.target == noTarget {
		g.vars[param.slot] = v
	}
	field := ref{&target{kind: indexTarget, at: p.at}, f, f.m.globals[globalPage], v}
	return field.load(), field
}

func (p *plan) assignParameters(f, g *frame, values []value.Value) {
	for _, slot := range p.method.targets {
		if slot != thisTarget {
			g.vars[slot] = g.m.heap.NewObject().Value()
		}
	}
	for i, arg := range p.binding.ByParam {
		if param := &p.method.parameters[i]; arg >= 0 && param.target == noTarget && param.mode != link.ID {
			g.vars[param.slot] = values[arg] // first, so that any default can use it
		}
	}
	for i, arg := range p.binding.ByParam {
		switch param := &p.method.parameters[i]; {
		case param.mode == link.ID:
		case arg < 0:
			v := param.fallback(g)
			f.mark(p.at)
			g.setParameter(param, v)
		case param.target != noTarget:
			g.setParameter(param, values[arg])
		}
	}
}

// assignUndeclared passes the arguments that have no parameter.
func (p *plan) assignUndeclared(g *frame, values []value.Value) {
	var rest *value.Object
	if targets := p.method.targets; len(targets) > 0 {
		rest = g.targetObject(targets[len(targets)-1])
	}
	for i, arg := range p.binding.Arguments {
		switch name := p.args[i].name; {
		case arg.Param >= 0:
		case rest != nil && name != nil:
			g.m.heap.Set(rest, name, values[i])
		case rest != nil:
			g.m.heap.Add(rest, nil, values[i])
		case name != nil:
			g.setVariable(name, values[i])
		}
	}
}

// targetObject returns the object after an @, or nil if its variable now holds none.
func (f *frame) targetObject(target int) *value.Object {
	if target == thisTarget {
		return f.this
	}
	return f.vars[target].Object()
}

func (f *frame) setParameter(param *parameter, v value.Value) {
	if param.target == noTarget {
		f.vars[param.slot] = v
	} else if o := f.targetObject(param.target); o != nil {
		f.m.heap.Set(o, param.name, v)
	}
}

// copyOutputs assigns the output parameters to the caller's variables and fields.
func (f *frame) copyOutputs() {
	for i := range f.outputs {
		out, v := &f.outputs[i], value.Unset()
		if out.from.target == noTarget {
			v = f.vars[out.from.slot]
		} else if o := f.targetObject(out.from.target); o != nil {
			v = o.Get(out.from.name)
		}
		if !v.IsUnset() {
			out.to.store(v)
		}
	}
}
