package ide_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/fmtr"
	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/syntax"
)

func TestExtractionIsFormatted(t *testing.T) {
	for marked, want := range map[string]string{
		"<div>\n  <let n = 1>\n  «<ul>\n    <li><? n></li>\n  </ul>»\n</div>\n":       "<div>\n  <let n = 1>\n  <def extracted n>\n    <ul>\n      <li><? n></li>\n    </ul>\n  </def>\n  <extracted n>\n</div>\n",
		"<div>\n«  <p>a</p>\n  <p>b</p>\n»</div>\n":                                   "<div>\n  <def extracted>\n    <p>a</p>\n    <p>b</p>\n  </def>\n  <extracted>\n</div>\n",
		"<p>a</p>\n<if true>\n  <p>x«<b>y</b>»z</p>\n</if>\n":                         "<p>a</p>\n<def extracted><b>y</b></def>\n<if true>\n  <p>x<extracted>z</p>\n</if>\n",
		"<style>.v { white-space: pre }</style>\n<div class=v>\n«<b>y</b>»\n</div>\n": "<style>.v { white-space: pre }</style>\n<div class=v>\n<def extracted><b>y</b></def\n><extracted>\n</div>\n",
		"<let a=1>«<? a+1>»<? a+2>":                                                   "<let a=1><def extracted a><? a + 1></def\n><extracted a><? a+2>",
		"<pre>\n«<b>y</b>»\n</pre>\n":                                                 "<pre>\n<def extracted><b>y</b></def\n><extracted>\n</pre>\n",
		"<let   a=1>\n<p>\n      «<let b=a+1; ? b>»\n":                                "<let   a=1>\n<p>\n      <def extracted a><let b = a + 1; ? b></def\n      ><extracted a>\n",
	} {
		start, end := strings.Index(marked, "«"), strings.Index(marked, "»")-len("«")
		snap := open(t, map[string]string{"page.hei": strings.NewReplacer("«", "", "»", "").Replace(marked)})
		file := pathOf(snap, "page.hei")
		extraction, err := ide.Extract(t.Context(), snap, file, ide.Span{Start: start, End: end})
		if err != nil {
			t.Fatalf("%q: %v", marked, err)
		}
		if got := textOf(t, apply(snap, ide.FileEdits{File: file, Edits: extraction.Formatted(t.Context())}), file); got != want {
			t.Errorf("%q:\n got %q\nwant %q", marked, got, want)
		}
	}
}

// TestFormattedFilesStaySo also holds the page to its words, since the formatter may change white space.
func TestFormattedFilesStaySo(t *testing.T) {
	t.Parallel()
	forEachSite(t, 6, func(tr *trial, tree *syntax.Tree) {
		file := tree.Name()
		text, err := fmtr.Format(tree.Source(), tr.snap, fmtr.Options{})
		if err != nil {
			return
		}
		snap := tr.snap.WithBuffer(file, text)
		tree, _ = snap.TreeOf(file)
		extraction, err := ide.Extract(tr.Context(), snap, file, tr.selection(tree))
		if err != nil {
			return
		}
		tr.accepted++
		changed := apply(snap, ide.FileEdits{File: file, Edits: extraction.Formatted(tr.Context())})
		after, _ := changed.TreeOf(file)
		// The formatter reads a fragment alone, so its layout may not suit the pages.
		if ok, err := fmtr.IsFormatted(after.Source(), changed, fmtr.Options{}); !ok && changed.Includers(file) == nil {
			tr.Fatalf("not formatted (%v):\n%s", err, after.Text())
		}
		if got, want := strings.Fields(render(tr.T, changed)), strings.Fields(render(tr.T, snap)); !slices.Equal(got, want) {
			tr.Fatalf("%s\nwas\n%s\n got %q\nwant %q", after.Text(), text, got, want)
		}
	})
}
