package flow

// This file reads a page for the ways in which an object gets from one
// expression to another, and merges their shapes.

import (
	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

type shaper struct {
	*Inference
	path  Path
	frame *link.Method

	byNode    map[syntax.Node]*shape
	variables map[local]*shape // a global counts as the page's
	results   map[*link.Method]*shape
	classes   map[*link.Class]*shape
	// foreign lists the objects that come from, or go to, where the page cannot see.
	foreign []*shape
	// relatives lists the uses of parent and creator, which may be of any class.
	relatives []*shape
	// isBlind is set if a method is called by a computed name.
	isBlind bool
}

// findShapes returns the shape of each expression, or nil if not all the page's code can be seen.
func (in *Inference) findShapes() map[syntax.Node]*shape {
	for tree := range in.program.Root.WithIncludes() {
		if len(tree.Errors()) > 0 {
			return nil
		}
	}
	if new(Surveys).page(in.program).Dynamic() {
		return nil
	}
	s := &shaper{
		Inference: in, byNode: map[syntax.Node]*shape{}, results: map[*link.Method]*shape{}, classes: map[*link.Class]*shape{},
		variables: map[local]*shape{{name: "gl"}: {made: true}, {name: "page"}: {made: true}},
	}
	s.foreign = []*shape{s.variable(nil, "ff"), s.variable(nil, "se")}
	s.visit(in.program.Root.Root())
	if s.isBlind {
		return nil
	}
	if len(s.relatives) > 0 {
		for _, relative := range s.relatives {
			s.this(in.program.Top.Class).merge(relative)
		}
		for _, class := range s.classes {
			class.merge(s.relatives[0])
		}
	}
	openDeeply(s.foreign)
	return s.byNode
}

func shapeAt[K comparable](shapes map[K]*shape, key K) *shape {
	if shapes[key] == nil {
		shapes[key] = new(shape)
	}
	return shapes[key]
}

func (s *shaper) of(expr syntax.Node) *shape {
	if !expr.Exists() {
		return new(shape)
	}
	return shapeAt(s.byNode, expr)
}

func (s *shaper) variable(frame *link.Method, name string) *shape {
	if entry := builtin.LookupVariable(name); entry != nil && entry.Kind == builtin.Global {
		frame = nil
	}
	return shapeAt(s.variables, local{frame, syntax.Fold(name)})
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

// target returns the shape of the object that follows an "@" of m.
func (s *shaper) target(m *link.Method, leaf syntax.Node) *shape {
	if leaf.Kind() == syntax.This {
		return s.this(s.program.ClassOfThis(m))
	}
	object := s.variable(m, leaf.Text())
	object.current().made = true
	return object
}

func (s *shaper) visit(n syntax.Node) {
	outerFrame := s.frame
	if m := s.program.Method(n); m != nil {
		s.frame = m
	}
	s.path = append(s.path, n)
	for child := range n.Children() {
		if !child.IsLeaf() || child.Kind().IsExpr() {
			s.visit(child)
		}
	}
	if included := n.Included(); included != nil {
		s.visit(included.Root())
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
		s.byNode[n] = s.variable(s.frame, n.Text())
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
		s.store(n.Expr(0), s.byNode[n])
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

func (s *shaper) statement(n syntax.Node) {
	switch n.Kind() {
	case syntax.Call:
		s.call(n)
	case syntax.Return:
		shapeAt(s.results, s.frame).merge(s.of(n.Expr(0)))
	case syntax.Assign, syntax.For:
		s.store(n.Expr(0), new(shape))
	case syntax.Forin:
		s.store(n.Expr(0), s.of(n.Expr(1)).field(""))
	case syntax.DBQuery:
		row := &shape{made: true, open: !s.knowsColumns(n)}
		for _, column := range s.columnsOf(n) {
			row.addName(column.Name)
		}
		s.store(n.Expr(0), row)
	case syntax.Def:
		s.parameters(s.frame)
	}
}

func (s *shaper) store(place syntax.Node, value *shape) {
	place = link.Unparen(place)
	s.of(place).merge(value)
	switch owner := s.of(place.Expr(0)); {
	case FieldName(place) != "":
		owner.addName(FieldName(place))
	case place.Kind() == syntax.Index && place.Expr(1).Kind() != syntax.Integer:
		owner.current().open = true
	}
}

func (s *shaper) parameters(m *link.Method) {
	if m == nil || m.Constructor() != m {
		return
	}
	for _, leaf := range m.Signature().Targets {
		s.target(m, leaf)
	}
	for _, param := range m.Signature().Params {
		s.receive(m, param.Name, s.of(param.Default))
	}
}

// receive hands m the argument of a keyword, or a surplus one if that is "".
func (s *shaper) receive(m *link.Method, keyword string, value *shape) {
	if leaf := m.Signature().FieldTarget(keyword); leaf.Exists() {
		s.target(m, leaf).assign(keyword, value)
	} else if keyword != "" {
		s.variable(m, keyword).merge(value)
	}
}

func (s *shaper) call(n syntax.Node) {
	name := calleeName(n)
	s.isBlind = s.isBlind || name == ""
	methods := s.mayRun(s.path)
	if len(methods) == 0 {
		if entry := builtin.LookupFunction(n.Name()); entry != nil {
			s.builtinCall(n, entry)
			return
		}
		methods = s.program.MethodsNamed(name) // a subclass may have it
	}
	if len(methods) == 0 {
		s.unknownCall(n)
	}
	for _, m := range methods {
		if n.Name() == "" {
			s.of(n.Expr(0).Expr(0)).merge(s.this(m.Owner))
		}
		if body := m.Constructor(); body != nil {
			s.invoke(n, body)
		}
	}
}

func (s *shaper) invoke(call syntax.Node, m *link.Method) {
	s.of(call).merge(shapeAt(s.results, m))
	signature := m.Signature()
	for _, arg := range link.Bind(signature, call.Child(syntax.Args)).Arguments {
		if arg.Param < 0 {
			s.receive(m, arg.Name, s.of(arg.Value))
			continue
		}
		param := signature.Params[arg.Param]
		s.receive(m, param.Name, s.of(arg.Value))
		switch param.Mode {
		case link.Output:
			s.store(arg.Value, new(shape))
		case link.ID:
			s.storeByID(arg.Value, s.this(s.program.ClassOfThis(m)))
		}
	}
}

// storeByID puts an object into the argument of an id parameter or, if that
// may be a string, into the field of page that it names.
func (s *shaper) storeByID(id syntax.Node, object *shape) {
	s.store(id, object)
	page := s.variable(nil, "page")
	if id.Kind() == syntax.String {
		page.assign(id.StringValue(), object)
		return
	}
	page.assign("", object)
	page.current().open = true
}

func (s *shaper) builtinCall(n syntax.Node, entry *builtin.Entry) {
	args := valuesOf(n)
	switch {
	case returnsArgument(entry):
		for _, arg := range args {
			s.of(n).merge(s.of(arg))
		}
	case entry.Name == "array":
		s.of(n).current().made = true
	case entry.Name == "ArAppend" && len(args) == 2:
		s.of(args[0]).assign("", s.of(args[1]))
	case entry.Mutates || entry.Result.Has(builtin.Object):
		s.unknownCall(n)
		if len(args) > 0 && len(entry.Params) > 0 && entry.Params[0].Mode == builtin.FieldRef {
			s.foreign = append(s.foreign, s.of(link.Unparen(args[0]).Expr(0)))
		}
	}
}

// unknownCall allows for a call that may return anything, and do anything to its arguments.
func (s *shaper) unknownCall(n syntax.Node) {
	s.foreign = append(s.foreign, s.of(n))
	for _, arg := range valuesOf(n) {
		s.foreign = append(s.foreign, s.of(arg))
	}
}
