package host_test

import (
	"io"
	"path/filepath"
	"testing"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

// BenchmarkSnapshotRequest runs the nursery's index from files that are in memory, as the preview does.
func BenchmarkSnapshotRequest(b *testing.B) {
	root, err := source.Abs("../../examples/nursery")
	if err != nil {
		b.Fatal(err)
	}
	snap, request := project.Open(root), host.Request{Page: filepath.Join(root, "index.hei")}
	for _, name := range []string{"compiling", "kept"} {
		b.Run(name, func(b *testing.B) {
			site := host.NewSite(host.Options{})
			b.ReportAllocs()
			for b.Loop() {
				if name == "compiling" {
					site = host.NewSite(host.Options{})
				}
				if err := site.Run(b.Context(), io.Discard, snap, request).Err; err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
