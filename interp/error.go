package interp

import (
	"errors"
	"fmt"

	"github.com/heitml-tools/heitml/syntax"
)

// A Place is the bytes from Start up to End of a source file. Code run by the
// heitml format has the place of the tag that ran it.
type Place struct {
	Source     *syntax.Source
	Start, End int
}

// The causes of an [Error] that callers can test for with [errors.Is].
var (
	// ErrSyntax: the page, an include or text run as heitml cannot be read.
	ErrSyntax = errors.New("syntax error")
	// ErrUndeclared: a variable was read before it was assigned.
	ErrUndeclared = errors.New("variable not declared")
	// ErrLimit: the run went past one of its [Limits]. For the time limit, the
	// error is also a [context.DeadlineExceeded].
	ErrLimit = errors.New("limit exceeded")
)

// An Error says why a page could not be compiled or did not run to its end.
type Error struct {
	Message string
	At      Place

	// File, Line and Column spell out the start of At, counting characters from 1.
	File         string
	Line, Column int

	// SQL is the statement that the database refused, if that is the error.
	SQL string

	// Stack holds the active calls, the innermost first and the page last. Of a
	// very deep stack it keeps both ends. It is empty for an error of [Compile].
	Stack []Frame

	// Globals holds those of gl, ff, se and page that have fields.
	Globals []Variable

	cause error
}

// A Frame is one active call.
type Frame struct {
	// Name is the method's name, or "" for the page.
	Name string

	// At is where the call had got to; File, Line and Column spell out its start.
	At           Place
	File         string
	Line, Column int

	// Variables holds the declared locals, parameters first.
	Variables []Variable

	// Omitted counts the frames left out between this one and the next.
	Omitted int
}

// A Variable is a name with its value, as one shortened line of plain text.
type Variable struct {
	Name, Value string
}

// Error returns "file:line:column: message".
func (e *Error) Error() string {
	return fmt.Sprintf("%s:%d:%d: %s", e.File, e.Line, e.Column, e.Message)
}

// Unwrap returns the cause, if any: one of this package's, the context's, or
// the error of a database, an effect or the output.
func (e *Error) Unwrap() error { return e.cause }
