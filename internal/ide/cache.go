package ide

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"weak"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// A sourceCache keeps a fact about each version of a file for as long as that
// version lives, so a site-wide question costs one reading of what changed.
// A fact must not refer to its Source, which would then never die.
type sourceCache[T any] struct {
	facts sync.Map // weak.Pointer[syntax.Source] to T
}

func (c *sourceCache[T]) get(src *syntax.Source, compute func() T) T {
	key := weak.Make(src)
	known, ok := c.facts.Load(key)
	if !ok {
		known, ok = c.facts.LoadOrStore(key, compute())
		if !ok {
			runtime.AddCleanup(src, func(key weak.Pointer[syntax.Source]) { c.facts.Delete(key) }, key)
		}
	}
	fact, _ := known.(T)
	return fact
}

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
