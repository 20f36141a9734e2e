package ide

import (
	"context"
	"path"
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// An Item is a method, class or page in a call or type hierarchy. Its File and
// Start identify it: pass them to the functions that expand it.
type Item struct {
	Name     string
	Kind     Kind   // KindFunction, KindMethod, KindClass or KindFile
	Detail   string // the signature
	Location        // of the name; empty, at 0, for the top level of a file
	Whole    Span
}

// A Call is an edge of the call hierarchy.
type Call struct {
	Item  Item   // the other end
	Sites []Span // the names of the calls, in the caller's file
}

func itemOf(m *link.Method) Item {
	name := m.Name
	if name == "" {
		name = m.Node.Keyword()
	}
	return Item{name, kindOf(m), header(m), nameOf(m), spanOf(m.Node)}
}

// callerOf returns the definition round c in c's own file, or else that file.
func callerOf(c cursor) Item {
	tree := c.node().Tree()
	if m := c.page.Method(c.frame().node()); m != nil && m.Node.Tree() == tree {
		return itemOf(m)
	}
	name := fileName(c.page.snap, tree.Name())
	return Item{path.Base(name), KindFile, name, Location{File: tree.Name()}, spanOf(tree.Root())}
}

// CallItems returns the method that the name at offset defines or calls.
func CallItems(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Item, error) {
	var items []Item
	for _, m := range methodsAt(ctx, snap, file, offset) {
		items = append(items, itemOf(m.Final()))
	}
	return items, ctx.Err()
}

func methodsAt(ctx context.Context, snap *project.Snapshot, file string, offset int) []*link.Method {
	if o := occurrenceAt(pointAt(ctx, snap, file, offset)); o.sort == methodName {
		return o.methods
	}
	return nil
}

// usesOf returns the occurrences with a role that may mean the method defined at offset.
func usesOf(ctx context.Context, snap *project.Snapshot, file string, offset int, r role) ([]occurrence, error) {
	start := occurrenceAt(pointAt(ctx, snap, file, offset))
	if start.sort != methodName || start.role != defines {
		return nil, ctx.Err()
	}
	all, err := symbolOf(ctx, start)
	if err != nil {
		return nil, err
	}
	isStart := func(m *link.Method) bool {
		return slices.ContainsFunc(m.Definitions(), func(d *link.Method) bool { return nameOf(d) == start.Location })
	}
	all.occurrences = slices.DeleteFunc(all.occurrences, func(o occurrence) bool {
		return o.role != r || !slices.ContainsFunc(o.methods, func(m *link.Method) bool {
			return isStart(m) || r == calls && slices.ContainsFunc(o.page.WithOverrides(m), isStart)
		})
	})
	return all.distinct(), nil
}

// IncomingCalls returns the callers of the item at file and offset.
func IncomingCalls(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Call, error) {
	uses, err := usesOf(ctx, snap, file, offset, calls)
	var edges callList
	for _, o := range uses {
		edges.add(callerOf(o.cursor), o.Span)
	}
	return edges.calls, err
}

// OutgoingCalls returns what the item at file and offset calls.
func OutgoingCalls(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Call, error) {
	caller := firstReading(ctx, snap, file)
	if caller.exists() && offset != 0 {
		caller = caller.leafAt(offset).enclosing(syntax.Def)
	}
	if !caller.exists() || caller.node().Tree().Name() != file {
		return nil, ctx.Err()
	}
	var edges callList
	caller.walkFrame(func(c cursor) bool {
		if c.kind() == syntax.Name || c.kind() == syntax.String {
			if o := occurrenceAt(c); o.role == calls {
				for _, m := range o.methods {
					edges.add(itemOf(m), o.Span)
				}
			}
		}
		return c.kind() != syntax.Include
	})
	return edges.calls, nil
}

type callList struct {
	calls []Call
	index map[Location]int
}

func (l *callList) add(item Item, site Span) {
	i, known := l.index[item.Location]
	if !known {
		if l.index == nil {
			l.index = map[Location]int{}
		}
		i = len(l.calls)
		l.index[item.Location] = i
		l.calls = append(l.calls, Call{Item: item})
	}
	l.calls[i].Sites = append(l.calls[i].Sites, site)
}

// TypeItems returns the class that the name at offset denotes.
func TypeItems(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Item, error) {
	items, err := CallItems(ctx, snap, file, offset)
	return slices.DeleteFunc(items, func(item Item) bool { return item.Kind != KindClass }), err
}

// Supertypes returns the classes that the item at file and offset inherits directly.
func Supertypes(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Item, error) {
	var items []Item
	for _, m := range methodsAt(ctx, snap, file, offset) {
		if m.Class != nil {
			for _, super := range m.Class.Supers {
				items = append(items, itemOf(super.Definition))
			}
		}
	}
	return items, ctx.Err()
}

// Subtypes returns the classes that directly inherit the item at file and offset.
func Subtypes(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Item, error) {
	uses, err := usesOf(ctx, snap, file, offset, inherits)
	var items []Item
	for _, o := range uses {
		items = append(items, callerOf(o.cursor))
	}
	return slices.Compact(items), err
}
