package scale

import (
	"runtime"
	"testing"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/project/sitecheck"
	"github.com/heitml-tools/heitml/internal/testing/sitegen"
)

// BenchmarkSiteCheck reads, parses and checks 2,000 pages of 250 lines from
// nothing, and reports the memory that the loaded site holds on to.
func BenchmarkSiteCheck(b *testing.B) {
	dir := b.TempDir()
	if err := sitegen.Write(dir, sitegen.LargePages); err != nil {
		b.Fatal(err)
	}
	var snap *project.Snapshot
	for b.Loop() {
		snap = project.Open(dir)
		if _, err := sitecheck.Check(b.Context(), snap, snap.Files()); err != nil {
			b.Fatal(err)
		}
	}
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	b.ReportMetric(float64(memory.HeapAlloc)/(1<<20), "live-MiB")
	runtime.KeepAlive(snap)
}
