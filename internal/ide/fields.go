package ide

// This file ties the uses of a field together, and guards its rename.

import (
	"cmp"
	"context"
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/syntax"
)

// A columnKey is the place at which a seed creates a column, for all pages alike.
type columnKey struct{ Location }

// objectsOf returns the objects of which o names a field. A parameter or keyword
// does so if it is stored in what follows an "@".
func objectsOf(o occurrence) (objects []syntax.Node) {
	switch o.sort {
	case fieldName:
		return []syntax.Node{objectOf(o)}
	case parameterName:
		for _, m := range o.methods {
			for _, runs := range o.page.WithOverrides(m) {
				if target := runs.Signature().FieldTarget(o.name); target.Exists() {
					objects = append(objects, target)
				}
			}
		}
	}
	return objects
}

// uses is occurrences, in which a field also has the keys of all that its object may be.
func (f *finder) uses(c cursor) []occurrence {
	found := f.occurrences(c)
	for i, o := range found {
		if o.sort == fieldName {
			o = withOriginKeys(o)
			if column, ok := columnAt(o); ok && column.Table != "" {
				places := placesOf(column)
				o.keys = append(o.keys, columnKey{places[len(places)-1]})
			}
		}
		for _, object := range objectsOf(o) {
			o.keys = append(o.keys, o.page.fieldKeys(object)...)
			if identity, ok := o.page.inferred.IdentityOf(object); ok {
				o.keys = append(o.keys, identity)
			}
		}
		found[i] = o
	}
	return found
}

// checkField refuses if the symbol is a field that a page may reach without writing its name.
func checkField(ctx context.Context, name string, target *symbol) error {
	objects := map[*page][]syntax.Node{}
	for _, o := range target.occurrences {
		objects[o.page] = append(objects[o.page], objectsOf(o)...)
	}
	pages := slices.DeleteFunc(slices.Clone(target.pages), func(p *page) bool { return len(objects[p]) == 0 })
	if len(pages) == 0 {
		return nil
	}
	snap := pages[0].snap
	failures, err := mapAll(ctx, pages, func(p *page) error {
		if at, what := unknownUse(p, objects[p]); what != "" {
			return refuse("not all uses of the field %q are known: at %s, %s", name, placeName(snap, at), what)
		}
		return nil
	})
	if failure := cmp.Or(append(failures, err)...); failure != nil {
		return failure
	}
	for include, included := range dynamicIncluders(ctx, pages) {
		return refuse("not all uses of the field %q are known: %s may include %s at run time",
			name, placeName(snap, locationOf(include.node())), fileName(snap, included.Root.Name()))
	}
	return nil
}

// unknownUse says what happens at a place that may use any field of the objects. It is "" if there is none.
func unknownUse(p *page, objects []syntax.Node) (at Location, what string) {
	for tree := range p.Root.WithIncludes() {
		if errors := tree.Errors(); len(errors) > 0 {
			return Location{tree.Name(), Span{errors[0].Start, errors[0].End}}, "a mistake hides some of the code"
		}
	}
	n := p.inferred.Exposure(objects)
	switch kind := n.Kind(); {
	case !n.Exists():
		return at, ""
	case runsCode(n):
		what = "code is read at run time"
	case kind == syntax.Print:
		what = code(headerText(n)) + " may print the names of its object's fields"
	case kind == syntax.Index:
		what = code(oneLine(n.Text())) + " computes the name of a field"
	case kind == syntax.DBQuery:
		what = "its object is the row of a query, whose columns the database names"
	case kind == syntax.Param:
		what = "an id parameter takes the name of a field of page as a string"
	case flow.GlobalName(n) == "ff":
		what = "its object is in ff, which forms and links fill"
	case flow.GlobalName(n) == "se":
		what = "its object is in se, which other pages and stored sessions share"
	default:
		what = "the call " + code(oneLine(n.Text())) + " may reach it by a name that is not written"
	}
	return locationOf(n), what
}

// hasComputedFormat reports whether c is printed in a format that is known only at run time.
func hasComputedFormat(c cursor) bool {
	tag := c.up().node()
	format := tag.Expr(1)
	return tag.Kind() == syntax.Print && tag.Expr(0) == c.node() && format.Exists() &&
		format.Kind() != syntax.String && printfmt.LookupWord(format.Text()) == printfmt.NoWord
}
