package interp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"sync/atomic"

	"github.com/heitml-tools/heitml/internal/parallel"
	"github.com/heitml-tools/heitml/interp/internal/printtag"
	"github.com/heitml-tools/heitml/interp/internal/value"
)

// A machine is the state of one run. An error unwinds it by a panic, which
// leaves the frames as they were for the report.
type machine struct {
	top     *frame
	current *frame // where the last mark was made

	// attention is set when a step must leave the fast path: the context is
	// done, or steps are being counted.
	attention atomic.Bool
	stepsLeft int64
	callsLeft int
	stackLeft int

	heap *value.Heap
	out  printtag.Printer

	// held keeps intermediate values where a census finds them.
	held []value.Value

	globals [globalCount]value.Value
	exit    exit

	// enclosing is the object of the innermost class whose call's content is running.
	enclosing *value.Object

	// redefined is set once dynamic code has replaced a method of the page.
	redefined  bool
	dispatches map[dispatchKey]*dispatch

	// In a partial program: whether an include was left out, and how often code has been skipped since.
	lacksInclude bool
	skips        int

	ctx       context.Context
	opts      Options
	program   *Program
	pageSelf  *value.Object // this, outside any class
	pageFrame *frame
	server    map[string]value.Value
	db        databaseState
	session   session
	library   libraryState
	dynamic   dynamicState

	observation *observation // nil unless the run is observed

	result     *Result
	resultSize int
}

// maxStack bounds the closures that are active at once. The call depth alone
// does not, as each call can stand deep inside blocks and expressions.
const maxStack = 400_000

var errTimeLimit = fmt.Errorf("%w: %w", ErrLimit, context.DeadlineExceeded)

func (m *machine) run(ctx context.Context, w io.Writer, page *unit) *Error {
	limits := m.opts.Limits
	ctx, cancel := parallel.WithAllowance(ctx, limits.Time, errTimeLimit)
	defer cancel()
	defer context.AfterFunc(ctx, func() { m.attention.Store(true) })()
	if limits.Steps > 0 {
		m.attention.Store(true)
	}
	m.ctx = ctx
	m.stepsLeft, m.callsLeft, m.stackLeft = limits.Steps, limits.CallDepth, maxStack
	m.heap = value.NewHeap(limits.Memory, m)
	m.library.links.page = w
	m.out = printtag.Printer{Output: printtag.NewOutput(&m.library.links, m.heap), SQL: m}
	m.top = &frame{m: m, scope: &scope{}}
	m.top.mark(page.start)
	defer m.rollBack()

	if err := m.guard(func() { m.runPage(page) }); err != nil {
		if m.observation != nil {
			m.observation.fail(err)
		}
		if m.opts.SourceMap {
			m.attribute(&err.At, false)
		}
		_ = m.out.Flush() // the first error is the one to report
		_ = m.library.links.release(nil)
		return err
	}
	return nil
}

func (m *machine) runPage(page *unit) {
	m.Poll()
	m.startRequest(page)
	f := m.top.push(&page.main.scope, page.start)
	f.caller, f.this, m.pageFrame = nil, m.pageSelf, f
	if m.observation != nil {
		m.observation.enter(f, filepath.Base(m.program.tree.Name()), page.start)
	}
	f.runFirst(page)
	page.main.body(f)
	f.mark(page.end)
	m.finishOutput(f)
	state := m.encodeSession()
	m.commit()
	m.saveSession(state)
}

// guard runs work and returns the error that it panics with.
func (m *machine) guard(work func()) (err *Error) {
	defer func() {
		switch thrown := recover().(type) {
		case nil:
			return
		case *Error:
			err = thrown
		case printtag.WriteError:
			err = &Error{Message: "cannot write the page: " + thrown.Err.Error(), cause: thrown.Err}
		case value.OutOfMemory:
			limit := describeSize(m.heap.Limit())
			err = &Error{Message: "memory limit exceeded: strings, objects and output would take more than " + limit, cause: ErrLimit}
		default:
			panic(thrown)
		}
		m.describeState(err)
	}()
	work()
	return nil
}

func describeSize(size int64) string {
	if size%(1<<20) == 0 {
		return fmt.Sprintf("%d MiB", size>>20)
	}
	return fmt.Sprintf("%d bytes", size)
}

// step is called once for each round of a loop and each call.
func (f *frame) step(at *Place) {
	if f.m.attention.Load() {
		f.countStep(at)
	}
}

func (f *frame) countStep(at *Place) {
	m := f.m
	f.mark(at)
	m.Poll()
	m.stepsLeft--
	if m.stepsLeft < 0 {
		f.failWith(at, ErrLimit, "step limit exceeded: more than %d loop rounds and calls", m.opts.Limits.Steps)
	}
}

// Poll stops the run if its context is done.
func (m *machine) Poll() {
	if m.ctx.Err() == nil {
		return
	}
	f, cause := m.current, context.Cause(m.ctx)
	if errors.Is(cause, errTimeLimit) {
		f.failWith(f.at, cause, "time limit exceeded: the page ran for more than %v", m.opts.Limits.Time)
	}
	f.failWith(f.at, cause, "the run was stopped: %v", cause)
}

// check stops the run if the host has returned an error.
func (m *machine) check(err error, doing string) {
	if err != nil {
		m.Poll()
		m.current.failWith(m.current.at, err, "%s: %v", doing, err)
	}
}

// Roots counts what the run holds on to, and lets go of what finished calls held.
func (m *machine) Roots(c *value.Census) {
	for f := m.top; f != nil; f = f.below {
		f.countIn(c)
	}
	for f := m.top.above; f != nil; f = f.above {
		clear(f.vars[:cap(f.vars)])
		f.result, f.this, f.extra = value.Null(), nil, nil
	}
	clear(m.held[len(m.held):cap(m.held)])
	c.Values(m.held...)
	c.Values(m.globals[:]...)
	m.library.countIn(c)
	c.Values(m.pageSelf.Value(), m.session.root.Value())
	c.Bytes(m.out.Size() + m.resultSize + m.dynamic.size())
}

// hold keeps v in sight of a census until release is called with the result.
func (m *machine) hold(v value.Value) (height int) {
	m.held = append(m.held, v)
	return len(m.held) - 1
}

func (m *machine) release(height int) { m.held = m.held[:height] }

// keep pays for size bytes that the result will hold.
func (m *machine) keep(size int) {
	m.heap.Charge(size)
	m.resultSize += size
}
