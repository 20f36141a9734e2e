package ide

import (
	"context"
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// A Target is a place that go-to-definition leads to.
type Target struct {
	Origin   Span // the name that was asked about
	Location      // the name where it is defined; empty, at 0, for a whole file
	Whole    Span // the definition or statement round Location
}

// Definition returns where the name at offset is defined. Of several
// definitions of a method, the one that runs comes first.
func Definition(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Target, error) {
	token := pointAt(ctx, snap, file, offset)
	if isIncludeName(token) {
		if included := token.up().node().IncludedName(); included != "" {
			return []Target{{Origin: spanOf(token.node()), Location: Location{File: included}}}, nil
		}
	}
	o := occurrenceAt(token)
	var targets []Target
	seen := map[Location]bool{}
	for _, target := range targetsOf(ctx, o) {
		target.Origin = o.Span
		if !seen[target.Location] {
			seen[target.Location] = true
			targets = append(targets, target)
		}
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	return targets, nil
}

func targetsOf(ctx context.Context, o occurrence) (targets []Target) {
	switch {
	case o.sort == noSort || o.sort == builtinName:
		return nil
	case o.sort == methodName:
		for _, m := range methodsInAllPages(ctx, o) {
			for _, definition := range m.Definitions() {
				targets = append(targets, Target{Location: nameOf(definition), Whole: spanOf(definition.Node)})
			}
		}
		return targets
	case o.sort == parameterName && o.role != defines:
		return keywordTargets(o, methodsInAllPages(ctx, o))
	case o.sort == fieldName:
		if places := fieldSources(ctx, o); len(places) > 0 {
			for _, place := range places {
				targets = append(targets, Target{Location: place, Whole: place.Span})
			}
			return targets
		}
	}
	for _, declaration := range declarationsOf(ctx, o, -1) {
		targets = append(targets, Target{Location: declaration.Location, Whole: headerSpan(statementOf(declaration.cursor))})
	}
	return targets
}

// keywordTargets leads to the parameter or, where a method takes any keyword, to its first use there.
func keywordTargets(keyword occurrence, methods []*link.Method) (targets []Target) {
	for _, m := range methods {
		name := syntax.Node{}
		if param := m.Signature().Param(keyword.name); param != nil {
			name = param.Node.Child(syntax.Name)
		} else if m.Signature().TakesAsLocal(keyword.name) {
			m.Node.Body().Walk(func(n syntax.Node) bool {
				if !name.Exists() && n.Kind() == syntax.Variable && syntax.Fold(n.Text()) == syntax.Fold(keyword.name) {
					name = n
				}
				return n.Kind() != syntax.Def
			})
		}
		if name.Exists() {
			targets = append(targets, Target{Location: locationOf(name), Whole: spanOf(m.Node)})
		}
	}
	return targets
}

// fieldSources returns where a column or a request field comes from.
func fieldSources(ctx context.Context, field occurrence) []Location {
	if column, ok := columnAt(field); ok {
		return placesOf(column)
	}
	return inputsFor(ctx, field)
}

// inOtherPages returns o as it is read in the further pages that include its file
// and may declare the name in a file that o's own page lacks.
func inOtherPages(ctx context.Context, o occurrence, name string) (found []occurrence) {
	f, known := &finder{name: name}, map[*syntax.Source]bool{}
	for tree := range o.page.Root.WithIncludes() {
		known[tree.Source()] = true
	}
	mayDeclare := func(src *syntax.Source) bool {
		return !known[src] && (f.mayDefine(src) || (o.sort == variableName || o.sort == fieldName) && len(f.in(src)) > 0)
	}
	for _, p := range pagesWith(ctx, o.page.snap, o.File, mayDeclare) {
		for _, root := range p.roots(o.File) {
			if same := occurrenceAt(root.leafAt(o.Start)); same.sort == o.sort {
				found = append(found, same)
			}
		}
	}
	return found
}

func methodsInAllPages(ctx context.Context, o occurrence) []*link.Method {
	methods := slices.Clip(o.methods)
	name := o.name
	if o.sort == parameterName && len(methods) > 0 {
		name = methods[0].Name
	}
	for _, same := range inOtherPages(ctx, o, name) {
		methods = append(methods, same.methods...)
	}
	return methods
}

// declarationsOf returns where a variable is declared, once for each page, or
// where a field is assigned. It looks no further once it has found enough, unless
// that is negative.
func declarationsOf(ctx context.Context, o occurrence, enough int) []occurrence {
	found := declarationsInPage(o)
	if enough >= 0 && len(found) >= enough || isPrivate(o) {
		return found
	}
	if isSiteWide(o) {
		if all, err := symbolOf(ctx, o); err == nil {
			return append(found, slices.DeleteFunc(all.distinct(), func(o occurrence) bool { return !o.role.writes() })...)
		}
		return nil
	}
	if len(found) > 0 && found[0].File == o.File && o.sort != fieldName {
		return found
	}
	for _, same := range inOtherPages(ctx, o, o.name) {
		found = append(found, declarationsInPage(same)...)
	}
	return found
}

func declarationsInPage(o occurrence) []occurrence {
	if binder := binderOf(o); binder.exists() {
		return []occurrence{occurrenceAt(binder.operand())}
	}
	if o.role == defines {
		return []occurrence{o}
	}
	if o.sort == fieldName {
		o = withOriginKeys(o)
	}
	writes := slices.DeleteFunc((&finder{name: o.name}).occurrences(o.page.top()), func(other occurrence) bool {
		return !other.role.writes() || !other.sharesKey(o)
	})
	if o.sort == fieldName {
		return writes
	}
	// A call that passes the variable by keyword may stand before the def itself.
	own := slices.IndexFunc(writes, func(w occurrence) bool { return w.frame().node() == o.frame().node() })
	if own >= 0 {
		return writes[own : own+1]
	}
	return writes
}

// binderOf returns the innermost loop or query that gives a variable its value at o.
func binderOf(o occurrence) cursor {
	if o.sort != variableName {
		return cursor{}
	}
	return cursor{o.page, flow.Path(o.path).Binder()}
}

// withOriginKeys returns a field that also stands for that field of its object's origins.
func withOriginKeys(field occurrence) occurrence {
	field.keys = nil
	for _, origin := range field.page.inferred.Origins(objectOf(field)) {
		field.keys = append(field.keys, field.page.fieldKeys(origin)...)
	}
	return field
}
