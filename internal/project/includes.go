package project

// This file asks the parser what a file includes.

import (
	"slices"

	"github.com/heitml-tools/heitml/syntax"
)

type fileIncludes struct {
	names   []string // of the static includes, as written
	dynamic bool
}

func (a fileIncludes) equal(b fileIncludes) bool {
	return a.dynamic == b.dynamic && slices.Equal(a.names, b.names)
}

// HasDynamicInclude reports whether the named file itself holds a dynamic include.
func (s *Snapshot) HasDynamicInclude(name string) bool {
	file, err := s.File(name)
	return err == nil && s.includesOf(file).dynamic
}

func (s *Snapshot) includesOf(file *File) fileIncludes {
	file.includesOnce.Do(func() {
		tree := parseExcerpt(file.Text())
		if tree == nil {
			tree = s.Page(file.Source.Name())
		}
		file.includes = includesIn(tree)
	})
	return file.includes
}

func includesIn(tree *syntax.Tree) (found fileIncludes) {
	tree.Root().Walk(func(n syntax.Node) bool {
		switch {
		case n.Kind() == syntax.IncludeBlock:
			found.dynamic = true
		case n.Kind() == syntax.Include && n.Expr(0).Exists():
			found.names = append(found.names, n.Expr(0).StringValue())
		}
		return !n.IsLeaf() && hasKeyword(n.Text())
	})
	return found
}
