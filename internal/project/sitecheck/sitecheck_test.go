package sitecheck

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"testing"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// unsaved returns a project of buffers.
func unsaved(t *testing.T, files map[string]string) *project.Snapshot {
	snap := project.Open(t.TempDir())
	for name, text := range files {
		snap = snap.WithBuffer(filepath.Join(snap.Root(), name), text)
	}
	return snap
}

func describe(t *testing.T, findings []analysis.Finding, err error) (lines []string) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range findings {
		lines = append(lines, fmt.Sprint(filepath.Base(f.Source.Name()), " ", f.Rule, " ", f.Source.Text()[f.Start:f.End]))
	}
	return lines
}

func TestOneFileAgreesWithTheWholeSite(t *testing.T) {
	snap := unsaved(t, map[string]string{
		"a.hei":    "<include lib.hei><let x = 1><include part.hei><? onlyA>",
		"b.hei":    "<include lib.hei><include ses.hei><show 2><? shared>",
		"lib.hei":  "<let shared = 1><def show n><? n + typo></def>",
		"part.hei": "<show x><show>",
	})
	findings, err := CheckWithIncludes(t.Context(), snap, snap.Files())
	whole := describe(t, findings, err)
	var oneByOne []string
	for _, file := range snap.Files() {
		findings, err := Check(t.Context(), snap, []string{file})
		oneByOne = append(oneByOne, describe(t, findings, err)...)
	}
	want := []string{"a.hei undeclared-variable onlyA", "lib.hei undeclared-variable typo", "part.hei bad-argument show"}
	if !slices.Equal(whole, want) || !slices.Equal(oneByOne, want) {
		t.Errorf("the site has %q, its files one by one %q, want %q", whole, oneByOne, want)
	}
}

func TestFileThatNoPageReadsIsJudgedAlone(t *testing.T) {
	// The scan for includes is fooled by a string of several lines.
	snap := unsaved(t, map[string]string{"a.hei": "<? \"\n<include b.hei>\n\">", "b.hei": "<? typo>"})
	findings, err := Check(t.Context(), snap, snap.Files())
	if got := describe(t, findings, err); !slices.Equal(got, []string{"b.hei undeclared-variable typo"}) {
		t.Errorf("got %q", got)
	}
}

func TestNoFixEditsTheBundledLibrary(t *testing.T) {
	snap := unsaved(t, map[string]string{"a.hei": "<include ses.hei><sessionUrl></sessionUrl>"})
	findings, err := Check(t.Context(), snap, snap.Files())
	if err != nil || len(findings) != 1 || len(findings[0].Fixes) == 0 || slices.ContainsFunc(findings[0].Fixes, editsBundled) {
		t.Errorf("got %+v, %v", findings, err)
	}
}

func TestCancelled(t *testing.T) {
	snap := unsaved(t, map[string]string{"a.hei": "<? typo>"})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if findings, err := Check(ctx, snap, snap.Files()); !errors.Is(err, context.Canceled) || findings != nil {
		t.Errorf("got %v, %v", findings, err)
	}
}

func TestOverlappingAndUnsafeFixesWait(t *testing.T) {
	src, other := syntax.NewSource("a", "0123456789"), syntax.NewSource("b", "0")
	edit := func(src *syntax.Source, start, end int, text string) analysis.Edit {
		return analysis.Edit{Location: analysis.Location{Source: src, Start: start, End: end}, Text: text}
	}
	finding := func(safe bool, edits ...analysis.Edit) analysis.Finding {
		return analysis.Finding{Fixes: []analysis.Fix{{Edits: edits, Safe: safe}}}
	}
	edits := safeEdits([]analysis.Finding{
		finding(true, edit(src, 8, 10, "end"), edit(src, 1, 3, "x")),
		finding(true, edit(src, 2, 4, "overlaps")),
		finding(false, edit(src, 5, 6, "unsafe")),
		finding(true, edit(src, 5, 6, "half"), edit(other, 0, 1, "not editable")),
		finding(true, edit(src, 6, 6, "+")),
	}, map[string]bool{"a": true})
	if got := apply(edits["a"]); got != "0x345+67end" || len(edits) != 1 {
		t.Errorf("got %q from %v", got, edits)
	}
}
