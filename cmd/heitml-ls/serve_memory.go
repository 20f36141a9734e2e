package main

import (
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Go lets a heap grow by its own size between two collections. A server's large
// heap is the trees of a site, which stay, so it gets a fixed room for garbage.
const (
	garbageRoom    = 96 << 20
	leastGCPercent = 25
)

// boundGarbage adjusts the collector after each collection, unless the user has set GOGC.
func boundGarbage() {
	if os.Getenv("GOGC") != "" {
		return
	}
	// The cleanup of an unreachable object runs after the next collection.
	runtime.AddCleanup(new(*int), func(struct{}) {
		adjustCollector()
		boundGarbage()
	}, struct{}{})
}

func adjustCollector() {
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	metrics.Read(live)
	debug.SetGCPercent(gcPercent(live[0].Value.Uint64()))
}

func gcPercent(live uint64) int {
	return max(int(100*garbageRoom/max(live, garbageRoom)), leastGCPercent) //nolint:gosec // at most 100
}
