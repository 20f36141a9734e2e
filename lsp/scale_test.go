package lsp_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/internal/testing/lsptest"
	"github.com/heitml-tools/heitml/internal/testing/sitegen"
)

func liveMiB() float64 {
	runtime.GC()
	runtime.GC() // empties the pools
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return float64(stats.HeapAlloc) / (1 << 20)
}

// TestMemoryStaysFlat is not parallel, since it measures the whole process.
func TestMemoryStaysFlat(t *testing.T) {
	const edits, warmUp = 50_000, 2_000
	c := start(t, nil)
	c.Open("page.hei", usesBox+"\n<let v00000 = 1>")
	c.Open("lib.hei", envBox+"\n<def t00000></def>")
	var before float64
	for i := 1; i <= edits; i++ {
		// Each edit makes a name that was never seen, so that no table of names may grow.
		name := []string{"page.hei", "lib.hei"}[i%2]
		c.Change(name, between(1, 6, 1, 11), fmt.Sprintf("%05d", i))
		if i%20 == 0 {
			c.Call("textDocument/hover", c.Document("page.hei", "position", position(0, 18)), nil)
		}
		if i%warmUp == 0 {
			c.AwaitRules("page.hei")
			c.Forget()
		}
		if i == warmUp {
			before = liveMiB()
		}
	}
	if after := liveMiB(); after > before+0.5 {
		t.Errorf("live memory grew from %.2f to %.2f MiB", before, after)
	}
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

func reportLatency(b *testing.B, samples []time.Duration) {
	slices.Sort(samples)
	b.ReportMetric(milliseconds(samples[len(samples)/2]), "median-ms")
	b.ReportMetric(milliseconds(samples[len(samples)*95/100]), "p95-ms")
	b.ReportMetric(0, "ns/op")
}

// reportPeak reports the most memory that a running process has used, where the system tells.
func reportPeak(b *testing.B, server *exec.Cmd) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", server.Process.Pid))
	_, peak, _ := strings.Cut(string(status), "VmHWM:")
	var kiB float64
	if _, err := fmt.Sscan(peak, &kiB); err == nil {
		b.ReportMetric(kiB/1024, "peak-MiB")
	}
}

// BenchmarkLargeSite measures the command heitml-ls on 2,000 pages, as its client sees it.
func BenchmarkLargeSite(b *testing.B) {
	root, site := source.Canonical(b.TempDir()), sitegen.Site(sitegen.LargePages)
	lsptest.WriteFiles(b, root, site)
	program := filepath.Join(b.TempDir(), "heitml-ls.exe")
	if output, err := exec.CommandContext(b.Context(), "go", "build", "-o", program, "../cmd/heitml-ls").CombinedOutput(); err != nil {
		b.Fatalf("%v: %s", err, output)
	}
	var server *exec.Cmd
	page, ctx := sitegen.PagePath(1234), b.Context()
	open := func(b *testing.B, name string) *lsptest.Client {
		server = exec.CommandContext(ctx, program)
		c := lsptest.StartCommand(b, server, root, object{"capabilities": lsptest.Modern("utf-16")})
		c.Open(name, site[name])
		c.AwaitRules(name)
		return c
	}

	b.Run("load", func(b *testing.B) {
		var served, ready time.Duration
		for b.Loop() {
			started := time.Now()
			c := open(b, page)
			served += time.Since(started)
			c.Await("$/progress", `"end"`)
			ready += time.Since(started)
			reportPeak(b, server)
			c.Stop()
		}
		b.ReportMetric(milliseconds(served)/float64(b.N), "first-file-ms")
		b.ReportMetric(milliseconds(ready)/float64(b.N), "ready-ms")
	})

	b.Run("library-in-all-pages", func(b *testing.B) {
		c := open(b, sitegen.Shared)
		c.Await("$/progress", `"end"`)
		for b.Loop() {
			c.Change(sitegen.Shared, between(0, 0, 0, 0), "\n")
			c.Pull(sitegen.Shared)
		}
		reportPeak(b, server)
	})

	b.Run("closed-pages-follow-the-library", func(b *testing.B) {
		c := open(b, sitegen.Shared)
		c.Await("$/progress", `"end"`)
		for b.Loop() {
			c.Change(sitegen.Shared, between(0, 0, 0, 0), "\n")
			c.Call("workspace/diagnostic", object{}, nil)
		}
		reportPeak(b, server)
	})

	b.Run("keystroke-during-the-check-of-closed-pages", func(b *testing.B) {
		c := open(b, page)
		c.Await("$/progress", `"end"`)
		var samples []time.Duration
		for b.Loop() {
			// These pauses end at various points of that check.
			time.Sleep(time.Duration(450+len(samples)%10*50) * time.Millisecond)
			started := time.Now()
			c.Change(page, between(0, 0, 0, 0), "\n")
			c.AwaitDiagnostics(page, func([]lsptest.Diagnostic) bool { return true })
			samples = append(samples, time.Since(started))
		}
		reportLatency(b, samples)
	})

	for _, test := range []struct{ name, file string }{{"page", page}, {"library", sitegen.Shared}} {
		b.Run("keystroke-in-"+test.name, func(b *testing.B) {
			c := open(b, test.file)
			c.Await("$/progress", `"end"`)
			benchmarkTyping(b, c, test.file, site[test.file])
			reportPeak(b, server)
		})
	}
}

// benchmarkTyping types a definition and a call at the end of a file, over and
// over, and times each key until its diagnostics arrive. After each line it rests
// for so long that the next key interrupts the work on the whole site.
func benchmarkTyping(b *testing.B, c *lsptest.Client, name, text string) {
	var (
		samples []time.Duration
		pending string
		at      = position(strings.Count(text, "\n"), 0)
	)
	for b.Loop() {
		if pending == "" {
			pending = fmt.Sprintf("<def n%d a><? a></def><n%[1]d 1>\n", at.Line)
			time.Sleep(300 * time.Millisecond)
		}
		started := time.Now()
		c.Change(name, &lsptest.Range{Start: at, End: at}, pending[:1])
		c.AwaitDiagnostics(name, func([]lsptest.Diagnostic) bool { return true })
		samples = append(samples, time.Since(started))
		if at.Character++; pending[0] == '\n' {
			at = position(at.Line+1, 0)
		}
		pending = pending[1:]
		c.Forget()
	}
	reportLatency(b, samples)
}

// BenchmarkKeystrokeToHover types in a page of 10,000 lines and asks at once.
func BenchmarkKeystrokeToHover(b *testing.B) {
	c := start(b, nil)
	c.Open("page.hei", envBox+"\n<box>\n"+strings.Repeat("<box>\n<let n = 1>\n<p>Some <b>text</b>, <? n></p>\n</box>\n", 2500)+"</box>")
	var samples []time.Duration
	for b.Loop() {
		started := time.Now()
		c.Change("page.hei", between(5000, 4, 5000, 4), "x")
		c.Call("textDocument/hover", c.Document("page.hei", "position", position(4998, 2)), nil)
		samples = append(samples, time.Since(started))
	}
	reportLatency(b, samples)
}
