package structure

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// A Match is a definition that a search has found.
type Match struct {
	Symbol
	Site      *project.Snapshot
	File      string
	Container string // the definition round it, or ""

	rank int
}

// Search returns the definitions and fields of gl whose names hold the letters of query in order,
// in any letter case: the best first, and at most limit. Its error is ctx's.
func Search(ctx context.Context, sites []*project.Snapshot, query string, limit int) ([]Match, error) {
	var matches []Match
	query = syntax.Fold(strings.TrimSpace(query))
	searched := map[string]bool{}
	for _, site := range sites {
		for _, name := range sourcesOf(site) {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if !searched[name] {
				searched[name] = true
				matches = appendMatches(matches, Match{Site: site, File: name}, definitionsIn(site, name), query)
			}
		}
	}
	slices.SortStableFunc(matches, func(a, b Match) int {
		return cmp.Or(a.rank-b.rank, len(a.Name)-len(b.Name))
	})
	return matches[:min(len(matches), limit)], nil
}

// sourcesOf lists a site's files and what they include from elsewhere, but for the bundled library.
func sourcesOf(site *project.Snapshot) []string {
	names := slices.Concat(site.Files(), site.Pages(), site.Includes(site.Pages()...))
	slices.Sort(names)
	return slices.DeleteFunc(slices.Compact(names), project.IsBundled)
}

// definitionsIn spares the parse of a page that defines nothing.
func definitionsIn(site *project.Snapshot, name string) (symbols []Symbol) {
	file, err := site.File(name)
	if err != nil {
		return nil
	}
	contains := func(text string) bool { return strings.Contains(file.Text(), text) }
	if contains("def") {
		tree, _ := site.TreeOf(name)
		symbols = Definitions(tree)
	}
	if slices.ContainsFunc([]string{"gl.", "GL.", "Gl.", "gL."}, contains) {
		tree, _ := site.TreeOf(name)
		symbols = append(symbols, globalFields(tree)...)
	}
	return symbols
}

func appendMatches(matches []Match, place Match, symbols []Symbol, query string) []Match {
	for _, symbol := range symbols {
		if rank, ok := rankOf(searchedName(symbol, place.Container, query), query); ok {
			match := place
			match.Symbol, match.rank = symbol, rank
			matches = append(matches, match)
		}
		inner := place
		inner.Container = symbol.Name
		matches = appendMatches(matches, inner, symbol.Children, query)
	}
	return matches
}

// searchedName is a symbol's own folded name or, for a query with a dot, that with its class or "gl".
func searchedName(symbol Symbol, container, query string) string {
	name := symbol.Name
	switch isQualified := strings.Contains(query, "."); {
	case isQualified && container != "":
		name = container + "." + name
	case !isQualified && symbol.Kind == Field && query != "gl":
		name = name[len("gl."):]
	}
	return syntax.Fold(name)
}

// rankOf is lower for a better match.
func rankOf(name, query string) (rank int, ok bool) {
	switch at := strings.Index(name, query); {
	case at == 0:
		return 0, true
	case at > 0:
		return 1, true
	}
	for _, letter := range query {
		if _, name, ok = strings.Cut(name, string(letter)); !ok {
			return 0, false
		}
	}
	return 2, true
}
