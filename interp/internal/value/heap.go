package value

import (
	"runtime"
	"sync"
	"unsafe"
)

// OutOfMemory is what any operation on a [Heap] panics with when it would pass
// the limit. It does so before it allocates.
type OutOfMemory struct{}

// An Owner is the run that a [Heap] belongs to.
type Owner interface {
	// Roots passes every value in use to the census.
	Roots(*Census)
	// Poll is called now and then during long work, and may panic to end it.
	Poll()
}

// A Heap bounds the live memory of one run. It adds up what is allocated, and
// only when that could exceed the limit takes a census of what is still
// reachable. The verdict thus depends on the page alone, not on the collector
// or on other runs in the process.
type Heap struct {
	credit int64 // can be charged before the next refill
	spare  int64 // can be turned into credit before the next census
	limit  int64
	owner  Owner
	census uint32
}

const (
	valueSize  = int(unsafe.Sizeof(Value{}))
	pollStride = 1 << 20
)

// NewHeap returns a heap that holds at most limit live bytes, or fewer if the
// process could not get that many.
func NewHeap(limit int64, owner Owner) *Heap {
	if free, limited := addressSpace(); limited {
		// The rest is for garbage and for the holes that growing arrays leave.
		limit = min(limit, max(free/5>>20, 16)<<20)
	}
	return &Heap{spare: limit, limit: limit, owner: owner}
}

var addressSpace = sync.OnceValues(freeAddressSpace)

// Limit returns the most live bytes that h holds.
func (h *Heap) Limit() int64 { return h.limit }

// Charge pays for size bytes that are about to be allocated.
func (h *Heap) Charge(size int) {
	h.credit -= int64(size)
	if h.credit < 0 {
		h.refill(int64(size))
	}
}

func (h *Heap) refill(size int64) {
	h.owner.Poll()
	h.spare += h.credit
	if h.spare < 0 {
		h.spare = h.limit - h.takeCensus(func(*Object) {}) - size
		if h.spare < 0 {
			panic(OutOfMemory{})
		}
		if _, limited := addressSpace(); limited {
			runtime.GC() // the collector's own pace knows nothing of that limit
		}
		// A page that hovers at the limit must not take a census at every step.
		h.spare = max(h.spare, h.limit/16)
	}
	h.credit = min(h.spare, pollStride)
	h.spare -= h.credit
}

const hugePage = 2 << 20

// Allocate returns an empty slice with the given capacity, which may be large.
func Allocate[T any](capacity int) []T {
	s := make([]T, 0, capacity)
	if size := capacity * int(unsafe.Sizeof(s[0])); size >= 2*hugePage {
		preferHugePages(unsafe.Pointer(unsafe.SliceData(s)), size)
	}
	return s
}

// Roomy returns the capacity to which a full buffer of size bytes should grow:
// twice that, but less when doubling would take much of the limit.
func (h *Heap) Roomy(size int) int {
	if int64(size) > h.limit/16 {
		return size + size/4
	}
	return 2 * size
}

// takeCensus returns the live bytes, and passes each live object to visit.
func (h *Heap) takeCensus(visit func(*Object)) int64 {
	h.census++
	c := Census{id: h.census}
	h.owner.Roots(&c)
	for len(c.pending) > 0 {
		o := c.pending[len(c.pending)-1]
		c.pending = c.pending[:len(c.pending)-1]
		visit(o)
		c.Bytes(o.size())
		c.Values(o.values...)
		c.Values(o.Parent.Value(), o.Creator.Value())
	}
	return c.total
}

// A Census adds up the memory that can be reached from some values.
type Census struct {
	id        uint32
	total     int64
	pending   []*Object
	lastShort unsafe.Pointer // short strings have no mark; this spots a run of one
}

// Bytes counts memory held outside values.
func (c *Census) Bytes(size int) { c.total += int64(size) }

// Values counts what the values reach.
func (c *Census) Values(values ...Value) {
	for _, v := range values {
		switch v.tag() {
		case tagShort:
			if v.ptr != c.lastShort {
				c.lastShort = v.ptr
				c.Bytes(v.Size())
			}
		case tagLong:
			if t := (*text)(v.ptr); !t.frozen && t.census != c.id {
				t.census = c.id
				c.Bytes(textSize + cap(t.data) + 4*cap(t.marks))
			}
		case tagObject:
			if o := v.Object(); o.census != c.id {
				o.census = c.id
				c.pending = append(c.pending, o)
			}
		}
	}
}
