package flow

// This file judges the demands of a walk by the shapes of the page's objects.

import (
	"maps"
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// Inference returns one that takes the classes of receivers from this walk, and
// knows the session as all the pages of site fill it. schemas and site may be nil.
func (a *Analysis) Inference(schemas Schemas, site *Site) *Inference {
	in := Infer(a.ctx, a.Program, schemas)
	in.walk, in.site = a, site
	return in
}

// A Lack is a field that an object does not have when it is read.
type Lack struct {
	// Fields lists, sorted, those that the object can have.
	Fields []string
	// Early is set if the object gets the field only later.
	Early bool
	// InRow is set if the object is the row of a query round the read.
	InRow bool
	// InSession is set if the fields are those that any page of the site assigns.
	InSession bool
	// OfMadeClass is set if the object is of a class whose constructor the page calls.
	OfMadeClass bool
	// Elsewhere is set if the page gives some other object a field of that name.
	Elsewhere bool
}

// Lacks reports whether a read fails for want of its field. It does not if the
// page asks anywhere whether a field of that name exists.
func (in *Inference) Lacks(read Demand) (lack Lack, lacks bool) {
	shaped := in.shaped()
	if shaped == nil {
		return lack, false
	}
	n := in.own(read.Node)
	name := syntax.Fold(FieldName(n))
	s := shaped.byNode[n.Expr(0)]
	if s == nil || shaped.tested[name] {
		return lack, false
	}
	s = s.current()
	if s.hasFor(in.program, read.class, name) && !read.isEarly {
		return lack, false
	}
	names, known := in.namesOf(s, read.class, name)
	if _, has := names[name]; !read.isEarly && (has || !known) {
		return lack, false
	}
	return Lack{
		Fields: slices.Sorted(maps.Values(names)), Early: read.isEarly && s.isSupplied(shaped, name),
		OfMadeClass: read.class != nil && shaped.constructed[read.class],
		InRow:       shaped.rowUses[n.Expr(0)], InSession: s.kept, Elsewhere: shaped.assigned[name],
	}, true
}

func (s *shape) isSupplied(shaped *shaping, name string) bool {
	return shaped.fieldSupplies()[s][name] != nil
}

// own returns the node of this page for n, which may be that of a page whose summary it shares.
func (in *Inference) own(n syntax.Node) syntax.Node {
	tree := in.shaped().trees[n.Tree().Source()]
	if tree == nil || in.shaped().byNode[n] != nil || tree == n.Tree() {
		return n
	}
	for _, same := range tree.Path(n.Start()) {
		if same.Kind() == n.Kind() && same.End() == n.End() {
			return same
		}
	}
	return n
}

// namesOf returns the fields of an object of the shape and, if that is not nil, of the class.
// asked is the folded name that matters, or "".
func (in *Inference) namesOf(s *shape, class *link.Class, asked string) (names map[string]string, known bool) {
	names = map[string]string{}
	for key, name := range s.names {
		if s.hasFor(in.program, class, key) {
			names[key] = name
		}
	}
	if s.open || s.foreign || s.sent {
		return names, false
	}
	if !s.kept {
		return names, s.made
	}
	kept, ok := in.keptAs(s, asked)
	maps.Copy(names, kept.names)
	return names, ok && !kept.open && (kept.made || s.made)
}

// AllFields returns the sorted names of all the fields that an object can have
// when this page runs. Some it may never have. If others are possible, or the
// page is not seen to make such an object, known is false.
func (in *Inference) AllFields(object syntax.Node) (names []string, known bool) {
	s := in.shapes()[object]
	if s == nil {
		return nil, false
	}
	var class *link.Class
	if len(s.current().owners) > 0 {
		class = in.ClassOf(object)
	}
	byKey, known := in.namesOf(s.current(), class, "")
	if !known {
		return nil, false
	}
	return slices.Sorted(maps.Values(byKey)), true
}

// Fails returns the types of an operand if none of them is what it must be.
func (in *Inference) Fails(operand Demand) (got builtin.Type, fails bool) {
	if in.shaped() == nil {
		return 0, false
	}
	got = in.typesOf(in.own(operand.Node), operand.Want)
	// Null alone is a field that is yet to be filled, perhaps by code that this page does not run.
	return got &^ builtin.Null, !got.Has(operand.Want) && got&^builtin.Null != 0
}
