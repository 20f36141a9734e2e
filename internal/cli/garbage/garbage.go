// Package garbage tunes Go's collector for each command. GOGC and GOMEMLIMIT, if
// the user has set them, take precedence.
//
// Go lets the heap grow by its own size between two collections, but a large
// heap here is the trees of a site, which stay. So a [Policy] gives the growth
// in bytes, as room, and turns it into a percentage after each collection.
package garbage

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// A Policy limits how far the heap grows between two collections.
type Policy struct {
	room        int64 // bytes; zero for no bound but mostPercent
	mostPercent int64 // of a small heap
	memoryLimit int64 // bytes; zero for none
	prepared    int   // bytes of heap that a run is likely to fill
}

// The policies of the commands. A short run gains by collecting seldom.
var (
	Server = Policy{room: 96 << 20, mostPercent: 100}
	Check  = Policy{room: 192 << 20, mostPercent: 400, prepared: 128 << 20}
	Format = Policy{room: 192 << 20, mostPercent: 400, prepared: 32 << 20}
	Render = Policy{mostPercent: 400, memoryLimit: 700 << 20, prepared: 32 << 20} // not much above a page's own limit
)

const leastGCPercent = 25

// Apply makes p hold for the rest of the process.
func (p Policy) Apply() {
	if p.prepared > 0 {
		prepareHeap(p.prepared)
	}
	if p.memoryLimit > 0 && os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(p.memoryLimit)
	}
	if os.Getenv("GOGC") == "" {
		p.adjust()
	}
}

func (p Policy) adjust() {
	if p.room == 0 {
		debug.SetGCPercent(int(p.mostPercent))
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(p.percent(int64(live[0].Value.Uint64()))) //nolint:gosec // a heap's size fits
	// The cleanup of an unreachable object runs after the next collection.
	runtime.AddCleanup(new(*int), Policy.adjust, p)
}

func (p Policy) percent(live int64) int {
	return int(min(max(100*p.room/max(live, 1), leastGCPercent), p.mostPercent))
}
