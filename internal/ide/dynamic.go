package ide

// This file finds the code that a page reads only at run time.

import (
	"context"
	"iter"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// runsCode reports whether n is a dynamic include, or prints in the heitml format.
func runsCode(n syntax.Node) bool {
	return n.Kind() == syntax.IncludeBlock || n.Kind() == syntax.Print && strings.EqualFold(n.Expr(1).Text(), "heitml")
}

// continued returns src as a dynamic include in p reads it.
func (p *page) continued(src *syntax.Source) *page {
	return newPage(p.ctx, p.snap, p.Continue(p.Root.Continue(src, p.snap)))
}

// dynamicIncluders yields each dynamic include of the site with each of the pages that it may name.
func dynamicIncluders(ctx context.Context, pages []*page) iter.Seq2[cursor, *page] {
	return func(yield func(cursor, *page) bool) {
		snap, byName := pages[0].snap, map[string]*page{}
		for _, p := range pages {
			byName[p.Root.Name()] = p
		}
		for _, file := range gather(ctx, snap, &includesDynamically, siteFiles(snap), ifIncludesDynamically) {
			for _, include := range dynamicIncludes(firstReading(ctx, snap, file)) {
				for _, name := range dynamicCandidates(include) {
					if p := byName[name]; p != nil && name != include.page.Root.Name() && !yield(include, p) {
						return
					}
				}
			}
		}
	}
}

var includesDynamically sourceCache[[]string]

// ifIncludesDynamically returns the file's name if it may hold a dynamic include.
func ifIncludesDynamically(src *syntax.Source) []string {
	if strings.Contains(src.Text(), "/include") {
		return []string{src.Name()}
	}
	return nil
}

// dynamicIncludes returns those in the file whose root is given.
func dynamicIncludes(root cursor) (includes []cursor) {
	root.walk(func(c cursor) bool {
		if c.kind() == syntax.IncludeBlock {
			includes = append(includes, c.kept())
		}
		return c.kind() != syntax.Include && !c.kind().IsExpr()
	})
	return includes
}

// dynamicCandidates returns the files whose names fit the fixed start and end of a dynamic include's.
func dynamicCandidates(include cursor) (files []string) {
	var pattern strings.Builder
	for child := range include.node().Body().Children() {
		if child.Kind() == syntax.Text {
			pattern.WriteString(child.Text())
		} else if child.Kind().IsStatement() {
			pattern.WriteByte(0)
		}
	}
	snap, from := include.page.snap, include.node().Tree().Name()
	parts := strings.Split(strings.TrimSpace(pattern.String()), "\x00")
	if len(parts) == 1 {
		if file, err := snap.Resolve(from, parts[0]); err == nil {
			return []string{file}
		}
		return nil
	}
	prefix, suffix := strings.ToLower(parts[0]), strings.ToLower(parts[len(parts)-1])
	for _, file := range snap.Files() {
		if slices.ContainsFunc(snap.SearchFolders(from), func(folder string) bool {
			name := strings.ToLower(filepath.ToSlash(source.Relative(folder, file)))
			return source.Within(folder, file) && strings.HasPrefix(name, prefix) && strings.HasSuffix(name, suffix)
		}) {
			files = append(files, file)
		}
	}
	return files
}
