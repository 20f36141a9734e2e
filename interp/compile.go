package interp

// A tree is compiled into closures. Names are resolved, constants decoded and
// formats parsed once, so that running touches neither the tree nor a map.
//
// Small functions that return a hot closure are marked go:noinline: when Go
// inlines such a function, it inlines nothing into its copy of the closure.

import (
	"fmt"

	"github.com/heitml-tools/heitml/internal/lang/link"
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
	end := n.Start()
	for child := range n.Children() {
		if child.Kind() == syntax.Block {
			break
		}
		if !child.Kind().IsTrivia() && child.End() > child.Start() {
			end = child.End()
		}
	}
	return c.span(n.Tree(), n.Start(), end)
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
