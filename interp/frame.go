package interp

import (
	"fmt"
	"unsafe"

	"github.com/heitml-tools/heitml/interp/internal/value"
)

// A scope lists the local variables of a method, a page or a piece of dynamic
// code. Each has a slot in the frames that run it.
type scope struct {
	title string // the method's name
	names []*value.Name
	slots map[string]int // by key
}

func (s *scope) slot(name *value.Name) int {
	slot, ok := s.slots[name.Key()]
	if !ok {
		if s.slots == nil {
			s.slots = map[string]int{}
		}
		slot = len(s.names)
		s.slots[name.Key()] = slot
		s.names = append(s.names, name)
	}
	return slot
}

// A frame is one active call. Frames form a chain that is used as a stack and
// kept for later calls, so that calling allocates nothing.
type frame struct {
	vars []value.Value // by slot; Unset until assigned
	m    *machine
	at   *Place // the last place that could fail or call

	scope  *scope
	caller *frame
	this   *value.Object
	result value.Value

	// extra holds the locals that have no slot: those that only dynamic code names.
	extra *value.Object

	below, above *frame

	// The rest is zero except during the calls that need it.

	content    stmt     // of an environment call; runs in the caller's frame
	outputs    []output // output parameters
	constructs bool     // the method is a constructor
	dynamic    bool     // runs dynamic code, which shares its caller's variables
}

const (
	frameSize = int(unsafe.Sizeof(frame{}))
	valueSize = int(unsafe.Sizeof(value.Value{}))
)

// push returns a new top frame for code of scope s that f calls.
func (f *frame) push(s *scope, at *Place) *frame {
	g := f.m.top.above
	if !g.fits(s) {
		g = f.makeFrame(s, at)
	}
	g.open(s, f)
	return g
}

// fits reports whether f, an unused frame or nil, can run code of scope s.
func (f *frame) fits(s *scope) bool { return f != nil && len(s.names) <= cap(f.vars) }

func (f *frame) makeFrame(s *scope, at *Place) *frame {
	m := f.m
	f.mark(at)
	m.heap.Charge(frameSize + len(s.names)*valueSize)
	if m.top.above == nil {
		m.top.above = &frame{m: m, below: m.top}
	}
	m.top.above.vars = make([]value.Value, len(s.names))
	return m.top.above
}

func (f *frame) open(s *scope, caller *frame) {
	f.vars = f.vars[:len(s.names)]
	vars := f.vars
	for i := range vars {
		vars[i] = value.Unset()
	}
	f.scope, f.caller, f.extra, f.m.top = s, caller, nil, f
}

// mark notes the place that is to blame should memory, time or output run out.
func (f *frame) mark(at *Place) { f.at, f.m.current = at, f }

// fail stops the run with an error at the given place.
func (f *frame) fail(at *Place, format string, args ...any) {
	f.failWith(at, nil, format, args...)
}

func (f *frame) failWith(at *Place, cause error, format string, args ...any) {
	f.mark(at)
	panic(&Error{Message: fmt.Sprintf(format, args...), cause: cause})
}

// variable returns the local of that name, or Unset.
func (f *frame) variable(name *value.Name) value.Value {
	for ; ; f = f.caller {
		if slot, ok := f.scope.slots[name.Key()]; ok {
			return f.vars[slot]
		}
		if !f.dynamic {
			break
		}
	}
	if f.extra == nil {
		return value.Unset()
	}
	return f.extra.Get(name)
}

func (f *frame) setVariable(name *value.Name, v value.Value) {
	for ; ; f = f.caller {
		if slot, ok := f.scope.slots[name.Key()]; ok {
			f.vars[slot] = v
			return
		}
		if !f.dynamic {
			break
		}
	}
	if f.extra == nil {
		f.extra = f.m.heap.NewObject()
	}
	f.m.heap.Set(f.extra, name, v)
}

func (f *frame) countIn(c *value.Census) {
	clear(f.vars[len(f.vars):cap(f.vars)])
	c.Bytes(frameSize + cap(f.vars)*valueSize)
	c.Values(f.vars...)
	c.Values(f.result, f.this.Value(), f.extra.Value())
	for _, out := range f.outputs {
		c.Values(out.to.owner, out.to.key)
	}
}
