package scale

import (
	"context"
	"io"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"
	"time"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/fmtr"
	"github.com/heitml-tools/heitml/internal/testing/sitegen"
	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/syntax"
)

// A job is one tool's whole work on a page, parsing included.
type job struct {
	name        string
	takesBroken bool
	run         func(context.Context, *syntax.Source) error
}

var jobs = []job{
	{"Parse", true, func(_ context.Context, src *syntax.Source) error {
		syntax.Parse(src, nil).Errors()
		return nil
	}},
	{"Check", true, func(ctx context.Context, src *syntax.Source) error {
		_, err := analysis.Check(ctx, []*syntax.Tree{syntax.Parse(src, nil)}, analysis.Options{})
		return err
	}},
	{"Format", false, func(_ context.Context, src *syntax.Source) error {
		_, err := fmtr.Format(src, nil, fmtr.Options{})
		return err
	}},
	{"Render", false, func(ctx context.Context, src *syntax.Source) error {
		program, err := interp.Compile(syntax.Parse(src, nil), nil)
		if err == nil {
			_, err = program.Run(ctx, io.Discard, interp.Options{})
		}
		return err
	}},
}

func eachCase(visit func(name string, j job, shape sitegen.Shape)) {
	for _, j := range jobs {
		for _, shape := range sitegen.Shapes() {
			if j.takesBroken || !shape.Broken {
				visit(j.name+"/"+shape.Name, j, shape)
			}
		}
	}
}

// cost runs a job on each text and returns its time and the bytes it allocates.
// The collector is paused: it would let small pages reuse warm memory while a
// large one pays for fresh pages, and that is no property of the job.
func cost(tb testing.TB, j job, texts ...string) (time.Duration, float64) {
	var before, after runtime.MemStats
	runtime.GC()
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	runtime.ReadMemStats(&before)
	started := time.Now()
	for _, text := range texts {
		if err := j.run(tb.Context(), syntax.NewSource("page.hei", text)); err != nil {
			tb.Fatal(err)
		}
	}
	elapsed := time.Since(started)
	runtime.ReadMemStats(&after)
	return elapsed, float64(after.TotalAlloc - before.TotalAlloc)
}

// The bound leaves room for the steps in which slices and maps grow. Quadratic growth gives 100.
func TestMemoryGrowsLinearly(t *testing.T) {
	eachCase(func(name string, j job, shape sitegen.Shape) {
		t.Run(name, func(t *testing.T) {
			_, small := cost(t, j, shape.Page(300))
			_, large := cost(t, j, shape.Page(3000))
			if large > 25*small {
				t.Errorf("ten times the input takes %.0f times the memory", large/small)
			}
		})
	})
}

// BenchmarkTenfold times a page of 20,000 repetitions of a shape, and reports by
// what factor its time and allocated memory exceed those of a page of 2,000. The
// small page is run ten times in a row, so that other work on the machine weighs
// on both alike, and the fastest rounds are compared.
func BenchmarkTenfold(b *testing.B) {
	eachCase(func(name string, j job, shape sitegen.Shape) {
		b.Run(name, func(b *testing.B) {
			smalls, large := slices.Repeat([]string{shape.Page(2000)}, 10), shape.Page(20_000)
			var smallTimes, largeTimes []time.Duration
			var memoryFactor float64
			for b.Loop() {
				smallTime, smallMemory := cost(b, j, smalls...)
				largeTime, largeMemory := cost(b, j, large)
				smallTimes, largeTimes = append(smallTimes, smallTime), append(largeTimes, largeTime)
				memoryFactor = 10 * largeMemory / smallMemory
			}
			best := slices.Min(largeTimes)
			b.ReportMetric(float64(best.Nanoseconds()), "ns/op")
			b.ReportMetric(float64(len(large))/1e6/best.Seconds(), "MB/s")
			b.ReportMetric(10*float64(best)/float64(slices.Min(smallTimes)), "x-time")
			b.ReportMetric(memoryFactor, "x-memory")
		})
	})
}
