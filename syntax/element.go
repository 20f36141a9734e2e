package syntax

import "sync"

// An element is a node without a position. It knows only its width, so trees
// can share it however the text before it has changed.
type element struct {
	branch *branch // nil in a leaf
	width  uint32
	reach  uint16 // statements: how far past their end the parser looked
	kind   Kind
	flags  flags
}

type branch struct {
	children []element
	context  uint64 // statements: the parser's state at their start
}

type flags uint8

// These flags pass from an element to all its ancestors.
const (
	hasError flags = 1 << iota
	hasInclude
	hasDefinition

	inheritedFlags = hasError | hasInclude | hasDefinition
)

const (
	// pinned marks a statement that changes the construct around it, or whose
	// end depends on the end of the text, and so is never reused.
	pinned flags = 1 << (iota + 3)
	localTag
	htmlArgs
)

func (e *element) children() []element {
	if e.branch == nil {
		return nil
	}
	return e.branch.children
}

// An arena allocates the elements of a full parse in slabs.
//
// A reparse allocates one by one instead: a slab lives as long as any element
// in it, and its dead elements would keep every earlier tree alive.
type arena struct {
	slabSize int // 0: no slabs
	elements []element
	branches []branch
}

func newArena(textSize int) arena {
	return arena{slabSize: min(textSize/8+16, 2048)}
}

func (a *arena) newBranch(children []element) *branch {
	if len(children) >= a.slabSize/4 {
		return &branch{children: append([]element(nil), children...)}
	}
	if len(a.elements) < len(children) {
		a.elements = make([]element, a.slabSize)
	}
	if len(a.branches) == 0 {
		a.branches = make([]branch, a.slabSize/4)
	}
	b := &a.branches[0]
	b.children = a.elements[:len(children):len(children)]
	copy(b.children, children)
	a.branches, a.elements = a.branches[1:], a.elements[len(children):]
	return b
}

// stacks holds the parsers' working space, which is as long as a page's longest block.
var stacks sync.Pool

func takeStack() []element {
	if stack, ok := stacks.Get().(*[]element); ok {
		return *stack
	}
	return make([]element, 0, 128)
}

func returnStack(stack []element) {
	// Clearing a huge stack would slow every small parse that takes it.
	if stack = stack[:0]; cap(stack) <= 1<<13 {
		clear(stack[:cap(stack)])
		stacks.Put(&stack)
	}
}
