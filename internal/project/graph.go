package project

import (
	"maps"
	"slices"
	"sync"

	"github.com/heitml-tools/heitml/internal/parallel"
	"github.com/heitml-tools/heitml/syntax"
)

// A graph says which files statically include which. It serves every snapshot of
// its layout in which the buffers include the same names.
type graph struct {
	buffered     map[string]fileIncludes // by buffer
	includes     map[string][]string
	includers    map[string][]string
	pages        []string // sorted
	dynamicPages []string
	pagesOf      memo[string, []string]

	definersOnce sync.Once
	definers     map[string][]string // by folded name, the files that may define it
}

// Index reads the project's files to learn which include which.
// Pages, PagesOf, Includers, Includes and TreeOf call it; a server may call
// it ahead of time. The result lasts from keystroke to keystroke.
func (s *Snapshot) Index() { s.graph() }

// Indexed reports whether the project's files have been read by Index, on this
// snapshot or one it derives from. If so, a further Index takes milliseconds.
func (s *Snapshot) Indexed() bool { return s.indexed.Load() }

// Pages returns the files, sorted, that no other file statically includes, and
// the first file of each cycle that nothing else includes. Buffers count, named
// or not. The slice must not be changed.
func (s *Snapshot) Pages() []string { return s.graph().pages }

// PagesOf returns the pages, sorted, in which a file is read: the file itself if
// it is a page, else those that include it, directly or not. It is never empty.
// The slice must not be changed.
func (s *Snapshot) PagesOf(name string) []string {
	g := s.graph()
	return g.pagesOf.get(name, func() []string {
		if pages := g.pagesAbove(name); len(pages) > 0 {
			return pages
		}
		return []string{name}
	})
}

// PagesOfAll returns the union of PagesOf for the named files, sorted, at a cost
// linear in the site. The slice must not be changed.
func (s *Snapshot) PagesOfAll(names []string) []string {
	if len(names) == 1 {
		return s.PagesOf(names[0])
	}
	g := s.graph()
	pages := g.pagesAbove(names...)
	for _, name := range names {
		if _, known := g.includes[name]; !known {
			pages = append(pages, name)
		}
	}
	slices.Sort(pages)
	return slices.Compact(pages)
}

func (g *graph) pagesAbove(names ...string) (pages []string) {
	above := map[string]bool{}
	for _, name := range names {
		visit(name, g.includers, above, nil)
	}
	for file := range above {
		if _, isPage := slices.BinarySearch(g.pages, file); isPage {
			pages = append(pages, file)
		}
	}
	slices.Sort(pages)
	return pages
}

// Includers returns the files, sorted, that include a file directly. The slice must not be changed.
func (s *Snapshot) Includers(name string) []string { return s.graph().includers[name] }

// Includes returns the other files that the named ones include, directly or not, sorted.
func (s *Snapshot) Includes(names ...string) []string {
	below := map[string]bool{}
	for _, name := range names {
		visit(name, s.graph().includes, below, nil)
	}
	for _, name := range names {
		delete(below, name)
	}
	return slices.Sorted(maps.Keys(below))
}

// DynamicPages returns the pages, sorted, that have a dynamic include, in
// their own text or in a file they include. The slice must not be changed.
func (s *Snapshot) DynamicPages() []string { return s.graph().dynamicPages }

// TreeOf returns the tree of a file as the first of its pages reads it, and that
// page's tree. For a page they are the same. Both are nil if File fails for name.
func (s *Snapshot) TreeOf(name string) (tree, page *syntax.Tree) {
	for _, pageName := range s.PagesOf(name) {
		if page = s.Page(pageName); page == nil {
			continue
		}
		for tree := range page.WithIncludes() {
			if tree.Name() == name {
				return tree, page
			}
		}
	}
	page = s.Page(name)
	return page, page
}

func (s *Snapshot) graph() *graph {
	if g := s.includes.Load(); g != nil {
		return g
	}
	buffered := make(map[string]fileIncludes, len(s.buffers))
	for name, file := range s.buffers {
		if !IsConfig(name) {
			buffered[name] = s.includesOf(file)
		}
	}
	s.layout.graphMu.Lock()
	defer s.layout.graphMu.Unlock()
	if g := s.layout.graph; g == nil || !maps.EqualFunc(g.buffered, buffered, fileIncludes.equal) {
		s.layout.graph = s.buildGraph(buffered)
	}
	s.includes.Store(s.layout.graph)
	s.indexed.Store(true)
	return s.layout.graph
}

func (s *Snapshot) buildGraph(buffered map[string]fileIncludes) *graph {
	g := &graph{buffered: buffered, includes: map[string][]string{}, includers: map[string][]string{}}
	next := slices.Concat(s.Files(), s.extra)
	for name := range buffered {
		if s.isOwnBuffer(name) {
			next = append(next, name)
		}
	}
	// Later rounds take in included files that no walk finds, such as .html fragments.
	for len(next) > 0 {
		slices.Sort(next)
		round := slices.DeleteFunc(slices.Compact(next), func(name string) bool {
			_, done := g.includes[name]
			return done
		})
		next = nil
		for i, included := range s.resolveAll(round) {
			g.includes[round[i]] = included
			next = append(next, included...)
		}
	}
	files := slices.Sorted(maps.Keys(g.includes))
	for _, name := range files {
		for _, included := range g.includes[name] {
			g.includers[included] = append(g.includers[included], name)
		}
	}
	g.pages = sources(files, g.includes)
	dynamic := slices.DeleteFunc(files, func(name string) bool { return !s.HasDynamicInclude(name) })
	g.dynamicPages = g.pagesAbove(dynamic...)
	return g
}

// resolveAll returns, for each file, the files that it includes directly.
func (s *Snapshot) resolveAll(files []string) [][]string {
	results := make([][]string, len(files))
	parallel.Each(len(files), func(i int) { results[i] = s.resolveIncludes(files[i]) })
	return results
}

func (s *Snapshot) resolveIncludes(from string) (included []string) {
	file, err := s.File(from)
	if err != nil {
		return nil
	}
	for _, name := range s.includesOf(file).names {
		if found, err := s.Resolve(from, name); err == nil {
			included = append(included, found)
		}
	}
	slices.Sort(included)
	return slices.Compact(included)
}

// sources returns the fewest files from which all can be reached. The file that
// a depth-first search finishes last has no way into it but from its own cycle.
func sources(files []string, edges map[string][]string) (pages []string) {
	var finished []string
	seen := map[string]bool{}
	for _, name := range files {
		visit(name, edges, seen, &finished)
	}
	clear(seen)
	for _, name := range slices.Backward(finished) {
		if !seen[name] {
			pages = append(pages, name)
			visit(name, edges, seen, nil)
		}
	}
	slices.Sort(pages)
	return pages
}

// visit marks what can be reached from name and, if finished is not nil, lists
// each newly marked file there after all that it leads to.
func visit(name string, edges map[string][]string, seen map[string]bool, finished *[]string) {
	if seen[name] {
		return
	}
	seen[name] = true
	for _, next := range edges[name] {
		visit(next, edges, seen, finished)
	}
	if finished != nil {
		*finished = append(*finished, name)
	}
}
