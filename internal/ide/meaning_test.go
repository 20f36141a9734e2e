package ide_test

import (
	"errors"
	"flag"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/testing/progen"
	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/syntax"
)

var seeds = flag.Uint64("seeds", 30, "how many programs the property tests generate")

// render returns all that the page does. Of a page that fails, only that counts.
func render(t *testing.T, snap *project.Snapshot) string {
	program, err := interp.Compile(snap.Page(pathOf(snap, progen.PageName)), snap)
	if err != nil {
		return "syntax error: " + err.Error()
	}
	var out strings.Builder
	result, err := program.Run(t.Context(), &out, interp.Options{})
	if err != nil {
		return "fails"
	}
	for _, effect := range result.Effects {
		effect.At = interp.Place{}
		fmt.Fprintln(&out, effect)
	}
	return out.String()
}

// A trial is a site on which changes are tried one at a time.
type trial struct {
	*testing.T
	*rand.Rand
	snap              *project.Snapshot
	output            string
	accepted, refused int
}

// forEachSite runs try, tries times, on the sample site and on generated ones.
// It fails if too few changes are made for the test to show anything.
func forEachSite(t *testing.T, tries int, try func(*trial, *syntax.Tree)) {
	tr := &trial{T: t}
	for seed := range *seeds {
		files, rounds := map[string]string(progen.Generate(seed, progen.Options{Statements: 12, Undeclared: seed%3 == 0})), tries
		if seed%30 == 0 {
			files, rounds = sampleSite(t), 20*tries
		}
		tr.Rand, tr.snap = rand.New(rand.NewPCG(seed, 1)), open(t, files)
		if tr.output = render(t, tr.snap); seed%30 == 0 && !strings.Contains(tr.output, "none") {
			t.Fatalf("the sample site gives %q", tr.output)
		}
		names := tr.snap.Buffers()
		for range rounds {
			tree, _ := tr.snap.TreeOf(names[tr.IntN(len(names))])
			try(tr, tree)
		}
	}
	if t.Logf("%d changes made, %d refused", tr.accepted, tr.refused); tr.accepted < tr.refused/3 {
		t.Error("too few changes were made")
	}
}

func (tr *trial) check(what string, err error, files ...ide.FileEdits) {
	if _, refused := errors.AsType[*ide.Refusal](err); refused {
		tr.refused++
		return
	} else if err != nil {
		tr.Fatalf("%s: %v", what, err)
	}
	tr.accepted++
	changed := apply(tr.snap, files...)
	if got := render(tr.T, changed); got != tr.output {
		for _, name := range changed.Buffers() {
			tr.Logf("%s:\n%s", name, textOf(tr, changed, name))
		}
		tr.Fatalf("%s changed the page by %+v\n got %q\nwant %q", what, files, got, tr.output)
	}
}

func (tr *trial) pick(tree *syntax.Tree, accept func(syntax.Node) bool) syntax.Node {
	nodes := []syntax.Node{tree.Root()}
	tree.Root().Walk(func(n syntax.Node) bool {
		if accept(n) {
			nodes = append(nodes, n)
		}
		return true
	})
	return nodes[tr.IntN(len(nodes))]
}

func TestRenameKeepsThePage(t *testing.T) {
	t.Parallel()
	isName := func(n syntax.Node) bool { return n.Kind() == syntax.Name || n.Kind() == syntax.Variable }
	forEachSite(t, 25, func(tr *trial, tree *syntax.Tree) {
		old := tr.pick(tree, isName)
		awkward := []string{"b", "div", "p", "td", "len", "default", "html", "mail", "server", "Object", "xml", "defhtml", "größe"}
		name := []string{"fresh", awkward[tr.IntN(len(awkward))], tr.pick(tree, isName).Text()}[tr.IntN(3)]
		files, err := ide.Rename(tr.Context(), tr.snap, tree.Name(), old.Start(), name)
		tr.check(fmt.Sprintf("renaming %.20q to %q", old.Text(), name), err, files...)
	})
}

func TestFieldRenameKeepsThePage(t *testing.T) {
	t.Parallel()
	isField := func(n syntax.Node) bool { return n.Kind() == syntax.Field }
	forEachSite(t, 8, func(tr *trial, tree *syntax.Tree) {
		old := tr.pick(tree, isField).Child(syntax.Name)
		if !old.Exists() {
			return
		}
		name := []string{"fresh", "a", tr.pick(tree, isField).Name()}[tr.IntN(3)]
		files, err := ide.Rename(tr.Context(), tr.snap, tree.Name(), old.Start(), name)
		tr.check(fmt.Sprintf("renaming the field %q to %q", old.Text(), name), err, files...)
	})
}

func TestExtractKeepsThePage(t *testing.T) {
	t.Parallel()
	forEachSite(t, 40, func(tr *trial, tree *syntax.Tree) {
		span := tr.selection(tree)
		extraction, err := ide.Extract(tr.Context(), tr.snap, tree.Name(), span)
		edits := ide.FileEdits{File: tree.Name()}
		if err == nil {
			edits.Edits = extraction.Edits
		}
		tr.check(fmt.Sprintf("extracting %q", tree.Text()[span.Start:span.End]), err, edits)
	})
}

// selection is mostly a run of a block's children, now and then an expression or a little off.
func (tr *trial) selection(tree *syntax.Tree) ide.Span {
	if tr.IntN(6) == 0 {
		n := tr.pick(tree, func(n syntax.Node) bool { return n.Kind().IsExpr() && !n.IsLeaf() })
		return ide.Span{Start: n.Start(), End: n.End()}
	}
	block := tr.pick(tree, func(n syntax.Node) bool { return n.Kind() == syntax.Block })
	bounds := []int{block.Start()}
	for child := range block.Children() {
		bounds = append(bounds, child.End())
	}
	first := tr.IntN(len(bounds))
	span := ide.Span{Start: bounds[first], End: bounds[min(first+1+tr.IntN(14), len(bounds)-1)]}
	if tr.IntN(8) == 0 {
		span.Start, span.End = min(span.Start+tr.IntN(3), span.End), min(span.End+tr.IntN(3), len(tree.Text()))
	}
	return span
}
