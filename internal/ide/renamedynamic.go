package ide

// This file guards a rename against code that is read only at run time.

import (
	"cmp"
	"context"
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/link"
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
	return cmp.Or(append(failures, err, d.checkIncluders(ctx, target))...)
}

// checkIncluders refuses if a page of the symbol is itself included dynamically,
// and has more of the symbol there than when it is read alone.
func (d *dynamicCheck) checkIncluders(ctx context.Context, target *symbol) error {
	for include, included := range dynamicIncluders(ctx, target.pages) {
		uses := d.finder.occurrences(include.page.continued(included.Root.Source()).top())
		use, found := d.firstMissed(uses)
		if !found && d.frames[included.Root.Root()] {
			use, found = firstNamed(variablesIn(include.frame()), d.start.name)
		}
		if found {
			snap := included.snap
			return refuse("%q also stands at %s, which counts where %s includes %s at run time; a rename cannot follow it there",
				d.start.name, placeName(snap, use), placeName(snap, locationOf(include.node())), fileName(snap, included.Root.Name()))
		}
	}
	return nil
}

// firstMissed returns an occurrence that is not renamed although it goes with one that is.
func (d *dynamicCheck) firstMissed(uses []occurrence) (Location, bool) {
	keys := keysWhere(uses, func(o occurrence) bool { return d.renamed[o.Location] })
	for _, o := range uses {
		if !d.renamed[o.Location] && o.hasKeyIn(keys) {
			return o.Location, true
		}
	}
	return Location{}, false
}

func firstNamed(list []occurrence, name string) (Location, bool) {
	for _, o := range list {
		if syntax.Fold(o.name) == syntax.Fold(name) {
			return o.Location, true
		}
	}
	return Location{}, false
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
		for _, o := range d.finder.occurrences(p.continued(file.Source).top()) {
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
