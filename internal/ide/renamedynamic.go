package ide

// This file guards a rename against code that is read only at run time.

import (
	"cmp"
	"context"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/link"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// checkDynamicCode refuses if code that is read only at run time may use the symbol.
func checkDynamicCode(ctx context.Context, start occurrence, target *symbol) error {
	d := dynamicCheck{start: start, finder: &finder{name: start.name}, renamed: map[Location]bool{}, frames: map[syntax.Node]bool{}}
	for _, o := range target.occurrences {
		d.renamed[o.Location] = true
		d.hasCallers = d.hasCallers || o.sort != variableName
		if o.sort != methodName {
			d.frames[o.frame().node()] = true
		}
	}
	hints := []*finder{{name: "include"}, {name: "heitml"}}
	failures, err := mapAll(ctx, target.pages, func(p *page) (failure error) {
		for _, hint := range hints {
			hint.leaves(p.top(), func(leaf cursor) {
				if failure == nil && runsCode(leaf.up().node()) {
					failure = d.check(leaf.up())
				}
			})
		}
		return failure
	})
	return cmp.Or(append(failures, err)...)
}

// runsCode reports whether n is a dynamic include, or prints in the heitml format.
func runsCode(n syntax.Node) bool {
	return n.Kind() == syntax.IncludeBlock || n.Kind() == syntax.Print && strings.EqualFold(n.Expr(1).Text(), "heitml")
}

type dynamicCheck struct {
	start      occurrence
	finder     *finder
	renamed    map[Location]bool
	frames     map[syntax.Node]bool // that have the symbol as a variable
	hasCallers bool                 // any code may use it, not just that of its frames
}

func (d *dynamicCheck) check(statement cursor) error {
	if !d.hasCallers && !d.frames[statement.frame().node()] {
		return nil
	}
	use, found := d.useInStrings(statement.page)
	if statement.kind() == syntax.IncludeBlock {
		use, found = d.useInFiles(statement)
	}
	if !found {
		return nil
	}
	snap := statement.page.snap
	return refuse("%q also stands at %s, which %s may run as code; a rename cannot follow it there",
		d.start.name, placeName(snap, use), placeName(snap, locationOf(statement.node())))
}

// useInStrings looks in the text from which a page may build code.
func (d *dynamicCheck) useInStrings(p *page) (use Location, found bool) {
	d.finder.leaves(p.top(), func(leaf cursor) {
		isData := leaf.kind() == syntax.String || leaf.kind() == syntax.Text && leaf.enclosing(syntax.Assign).exists()
		if isData && !found && !d.renamed[occurrenceAt(leaf).Location] {
			use, found = locationOf(leaf.node()), true
		}
	})
	return use, found
}

// useInFiles looks in the files that a dynamic include may name.
func (d *dynamicCheck) useInFiles(include cursor) (Location, bool) {
	p := include.page
	for _, name := range dynamicCandidates(include) {
		file, err := p.snap.File(name)
		if err != nil || name == p.Root.Name() || len(d.finder.in(file.Source)) == 0 {
			continue
		}
		tree := p.Root.Continue(file.Source, p.snap)
		continued := newPage(p.ctx, p.snap, p.Continue(tree))
		for _, o := range d.finder.occurrences(continued.top()) {
			if !d.renamed[o.Location] && d.mayBeSame(o, d.frames[include.frame().node()]) {
				return o.Location, true
			}
		}
	}
	return Location{}, false
}

// mayBeSame reports whether an occurrence in a dynamic include may be one of the symbol.
func (d *dynamicCheck) mayBeSame(o occurrence, sharesVariables bool) bool {
	if o.sort == variableName {
		return sharesVariables && o.frame().kind() != syntax.Def
	}
	if o.sort == methodName {
		return slices.ContainsFunc(o.methods, func(m *link.Method) bool { return d.renamed[nameOf(m)] })
	}
	return d.hasCallers && o.sort == parameterName && o.role != defines &&
		slices.ContainsFunc(o.methods, func(m *link.Method) bool { return d.frames[m.Node] })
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
