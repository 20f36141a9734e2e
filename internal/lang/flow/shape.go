package flow

// This file keeps the sets of objects that cannot be told apart, by union-find.

import (
	"maps"
	"slices"

	"github.com/heitml-tools/heitml/internal/graph"
	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// A shape stands for the objects of some expressions. Only the current one holds the facts.
type shape struct {
	mergedInto *shape

	made  bool              // the page makes such an object
	open  bool              // there may be fields that names lacks
	names map[string]string // of the assigned fields, from folded to written
	// owners holds, for the names that are assigned only through this, the classes that do.
	owners map[string][]*link.Class
	// An object may also come from code that cannot be seen, from the request, or from the session.
	foreign, sent, kept bool
	// types holds those of the fields, "" for any, in the shapes of a site's session.
	types map[string]builtin.Type
	// values holds what is in each field, by folded name. Once a field is
	// reached by position or a computed name, anyValue stands for them all.
	values   map[string]*shape
	anyValue *shape
}

func (s *shape) current() *shape {
	root := s
	for root.mergedInto != nil {
		root = root.mergedInto
	}
	for s != root {
		next := s.mergedInto
		s.mergedInto = root
		s = next
	}
	return root
}

// addName notes a field that the classes assign through this. With none, or nil, any object may get it.
func (s *shape) addName(name string, classes ...*link.Class) {
	s = s.current()
	if s.names == nil {
		s.names = map[string]string{}
	}
	key := syntax.Fold(name)
	isNew := s.names[key] == ""
	if isNew {
		s.names[key] = name
	}
	if len(classes) == 0 || classes[0] == nil {
		delete(s.owners, key)
		return
	}
	if !isNew && s.owners[key] == nil {
		return
	}
	if s.owners == nil {
		s.owners = map[string][]*link.Class{}
	}
	for _, class := range classes {
		if !slices.Contains(s.owners[key], class) {
			s.owners[key] = append(s.owners[key], class)
		}
	}
}

// hasFor reports whether an object that belongs to class, or inherits from it, may have the field. A nil class is any.
func (s *shape) hasFor(program *link.Program, class *link.Class, key string) bool {
	if s.names[key] == "" || class == nil || s.owners[key] == nil {
		return s.names[key] != ""
	}
	return slices.ContainsFunc(program.WithDescendants(class), func(c *link.Class) bool {
		return slices.ContainsFunc(s.owners[key], c.Is)
	})
}

// field returns the shape of what a field holds. The name "" stands for any field.
func (s *shape) field(name string) *shape {
	s = s.current()
	switch {
	case s.anyValue != nil:
		return s.anyValue
	case name == "":
		value := new(shape)
		s.merge(&shape{anyValue: value})
		return value
	case s.values == nil:
		s.values = map[string]*shape{}
	}
	return shapeAt(s.values, syntax.Fold(name))
}

// assign notes that a field, which has no name if that is "", receives value.
func (s *shape) assign(name string, value *shape, class *link.Class) {
	if name != "" {
		s.addName(name, class)
	}
	s.field(name).merge(value)
}

// merge makes one shape of two, and likewise of what their fields hold.
func (s *shape) merge(other *shape) {
	for pairs := [][2]*shape{{s, other}}; len(pairs) > 0; pairs = pairs[1:] {
		kept, gone := pairs[0][0].current(), pairs[0][1].current()
		if kept.size() < gone.size() {
			kept, gone = gone, kept
		}
		if kept != gone {
			pairs = append(pairs, kept.absorb(gone)...)
		}
	}
}

func (s *shape) size() int { return len(s.names) + len(s.values) }

// absorb takes over the facts of other, and returns the shapes that must be merged in turn.
func (s *shape) absorb(other *shape) (pairs [][2]*shape) {
	s.made = s.made || other.made
	s.open = s.open || other.open
	s.foreign, s.sent = s.foreign || other.foreign, s.sent || other.sent
	for key, name := range other.names {
		s.addName(name, other.owners[key]...)
	}
	for name, types := range other.types {
		if s.types == nil {
			s.types = map[string]builtin.Type{}
		}
		s.types[name] |= types
	}
	for name, value := range other.values {
		switch own := s.values[name]; {
		case own != nil:
			pairs = append(pairs, [2]*shape{own, value})
		case s.values == nil:
			s.values = map[string]*shape{name: value}
		default:
			s.values[name] = value
		}
	}
	if s.anyValue == nil {
		s.anyValue = other.anyValue
	} else if other.anyValue != nil {
		pairs = append(pairs, [2]*shape{s.anyValue, other.anyValue})
	}
	if s.anyValue != nil {
		for _, value := range s.values {
			pairs = append(pairs, [2]*shape{s.anyValue, value})
		}
		s.values = nil
	}
	*other = shape{mergedInto: s}
	return pairs
}

// reachableFrom returns some shapes, and those of all that can be reached through their fields.
func reachableFrom(shapes []*shape) []*shape {
	inner := func(s *shape) []*shape {
		if s.mergedInto != nil {
			return []*shape{s.current()}
		}
		if s.anyValue != nil {
			return []*shape{s.anyValue}
		}
		return slices.Collect(maps.Values(s.values))
	}
	return graph.Reachable(shapes, inner)
}
