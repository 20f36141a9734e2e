package analysis

// A file that only a dynamic include reads looks like a page of its own, but it
// sees the tags and variables of the page that includes it. This file finds
// the names that such pages could lend.

import (
	"path/filepath"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/syntax"
)

type lenders struct {
	once sync.Once
	all  []*lender
}

type lender struct {
	page     *syntax.Tree
	patterns []namePattern
	names    map[string]bool // folded
}

// A namePattern is the constant start and end of a computed file name, folded.
type namePattern struct{ prefix, suffix string }

// isLent reports whether a page that may include this one dynamically uses the name.
func (p *pass) isLent(name string) bool {
	p.lenders.once.Do(func() {
		if p.DynamicPages != nil {
			for _, page := range p.DynamicPages() {
				p.lenders.all = append(p.lenders.all, newLender(page))
			}
		}
	})
	root := p.Program.Root.Name()
	for _, l := range p.lenders.all {
		if l.names[syntax.Fold(name)] && l.page.Name() != root && l.mayInclude(syntax.Fold(filepath.ToSlash(root))) {
			return true
		}
	}
	return false
}

func newLender(page *syntax.Tree) *lender {
	l := &lender{page: page, names: map[string]bool{}}
	for tree := range page.WithIncludes() {
		tree.Root().Walk(func(n syntax.Node) bool {
			switch n.Kind() {
			case syntax.Variable, syntax.Name:
				l.names[syntax.Fold(n.Text())] = true
			case syntax.IncludeBlock:
				l.patterns = append(l.patterns, patternOf(n.Body()))
			}
			return true
		})
	}
	return l
}

func patternOf(block syntax.Node) (pattern namePattern) {
	isConstant := true
	for n := range block.Children() {
		switch text := syntax.Fold(strings.TrimSpace(n.Text())); {
		case n.Kind().IsStatement():
			if isConstant {
				pattern.prefix = pattern.suffix
			}
			isConstant, pattern.suffix = false, ""
		case n.Kind() == syntax.Text:
			pattern.suffix += text
		}
	}
	return namePattern{strings.TrimPrefix(pattern.prefix, "./"), strings.TrimPrefix(pattern.suffix, "./")}
}

func (l *lender) mayInclude(path string) bool {
	for _, pattern := range l.patterns {
		if strings.HasSuffix(path, pattern.suffix) && strings.Contains("/"+path, "/"+pattern.prefix) {
			return true
		}
	}
	return false
}
