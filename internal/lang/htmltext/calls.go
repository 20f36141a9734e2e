package htmltext

// This file follows output through calls. A call is taken to reach every
// definition of its name, in any class, since dispatch is decided at run time
// and an includer may define more. Package link says what a class inherits.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

const (
	maxSummaries = 16     // for one name; further places are frozen
	maxCallDepth = 10_000 // past it, all text is kept
)

// anyMethod is the key of the method that stands for all of them.
const anyMethod = ""

type method struct {
	definitions []*link.Method
	summaries   map[place]*summary
}

// A summary is what a method does when called from one place.
type summary struct {
	exit    places
	content places // where it runs the content of the call
}

// collectMethods notes the page's methods and returns those the file defines.
func (t *tracer) collectMethods() (own []*method) {
	for _, definition := range link.New(t.file).Methods {
		t.define(anyMethod, definition)
		m := t.define(definition.Key, definition)
		if definition.Node.Tree() == t.file {
			own = append(own, m)
		}
	}
	return own
}

func (t *tracer) define(name string, definition *link.Method) *method {
	m := t.methods[name]
	if m == nil {
		m = &method{}
		t.methods[name] = m
	}
	m.definitions = append(m.definitions, definition)
	return m
}

// callee returns the method of a FuncCall, or nil if it is not defined.
func (t *tracer) callee(call syntax.Node) *method {
	name := call.Name()
	if field := call.Child(syntax.Field); field.Exists() {
		name = field.Name()
	}
	return t.methods[syntax.Fold(name)] // o["m"]() has no name, so it may be any
}

// unseenCode follows code that is only known at run time and may call anything.
func (t *tracer) unseenCode(at places) {
	if m := t.methods[anyMethod]; m != nil && at.anyKeeps() {
		t.summarize(m, frozen)
	}
}

func (t *tracer) call(m *method, at places) summary {
	at = at.unguarded()
	all := *t.summarize(m, at[0])
	for _, p := range at[1:] {
		s := t.summarize(m, p)
		all.exit, all.content = all.exit.with(s.exit...), all.content.with(s.content...)
	}
	return all
}

func (t *tracer) callWithContent(m *method, content syntax.Node, at places) places {
	if m == nil {
		t.capturedBlock(content, at)
		return at
	}
	s := t.call(m, at)
	if !content.Exists() {
		return s.exit
	}
	inside := s.content
	if inside == nil {
		inside = at
	}
	if inside[0].frozen {
		t.capturedBlock(content, at)
		return s.exit
	}
	after, broken := t.repeat(inside, func(at places) places { return t.block(content, at) })
	exit := s.exit.with(broken...) // a break skips what the environment would close
	if inside.covers(after) {
		return exit
	}
	// The content leaves something open, which the rest of the environment lands in.
	if after.anyKeeps() {
		t.summarize(m, frozen)
	}
	return exit.with(after...)
}

func (t *tracer) summarize(m *method, from place) *summary {
	if s := m.summaries[from]; s != nil {
		return s
	}
	if len(m.summaries) >= maxSummaries && !from.frozen {
		return t.summarize(m, frozen)
	}
	if m.summaries == nil {
		m.summaries = map[place]*summary{}
	}
	// A recursive call finds this provisional answer.
	s := &summary{exit: places{from}, content: places{frozen}}
	m.summaries[from] = s
	if t.depth == maxCallDepth {
		t.kept.Add(0, len(t.file.Text()))
		return s
	}
	caller, wasAgain := t.frame, t.again
	t.depth, t.again = t.depth+1, false
	var result summary
	for _, definition := range m.definitions {
		t.frame = &frame{}
		if definition.Node.Tree() == t.file {
			t.frame.start = definition.Node.Start()
		}
		result.exit = result.exit.with(t.run(definition, places{from}).unguarded()...)
		result.content = result.content.with(t.frame.content...)
	}
	t.frame, t.depth, t.again = caller, t.depth-1, wasAgain
	*s = result
	return s
}

func (t *tracer) run(definition *link.Method, at places) places {
	at = t.header(definition.Node, at)
	if constructor := definition.Constructor(); constructor != nil && constructor != definition {
		s := t.call(t.methods[constructor.Key], at)
		at = at.with(s.exit...)
		t.frame.content = t.frame.content.with(s.content...)
		if hasUnseenSuperclass(definition.Class, map[*link.Class]bool{}) {
			t.frame.content = places{frozen}
		}
	}
	return t.block(definition.Node.Body(), at).with(t.frame.returned...).with(t.frame.escaped...)
}

// hasUnseenSuperclass reports whether a defclass may get its constructor from a
// class that only an includer defines.
func hasUnseenSuperclass(class *link.Class, seen map[*link.Class]bool) bool {
	if seen[class] || class.Definition.Constructor() == class.Definition {
		return false
	}
	seen[class] = true
	return slices.ContainsFunc(class.Inherits, link.Inherit.IsUnknown) ||
		slices.ContainsFunc(class.Supers, func(super *link.Class) bool { return hasUnseenSuperclass(super, seen) })
}
