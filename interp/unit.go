package interp

import (
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

// A unit is compiled code: a page with its static includes, or one piece of
// dynamic code. It does not change once compiled.
type unit struct {
	linked   *link.Program
	previous *unit   // whose definitions dynamic code sees
	faults   *faults // nil unless the program is partial
	variant

	// transient marks text run as heitml and all code compiled after its
	// definitions, which no other run can use.
	transient bool

	main       *method
	first      []*detached // content that runs before main
	start, end *Place
	size       int // an estimate, in bytes

	methods   map[*link.Method]*method
	classes   map[*link.Class]*value.Class
	pageClass *value.Class
}

// A variant says what code does besides running the page.
type variant struct {
	mapped   bool // keeps the source map
	observed bool // tells an observer of each step; see observe.go
}

// A method is a compiled def or defenv, or the top level of a unit.
type method struct {
	scope

	// A def has outcome, which runs it and gives its result; the others have body.
	outcome expr
	body    stmt

	signature  *link.Signature
	parameters []parameter // as in the signature
	targets    []int       // slots of the objects that follow @; thisTarget for @this
	isEnv      bool
}

const (
	noTarget   = -1
	thisTarget = -2
)

type parameter struct {
	name     *value.Name
	mode     link.Mode
	slot     int // if it has no target
	target   int // like an element of method.targets, or noTarget
	fallback expr
}

// A class is what value.Class.Methods holds.
type class struct {
	*link.Class
	unit *unit
}

func newUnit(linked *link.Program, previous *unit, v variant) *unit {
	return &unit{
		linked: linked, previous: previous, variant: v,
		methods: map[*link.Method]*method{}, classes: map[*link.Class]*value.Class{},
	}
}

func (c *compiler) compileUnit() {
	tree := c.linked.Root
	c.start, c.end = c.span(tree, 0, 0), c.span(tree, len(tree.Text()), len(tree.Text()))
	c.names = map[string]*value.Name{}
	c.pageClass = c.newClass("page", c.linked.Top.Class)
	for _, def := range c.linked.Methods {
		c.declare(def)
	}
	for _, def := range c.linked.Methods {
		if m := c.methods[def]; m != nil {
			c.define(def, m)
		}
	}
	c.main = &method{}
	c.body = body{scope: &c.main.scope, home: c.linked.Top, visible: c.linked.Top}
	for _, name := range c.outerLocals {
		c.scope.slot(name)
	}
	c.main.body = c.block(tree.Root())
	if c.previous != nil {
		c.main.body = c.calledFile(tree, c.main.body)
	}
	c.sortFirst()
	if c.faults != nil {
		c.main.body = c.partialBody(c.main.body)
	}
}

func (c *compiler) newClass(name string, linked *link.Class) *value.Class {
	return &value.Class{Name: name, Methods: class{linked, c.unit}}
}

// declare gives a method its parameters' slots, which its callers need to know.
func (c *compiler) declare(def *link.Method) {
	if def.Class != nil {
		c.classes[def.Class] = c.newClass(def.Name, def.Class)
	}
	if def.Constructor() != def {
		return
	}
	m := &method{scope: scope{title: def.Name}, signature: def.Signature(), isEnv: def.IsEnv()}
	targetOf := func(n syntax.Node) int {
		switch n.Kind() {
		case syntax.None:
			return noTarget
		case syntax.This:
			return thisTarget
		default:
			return m.slot(c.name(n.Text()))
		}
	}
	for _, param := range m.signature.Params {
		p := parameter{name: c.name(param.Name), mode: param.Mode, target: targetOf(param.Target)}
		if p.target == noTarget {
			p.slot = m.slot(p.name)
		}
		m.parameters = append(m.parameters, p)
	}
	for _, target := range m.signature.Targets {
		m.targets = append(m.targets, targetOf(target))
	}
	c.methods[def] = m
}

func (c *compiler) define(def *link.Method, m *method) {
	c.body = body{scope: &m.scope, home: def.Scope, visible: def.Scope}
	for i, param := range m.signature.Params {
		if c.faults != nil && param.Default.HasError() {
			m.parameters[i].fallback = constant(value.Null())
		} else if param.Default.Exists() {
			m.parameters[i].fallback = c.expr(param.Default)
		}
	}
	switch {
	case c.hasSites():
		c.defineObserved(def, m)
	case m.isEnv:
		m.body = c.block(def.Node.Body())
	default:
		m.outcome = c.outcome(actions(def.Node.Body()))
	}
}

// method returns the code that runs for def, or nil if def is an abstract class.
func (u *unit) method(def *link.Method) *method {
	for ; u != nil; u = u.previous {
		if m := u.methods[def.Constructor()]; m != nil {
			return m
		}
	}
	return nil
}

// class returns the class that linked defines, or nil if there is none.
func (u *unit) class(linked *link.Class) *value.Class {
	for ; u != nil && linked != nil; u = u.previous {
		if class := u.classes[linked]; class != nil {
			return class
		}
	}
	return nil
}

// classNamed returns the class for an object from a session. One that the page
// does not define keeps its name and has no methods.
func (u *unit) classNamed(name string) *value.Class {
	if name == u.pageClass.Name {
		return u.pageClass
	}
	if class := u.class(u.linked.Class(name)); class != nil {
		return class
	}
	return &value.Class{Name: name}
}

func classOf(o *value.Object) (c class, ok bool) {
	if o.Class != nil {
		c, ok = o.Class.Methods.(class)
	}
	return c, ok
}
