package ide

import (
	"context"
	"slices"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// A sourceCache keeps a fact about each version of a file.
type sourceCache[T any] struct{ source.Cache[syntax.Source, T] }

func (c *sourceCache[T]) get(src *syntax.Source, compute func() T) T { return c.Get(src, compute) }

// gather returns the facts of several files, in their order.
func gather[T any](ctx context.Context, snap *project.Snapshot, cache *sourceCache[[]T], files []string, read func(*syntax.Source) []T) []T {
	lists, _ := mapAll(ctx, files, func(name string) []T {
		file, err := snap.File(name)
		if err != nil {
			return nil
		}
		return cache.get(file.Source, func() []T { return read(file.Source) })
	})
	return slices.Concat(lists...)
}

// siteFiles returns the project's files and all that they include, sorted.
func siteFiles(snap *project.Snapshot) []string {
	files := slices.Clone(snap.Pages())
	seen := map[string]bool{}
	for _, name := range snap.Pages() {
		for _, included := range snap.Includes(name) {
			if !seen[included] {
				seen[included] = true
				files = append(files, included)
			}
		}
	}
	slices.Sort(files)
	return slices.Compact(files)
}
