package main

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/fmtr"
	"github.com/heitml-tools/heitml/internal/testing/progen"
	"github.com/heitml-tools/heitml/syntax"
)

// applyDiff is a strict patch: every line number, count and old line must fit.
func applyDiff(t *testing.T, text, diff string) string {
	old := slices.Collect(strings.Lines(text))
	var result []string
	used := 0
	for _, hunk := range strings.Split(diff, "\n@@ ")[1:] {
		header, body, _ := strings.Cut(hunk, "\n")
		var oldLine, oldCount, newLine, newCount int
		if _, err := fmt.Sscanf(header, "-%d,%d +%d,%d @@", &oldLine, &oldCount, &newLine, &newCount); err != nil {
			t.Fatal(err)
		}
		result, used = append(result, old[used:oldLine-1]...), oldLine-1
		body = strings.ReplaceAll(strings.TrimSuffix(body, "\n")+"\n", "\n\\ No newline at end of file\n", "\x00\n")
		for line := range strings.Lines(body) {
			line = strings.TrimSuffix(line, "\x00\n")
			if line[0] != '+' {
				if old[used] != line[1:] {
					t.Fatalf("line %d is %q, not %q", used+1, old[used], line[1:])
				}
				used++
			}
			if line[0] != '-' {
				result = append(result, line[1:])
			}
		}
		if used != oldLine-1+oldCount || len(result) != newLine-1+newCount {
			t.Fatalf("wrong numbers in %s", header)
		}
	}
	return strings.Join(append(result, old[used:]...), "")
}

func TestDiffsOfGeneratedProgramsApply(t *testing.T) {
	for seed := range uint64(100) {
		before := progen.Generate(seed, progen.Options{})[progen.LibraryName]
		after, err := fmtr.Format(syntax.NewSource("a.hei", before), nil, fmtr.Options{KeepText: seed%2 == 0})
		if err != nil {
			t.Fatal(err)
		}
		if applyDiff(t, before, string(appendDiff(nil, "a.hei", before, after))) != after {
			t.Fatalf("seed %d: the diff gives another text", seed)
		}
	}
}
