package preview

import (
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/interp"
)

// A cursor is the editor's place in a snapshot.
type cursor struct {
	path           string
	offset         int
	snap, previous *project.Snapshot
}

// typed reports whether the last edit put the cursor here. Typing must not scroll the page.
func (c cursor) typed() bool {
	before, after := textOf(c.previous, c.path), textOf(c.snap, c.path)
	if before == after {
		return false
	}
	// Among repeated characters the edit may lie anywhere between these two.
	head, tail := commonPrefix(before, after), len(after)-commonSuffix(before, after)
	slack := max(0, len(after)-len(before))
	return min(head, tail)-slack <= c.offset && c.offset <= max(head, tail)+slack
}

// extents returns the part of an output that the source at the cursor printed.
func (c cursor) extents(o *output) []extent {
	src := o.source(c.path)
	if src == nil {
		return nil
	}
	return o.printedAt(src, translate(c.offset, textOf(c.snap, c.path), src.Text()))
}

// inSnapshot moves a place to the snapshot's version of its file, which differs
// while the last good page stands in for a broken one.
func inSnapshot(snap *project.Snapshot, at interp.Place) interp.Place {
	file, err := snap.File(at.Source.Name())
	if err != nil {
		return at
	}
	old := at.Source.Text()
	return interp.Place{Source: file.Source, Start: translate(at.Start, old, file.Text()), End: translate(at.End, old, file.Text())}
}

// translate moves an offset from one version of a text to another. One inside
// the part that differs goes to that part's start.
func translate(offset int, from, to string) int {
	head := commonPrefix(from, to)
	if tail := commonSuffix(from[head:], to[head:]); offset >= len(from)-tail {
		return offset + len(to) - len(from)
	}
	return min(offset, head)
}

func textOf(snap *project.Snapshot, path string) string {
	file, err := snap.File(path)
	if err != nil {
		return ""
	}
	return file.Text()
}

func commonPrefix(a, b string) (n int) {
	for n < len(a) && n < len(b) && a[n] == b[n] {
		n++
	}
	return n
}

func commonSuffix(a, b string) (n int) {
	for n < len(a) && n < len(b) && a[len(a)-1-n] == b[len(b)-1-n] {
		n++
	}
	return n
}
