package ide

// This file finds the statements that a run did not get to.

import (
	"maps"
	"slices"
	"strings"

	langprobe "github.com/heitml-tools/heitml/internal/lang/probe"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// Coverage is an observer that records where in one file a run has been.
type Coverage struct {
	file    string
	hasRun  bool
	tree    *syntax.Tree // as the run reads the file; nil before a step in it
	visited map[int]bool // by the start of a site
}

// NewCoverage returns the observer for a file.
func NewCoverage(file string) *Coverage { return &Coverage{file: file, visited: map[int]bool{}} }

func (c *Coverage) Step(_ langprobe.Run, step *langprobe.Step) bool {
	c.hasRun = true
	if site := step.Site; site.Source.Name() == c.file {
		c.tree = site.Node.Tree()
		c.visited[site.Start] = true
	}
	return true
}

func (*Coverage) Failed(langprobe.Run, *langprobe.Step, error) {}

// Skipped returns the statements and texts that the run did not get to,
// in order and with their content. A page that could not start has none.
func (c *Coverage) Skipped(snap *project.Snapshot) (spans []Span) {
	tree := c.tree
	if tree == nil && c.hasRun {
		tree, _ = snap.TreeOf(c.file)
	}
	if tree == nil {
		return nil
	}
	visited, covered := slices.Sorted(maps.Keys(c.visited)), 0
	for _, stop := range langprobe.Stops(tree) {
		start, end := langprobe.Extent(stop.Node)
		next, wasVisited := slices.BinarySearch(visited, start)
		if wasVisited || start < covered {
			continue
		}
		span := Span{start, end}
		if stop.Node.Kind() != syntax.Text {
			// A def runs when it is called, even if the block round it does not.
			if next == len(visited) || visited[next] >= stop.Node.End() {
				span.End = stop.Node.End()
			}
			span = withBrackets(tree.Text(), span)
		}
		spans, covered = append(spans, span), span.End
	}
	return spans
}

// withBrackets adds a statement's own brackets, and drops the next tag's, in which a clause ends.
func withBrackets(text string, s Span) Span {
	if strings.HasSuffix(text[:s.Start], "<") {
		s.Start--
	}
	if strings.HasSuffix(text[:s.End], "<") {
		s.End--
	} else if strings.HasPrefix(text[s.End:], ">") {
		s.End++
	}
	return s
}
