package interp

// This file runs calls: it passes the arguments and enters the method.

import (
	"fmt"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/interp/internal/value"
)

// A plan is how one call site calls one method.
type plan struct {
	*callSite
	method *method
	class  *value.Class // of the object to make, if the method is a constructor

	// problem, if not empty, is why the call cannot run.
	problem string

	binding link.Binding

	// simple is set if every argument is just the value of a local: then
	// passed has them all, and defaults the parameters left without one.
	simple   bool
	passed   []passed
	defaults []*parameter
}

type passed struct {
	value expr
	slot  int
}

func (site *callSite) plan(u *unit, def *link.Method) *plan {
	p := &plan{callSite: site, method: u.method(def), class: u.class(def.Class)}
	if site.subclass != nil && p.class != nil {
		p.class = site.subclass
	}
	p.problem = p.check(def)
	if p.problem != "" {
		return p
	}
	p.simple = p.class == nil && len(p.method.targets) == 0
	for i, arg := range p.binding.Arguments {
		p.simple = p.simple && arg.Param >= 0 && p.method.parameters[arg.Param].mode == link.Input
		if p.simple {
			p.passed = append(p.passed, passed{site.args[i].value, p.method.parameters[arg.Param].slot})
		}
	}
	for i, arg := range p.binding.ByParam {
		if arg < 0 {
			p.defaults = append(p.defaults, &p.method.parameters[i])
		}
	}
	return p
}

// check binds the arguments and returns what is wrong with the call, or "".
func (p *plan) check(def *link.Method) string {
	switch {
	case p.method == nil:
		return fmt.Sprintf("the class %s is abstract: it neither has nor inherits a constructor", def.Name)
	case p.method.isEnv && p.content == nil:
		return fmt.Sprintf("%s is defined with defenv, so it must be called with content, as a tag or by callenv", def.Name)
	case !p.method.isEnv && p.content != nil:
		return fmt.Sprintf("%s is defined with def, so it takes no content", def.Name)
	}
	for _, param := range p.method.parameters {
		if param.mode == link.ID && p.class == nil {
			return fmt.Sprintf("%s has the id parameter **%s, which only the constructor of a class can have", def.Name, param.name)
		}
	}
	p.binding = link.Bind(p.method.signature, p.argList)
	if len(p.binding.Problems) > 0 {
		return p.binding.Problems[0].Message
	}
	return ""
}

// admit counts a call against the limits and reports whether all is well; if
// not, the caller must call checkLimits. leave ends the call.
func (m *machine) admit(weight int) bool {
	m.callsLeft--
	m.stackLeft -= weight
	return m.callsLeft|m.stackLeft >= 0 && !m.attention.Load()
}

func (f *frame) enter(at *Place, weight int) {
	f.at = at
	if !f.m.admit(weight) {
		f.checkLimits()
	}
}

func (m *machine) leave(callee *frame, weight int) {
	m.callsLeft++
	m.stackLeft += weight
	m.top = callee.below
}

func (f *frame) checkLimits() {
	switch m := f.m; {
	case m.callsLeft < 0:
		f.failWith(f.at, ErrLimit, "call depth limit exceeded: more than %d calls are active; the recursion may never end", m.opts.Limits.CallDepth)
	case m.stackLeft < 0:
		f.failWith(f.at, ErrLimit, "nesting limit exceeded: the active calls stand inside more than %d blocks and expressions", maxStack)
	}
	f.step(f.at)
}

// run calls the method on this. The flow is other than proceed only if the
// content has returned from the caller, or is leaving an outer environment.
func (p *plan) run(f *frame, this *value.Object) (value.Value, flow) {
	if p.problem != "" {
		f.fail(p.at, "%s", p.problem)
	}
	m := f.m
	g := f.push(&p.method.scope, p.at)
	g.this = this
	if p.simple {
		for _, arg := range p.passed {
			g.vars[arg.slot] = arg.value(f)
		}
		f.enter(p.at, p.weight)
		for _, param := range p.defaults {
			g.vars[param.slot] = param.fallback(g)
		}
	} else {
		p.passInFull(f, g)
	}
	result, how := value.Null(), proceed
	if p.content == nil {
		result = p.method.outcome(g)
	} else {
		how = g.runEnvironment(p.method.body, p.content)
	}
	if !p.simple {
		g.copyOutputs()
		g.outputs, g.constructs = g.outputs[:0], false
	}
	m.leave(g, p.weight)
	return result, how
}

func (p *plan) isDirect() bool { return p.simple && len(p.defaults) == 0 && p.content == nil }

// directFunction is run, cut down for a function of the page that is given a
// value for each parameter.
func (p *plan) directFunction() expr {
	callee, args, at, weight := p.method, p.passed, p.at, p.weight
	general := resultOf(p.through(nil))
	return func(f *frame) value.Value {
		m := f.m
		if m.redefined {
			return general(f)
		}
		g := m.top.above
		if !g.fits(&callee.scope) {
			g = f.makeFrame(&callee.scope, at)
		}
		g.open(&callee.scope, f)
		g.this = m.pageSelf
		for i := range args {
			g.vars[args[i].slot] = args[i].value(f)
		}
		f.at = at
		if !m.admit(weight) {
			f.checkLimits()
		}
		result := callee.outcome(g)
		m.leave(g, weight)
		return result
	}
}
