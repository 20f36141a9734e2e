package interp

// This file compiles a partial program: one that runs as much of a faulty page as it can.

import (
	"errors"
	"html"
	"slices"

	"github.com/heitml-tools/heitml/interp/internal/printtag"
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

// CompilePartial is [Compile] for showing a faulty page to its author. What the
// program prints is not what a visitor would get, so run it without effects.
//
// A missing include, static or dynamic, is left out; only the loader learns of
// it. Once one is missing, a tag that is not defined is printed as it stands.
// A statement or argument that uses another unknown name, except a field of ff,
// gives way to its source in square brackets.
//
// Any other syntax error is the error of [Program.Run], which prints the page up to it.
func CompilePartial(tree *syntax.Tree, loader syntax.Loader) *Program {
	return newProgram(tree, loader, faultsOf(tree, false))
}

// errUnknownName is the cause of an error that a missing include may explain, besides ErrUndeclared.
var errUnknownName = errors.New("unknown name")

// maxSkips ends a loop that would go on for good because its counting is skipped.
const maxSkips = 100_000

// faults is what is wrong with the text of a partial unit.
type faults struct {
	lacksInclude bool
	mistake      *Error // the first syntax error that no missing include explains
}

// faultsOf examines a file with its includes. lacking says that earlier code has missed an include.
func faultsOf(page *syntax.Tree, lacking bool) *faults {
	isMissing := func(e syntax.Error) bool { return e.Kind == syntax.MissingInclude }
	found := &faults{lacksInclude: lacking}
	for tree := range page.WithIncludes() {
		found.lacksInclude = found.lacksInclude || slices.ContainsFunc(tree.Errors(), isMissing)
	}
	for tree := range page.WithIncludes() {
		for _, e := range tree.Errors() {
			if !isMissing(e) && (e.Kind != syntax.UnknownTag || !found.lacksInclude) {
				found.mistake = syntaxError(tree, e)
				return found
			}
		}
	}
	return found
}

// stop ends the run with the syntax error. It throws a copy, since runs share the unit.
func (x *faults) stop(*frame) flow {
	mistake := *x.mistake
	panic(&mistake)
}

// partialBody makes a unit whose syntax error is never reached fail at its end.
func (c *compiler) partialBody(body stmt) stmt {
	found := c.faults
	return func(f *frame) flow {
		f.m.lacksInclude = f.m.lacksInclude || found.lacksInclude
		how := body(f)
		if found.mistake != nil {
			return found.stop(f)
		}
		return how
	}
}

func (c *compiler) partialStatement(n syntax.Node) stmt {
	at := c.header(n)
	switch {
	case c.faults.lacksInclude && isUnknownTag(n):
		return c.printing(at, writing("<"+n.Text()+">"))
	case c.faults.mistake != nil && isBroken(n):
		return c.faults.stop
	}
	s, standIn := c.statement(n), doNothing
	switch {
	case n.Kind() == syntax.Print:
		standIn = c.printing(at, writing(html.EscapeString(bracketed(n.Expr(0).Text()))))
	case n.Kind() != syntax.Let && c.origin == nil:
		standIn = c.printing(at, writing(html.EscapeString(bracketed(n.Tree().Text()[at.Start:at.End]))))
	case n.Kind() == syntax.Let && n.Expr(0).Kind() == syntax.Variable: // a tag without arguments, after a ";"
		standIn = c.printing(at, writing("<"+n.Expr(0).Text()+">"))
	}
	return func(f *frame) (how flow) {
		if !f.attempt(func() { how = s(f) }) {
			return standIn(f)
		}
		return how
	}
}

// partialArgument keeps an unknown name in an argument from costing the whole call, which may be the page's layout.
func partialArgument(n syntax.Node, e expr) expr {
	standIn := value.Constant(bracketed(n.Text()))
	return func(f *frame) (v value.Value) {
		if !f.attempt(func() { v = e(f) }) {
			return standIn
		}
		return v
	}
}

func bracketed(source string) string { return "[" + source + "]" }

func writing(text string) stmt {
	return func(f *frame) flow {
		f.m.out.Text(text)
		return proceed
	}
}

// errorsIn returns the syntax errors of a file that start from one offset to another, both included.
func errorsIn(tree *syntax.Tree, from, to int) []syntax.Error {
	all := tree.Errors()
	byStart := func(e syntax.Error, offset int) int { return e.Start - offset }
	first, _ := slices.BinarySearchFunc(all, from, byStart)
	end, _ := slices.BinarySearchFunc(all, to+1, byStart)
	return all[first:end]
}

// isUnknownTag reports whether n is the call or the end tag of a tag that is not defined.
func isUnknownTag(n syntax.Node) bool {
	if !n.HasError() || n.Body().Exists() {
		return false
	}
	atName := errorsIn(n.Tree(), n.Start(), n.Start()+len("/"))
	return len(atName) > 0 && atName[0].Kind == syntax.UnknownTag
}

// isBroken reports whether n has a syntax error, leaving aside those in its
// blocks, which come to light when they are reached.
func isBroken(n syntax.Node) bool {
	if !n.HasError() {
		return false
	}
	inBlocks := false
	for child := range n.Children() {
		switch {
		case child.Kind() == syntax.Block, child.Kind() == syntax.Clause && !isBroken(child):
			inBlocks = inBlocks || child.HasError()
		case child.HasError():
			return true
		}
	}
	return !inBlocks || len(errorsIn(n.Tree(), n.Start(), max(n.Start(), n.Body().Start()))) > 0
}

// attempt runs work and reports whether it ended. If it meets an unknown name
// while an include is missing, the machine is put back as it was. Text that is
// being captured is of no use with a gap, so there the error passes to the tag that captures it.
func (f *frame) attempt(work func()) (ended bool) {
	m := f.m
	if !m.lacksInclude || !m.out.InPage() || m.skips == maxSkips {
		work()
		return true
	}
	before := m.save()
	defer func() {
		if ended {
			return
		}
		thrown := recover()
		err, ok := thrown.(*Error)
		if !ok || !errors.Is(err, ErrUndeclared) && !errors.Is(err, errUnknownName) || m.skips == maxSkips {
			panic(thrown)
		}
		m.skips++
		m.restore(before)
		m.current = f
	}()
	work()
	return true
}

// A savepoint is the part of a machine that calls and blocks change and put back.
type savepoint struct {
	top                        *frame
	held, callsLeft, stackLeft int
	enclosing                  *value.Object
	queryNesting               int
	column, field              value.Value
	dynamicDepth, runningSize  int
	calls, rows                int // of the observation
}

func (m *machine) save() savepoint {
	s := savepoint{
		top: m.top, held: len(m.held), callsLeft: m.callsLeft, stackLeft: m.stackLeft, enclosing: m.enclosing,
		queryNesting: m.db.nesting, column: m.db.column, field: m.db.field,
		dynamicDepth: m.dynamic.depth, runningSize: m.dynamic.runningSize,
	}
	if o := m.observation; o != nil {
		s.calls, s.rows = len(o.calls), len(o.rows)
	}
	return s
}

func (m *machine) restore(s savepoint) {
	for ; m.top != s.top; m.top = m.top.below {
		left := m.top
		left.content, left.outputs, left.constructs, left.dynamic = nil, left.outputs[:0], false, false
	}
	m.release(s.held)
	m.callsLeft, m.stackLeft, m.enclosing = s.callsLeft, s.stackLeft, s.enclosing
	m.db.nesting, m.db.column, m.db.field = s.queryNesting, s.column, s.field
	m.dynamic.depth, m.dynamic.runningSize = s.dynamicDepth, s.runningSize
	if o := m.observation; o != nil {
		o.calls, o.rows = o.calls[:s.calls], o.rows[:s.rows]
	}
	if m.out.InPage() {
		return
	}
	if err := m.out.Flush(); err != nil { // which abandons the captures
		panic(printtag.WriteError{Err: err})
	}
}
