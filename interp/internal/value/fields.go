package value

import (
	"cmp"
	"slices"
	"strings"
)

// The operations that add, remove and reorder fields. They keep the spare
// capacity of an object's slices zeroed, so that growing needs no clearing.

// Set assigns the field with that name, adding it at the end if there is none.
func (h *Heap) Set(o *Object, name *Name, v Value) {
	if i := o.Find(name); i >= 0 {
		o.values[i] = v
		return
	}
	h.Add(o, name, v)
}

// SetText is like [Heap.Set] for a name that is computed.
func (h *Heap) SetText(o *Object, spelling string, v Value) {
	if i := o.FindKey(Key(spelling)); i >= 0 {
		o.values[i] = v
		return
	}
	h.Add(o, h.Name(spelling), v)
}

// Add appends a field. Its name may be nil, and must not be in use.
func (h *Heap) Add(o *Object, name *Name, v Value) {
	i := len(o.values)
	if i == cap(o.values) {
		o.values = reserve(h, o.values, i+1, valueSize)
	}
	o.values = o.values[:i+1]
	o.values[i] = v
	if name != nil {
		h.setName(o, i, name)
	}
}

// reserve returns s with capacity for at least n elements of the given size.
func reserve[T any](h *Heap, s []T, n, size int) []T {
	if n <= cap(s) {
		return s
	}
	n = max(n, h.Roomy(len(s)*size)/size)
	h.Charge(n * size)
	return append(Allocate[T](n), s...)
}

// setName names the unnamed field i.
func (h *Heap) setName(o *Object, i int, name *Name) {
	if i >= cap(o.names) {
		o.names = reserve(h, o.names, i+1, pointerSize)
	}
	o.names = o.names[:max(i+1, len(o.names))]
	o.names[i] = name
	if o.index != nil {
		h.Charge(indexEntrySize)
		o.index[name.key] = int32(i) + o.base
	}
}

func (o *Object) clearName(i int) {
	if n := o.NameAt(i); n != nil {
		delete(o.index, n.key)
		o.names[i] = nil
	}
}

// Rename gives field i a name that no other field has, or none if it is nil.
func (h *Heap) Rename(o *Object, i int, name *Name) {
	o.clearName(i)
	if name != nil {
		h.setName(o, i, name)
	}
}

// Resize adds unnamed null fields or drops the last ones, until there are n.
func (h *Heap) Resize(o *Object, n int) {
	if n >= len(o.values) {
		o.values = reserve(h, o.values, n, valueSize)[:n]
		return
	}
	for i := n; i < len(o.names); i++ {
		o.clearName(i)
	}
	clear(o.values[n:])
	o.values, o.names = o.values[:n], o.names[:min(n, len(o.names))]
}

// Insert adds an unnamed field at position i.
func (h *Heap) Insert(o *Object, i int, v Value) {
	o.values = slices.Insert(reserve(h, o.values, len(o.values)+1, valueSize), i, v)
	if i >= len(o.names) {
		return
	}
	o.names = slices.Insert(reserve(h, o.names, len(o.names)+1, pointerSize), i, nil)
	if i < len(o.names)/2 {
		o.base--
		o.renumber(0, i)
	} else {
		o.renumber(i+1, len(o.names))
	}
}

// Delete removes field i, moving whichever side of it is shorter, so that
// emptying an object from either end is linear.
func (o *Object) Delete(i int) {
	o.clearName(i)
	switch {
	case i >= len(o.values)/2:
		o.values = slices.Delete(o.values, i, i+1)
		if i < len(o.names) {
			o.names = slices.Delete(o.names, i, i+1)
			o.renumber(i, len(o.names))
		}
	case i < len(o.names):
		o.values, o.names = deleteNearFront(o.values, i), deleteNearFront(o.names, i)
		o.base++
		o.renumber(0, i)
	default:
		o.values = deleteNearFront(o.values, i)
	}
}

func deleteNearFront[T any](s []T, i int) []T {
	copy(s[1:], s[:i])
	clear(s[:1])
	return s[1:]
}

// SortByName orders the fields by name, ignoring case; unnamed ones come first
// and keep their order.
func (h *Heap) SortByName(o *Object) {
	h.Charge(len(o.values) * (valueSize + 2*pointerSize))
	values, names := make([]Value, 0, len(o.values)), make([]*Name, len(o.values))
	var named []int
	for i, v := range o.values {
		if o.NameAt(i) == nil {
			values = append(values, v)
		} else {
			named = append(named, i)
		}
	}
	compared := 0
	slices.SortFunc(named, func(a, b int) int {
		if compared++; compared%4096 == 0 {
			h.owner.Poll()
		}
		return strings.Compare(o.names[a].key, o.names[b].key)
	})
	for _, i := range named {
		names[len(values)] = o.names[i]
		values = append(values, o.values[i])
	}
	o.values, o.names, o.index = values, names, nil
}

// Assign replaces the fields of dst by those of src from start up to end.
func (h *Heap) Assign(dst, src *Object, start, end int) {
	names := src.names[min(start, len(src.names)):min(end, len(src.names))]
	h.Charge((end-start)*valueSize + len(names)*pointerSize)
	dst.values, dst.names, dst.index = slices.Clone(src.values[start:end]), slices.Clone(names), nil
}

// Copy makes dst, an empty object, a deep copy of src, with the same sharing and
// the same cycles. A census must be able to reach dst.
func (h *Heap) Copy(dst, src *Object) { h.copyGraph(dst, src, map[*Object]*Object{}) }

// CopyExcept is Copy, but the objects that shared reaches stay themselves, and
// a copy's parent and creator are copies where those were made.
func (h *Heap) CopyExcept(dst, src, shared *Object) {
	copies := map[*Object]*Object{shared: shared}
	for pending := []*Object{shared}; len(pending) > 0; pending = pending[1:] {
		for _, v := range pending[0].values {
			if inner := v.Object(); inner != nil && copies[inner] == nil {
				copies[inner] = inner
				pending = append(pending, inner)
			}
		}
	}
	h.copyGraph(dst, src, copies)
	for original, made := range copies {
		if made != original {
			made.Parent = cmp.Or(copies[made.Parent], made.Parent)
			made.Creator = cmp.Or(copies[made.Creator], made.Creator)
		}
	}
}

// copyGraph adds to copies, which maps an object to what stands for it in dst.
func (h *Heap) copyGraph(dst, src *Object, copies map[*Object]*Object) {
	copies[src] = dst
	for pending := []*Object{src}; len(pending) > 0; {
		from := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		to := copies[from]
		to.Class, to.Parent, to.Creator = from.Class, from.Parent, from.Creator
		h.Assign(to, from, 0, from.Len())
		for i, v := range to.values {
			inner := v.Object()
			if inner == nil {
				continue
			}
			if copies[inner] == nil {
				copies[inner] = h.NewArray(0)
				pending = append(pending, inner)
			}
			to.values[i] = copies[inner].Value()
		}
	}
}
