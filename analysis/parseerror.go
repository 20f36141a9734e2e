package analysis

// This file prepares the parser's errors for the rules that report them.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lazy"
	"github.com/heitml-tools/heitml/syntax"
)

type parseError struct {
	Location
	tree    *syntax.Tree
	kind    syntax.ErrorKind
	message string
}

func (e parseError) finding() Finding { return Finding{Location: e.Location, Message: e.message} }

// parseErrors returns the errors of a file, less those that an unseen definition may explain.
func (p *pass) parseErrors(tree *syntax.Tree) (errors []parseError) {
	hidesTags := p.Survey.Incomplete && len(tree.Errors()) > 0 && hasForeignChain(tree)
	for _, e := range tree.Errors() {
		at := Location{tree.Source(), e.Start, e.End}
		switch e.Kind {
		case syntax.UnknownTag:
			if p.Survey.Incomplete || p.isLent(at.text()) {
				continue
			}
		case syntax.UnclosedBlock, syntax.UnclosedEnvironment, syntax.StrayEndTag:
			if hidesTags {
				continue
			}
		}
		errors = append(errors, parseError{at, tree, e.Kind, e.Message})
	}
	return errors
}

var chainedTag = lazy.Regexp(`<\s*/?\w+[^<>;]*;`)

// hasForeignChain reports whether a tag of a missing library, which reads as
// text, shares its brackets with further tags and so hides them.
func hasForeignChain(tree *syntax.Tree) (found bool) {
	tree.Root().Walk(func(n syntax.Node) bool {
		if n.Kind() == syntax.Text {
			found = found || slices.ContainsFunc(chainedTag().FindAllString(n.Text(), -1), flow.HasForeignTag)
		}
		return !found
	})
	return found
}

// A place is a node with its surroundings.
type place struct {
	syntax.Node
	parent syntax.Node
	scope  *link.Scope
}

// placeOf returns the node whose first leaf is at the error. Past the limit on
// advice it returns the zero place.
func (p *pass) placeOf(e parseError) place {
	if !p.mayAdvise() {
		return place{}
	}
	path := e.tree.Path(e.Start)
	path = path[:len(path)-1]
	if len(path) < 2 {
		return place{}
	}
	return place{path[len(path)-1], path[len(path)-2], p.Program.ScopeAt(path)}
}
