package link

import (
	"maps"
	"slices"
	"sync"

	"github.com/heitml-tools/heitml/syntax"
)

// A Class is a set of methods.
type Class struct {
	Name string
	// Definition is nil for Page and for the subclass made for one call.
	Definition *Method
	// Supers lists the superclasses as written, less Object, Page and unknown
	// names. A later one wins over an earlier one. They never form a cycle.
	Supers []*Class
	// Inherits lists every name after inherit.
	Inherits []Inherit

	own map[string]*Method // the last definition of each name

	allOnce sync.Once
	all     map[string]*Method // own and inherited
}

// An Inherit is one name after inherit.
type Inherit struct {
	Name syntax.Node
	// Method is the definition of that name, which need not be a class.
	// It is nil for Object, Page and unknown names.
	Method *Method
}

// Lookup returns the method, own or inherited, that runs for an object of the
// class, or nil. The name may be in any letter case.
func (c *Class) Lookup(name string) *Method { return c.lookup(syntax.Fold(name)) }

func (c *Class) lookup(key string) *Method {
	if method := c.own[key]; method != nil || len(c.Supers) == 0 {
		return method
	}
	return c.table()[key]
}

// Methods returns what Lookup can return, in text order.
func (c *Class) Methods() []*Method {
	return slices.SortedFunc(maps.Values(c.table()), func(a, b *Method) int { return a.Order - b.Order })
}

func (c *Class) table() map[string]*Method {
	if len(c.Supers) == 0 {
		return c.own
	}
	c.allOnce.Do(func() {
		c.all = map[string]*Method{}
		for _, super := range c.Supers {
			maps.Copy(c.all, super.table())
		}
		maps.Copy(c.all, c.own)
	})
	return c.all
}

// Is reports whether c is other or inherits from it.
func (c *Class) Is(other *Class) bool {
	seen := map[*Class]bool{c: true}
	for queue := []*Class{c}; len(queue) > 0; queue = queue[1:] {
		for _, super := range queue[0].Supers {
			if !seen[super] {
				seen[super] = true
				queue = append(queue, super)
			}
		}
	}
	return seen[other]
}
