package progen

import (
	"maps"
	"testing"
)

func TestProgramsParseAndDependOnlyOnTheSeed(t *testing.T) {
	for seed := range uint64(500) {
		opts := Options{Undeclared: seed%2 == 0}
		site := Generate(seed, opts)
		if !maps.Equal(site, Generate(seed, opts)) {
			t.Fatalf("seed %d gives two sites", seed)
		}
		for tree := range site.Parse().WithIncludes() {
			for _, err := range tree.Errors() {
				t.Fatalf("seed %d, %s at %q: %v", seed, tree.Name(), tree.Text()[max(err.Start-40, 0):err.End], err)
			}
		}
	}
}
