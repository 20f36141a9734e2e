package interp

// # The machine
//
// A tree is compiled into Go closures; there is no bytecode. Names are resolved,
// constants decoded and formats parsed once, so that running touches neither the
// tree nor a map. A closure takes the current frame. An expr gives a value, a
// cond a Boolean, and a stmt a flow, which says whether a break or a return is
// under way. A mistake other than one of syntax compiles to a closure that
// fails, since a page may never reach it.
//
// A unit is what is compiled in one go: a page with its static includes, or one
// piece of dynamic code. Runs share units, so whatever changes belongs to the
// machine, the state of one run. The exception is a call site's memory of its
// last dispatch, which is atomic. A page has variants: only a mapped one wraps
// its statements in closures that keep the source map, and only an observed one
// in closures that tell a debugger of each step.
//
// # Variables and calls
//
// A scope gives each local of a method a slot, and a frame holds the slots of
// one active call. A slot is Unset until it is assigned, which is how a read of
// an undeclared variable is noticed. Frames are used again by later calls.
//
// A callSite is a call in the source, and a plan is how it calls one method:
// which argument goes to which slot. An environment is given its content as a
// stmt, which defbody runs in the caller's frame. A break or return in there
// belongs to the caller, so it crosses the environment's body as an exit.
//
// # Dynamic code
//
// Dynamic code is read as if it stood at the end of the context, the last unit
// that defined something, and becomes the context if it defines something
// itself. It runs in a frame of its own, into which the variables that it names
// are copied by name, and back. Once it has redefined a method of the page, calls
// look their method up instead of trusting the plan made at compile time.
//
// # Errors and limits
//
// An error is a panic, which machine.guard recovers. The frames stay as they
// were, and the report is made from them. Memory, time and the writer fail where
// no place is at hand, so code first marks the place that is to blame.
//
// Each round of a loop and each call is a step, which tests one flag, attention.
// It is set when the context is done, and throughout if steps are counted. Long
// work within one operation polls instead. A call also has a weight, the number
// of closures that it stands inside; their sum bounds Go's own stack.
//
// # Memory: hold and release
//
// Whatever allocates for the page first charges the heap. Nothing is ever given
// back: when the charges could exceed the limit, the heap takes a census, which
// adds up what machine.Roots can reach (frames, globals, the session, output,
// dynamic code and machine.held), and goes on from that figure.
//
// A census cannot see Go's own variables. Hence the rule: a closure that has a
// value in hand and then runs heitml code, or builds something step by step,
// must hold the value first and release it afterwards:
//
//	height := m.hold(left)
//	right := operand(f) // may recurse, with a new left at each level
//	m.release(height)
//
// held is a stack, and release cuts it back to a height, so one release ends all
// later holds. An error needs none, as the run is over. A value in a slot, or in
// an object that is reachable, needs no hold; nor does one that waits for an idle
// operand, which runs no code of the page. A forgotten hold corrupts nothing,
// since Go's collector owns the memory, but it lets a page pass the limit
// unnoticed. A forgotten release counts garbage, and stops a page that is within it.
//
// # Speed
//
// Operations on two integers take a shortcut past their operands' closures.
// Small functions that return a hot closure are marked go:noinline: when Go
// inlines such a function, it inlines nothing into its copy of the closure.

import (
	"fmt"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/probe"
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

type (
	expr func(*frame) value.Value
	cond func(*frame) bool
	stmt func(*frame) flow
)

// A flow tells how a statement ended.
type flow uint8

const (
	proceed flow = iota
	breaking
	returning
	// exiting is a break or return in the content of an environment call, on
	// its way through the environment's own body. See exit.
	exiting
)

// afterLoop returns how a loop ends whose body ended in how.
func (how flow) afterLoop() flow {
	if how == breaking {
		return proceed
	}
	return how
}

// A compiler compiles one unit.
type compiler struct {
	*unit
	body

	// origin, if not nil, is the place of all the code: the tag that runs it.
	origin *Place

	// grow is told of each node, and may panic to stop the work.
	grow func()

	// outerLocals are locals at the top level even if a global has the name.
	outerLocals []*value.Name

	names map[string]*value.Name
}

// A body is the compiler's state within one method, or outside all of them.
type body struct {
	scope *scope

	// home is the scope of the method's definition, and visible that of the
	// node at hand, which differs in the content of a class's call.
	home, visible *link.Scope

	depth int // closures between the method's start and the node at hand
}

// name returns the unit's one Name with that spelling.
func (c *compiler) name(spelling string) *value.Name {
	name := c.names[spelling]
	if name == nil {
		name = value.ConstantName(spelling)
		c.names[spelling] = name
	}
	return name
}

func (c *compiler) span(tree *syntax.Tree, start, end int) *Place {
	if c.origin != nil {
		return c.origin
	}
	return &Place{tree.Source(), start, end}
}

func (c *compiler) place(n syntax.Node) *Place { return c.span(n.Tree(), n.Start(), n.End()) }

// header returns the place of a statement without its content.
func (c *compiler) header(n syntax.Node) *Place {
	start, end := probe.Extent(n)
	return c.span(n.Tree(), start, end)
}

// descend notes that the compiler enters a node; the caller decrements depth.
func (c *compiler) descend() {
	c.depth++
	c.size += nodeSize
	c.grow()
}

// nodeSize estimates the bytes that a compiled node takes.
const nodeSize = 128

// failure compiles a mistake that is an error only if it is reached.
func failure(at *Place, format string, args ...any) expr {
	message := fmt.Sprintf(format, args...)
	return func(f *frame) value.Value {
		f.fail(at, "%s", message)
		return value.Null()
	}
}

func doNothing(*frame) flow { return proceed }

func discard(e expr) stmt {
	return func(f *frame) flow {
		e(f)
		return proceed
	}
}
