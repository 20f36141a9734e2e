package syntax

import (
	"iter"
	"slices"
	"sync"
)

// A Tree is one file as read at one place: alone as a page, or where a page
// includes it. It holds the trees of its static includes, so the Tree of a
// page is a whole program.
type Tree struct {
	source     *Source
	parse      *parse
	errors     []Error
	inclusions []inclusion // ordered by offset
	previous   *Tree       // the tree that this one continues
	reparsed   int         // bytes that were not shared with an earlier parse

	finalOnce  sync.Once
	finalState *page
}

type inclusion struct {
	offset int
	depth  int // of the class scopes that the file has opened
	name   string
	tree   *Tree
}

// Source returns the source that t was parsed from.
func (t *Tree) Source() *Source { return t.source }

// Name returns the name of t's source.
func (t *Tree) Name() string { return t.source.name }

// Text returns the text of t's source.
func (t *Tree) Text() string { return t.source.text }

// Root returns the Block that spans the whole text.
func (t *Tree) Root() Node { return Node{t, &t.parse.root, 0} }

// ReadsLike reports whether t and other are known to be the same source read
// the same way, as a library usually is in all the pages that include it. What
// a tool derives from the nodes of one then holds for the other.
func (t *Tree) ReadsLike(other *Tree) bool { return t.parse == other.parse }

// Errors returns the mistakes in this file, not those in its includes, ordered
// by position. The caller must not change the slice.
func (t *Tree) Errors() []Error { return t.errors }

// Includes yields the trees that this file includes directly, in order.
func (t *Tree) Includes() iter.Seq[*Tree] {
	return func(yield func(*Tree) bool) {
		for _, inclusion := range t.inclusions {
			if inclusion.tree != nil && !yield(inclusion.tree) {
				return
			}
		}
	}
}

// WithIncludes yields t and every tree it includes, directly or not, each
// before its own includes. A file included twice has two trees.
func (t *Tree) WithIncludes() iter.Seq[*Tree] {
	return func(yield func(*Tree) bool) { t.yieldWithIncludes(yield) }
}

func (t *Tree) yieldWithIncludes(yield func(*Tree) bool) bool {
	if !yield(t) {
		return false
	}
	for _, inclusion := range t.inclusions {
		if inclusion.tree != nil && !inclusion.tree.yieldWithIncludes(yield) {
			return false
		}
	}
	return true
}

// Path returns the nodes from the root down to the leaf that holds the byte at
// offset. It is the root alone if there is no such byte.
func (t *Tree) Path(offset int) []Node {
	path := append(make([]Node, 0, 12), t.Root())
	for descended := true; descended; {
		descended = false
		for child := range path[len(path)-1].Children() {
			if child.start <= offset && offset < child.End() {
				path, descended = append(path, child), true
				break
			}
		}
	}
	return path
}

func (t *Tree) inclusionAt(offset int) inclusion {
	i, found := slices.BinarySearchFunc(t.inclusions, offset, func(in inclusion, offset int) int {
		return in.offset - offset
	})
	if !found {
		return inclusion{}
	}
	return t.inclusions[i]
}
