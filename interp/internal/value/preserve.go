package value

import "slices"

// Preserve notes the state of every object that the owner can reach, and returns
// what puts them all back. Strings need no such care, as they never change.
func (h *Heap) Preserve() (restore func()) {
	type preserved struct {
		object *Object
		state  Object
		values []Value
		names  []*Name
	}
	var all []preserved
	h.takeCensus(func(o *Object) {
		all = append(all, preserved{o, *o, slices.Clone(o.values), slices.Clone(o.names)})
	})
	return func() {
		for _, p := range all {
			// The old arrays come back, since running code may be looking at them.
			o := p.object
			*o = p.state
			copy(o.values, p.values)
			copy(o.names, p.names)
			clear(o.values[len(o.values):cap(o.values)])
			clear(o.names[len(o.names):cap(o.names)])
			o.index, o.base = nil, 0
		}
	}
}
