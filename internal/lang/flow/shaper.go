package flow

// This file reads a page for the ways in which an object gets from one
// expression to another, and merges their shapes.

import (
	"slices"
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// A shaping is what reading the page has found.
type shaping struct {
	byNode  map[syntax.Node]*shape
	session *shape
	trees   map[*syntax.Source]*syntax.Tree
	// These hold the folded names of the fields, of any object, that are assigned and that are tested for.
	assigned, tested map[string]bool
	rowUses          map[syntax.Node]bool // the Variables that name the row of a query round them

	constructed map[*link.Class]bool
	inclusions  []framedInclusion

	toVariable map[local][]supply
	toResult   map[*link.Method][]supply
	toCall     map[syntax.Node][]supply // from other than the page's methods
	callees    map[syntax.Node][]*link.Method
	toFields   []fieldSupply

	fieldSupplies func() map[*shape]map[string][]supply
	keptPaths     func() map[*shape][]string
	// isOfDigest is set if only this page's share of the session is wanted.
	isOfDigest bool
}

type shaper struct {
	*Inference
	*shaping
	path  Path
	frame *link.Method

	variables map[local]*shape // a global counts as the page's
	// bound holds, for each variable, the shapes that loops and queries give it within themselves.
	bound   map[local][]*shape
	binders map[syntax.Node]*shape
	results map[*link.Method]*shape
	classes map[*link.Class]*shape
	invoked map[*link.Method]bool
	// foreign lists the objects that come from, or go to, where the page cannot see.
	foreign []*shape
	// relatives lists the uses of parent and creator, which may be of any class.
	relatives []*shape
	// isBlind is set if a method is called by a computed name.
	isBlind bool
	// inBinding is set in a file for which bindsSession holds.
	inBinding bool
}

// shapes returns the shape of each expression, or nil if not all the page's code can be seen.
func (in *Inference) shapes() map[syntax.Node]*shape {
	if in.shaped() == nil {
		return nil
	}
	return in.shaped().byNode
}

// These size the table of shapes, whose growth would cost as much as filling it.
const (
	bytesPerShape = 16
	maxPresized   = 2048
)

func (in *Inference) findShapes() *shaping {
	found := &shaping{
		trees:    map[*syntax.Source]*syntax.Tree{},
		assigned: map[string]bool{}, tested: map[string]bool{}, rowUses: map[syntax.Node]bool{},
		constructed: map[*link.Class]bool{},
		toVariable:  map[local][]supply{}, toResult: map[*link.Method][]supply{},
		toCall: map[syntax.Node][]supply{}, callees: map[syntax.Node][]*link.Method{},
	}
	size := 0
	for tree := range in.program.Root.WithIncludes() {
		size += len(tree.Text())
		if len(tree.Errors()) > 0 {
			return nil
		}
		found.trees[tree.Source()] = tree
	}
	found.byNode = make(map[syntax.Node]*shape, min(size/bytesPerShape, maxPresized))
	s := &shaper{
		Inference: in, shaping: found, results: map[*link.Method]*shape{}, classes: map[*link.Class]*shape{},
		variables: map[local]*shape{{name: "gl"}: {made: true}, {name: "page"}: {made: true}},
		bound:     map[local][]*shape{}, binders: map[syntax.Node]*shape{}, invoked: map[*link.Method]bool{},
	}
	s.visitFile(in.program.Root)
	if s.isBlind {
		return nil
	}
	s.mergeRelatives()
	s.mergeBound()
	s.markOrigins()
	found.fieldSupplies = sync.OnceValue(func() map[*shape]map[string][]supply {
		byOwner := map[*shape]map[string][]supply{}
		for _, f := range found.toFields {
			owner := f.owner.current()
			if byOwner[owner] == nil {
				byOwner[owner] = map[string][]supply{}
			}
			byOwner[owner][f.name] = append(byOwner[owner][f.name], f.supply)
		}
		return byOwner
	})
	found.keptPaths = sync.OnceValue(func() map[*shape][]string { return pathsWithin(found.session) })
	return found
}

func (s *shaper) mergeRelatives() {
	for _, relative := range s.relatives {
		s.this(s.program.Top.Class).merge(relative)
	}
	if len(s.relatives) > 0 {
		for _, class := range s.classes {
			class.merge(s.relatives[0])
		}
	}
}

// mergeBound gives up telling the rounds of different loops and queries apart
// if their variable is also used outside them.
func (s *shaper) mergeBound() {
	for key, shapes := range s.bound {
		for i := 0; s.variables[key] != nil && i < len(shapes); i++ {
			s.variables[key].merge(shapes[i])
		}
	}
}

// markOrigins marks what comes from outside the page, and all within it.
func (s *shaper) markOrigins() {
	for _, m := range s.program.Methods {
		if m.Constructor() == m && !s.invoked[m] {
			s.callFromElsewhere(m)
		}
	}
	for _, inclusion := range s.inclusions {
		s.lend(inclusion)
	}
	for _, inner := range reachableFrom(s.foreign) {
		inner.foreign = true
	}
	for _, inner := range reachableFrom([]*shape{s.variable(nil, "ff")}) {
		inner.sent = true
	}
	s.session = s.variable(nil, "se").current()
	if s.assigned[sessionForms] {
		s.session.open = true
		s.supplyField(s.session, "", supply{types: builtin.String})
	}
	for _, inner := range reachableFrom([]*shape{s.session}) {
		inner.kept = true
	}
}

func shapeAt[K comparable](shapes map[K]*shape, key K) *shape {
	if shapes[key] == nil {
		shapes[key] = new(shape)
	}
	return shapes[key]
}

func (s *shaper) of(expr syntax.Node) *shape {
	if !expr.Exists() || isConstant(expr) {
		return new(shape)
	}
	return shapeAt(s.byNode, expr)
}

func localOf(frame *link.Method, name string) local {
	key := local{frame, syntax.Fold(name)}
	if key.name == "gl" || key.name == "ff" || key.name == "se" || key.name == "page" {
		key.frame = nil
	}
	return key
}

func (s *shaper) variable(frame *link.Method, name string) *shape {
	return shapeAt(s.variables, localOf(frame, name))
}

// this returns the shape of a class's objects, which those of its ancestors share.
func (s *shaper) this(class *link.Class) *shape {
	if s.classes[class] == nil {
		s.classes[class] = &shape{made: true}
		for _, super := range class.Supers {
			s.classes[class].merge(s.this(super))
		}
	}
	return s.classes[class]
}

func (s *shaper) visitFile(tree *syntax.Tree) {
	outer := s.inBinding
	s.inBinding = bindsSession(tree)
	s.visit(tree.Root())
	s.inBinding = outer
}

func (s *shaper) visit(n syntax.Node) {
	outerFrame := s.frame
	if n.Kind() == syntax.Def {
		s.frame = s.program.Method(n)
	}
	s.path = append(s.path, n)
	for child := range n.Children() {
		if !child.IsLeaf() || child.Kind().IsExpr() && !isConstant(child) {
			s.visit(child)
		}
	}
	if included := n.Included(); included != nil {
		s.visitFile(included)
	}
	if n.Kind().IsExpr() {
		s.expression(n)
	} else {
		s.statement(n)
	}
	s.path = s.path.up()
	s.frame = outerFrame
}

func (s *shaper) expression(n syntax.Node) {
	switch n.Kind() {
	case syntax.EmptyTuple:
		s.byNode[n] = &shape{made: true}
	case syntax.Variable:
		s.byNode[n] = s.use(n)
	case syntax.This:
		s.byNode[n] = s.this(s.program.ClassOfThis(s.frame))
	case syntax.Parent, syntax.Creator:
		s.relatives = append(s.relatives, s.of(n))
	case syntax.Paren:
		s.byNode[n] = s.of(n.Expr(0))
	case syntax.Field, syntax.Index:
		s.byNode[n] = s.of(n.Expr(0)).field(FieldName(n))
	case syntax.Assignment:
		s.byNode[n] = s.of(n.Expr(1))
		s.store(n.Expr(0), s.byNode[n], supply{expr: n.Expr(1)})
	case syntax.Binary:
		for operator, operand := range n.Operands() {
			if operator.Kind() == syntax.Comma {
				s.byNode[n] = s.of(operand)
			}
		}
	case syntax.FuncCall:
		s.call(n)
	}
}

// use returns the shape of the Variable n, at the end of the path.
func (s *shaper) use(n syntax.Node) *shape {
	key := localOf(s.frame, n.Text())
	if s.inBinding && (key.name == "se" || key.name == "page") && s.path.up().node().Kind() != syntax.Field {
		return new(shape)
	}
	binder := s.path.Binder()
	if binder == nil || GlobalName(n) != "" {
		return shapeAt(s.variables, key)
	}
	statement := binder.node()
	if s.binders[statement] == nil {
		s.binders[statement] = new(shape)
		s.bound[key] = append(s.bound[key], s.binders[statement])
		// What an inner loop leaves in the variable is still there in the outer one.
		if outer := append(slices.Clip(binder.up()), n).Binder(); outer != nil {
			s.binders[statement].merge(shapeAt(s.binders, outer.node()))
		}
	}
	if statement.Kind() == syntax.DBQuery {
		s.rowUses[n] = true
	}
	return s.binders[statement]
}
