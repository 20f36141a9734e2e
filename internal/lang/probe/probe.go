// Package probe is how a tool watches a page run. It lets the debugger and the
// preview into the interpreter without adding to that package's public names.
//
// A run whose context carries an [Observer] uses the program's observed variant,
// which tells the observer of each step. Other runs have none of that code.
//
// A site is a place at which a run can stop: a statement, a text that is not all
// white space, an elsif, or the head of a loop. A step is one arrival at a site,
// before anything there has run. Text run in the heitml format has no sites.
//
// A call is one entry of the stack: the page, a method, an include, or content
// that defbody runs. Content belongs to its owner, the call in whose text it
// stands; any other call is its own owner.
package probe

import (
	"context"
	"errors"

	"github.com/heitml-tools/heitml/syntax"
)

// An Observer is called on the goroutine of the run, which waits for it. The
// run, the step and all values are valid only until it returns.
type Observer interface {
	// Step ends the run with [ErrAbandoned] if it returns false.
	Step(run Run, step *Step) (goOn bool)

	// Failed is told of the error that ends the run, while the stack still
	// stands. The step is the end of the run, and has no site.
	Failed(run Run, step *Step, err error)
}

// A Finisher is an observer that is also told when a statement has ended.
type Finisher interface {
	Finished(run Run, site *Site)
}

// ErrAbandoned is the cause of a run's error if its observer has ended it.
var ErrAbandoned = errors.New("the debugger ended the run")

type observerKey struct{}

// With returns a context under which observer watches any run.
func With(ctx context.Context, observer Observer) context.Context {
	return context.WithValue(ctx, observerKey{}, observer)
}

// Of returns the observer of ctx, or nil.
func Of(ctx context.Context) Observer {
	observer, _ := ctx.Value(observerKey{}).(Observer)
	return observer
}

// A Step is one arrival at a site. Equal runs have equal steps.
type Step struct {
	Number int // from 1
	Site   *Site

	// Call and Owner identify calls, by numbers that rise in the order of entry.
	Call, Owner int

	// Previous is the number of the step before this one when calls are stepped
	// over, or 0 if no call of the stack has taken one.
	Previous int

	// StartsLine is set unless the call has only moved along a line.
	StartsLine bool

	// Enters is set at the first step of a method.
	Enters *Method
}

// A Method names a def or defenv. Class is "" for one of the page.
type Method struct{ Class, Name string }

// A Call is one entry of the stack.
type Call struct {
	Title string

	// Where it has got to.
	Source     *syntax.Source
	Start, End int
}

// A Run is a page that stands still. Its calls are counted from the innermost, 0.
type Run interface {
	// Context carries the run's time limit, for parallel.Pause.
	Context() context.Context

	Depth() int
	Call(call int) Call

	// Locals returns the declared locals, parameters first.
	Locals(call int) []Variable

	// Globals returns gl, ff, se and page.
	Globals() []Variable

	// Lookup returns a declared local, a global or, in a class, this.
	Lookup(call int, name string) (Value, bool)

	// Row returns the current row of the innermost query, if there is one.
	Row() (Value, bool)

	// Unsent returns what the page has printed and its writer has not yet got.
	Unsent() string

	// Evaluate returns the value of an expression. It changes nothing: what the
	// expression's calls change is put back, and they cannot reach the world.
	Evaluate(call int, expression string) (Value, error)

	// Prepare reads an expression, statements or tags, to be run for good.
	Prepare(call int, code string) (Command, error)
}

// A Command is code from outside the page, ready to run in one of its calls.
type Command interface {
	// Changes reports whether running it may do more than give a value.
	Changes() bool

	// Run returns the value, nil if the code is no expression, and what it printed.
	// It takes no steps. What it changed before an error stays changed.
	Run() (v Value, printed string, err error)
}

// A Variable is a local or a field. A field's name may be "".
type Variable struct {
	Name  string
	Value Value
}

// A Value is a heitml value.
type Value interface {
	// Type is the name of the type or, for an object that has one, of its class.
	Type() string

	// Describe returns one line of about limit characters at most.
	Describe(limit int) string

	// Text returns the characters of a string, and whether the value is one.
	Text() (string, bool)

	// Bool returns a Boolean, and whether the value is one.
	Bool() (truth, ok bool)

	// Len counts the fields. Only an object has any.
	Len() int
	Field(i int) Variable
	Find(name string) (Value, bool)
}
