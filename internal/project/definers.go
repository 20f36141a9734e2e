package project

import (
	"iter"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/syntax"
)

// Definers yields the files that define a tag or function at their top level:
// first the libraries that the site includes somewhere, then the bundled ones,
// then the rest. Only the files that are yielded get parsed, and the index behind
// it lasts from keystroke to keystroke.
func (s *Snapshot) Definers(name string) iter.Seq[string] {
	name = syntax.Fold(name)
	return func(yield func(string) bool) {
		g := s.graph()
		g.definersOnce.Do(func() { g.definers = s.indexDefiners(g) })
		candidates := g.definers[name]
		for _, buffer := range s.Buffers() {
			if _, known := g.includes[buffer]; known && s.buffers[buffer].mayDefine()[name] && !slices.Contains(candidates, buffer) {
				candidates = append(slices.Clip(candidates), buffer)
			}
		}
		for _, file := range candidates {
			if s.definitions(file)[name] && !yield(file) {
				return
			}
		}
	}
}

func (s *Snapshot) indexDefiners(g *graph) map[string][]string {
	var libraries, others []string
	for name := range g.includes {
		switch {
		case IsBundled(name):
		case len(g.includers[name]) > 0:
			libraries = append(libraries, name)
		default:
			others = append(others, name)
		}
	}
	slices.Sort(libraries)
	slices.Sort(others)
	definers := map[string][]string{}
	for _, path := range slices.Concat(libraries, BundledNames(), others) {
		if file, err := s.File(path); err == nil {
			for name := range file.mayDefine() {
				definers[name] = append(definers[name], path)
			}
		}
	}
	return definers
}

// definitions returns the folded names of a file's top-level definitions.
func (s *Snapshot) definitions(path string) map[string]bool {
	return s.defined.get(path, func() map[string]bool {
		names := map[string]bool{}
		if tree := s.Page(path); tree != nil {
			tree.Root().Walk(func(n syntax.Node) bool {
				if n.Kind() == syntax.Def {
					names[syntax.Fold(n.Name())] = true
					return false
				}
				return n.HasDefinitions()
			})
		}
		return names
	})
}

// mayDefine returns the folded words that follow def, defenv or defclass anywhere in the text.
func (f *File) mayDefine() map[string]bool {
	f.wordsOnce.Do(func() {
		f.words = map[string]bool{}
		for _, rest, found := strings.Cut(f.Text(), "def"); found; _, rest, found = strings.Cut(rest, "def") {
			rest = strings.TrimPrefix(strings.TrimPrefix(rest, "env"), "class")
			if word := strings.TrimLeft(rest, " \t\r\n"); len(word) < len(rest) {
				name := word[:syntax.NameEnd(word, 0)]
				f.words[syntax.Fold(name)] = true
			}
		}
	})
	return f.words
}
