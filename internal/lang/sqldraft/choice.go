package sqldraft

// This file follows the branches of an if.

import (
	"maps"
	"slices"

	"github.com/heitml-tools/heitml/syntax"
)

// choose follows the branches of an if, and makes a choice of each variable on which they differ.
func (f *frame) choose(n syntax.Node, isWanted bool) []*piece {
	sides := append([]syntax.Node{n}, slices.Collect(n.All(syntax.Clause))...)
	free := len(sides)
	if len(sides) == 1 {
		free++ // after an elsif, the conditions may leave no other case
	}
	if sides[len(sides)-1].Keyword() != "else" {
		sides = append(sides, syntax.Node{})
	}
	for _, side := range sides {
		f.forget(side.Expr(0))
		if f.depth > 0 || f.testsFlag(side.Expr(0), isWanted) {
			free = 0
		}
	}
	for i := 0; !isWanted && f.depth == 0 && i < len(sides); i++ {
		for _, name := range namesIn(sides[i].Expr(0)) {
			f.tested[name] = true
		}
	}
	before := f.values
	var printed [][]*piece
	var after []map[string][]*piece
	for _, side := range sides {
		f.values = maps.Clone(before)
		printed = append(printed, f.print(side.Body(), isWanted))
		if side.Body().Child(syntax.Return).Exists() || side.Body().Child(syntax.Break).Exists() {
			free = 0 // the branches that go on are numbered anew
		} else {
			after = append(after, f.values)
		}
	}
	if after != nil {
		f.values = merge(after, free)
	}
	return choiceOf(printed, piece{free: free})
}

// testsFlag also counts what has been tested before, if the condition stands in SQL.
func (f *frame) testsFlag(condition syntax.Node, isInSQL bool) bool {
	return slices.ContainsFunc(namesIn(condition), func(name string) bool {
		return f.flags[name] || f.values[name] != nil || isInSQL && f.tested[name]
	})
}

// namesIn returns the folded variables and fields, such as ff.id, that an expression reads.
func namesIn(expr syntax.Node) (names []string) {
	expr.Walk(func(n syntax.Node) bool {
		isPlace := n.Kind() == syntax.Variable || n.Kind() == syntax.Field
		if isPlace {
			names = append(names, syntax.Fold(n.Text()))
		}
		return !isPlace
	})
	return names
}

// merge keeps the variables that are known after every branch.
func merge(after []map[string][]*piece, free int) map[string][]*piece {
	merged := after[0]
	for key := range merged {
		var values [][]*piece
		for _, side := range after {
			if value, ok := side[key]; ok {
				values = append(values, value)
			}
		}
		merged[key] = choiceOf(values, piece{free: free, ofVariable: true})
		if len(values) < len(after) || sizeOf(merged[key]) > maxPieces {
			delete(merged, key)
		}
	}
	return merged
}

// choiceOf returns the pieces with which all branches start, and then a choice between the rest.
func choiceOf(branches [][]*piece, choice piece) []*piece {
	first, shared := branches[0], 0
	differs := func(branch []*piece) bool { return len(branch) == shared || branch[shared] != first[shared] }
	for !slices.ContainsFunc(branches, differs) {
		shared++
	}
	choice.kind = choicePiece
	for _, branch := range branches {
		choice.branches = append(choice.branches, branch[shared:])
		choice.size += sizeOf(branch[shared:])
	}
	if choice.size == 0 {
		return first
	}
	return append(slices.Clone(first[:shared]), &choice)
}
