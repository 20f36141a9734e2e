package interp

// This file runs an observer's code aside: in the middle of a run, which then
// goes on as if it had not been interrupted.

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/heitml-tools/heitml/interp/internal/printtag"
)

// Code that runs aside has limits of its own. That on steps ends a loop at the
// same point in every replay; that on time is for what waits for the world.
const (
	asideSteps = 2_000_000
	asideTime  = 10 * time.Second
	asideCalls = 1000
)

// runAside runs work in f and returns what it printed. Only its changes to
// variables, objects and the world remain.
func (o *observation) runAside(f *frame, work func()) (printed string, err error) {
	m := o.m
	var text strings.Builder
	before, out, limits, ctx, current := m.save(), m.out, m.opts.Limits, m.ctx, m.current
	at, result, stepsLeft, exit, mapping := f.at, f.result, m.stepsLeft, m.exit, *m.result

	var cancel context.CancelFunc
	m.ctx, cancel = context.WithTimeoutCause(o.outer, asideTime, fmt.Errorf("it took more than %v", asideTime))
	defer cancel()
	m.out = printtag.Printer{Output: printtag.NewOutput(&text, m.heap), SQL: m}
	m.opts.Limits.Steps, m.opts.Limits.CallDepth = asideSteps, asideCalls
	m.stepsLeft, m.callsLeft, m.stackLeft = asideSteps, asideCalls, maxStack
	m.attention.Store(true)
	o.aside = true
	f.mark(o.calls[len(o.calls)-1].at)

	if failure := m.guard(work); failure != nil {
		err = errors.New(failure.Message)
	}
	_ = m.out.Flush() // a Builder does not fail

	o.aside = false
	m.restore(before)
	m.out, m.opts.Limits, m.ctx, m.current = out, limits, ctx, current
	f.at, f.result, m.stepsLeft, m.exit = at, result, stepsLeft, exit
	m.result.Spans, m.result.Calls = mapping.Spans, mapping.Calls
	m.attention.Store(limits.Steps > 0)
	if ctx.Err() != nil {
		m.attention.Store(true)
	}
	return text.String(), err
}

// isolate cuts the run off from the world. Its result puts back that, and all
// else that code can change.
func (m *machine) isolate() (restore func()) {
	restoreObjects := m.heap.Preserve()
	var frames []*frame
	var saved []frame
	for f := m.top; f != nil; f = f.below {
		frames, saved = append(frames, f), append(saved, frame{vars: slices.Clone(f.vars), extra: f.extra, at: f.at})
	}
	opts, globals, db, session, dynamic := m.opts, m.globals, m.db, m.session, m.dynamic
	redefined, dispatches, result, resultSize := m.redefined, m.dispatches, *m.result, m.resultSize
	own, kept, started, query := m.library.own, m.library.kept, m.library.started, m.library.links.query

	m.library.started, m.dispatches = maps.Clone(started), map[dispatchKey]*dispatch{}
	m.dynamic.seen, m.dynamic.files, m.dynamic.cache = maps.Clone(dynamic.seen), maps.Clone(dynamic.files), maps.Clone(dynamic.cache)
	m.db.open, m.opts.Effects, m.opts.Sessions = nil, outOfReach{}, outOfReach{}
	if opts.Databases != nil {
		m.opts.Databases = outOfReach{databases: opts.Databases}
	}
	return func() {
		restoreObjects()
		for i, f := range frames {
			copy(f.vars, saved[i].vars)
			f.extra, f.at = saved[i].extra, saved[i].at
		}
		m.opts, m.globals, m.db, m.session, m.dynamic = opts, globals, db, session, dynamic
		m.redefined, m.dispatches, *m.result, m.resultSize = redefined, dispatches, result, resultSize
		m.library.own, m.library.kept, m.library.started, m.library.links.query = own, kept, started, query
	}
}

var errOutOfReach = errors.New("a watch, hover or condition changes nothing, so only the console may do this")

// outOfReach is the world of an isolated run. It can only quote.
type outOfReach struct {
	Database
	databases Databases
}

func (w outOfReach) Open(ctx context.Context, name string) (Database, error) {
	db, err := w.databases.Open(ctx, name)
	return outOfReach{Database: db}, err
}

func (outOfReach) Query(context.Context, Statement, func([]any) bool) ([]string, error) {
	return nil, errOutOfReach
}

func (outOfReach) Exec(context.Context, Statement) error           { return errOutOfReach }
func (outOfReach) Perform(context.Context, Effect) (string, error) { return "", errOutOfReach }
func (outOfReach) NewID(context.Context) (string, error)           { return "", errOutOfReach }
func (outOfReach) Load(context.Context, string) ([]byte, error)    { return nil, errOutOfReach }
func (outOfReach) Save(context.Context, string, []byte) error      { return errOutOfReach }
