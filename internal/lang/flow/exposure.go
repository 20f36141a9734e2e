package flow

// This file finds where the names of an object's fields count without being written.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/syntax"
)

// An Identity is equal for all the expressions of a page that may be one object.
type Identity struct{ shape *shape }

// IdentityOf returns that of an expression or of what follows "@". It has none
// if some of the page's code cannot be seen, or nothing else can name the object.
func (in *Inference) IdentityOf(object syntax.Node) (Identity, bool) {
	if object.Kind() == syntax.Name {
		object = in.someUseOf(object)
	}
	s := in.shapes()[object]
	if s == nil {
		return Identity{}, false
	}
	return Identity{s.current()}, true
}

// someUseOf returns a Variable that means the same as the Name after an "@", or the zero Node.
func (in *Inference) someUseOf(target syntax.Node) (use syntax.Node) {
	if global := GlobalName(target); global != "" {
		return in.find(func(path Path) bool {
			return path.node().Kind() == syntax.Variable && GlobalName(path.node()) == global
		})
	}
	for _, mention := range in.mentions().variables[in.localAt(target)] {
		if mention.Kind() == syntax.Variable {
			return mention.Node
		}
	}
	return use
}

// Exposure returns the first place at which the page may depend on the names
// of the objects' fields in another way than by writing them, or the zero Node.
// It takes a page without syntax errors. The place is one of:
//
//   - an IncludeBlock, or a Print, which runs code or shows the names
//   - an Index, which computes a name
//   - a Call or FuncCall, which hands the object or a name to code that is not followed
//   - the Variable ff or se, which holds the object
//   - a DBQuery, whose row it is
//   - an id Param, whose argument may name a field of page
func (in *Inference) Exposure(objects []syntax.Node) syntax.Node {
	if in.shapes() == nil {
		return in.find(func(path Path) bool { return hidesCode(path.node()) })
	}
	e := exposure{Inference: in, watched: map[*shape]bool{}, leads: map[*shape]bool{}}
	for _, object := range objects {
		if identity, ok := in.IdentityOf(object); ok {
			e.watched[identity.shape] = true
		}
	}
	page := in.find(func(path Path) bool {
		return path.node().Kind() == syntax.Variable && GlobalName(path.node()) == "page"
	})
	e.watchesPage = e.isWatched(page)
	return in.find(e.isAt)
}

func hidesCode(n syntax.Node) bool {
	switch n.Kind() {
	case syntax.Print:
		return printfmt.LookupWord(n.Expr(1).Text()) == printfmt.WordHeitml
	case syntax.FuncCall:
		return calleeName(n) == ""
	}
	return n.Kind() == syntax.IncludeBlock
}

// find returns the first node of the page, in reading order, whose path is accepted.
func (in *Inference) find(accept func(Path) bool) (found syntax.Node) {
	var path Path
	var visit func(syntax.Node)
	visit = func(n syntax.Node) {
		if found.Exists() {
			return
		}
		path = append(path, n)
		if accept(path) {
			found = n
		}
		for child := range n.Children() {
			visit(child)
		}
		if included := n.Included(); included != nil {
			visit(included.Root())
		}
		path = path.up()
	}
	visit(in.program.Root.Root())
	return found
}

type exposure struct {
	*Inference
	watched     map[*shape]bool
	watchesPage bool
	leads       map[*shape]bool // whether a watched shape can be reached from each
}

func (e *exposure) isAt(path Path) bool {
	switch n := path.node(); n.Kind() {
	case syntax.Print:
		return e.leadsToWatched(n.Expr(0)) && e.mayBe(n.Expr(0), builtin.Object)
	case syntax.Index:
		return FieldName(n) == "" && e.isWatched(n.Expr(0)) && e.mayBe(n.Expr(1), builtin.String)
	case syntax.Variable:
		return (GlobalName(n) == "ff" || GlobalName(n) == "se") && e.leadsToWatched(n)
	case syntax.DBQuery:
		return e.isWatched(n.Expr(0))
	case syntax.Param:
		return e.watchesPage && n.Child(syntax.StarStar).Exists()
	case syntax.Call, syntax.FuncCall:
		return len(e.mayRun(path)) == 0 && e.isAtForeignCall(n)
	}
	return false
}

// isAtForeignCall judges a call that reaches none of the page's methods.
func (e *exposure) isAtForeignCall(call syntax.Node) bool {
	args := valuesOf(call)
	entry := builtin.LookupFunction(call.Name())
	if entry == nil {
		return e.leadsToWatched(call) || slices.ContainsFunc(args, e.leadsToWatched)
	}
	if returnsArgument(entry) || slices.Contains([]string{"array", "resize", "ArAppend", "TuDelField", "findex"}, entry.Name) {
		return false
	}
	takesField := len(args) > 0 && len(entry.Params) > 0 && entry.Params[0].Mode == builtin.FieldRef
	if takesField && e.isWatched(link.Unparen(args[0]).Expr(0)) {
		return true
	}
	isOpaque := entry.Mutates || entry.Result.Has(builtin.Object)
	if isOpaque && takesField && e.leadsToWatched(link.Unparen(args[0]).Expr(0)) {
		return true
	}
	return isOpaque && (e.leadsToWatched(call) || slices.ContainsFunc(args, e.leadsToWatched))
}

func (e *exposure) mayBe(expr syntax.Node, t builtin.Type) bool {
	types, _ := e.Types().Of(link.Unparen(expr))
	return types.Has(t)
}

func (e *exposure) isWatched(expr syntax.Node) bool {
	s := e.shapes()[expr]
	return s != nil && e.watched[s.current()]
}

func (e *exposure) leadsToWatched(expr syntax.Node) bool {
	s := e.shapes()[expr]
	if s == nil {
		return false
	}
	s = s.current()
	leads, known := e.leads[s]
	if !known {
		leads = slices.ContainsFunc(reachableFrom([]*shape{s}), func(inner *shape) bool { return e.watched[inner] })
		e.leads[s] = leads
	}
	return leads
}
