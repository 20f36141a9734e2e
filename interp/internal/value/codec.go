package value

import (
	"encoding/binary"
	"errors"
	"strings"
)

// An encoded object graph is its number of objects and then each object, the
// root first: class name, parent, creator, field count, and for each field a
// name (if it has one) and a value. An object is referred to by its number from 1.

// ErrCorrupt reports data that [Heap.Encode] did not write.
var ErrCorrupt = errors.New("the stored data is damaged")

type encoder struct {
	heap    *Heap
	data    []byte
	numbers map[*Object]uint64 // nil is 0
	pending []*Object          // numbered and not yet written
}

// Encode returns root and all it reaches as bytes.
func (h *Heap) Encode(root *Object) []byte {
	e := encoder{heap: h, data: make([]byte, 4), numbers: map[*Object]uint64{nil: 0}}
	e.number(root)
	for len(e.pending) > 0 {
		o := e.pending[0]
		e.pending = e.pending[1:]
		e.object(o)
	}
	binary.LittleEndian.PutUint32(e.data, uint32(len(e.numbers)-1))
	return e.data
}

func (e *encoder) number(o *Object) uint64 {
	if _, ok := e.numbers[o]; !ok {
		e.pending = append(e.pending, o)
		e.numbers[o] = uint64(len(e.numbers))
	}
	return e.numbers[o]
}

func (e *encoder) uint(n uint64) { e.data = binary.AppendUvarint(e.data, n) }

func (e *encoder) string(s string) {
	// One string can be in many fields, so the data can outgrow the heap.
	if int64(len(e.data)+len(s)) > e.heap.limit {
		panic(OutOfMemory{})
	}
	e.uint(uint64(len(s)))
	e.data = append(e.data, s...)
}

func (e *encoder) object(o *Object) {
	e.heap.owner.Poll()
	class := ""
	if o.Class != nil {
		class = o.Class.Name
	}
	e.string(class)
	e.uint(e.number(o.Parent))
	e.uint(e.number(o.Creator))
	e.uint(uint64(o.Len()))
	for i, v := range o.values {
		if name := o.NameAt(i); name == nil {
			e.uint(0)
		} else {
			e.uint(1)
			e.string(name.spelling)
		}
		e.uint(uint64(v.Kind()))
		switch v.Kind() {
		case KindString:
			e.string(v.Text())
		case KindObject:
			e.uint(e.number(v.Object()))
		case KindBool, KindInt:
			e.uint(uint64(uint32(v.bits)))
		case KindReal:
			e.uint(v.bits)
		case KindNull:
		}
	}
}

type decoder struct {
	heap    *Heap
	data    []byte
	objects []*Object
	damaged bool
}

// Decode returns the root of what [Heap.Encode] wrote. It finds each object's
// class by name.
func (h *Heap) Decode(data []byte, class func(name string) *Class) (*Object, error) {
	if len(data) < 4 {
		return nil, ErrCorrupt
	}
	count := int(binary.LittleEndian.Uint32(data))
	if count <= 0 || count > len(data) {
		return nil, ErrCorrupt
	}
	d := decoder{heap: h, data: data[4:], objects: make([]*Object, count+1)}
	for i := range count {
		d.objects[i+1] = h.NewArray(0)
	}
	for _, o := range d.objects[1:] {
		if name := d.string(); name != "" {
			o.Class = class(strings.Clone(name))
		}
		o.Parent, o.Creator = d.reference(), d.reference()
		for n := d.uint(); n > 0 && !d.damaged; n-- {
			if d.uint() == 0 {
				h.Add(o, nil, d.value())
			} else {
				h.SetText(o, d.string(), d.value())
			}
		}
	}
	if d.damaged || len(d.data) > 0 {
		return nil, ErrCorrupt
	}
	return d.objects[1], nil
}

func (d *decoder) uint() uint64 {
	n, size := binary.Uvarint(d.data)
	if size <= 0 {
		d.damaged = true
		return 0
	}
	d.data = d.data[size:]
	return n
}

func (d *decoder) string() string {
	size := d.uint()
	if size > uint64(len(d.data)) {
		d.damaged = true
		return ""
	}
	s := Borrow(d.data[:size])
	d.data = d.data[size:]
	return s
}

func (d *decoder) reference() *Object {
	number := d.uint()
	if number >= uint64(len(d.objects)) {
		d.damaged = true
		return nil
	}
	return d.objects[number]
}

func (d *decoder) value() Value {
	switch Kind(d.uint()) {
	case KindNull:
		return Null()
	case KindBool:
		return Bool(d.uint() != 0)
	case KindInt:
		return Int(int32(d.uint()))
	case KindReal:
		return Real(Value{bits: max(d.uint(), realShift)}.Real())
	case KindString:
		return d.heap.String(d.string())
	case KindObject:
		return d.reference().Value()
	}
	d.damaged = true
	return Null()
}
