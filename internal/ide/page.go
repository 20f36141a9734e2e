package ide

// This file reads a file as part of a page.

import (
	"context"
	"iter"
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/parallel"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/project/tables"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// A page is a linked program with what one request has learnt about it. It
// belongs to one goroutine at a time.
type page struct {
	*link.Program
	ctx      context.Context
	snap     *project.Snapshot
	inferred *flow.Inference
}

// openPage returns nil if the file cannot be read.
func openPage(ctx context.Context, snap *project.Snapshot, name string) *page {
	tree := snap.Page(name)
	if tree == nil {
		return nil
	}
	return newPage(ctx, snap, link.New(tree))
}

func newPage(ctx context.Context, snap *project.Snapshot, program *link.Program) *page {
	return &page{Program: program, ctx: ctx, snap: snap, inferred: flow.Infer(ctx, program, tables.Of(snap).Schema)}
}

// with returns the page as it is read once some of its files are replaced.
func (p *page) with(changed map[string]*syntax.Source) *page {
	loader := overlay{p.snap, changed}
	return newPage(p.ctx, p.snap, link.New(syntax.Parse(loader.current(p.Root.Source()), loader)))
}

type overlay struct {
	snap    *project.Snapshot
	changed map[string]*syntax.Source
}

func (o overlay) Load(from, name string) (*syntax.Source, error) {
	src, err := o.snap.Load(from, name)
	if err != nil {
		return nil, err
	}
	return o.current(src), nil
}

func (o overlay) current(src *syntax.Source) *syntax.Source {
	if changed := o.changed[src.Name()]; changed != nil {
		return changed
	}
	return src
}

// applied returns src after edits, which are ordered and do not overlap.
func applied(src *syntax.Source, edits []Edit) *syntax.Source {
	if len(edits) == 0 {
		return src
	}
	plain := make([]source.Edit, len(edits))
	for i, edit := range edits {
		plain[i] = source.Edit{Start: edit.Start, End: edit.End, Text: edit.Text}
	}
	all := source.Merge(src.Text(), plain)
	return src.Edit(all.Start, all.End, all.Text)
}

// A cursor is a node together with all that stands round it in a page: its path
// leads down from the page's root, through the includes.
type cursor struct {
	page *page
	path []syntax.Node
}

func (p *page) top() cursor { return cursor{p, []syntax.Node{p.Root.Root()}} }

// node is the zero Node for the cursor above the root.
func (c cursor) node() syntax.Node {
	if len(c.path) == 0 {
		return syntax.Node{}
	}
	return c.path[len(c.path)-1]
}

func (c cursor) kind() syntax.Kind { return c.node().Kind() }

func (c cursor) exists() bool { return len(c.path) > 0 }

func (c cursor) up() cursor { return cursor{c.page, c.path[:max(len(c.path)-1, 0)]} }

func (c cursor) down(child syntax.Node) cursor {
	return cursor{c.page, append(slices.Clip(c.path), child)}
}

// kept returns a cursor that outlives the visit of a walk.
func (c cursor) kept() cursor { return cursor{c.page, slices.Clone(c.path)} }

// outward yields c and the nodes round it, the innermost first.
func (c cursor) outward() iter.Seq[cursor] {
	return func(yield func(cursor) bool) {
		for at := c; at.exists() && yield(at); {
			at = at.up()
		}
	}
}

// enclosing returns the innermost node of a kind that is or holds c.
func (c cursor) enclosing(kind syntax.Kind) cursor {
	for c.exists() && c.kind() != kind {
		c = c.up()
	}
	return c
}

// frame returns the Def whose variables c sees, or else the page's root.
func (c cursor) frame() cursor {
	if def := c.enclosing(syntax.Def); def.exists() {
		return def
	}
	return c.page.top()
}

func (c cursor) scope() *link.Scope { return c.page.ScopeAt(c.path) }

// walk visits c and, where visit returns true, what lies below it, in reading
// order and through includes.
func (c cursor) walk(visit func(cursor) bool) {
	path := append(make([]syntax.Node, 0, len(c.path)+32), c.up().path...)
	var descend func(syntax.Node)
	descend = func(n syntax.Node) {
		path = append(path, n)
		if visit(cursor{c.page, path}) {
			for child := range n.Children() {
				descend(child)
			}
			if included := n.Included(); included != nil {
				descend(included.Root())
			}
		}
		path = path[:len(path)-1]
	}
	descend(c.node())
}

// walkFrame is walk without the definitions below c, which have variables of their own.
func (c cursor) walkFrame(visit func(cursor) bool) {
	c.walk(func(at cursor) bool {
		return (at.kind() != syntax.Def || len(at.path) == len(c.path)) && visit(at)
	})
}

// holds reports whether c is on the path of inner.
func (c cursor) holds(inner cursor) bool {
	return len(c.path) <= len(inner.path) && inner.path[len(c.path)-1] == c.node()
}

// roots returns the root of a file for each time that the page reads it.
func (p *page) roots(file string) (roots []cursor) {
	for tree := range p.Root.WithIncludes() {
		if tree.Name() == file {
			roots = append(roots, p.rootOf(tree))
		}
	}
	return roots
}

func (p *page) rootOf(tree *syntax.Tree) cursor {
	if tree == p.Root {
		return p.top()
	}
	return p.cursorAt(p.IncludeOf(tree)).down(tree.Root())
}

// cursorAt returns the cursor of a statement of the page.
func (p *page) cursorAt(statement syntax.Node) cursor {
	at := p.rootOf(statement.Tree()).leafAt(statement.Start())
	for at.exists() && at.node() != statement {
		at = at.up()
	}
	return at
}

// leafAt returns the leaf that holds a byte of the file whose root is c, or c if none does.
func (c cursor) leafAt(offset int) cursor {
	return cursor{c.page, slices.Concat(c.up().path, c.node().Tree().Path(offset))}
}

// readings yields the root of a file as each of its pages reads it, until ctx is done.
func readings(ctx context.Context, snap *project.Snapshot, file string) iter.Seq[cursor] {
	return func(yield func(cursor) bool) {
		found := false
		for _, name := range snap.PagesOf(file) {
			if ctx.Err() != nil {
				return
			}
			p := openPage(ctx, snap, name)
			if p == nil {
				continue
			}
			for _, root := range p.roots(file) {
				found = true
				if !yield(root) {
					return
				}
			}
		}
		if found {
			return
		}
		// The include that the project saw may stand in a comment.
		if p := openPage(ctx, snap, file); p != nil {
			yield(p.top())
		}
	}
}

// firstReading returns the zero cursor if the file cannot be read.
func firstReading(ctx context.Context, snap *project.Snapshot, file string) cursor {
	for root := range readings(ctx, snap, file) {
		return root
	}
	return cursor{}
}

// pagesWith opens those pages of a file that have a source of some kind. The others are not parsed.
func pagesWith(ctx context.Context, snap *project.Snapshot, file string, has func(*syntax.Source) bool) []*page {
	pages, _ := mapAll(ctx, snap.PagesOf(file), func(name string) *page {
		for _, part := range append(snap.Includes(name), name) {
			if read, err := snap.File(part); err == nil && has(read.Source) {
				return openPage(ctx, snap, name)
			}
		}
		return nil
	})
	return slices.DeleteFunc(pages, func(p *page) bool { return p == nil })
}

// mapAll applies work to all items in parallel, and gives up when ctx is done.
func mapAll[In, Out any](ctx context.Context, items []In, work func(In) Out) ([]Out, error) {
	results := make([]Out, len(items))
	parallel.Each(len(items), func(i int) {
		if ctx.Err() == nil {
			results[i] = work(items[i])
		}
	})
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return results, nil
}
