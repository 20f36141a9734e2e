package ide

import (
	"cmp"
	"context"
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// PrepareRename returns the name at offset if it can be renamed, and a
// [*Refusal] if it cannot.
func PrepareRename(ctx context.Context, snap *project.Snapshot, file string, offset int) (Span, error) {
	start, _, err := renameTarget(ctx, snap, file, offset)
	if err != nil {
		return Span{}, err
	}
	return start.Span, nil
}

// Rename returns the edits, ordered by file, that give the tag, method,
// parameter, variable or field at offset a new name, or a [*Refusal].
func Rename(ctx context.Context, snap *project.Snapshot, file string, offset int, name string) ([]FileEdits, error) {
	start, target, err := renameTarget(ctx, snap, file, offset)
	if err != nil {
		return nil, err
	}
	if err := checkNewName(start, name); err != nil {
		return nil, err
	}
	r := newRenaming(target, name)
	if err := r.check(ctx); err != nil {
		return nil, err
	}
	return r.files, nil
}

// renameTarget makes the checks that do not depend on the new name.
func renameTarget(ctx context.Context, snap *project.Snapshot, file string, offset int) (occurrence, *symbol, error) {
	start := occurrenceAt(pointAt(ctx, snap, file, offset))
	if err := cmp.Or(ctx.Err(), checkRenamable(start)); err != nil {
		return start, nil, err
	}
	target, err := symbolOf(ctx, start)
	if err != nil {
		return start, nil, err
	}
	for _, o := range target.occurrences {
		if err := checkOccurrence(o); err != nil {
			return start, nil, err
		}
	}
	if err := checkField(ctx, start.name, target); err != nil {
		return start, nil, err
	}
	declares := func(o occurrence) bool { return o.role.writes() || o.role == labels && len(objectsOf(o)) > 0 }
	if !slices.ContainsFunc(target.occurrences, declares) {
		return start, nil, refuse("%q is declared nowhere in the pages that read this file, so not all its uses are known", start.name)
	}
	return start, target, cmp.Or(checkOneMeaning(target), checkDynamicCode(ctx, start, target))
}

func checkRenamable(o occurrence) error {
	switch {
	case o.sort == noSort:
		return refuse("there is no tag, method, parameter, variable or field here to rename")
	case o.sort == builtinName || o.role == inherits && len(o.keys) == 0 && predefinedClasses[syntax.Fold(o.name)] != "":
		return refuse("%q is built into heitml and cannot be renamed", o.name)
	case !o.isTraceable():
		return refuse("no definition is known for %q, so not all its uses are known", o.name)
	}
	return nil
}

func checkOccurrence(o occurrence) error {
	where := func() string { return placeName(o.page.snap, o.Location) }
	if project.IsBundled(o.File) {
		return refuse("%q is used by the bundled library (%s), which cannot be changed", o.name, where())
	}
	for _, m := range o.methods {
		if o.sort == parameterName && project.IsBundled(m.Node.Tree().Name()) {
			return refuse("%q is passed to %s of the bundled library (%s), which cannot be changed", o.name, m.Name, where())
		}
	}
	if printsName(o) {
		return refuse("the format at %s prints the name %q, so renaming it would change the page", where(), o.name)
	}
	return nil
}

// printsName reports whether a "?" tag may show the name of a variable or field.
func printsName(o occurrence) bool {
	c := o.cursor
	if o.sort == fieldName {
		c = c.up()
	} else if c.kind() != syntax.Variable {
		return false
	}
	for c.up().kind() == syntax.Paren {
		c = c.up()
	}
	if o.sort == fieldName && hasComputedFormat(c) {
		return true
	}
	tag := c.up().node()
	if tag.Kind() != syntax.Print || tag.Expr(0) != c.node() || tag.Expr(1).Kind() != syntax.String {
		return false
	}
	spec, err := printfmt.Parse(tag.Expr(1).StringValue())
	if err != nil || !spec.Name && !spec.NamesOnly && spec.Context != printfmt.Form && spec.Context != printfmt.FormTable {
		return false
	}
	// Of an object, the other contexts show only the names of the fields.
	types, _ := c.page.inferred.Types().Of(link.Unparen(c.node()))
	return types != builtin.Object || spec.Context == printfmt.HTML || spec.Conversion == 't'
}

func checkNewName(o occurrence, name string) error {
	switch entry := builtin.LookupVariable(name); {
	case entry != nil && (entry.Kind == builtin.Word || o.sort != methodName && o.sort != fieldName):
		return refuse("%q is a %s of heitml; choose another name", name, entry.Kind)
	case !syntax.IsName(name):
		return refuse("%q is not a name: use letters, digits, \"_\" and \"$\", and start with a letter", name)
	case syntax.IsKeyword(name) && (o.sort == methodName || name == "defbody"):
		return refuse("%q is a built-in tag; choose another name", name)
	}
	return nil
}

// A renaming is a symbol with the edits that give it a new name.
type renaming struct {
	*symbol
	name    string
	files   []FileEdits
	changed map[string]*syntax.Source
	renamed map[Location]bool // the new names' places in the changed files
}

func newRenaming(target *symbol, name string) *renaming {
	r := &renaming{symbol: target, name: name, changed: map[string]*syntax.Source{}, renamed: map[Location]bool{}}
	shift := 0
	for _, o := range target.distinct() {
		if r.changed[o.File] == nil {
			r.changed[o.File], shift = o.node().Tree().Source(), 0
			r.files = append(r.files, FileEdits{File: o.File})
		}
		edit := Edit{o.Span, name}
		if isBareAttribute(o.up().node()) {
			edit.Text += `="` + o.name + `"` // its value was its name
		}
		r.renamed[Location{o.File, Span{o.Start + shift, o.Start + shift + len(name)}}] = true
		shift += len(edit.Text) - len(o.name)
		file := &r.files[len(r.files)-1]
		file.Edits = append(file.Edits, edit)
	}
	for _, file := range r.files {
		r.changed[file.File] = applied(r.changed[file.File], file.Edits)
	}
	return r
}

// isBareAttribute reports whether n is an argument such as nowrap in the call of a defhtml tag.
func isBareAttribute(n syntax.Node) bool {
	return n.Kind() == syntax.Arg && n.Name() != "" && !n.Child(syntax.Equals).Exists()
}
