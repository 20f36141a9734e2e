package ide

// This file finds the name under the cursor, and follows it through the site.

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/graph"
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// tokenAt returns the leaf that a cursor at offset points at. At the end of a
// name, that is the name. root is the file's.
func tokenAt(root cursor, offset int) cursor {
	leaf := root.leafAt(offset)
	if isToken(leaf.kind()) || offset > root.node().End() {
		return leaf
	}
	if before := root.leafAt(offset - 1); isToken(before.kind()) {
		return before
	}
	return leaf
}

func isToken(k syntax.Kind) bool {
	return k == syntax.Keyword || k == syntax.Name || k == syntax.Escape || syntax.Variable <= k && k <= syntax.Creator
}

// pointAt returns the token at offset in the first page that gives it a meaning,
// or the zero cursor if the file cannot be read or has no such offset.
func pointAt(ctx context.Context, snap *project.Snapshot, file string, offset int) cursor {
	root := firstReading(ctx, snap, file)
	if !root.exists() || offset < 0 || offset > root.node().End() {
		return cursor{}
	}
	first := tokenAt(root, offset)
	if !lacksDefinition(first, offset) {
		return first
	}
	word := wordAt(root.node().Text(), offset)
	name := &finder{name: root.node().Text()[word.Start:word.End]}
	for _, p := range pagesWith(ctx, snap, file, name.mayDefine) {
		for _, root := range p.roots(file) {
			if token := tokenAt(root, offset); !lacksDefinition(token, offset) {
				return token
			}
		}
	}
	return first
}

// lacksDefinition reports whether another page may define what stands at offset.
func lacksDefinition(token cursor, offset int) bool {
	if token.kind() == syntax.Name {
		o := occurrenceAt(token)
		return o.sort == methodName && len(o.methods) == 0
	}
	text := token.node().Tree().Text()
	word := wordAt(text, offset)
	isTag := word.Start < word.End && strings.HasSuffix(strings.TrimSuffix(text[:word.Start], "/"), "<")
	return token.kind() == syntax.Text && isTag && !htmltext.IsElement(text[word.Start:word.End])
}

// A symbol is all the occurrences that stand for one thing. A fragment ties
// together what its names mean in each of its pages, so a symbol may have
// several definitions, and a location has an occurrence for each page.
type symbol struct {
	occurrences []occurrence
	pages       []*page // those that have any of them
}

// symbolOf follows start through the project.
func symbolOf(ctx context.Context, start occurrence) (*symbol, error) {
	s := search{
		snap: start.page.snap, finder: &finder{name: start.name},
		opened: map[string]bool{}, files: map[string]bool{},
		byLocation: map[Location][]int{}, byKey: map[pageKey][]int{},
	}
	s.opened[start.page.Root.Name()] = true
	s.add(s.finder.uses(start.page.top()))
	var pending []string
	for {
		if err := s.open(ctx, pending); err != nil {
			return nil, err
		}
		found := s.connected(start.Location)
		pending = nil
		if slices.ContainsFunc(found.occurrences, isSiteWide) {
			pending = s.unopened(s.snap.Pages())
		}
		for _, o := range found.occurrences {
			if !s.files[o.File] && !isPrivate(o) {
				s.files[o.File] = true
				pending = append(pending, s.unopened(s.snap.PagesOf(o.File))...)
			}
		}
		if len(pending) == 0 {
			return found, nil
		}
	}
}

// isPrivate reports whether o means the same in every page that reads its file:
// it is a variable of a def there that no call and no include can reach.
func isPrivate(o occurrence) bool {
	if o.sort != variableName {
		return false
	}
	m := o.page.Method(o.frame().node())
	return m != nil && m.Node.Tree().Name() == o.File && !m.Node.Body().HasDefinitions() && !m.Signature().TakesAsLocal(o.name)
}

// isSiteWide reports whether o is a field that outlives a request.
func isSiteWide(o occurrence) bool { return slices.ContainsFunc(o.keys, isSiteWideKey) }

func isSiteWideKey(key any) bool {
	holder, _ := key.(flow.Holder)
	_, isColumn := key.(columnKey)
	return isColumn || holder.Global() == "se" || holder.Global() == "ff"
}

type search struct {
	snap   *project.Snapshot
	finder *finder
	opened map[string]bool // pages
	files  map[string]bool // whose pages are opened

	all        []occurrence
	byLocation map[Location][]int // indexes in all
	byKey      map[pageKey][]int
}

type pageKey struct {
	page *page
	key  any
}

func keysOf(o occurrence) []pageKey {
	keys := make([]pageKey, len(o.keys))
	for i, key := range o.keys {
		keys[i].key = key
		if !isSiteWideKey(key) {
			keys[i].page = o.page
		}
	}
	return keys
}

func (s *search) unopened(pages []string) (names []string) {
	for _, name := range pages {
		if !s.opened[name] {
			s.opened[name] = true
			names = append(names, name)
		}
	}
	return names
}

func (s *search) open(ctx context.Context, pages []string) error {
	results, err := mapAll(ctx, pages, func(name string) []occurrence {
		if tree := s.snap.Page(name); tree == nil || !s.finder.inPage(tree) {
			return nil
		}
		return s.finder.uses(openPage(ctx, s.snap, name).top())
	})
	for _, found := range results {
		s.add(found)
	}
	return err
}

func (s *search) add(found []occurrence) {
	for _, o := range found {
		s.byLocation[o.Location] = append(s.byLocation[o.Location], len(s.all))
		for _, key := range keysOf(o) {
			s.byKey[key] = append(s.byKey[key], len(s.all))
		}
		s.all = append(s.all, o)
	}
}

// connected returns the occurrences that shared keys and locations tie to
// start, page by page in reading order.
func (s *search) connected(start Location) *symbol {
	locations, keys := map[Location]bool{}, map[pageKey]bool{}
	indexes := graph.Reachable(s.byLocation[start], func(i int) (next []int) {
		o := s.all[i]
		if !locations[o.Location] {
			locations[o.Location] = true
			next = append(next, s.byLocation[o.Location]...)
		}
		for _, key := range keysOf(o) {
			if !keys[key] {
				keys[key] = true
				next = append(next, s.byKey[key]...)
			}
		}
		return next
	})
	slices.Sort(indexes)
	found := &symbol{occurrences: make([]occurrence, len(indexes))}
	for n, i := range indexes {
		found.occurrences[n] = s.all[i]
		if n == 0 || s.all[i].page != found.occurrences[n-1].page {
			found.pages = append(found.pages, s.all[i].page)
		}
	}
	return found
}

// inPage returns the symbol of start as far as its own page knows it.
func inPage(start occurrence) *symbol {
	s := search{byLocation: map[Location][]int{}, byKey: map[pageKey][]int{}}
	s.add((&finder{name: start.name}).uses(start.page.top()))
	return s.connected(start.Location)
}

// distinct returns one occurrence for each location, ordered by file and offset.
func (s *symbol) distinct() []occurrence {
	seen := map[Location]bool{}
	var list []occurrence
	for _, o := range s.occurrences {
		if !seen[o.Location] {
			seen[o.Location] = true
			list = append(list, o)
		}
	}
	slices.SortFunc(list, func(a, b occurrence) int { return compareLocations(a.Location, b.Location) })
	return list
}

func compareLocations(a, b Location) int {
	return cmp.Or(strings.Compare(a.File, b.File), a.Start-b.Start)
}
