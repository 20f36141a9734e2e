package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// A garbageBound limits how far the heap grows between two collections. Go lets
// it grow by its own size, but a large heap here is the trees of a site, which stay.
type garbageBound struct {
	room        int64 // bytes
	mostPercent int64 // of a small heap
}

var (
	serverGarbage = garbageBound{room: 96 << 20, mostPercent: 100}
	checkGarbage  = garbageBound{room: 192 << 20, mostPercent: 400} // a short run gains by collecting seldom
)

const leastGCPercent = 25

// keep adjusts the collector now and after each collection, unless the user has set GOGC.
func (b garbageBound) keep() {
	if os.Getenv("GOGC") != "" {
		return
	}
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(b.percent(int64(live[0].Value.Uint64())))
	// The cleanup of an unreachable object runs after the next collection.
	runtime.AddCleanup(new(*int), garbageBound.keep, b)
}

func (b garbageBound) percent(live int64) int {
	return int(min(max(100*b.room/max(live, 1), leastGCPercent), b.mostPercent))
}
