// Package interp runs heitml pages.
//
// [Compile] turns a syntax tree into a [Program], which can be run any number
// of times, concurrently. A run is one request: it starts with no variables but
// those that its [Options] describe, writes the page, and ends by committing its
// databases and saving its session, or by an [Error] and a rollback.
//
// A run reaches the world only through the interfaces in its Options. Without
// them it is a sandbox: queries find no rows, and each effect (a mail, a shell
// command, a file to write) is only listed in the [Result]. [Limits] bound its
// time, memory and depth of calls.
//
// Dynamic code is what a page names or builds while it runs: a dynamic include,
// or text printed in the heitml format. It is compiled when it is reached, and
// a program keeps the includes among it for later runs.
//
// To run the pages of a folder with their configuration, library and databases,
// use package site. How the machine works is told at the head of compile.go.
package interp

import (
	"context"
	"io"
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/probe"
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

// A Program is a compiled page. It is safe for concurrent use.
type Program struct {
	tree    *syntax.Tree
	loader  syntax.Loader
	partial bool

	// Each variant is compiled on first use.
	plain, mapped, observed, mappedAndObserved func() (*unit, *Error)

	kept keptUnits
}

// Compile prepares the page in tree, with its static includes. The loader finds
// dynamic includes while the page runs; if it is nil there are none to be found.
// The error, an [*Error], is the page's first syntax error or missing include.
func Compile(tree *syntax.Tree, loader syntax.Loader) (*Program, error) {
	if err := firstSyntaxError(tree); err != nil {
		return nil, err
	}
	return newProgram(tree, loader, nil), nil
}

// newProgram makes a partial program if it is given faults.
func newProgram(tree *syntax.Tree, loader syntax.Loader, found *faults) *Program {
	linked := link.New(tree)
	once := func(v variant) func() (*unit, *Error) {
		return sync.OnceValues(func() (*unit, *Error) { return compilePage(linked, v, found) })
	}
	return &Program{
		tree: tree, loader: loader, partial: found != nil,
		plain: once(variant{}), mapped: once(variant{mapped: true}),
		observed: once(variant{observed: true}), mappedAndObserved: once(variant{mapped: true, observed: true}),
	}
}

func (p *Program) compiled(v variant) (*unit, *Error) {
	switch {
	case v.mapped && v.observed:
		return p.mappedAndObserved()
	case v.mapped:
		return p.mapped()
	case v.observed:
		return p.observed()
	}
	return p.plain()
}

func compilePage(linked *link.Program, v variant, found *faults) (u *unit, err *Error) {
	c := compiler{unit: newUnit(linked, nil, v)}
	c.faults = found
	c.grow = func() {
		if c.size > defaultMemory {
			panic(value.OutOfMemory{})
		}
	}
	defer func() {
		if thrown := recover(); thrown == (value.OutOfMemory{}) {
			message := "memory limit exceeded: the page's code, with its includes, would take more than " + describeSize(defaultMemory)
			err = &Error{Message: message, At: *c.start, File: linked.Root.Name(), Line: 1, Column: 1, cause: ErrLimit}
		} else if thrown != nil {
			panic(thrown)
		}
	}()
	c.compileUnit()
	return c.unit, nil
}

// Run executes the page and writes its output, in UTF-8, to w. The result is
// never nil. The error, if any, is an [*Error]; what the page printed before it
// has been written, its databases are rolled back and its session is not saved.
// Cancelling ctx stops the run promptly.
func (p *Program) Run(ctx context.Context, w io.Writer, opts Options) (*Result, error) {
	observer := probe.Of(ctx)
	page, err := p.compiled(variant{mapped: opts.SourceMap, observed: observer != nil})
	if err != nil {
		return &Result{}, err
	}
	opts.Limits = opts.Limits.withDefaults()
	if opts.Loader == nil {
		opts.Loader = p.loader
	}
	m := &machine{program: p, opts: opts, result: &Result{}}
	if observer != nil {
		m.observation = newObservation(ctx, m, observer)
	}
	if err = m.run(ctx, w, page); err != nil {
		return m.result, err
	}
	return m.result, nil
}
