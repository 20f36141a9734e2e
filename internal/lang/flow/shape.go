package flow

// This file keeps the sets of objects that cannot be told apart, by union-find.

import (
	"maps"
	"slices"

	"github.com/heitml-tools/heitml/internal/graph"
	"github.com/heitml-tools/heitml/syntax"
)

// AllFields returns the sorted names of all the fields that an object can have
// when this page runs. Some it may never have. If others are possible, or the
// page is not seen to make such an object, known is false.
func (in *Inference) AllFields(object syntax.Node) (names []string, known bool) {
	s := in.shapes()[object]
	if s == nil {
		return nil, false
	}
	s = s.current()
	if s.open || !s.made {
		return nil, false
	}
	return slices.Sorted(maps.Values(s.names)), true
}

// A shape stands for the objects of some expressions. Only the current one holds the facts.
type shape struct {
	mergedInto *shape

	made  bool              // the page makes such an object
	open  bool              // there may be fields that names lacks
	names map[string]string // of the assigned fields, from folded to written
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

func (s *shape) addName(name string) {
	s = s.current()
	if s.names == nil {
		s.names = map[string]string{}
	}
	if key := syntax.Fold(name); s.names[key] == "" {
		s.names[key] = name
	}
}

// field returns the shape of what a field holds. The name "" stands for any field.
func (s *shape) field(name string) *shape {
	value := new(shape)
	if name == "" {
		s.merge(&shape{anyValue: value})
	} else {
		s.merge(&shape{values: map[string]*shape{syntax.Fold(name): value}})
	}
	return value
}

// assign notes that a field, which has no name if that is "", receives value.
func (s *shape) assign(name string, value *shape) {
	if name != "" {
		s.addName(name)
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
	for _, name := range other.names {
		s.addName(name)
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

// openDeeply opens some shapes, and those of all that can be reached through their fields.
func openDeeply(shapes []*shape) {
	for _, s := range reachableFrom(shapes) {
		s.open = true
	}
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
