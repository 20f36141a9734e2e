package value

import "unsafe"

// An Object is an ordered sequence of fields, each with a value and perhaps a
// name. No two fields have the same name, letter case aside.
type Object struct {
	values []Value

	// names may be shorter than values: the fields past its end are unnamed.
	names []*Name

	// index maps keys to position+base. It is built when an object with more
	// than maxScanned names is first searched. Moving base lets a field near
	// the front come or go without renumbering those behind it.
	index map[string]int32
	base  int32

	census uint32

	// Class is nil for a plain object.
	Class *Class

	// Parent and Creator are what those words mean in the object's methods.
	Parent, Creator *Object
}

// A Class is what an object knows of its class.
type Class struct {
	Name string

	// Methods belongs to the interpreter. It is nil if the running page does
	// not define the class, which can happen to an object from a session.
	Methods any
}

const (
	maxScanned     = 12
	objectSize     = int(unsafe.Sizeof(Object{}))
	indexEntrySize = 40
	pointerSize    = 8
)

// A record is an object with room for its first fields in the same allocation.
type record struct {
	Object
	values [4]Value
	names  [4]*Name
}

// NewObject returns a plain object without fields.
func (h *Heap) NewObject() *Object {
	h.Charge(int(unsafe.Sizeof(record{})))
	r := new(record)
	r.Object.values, r.Object.names = r.values[:0], r.names[:0]
	return &r.Object
}

// NewArray returns a plain object of n unnamed null fields.
func (h *Heap) NewArray(n int) *Object {
	h.Charge(objectSize + n*valueSize)
	return &Object{values: Allocate[Value](n)[:n]}
}

// Value returns o as a value, or null if o is nil.
func (o *Object) Value() Value {
	if o == nil {
		return Value{}
	}
	return Value{unsafe.Pointer(o), tagObject << 32}
}

// Len returns the number of fields.
func (o *Object) Len() int { return len(o.values) }

// Values returns the fields' values. They can be assigned through it until a
// field is added or removed.
func (o *Object) Values() []Value { return o.values }

// NameAt returns the name of field i, or nil.
func (o *Object) NameAt(i int) *Name {
	if i < len(o.names) {
		return o.names[i]
	}
	return nil
}

// Find returns the position of the field with that name, or -1.
func (o *Object) Find(name *Name) int {
	if len(o.names) > maxScanned {
		return o.FindKey(name.key)
	}
	// A program has one Name per spelling, so a hit is mostly the same pointer.
	for i, n := range o.names {
		if n == name || n != nil && n.digest == name.digest && n.key == name.key {
			return i
		}
	}
	return -1
}

// FindKey returns the position of the field whose name has that [Key], or -1.
func (o *Object) FindKey(key string) int {
	if len(o.names) <= maxScanned {
		for i, n := range o.names {
			if n != nil && n.key == key {
				return i
			}
		}
		return -1
	}
	if o.index == nil {
		o.index = make(map[string]int32)
		o.renumber(0, len(o.names))
	}
	if at, ok := o.index[key]; ok {
		return int(at - o.base)
	}
	return -1
}

// Get returns the value of the field with that name, or [Unset].
func (o *Object) Get(name *Name) Value {
	if i := o.Find(name); i >= 0 {
		return o.values[i]
	}
	return Unset()
}

// renumber records the positions of the fields from start up to end in the index.
func (o *Object) renumber(start, end int) {
	if o.index == nil {
		return
	}
	for i := start; i < min(end, len(o.names)); i++ {
		if n := o.names[i]; n != nil {
			o.index[n.key] = int32(i) + o.base
		}
	}
}

func (o *Object) size() int {
	size := objectSize + cap(o.values)*valueSize + cap(o.names)*pointerSize + len(o.index)*indexEntrySize
	for _, n := range o.names {
		size += n.size()
	}
	return size
}
