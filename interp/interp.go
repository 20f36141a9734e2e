// Package interp runs heitml pages.
//
// [Compile] turns a syntax tree into a [Program], which can be run any number
// of times, concurrently. A run reaches the world only through the interfaces
// in its [Options]; without them it is a sandbox that records what the page
// would have done.
package interp

import (
	"context"
	"io"

	"github.com/heitml-tools/heitml/syntax"
)

// A Program is a compiled page. It is safe for concurrent use.
type Program struct {
	tree   *syntax.Tree
	loader syntax.Loader
}

// Compile prepares the page in tree, with its static includes. The loader finds
// dynamic includes while the page runs; if it is nil there are none to be found.
// The error, an [*Error], is the page's first syntax error or missing include.
func Compile(tree *syntax.Tree, loader syntax.Loader) (*Program, error) {
	return &Program{tree: tree, loader: loader}, nil
}

// Run executes the page and writes its output, in UTF-8, to w. The result is
// never nil. The error, if any, is an [*Error]; what the page printed before it
// has been written, its databases are rolled back and its session is not saved.
// Cancelling ctx stops the run promptly.
func (p *Program) Run(ctx context.Context, w io.Writer, opts Options) (*Result, error) {
	return &Result{}, &Error{Message: "pages cannot be run yet"}
}
