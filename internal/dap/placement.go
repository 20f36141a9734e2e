package dap

// This file finds the line on which a breakpoint takes effect.

import (
	"slices"

	protocol "github.com/google/go-dap"

	"github.com/heitml-tools/heitml/internal/lang/probe"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// nowhere is the line of a breakpoint after which nothing runs.
const nowhere = -1

func (d *Debugger) stopsOf(file string) ([]probe.Stop, error) {
	snap := d.snapshotOf(file, "")
	if _, err := snap.File(file); err != nil {
		return nil, err
	}
	tree, _ := snap.TreeOf(file)
	if tree == nil {
		return nil, nil
	}
	return probe.Stops(tree), nil
}

// place returns the line for a breakpoint that is set on line. Plain text passes
// it to the next code of the same block, and keeps it if there is none: code
// elsewhere may run when the text does not.
func place(stops []probe.Stop, line int) int {
	isCode := func(s probe.Stop) bool { return s.Node.Kind() != syntax.Text }
	if slices.ContainsFunc(stops, func(s probe.Stop) bool { return isCode(s) && probe.LineOf(s.Node) == line }) {
		return line
	}
	first := slices.IndexFunc(stops, func(s probe.Stop) bool { return lastLineOf(s.Node) >= line })
	if first < 0 {
		return nowhere
	}
	for _, s := range stops[first:] {
		if isCode(s) && s.Block == stops[first].Block {
			return probe.LineOf(s.Node)
		}
	}
	return probe.LineOf(stops[first].Node)
}

func lastLineOf(n syntax.Node) int {
	_, end := probe.Extent(n)
	return source.MapperOf(n.Tree().Source()).Position(end, source.Chars).Line
}

// placements holds the breakpoints of one set by their lines in each tree that has run.
type placements struct {
	set    *breakpointSet
	byTree map[*syntax.Tree]map[int][]*breakpoint
}

// breakpointsAt returns those on the line of site. They are placed again in the
// tree that runs: a dynamic include may have tags that are text when it is read alone.
func (p *page) breakpointsAt(set *breakpointSet, site *probe.Site) []*breakpoint {
	if p.placements.set != set {
		p.placements = placements{set, map[*syntax.Tree]map[int][]*breakpoint{}}
	}
	tree := site.Node.Tree()
	byLine, known := p.placements.byTree[tree]
	if !known {
		byLine = p.d.placeAll(set.byFile[tree.Name()], tree)
		p.placements.byTree[tree] = byLine
	}
	return byLine[site.Line]
}

func (d *Debugger) placeAll(breakpoints []*breakpoint, tree *syntax.Tree) map[int][]*breakpoint {
	if len(breakpoints) == 0 {
		return nil
	}
	stops, byLine := probe.Stops(tree), map[int][]*breakpoint{}
	for _, b := range breakpoints {
		line := place(stops, b.line)
		byLine[line] = append(byLine[line], b)
		if b.shownLine.Swap(int64(line)) != int64(line) {
			d.client.notify("breakpoint", protocol.BreakpointEventBody{Reason: "changed", Breakpoint: d.describeBreakpoint(b, line)})
		}
	}
	return byLine
}
