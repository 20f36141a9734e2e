package flow

// This file merges the shapes that a call hands over.

import (
	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// target returns the shape of the object that follows an "@" of m.
func (s *shaper) target(m *link.Method, leaf syntax.Node) *shape {
	if leaf.Kind() == syntax.This {
		return s.this(s.program.ClassOfThis(m))
	}
	object := s.variable(m, leaf.Text())
	object.current().made = true
	return object
}

func (s *shaper) parameters(m *link.Method) {
	if m == nil || m.Constructor() != m {
		return
	}
	for _, leaf := range m.Signature().Targets {
		s.target(m, leaf)
		key := localOf(m, leaf.Text())
		s.toVariable[key] = append(s.toVariable[key], supply{types: builtin.Object})
	}
	for _, param := range m.Signature().Params {
		s.receive(m, param.Name, s.of(param.Default), supply{expr: param.Default})
	}
}

// callFromElsewhere allows for the arguments of a method that no call of the page is sure to reach.
func (s *shaper) callFromElsewhere(m *link.Method) {
	for _, param := range m.Signature().Params {
		argument := new(shape)
		if param.Mode != link.Output {
			s.foreign = append(s.foreign, argument)
		}
		s.receive(m, param.Name, argument, supply{types: builtin.Any})
	}
	if leaf := m.Signature().FieldTarget(""); leaf.Exists() {
		s.foreign = append(s.foreign, s.target(m, leaf))
	}
}

// receive hands m the argument of a keyword, or a surplus one if that is "".
func (s *shaper) receive(m *link.Method, keyword string, value *shape, from supply) {
	leaf := m.Signature().FieldTarget(keyword)
	if !leaf.Exists() {
		if key := localOf(m, keyword); keyword != "" {
			shapeAt(s.variables, key).merge(value)
			s.toVariable[key] = append(s.toVariable[key], from)
		}
		return
	}
	var class *link.Class
	if leaf.Kind() == syntax.This {
		class = s.program.ClassOfThis(m)
	}
	s.target(m, leaf).assign(keyword, value, class)
	s.supplyField(s.target(m, leaf), keyword, from)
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
		s.toCall[n] = []supply{{types: builtin.Any}}
	}
	for _, m := range methods {
		if n.Name() == "" {
			s.of(n.Expr(0).Expr(0)).merge(s.this(m.Owner))
		}
		if body := m.Constructor(); body != nil {
			s.constructed[m.Class] = true
			// A call that may as well reach another method does not tell what this one is meant for.
			s.invoked[body] = s.invoked[body] || len(methods) == 1
			s.invoke(n, body)
		}
	}
}

func (s *shaper) invoke(call syntax.Node, m *link.Method) {
	if call.Kind() == syntax.FuncCall {
		s.of(call).merge(shapeAt(s.results, m))
		s.callees[call] = append(s.callees[call], m)
	}
	signature := m.Signature()
	for _, arg := range link.Bind(signature, call.Child(syntax.Args)).Arguments {
		from := supply{expr: arg.Value}
		if !arg.Value.Exists() {
			from.types = builtin.String
		}
		if arg.Param < 0 {
			s.receive(m, arg.Name, s.of(arg.Value), from)
			continue
		}
		param := signature.Params[arg.Param]
		s.receive(m, param.Name, s.of(arg.Value), from)
		switch param.Mode {
		case link.Output:
			s.store(arg.Value, new(shape), supply{types: builtin.Any})
		case link.ID:
			s.storeByID(arg.Value, s.this(s.program.ClassOfThis(m)))
		}
	}
}

// storeByID puts an object into the argument of an id parameter or, if that
// may be a string, into the field of page that it names.
func (s *shaper) storeByID(id syntax.Node, object *shape) {
	from := supply{types: builtin.Object}
	s.store(id, object, from)
	page, name := s.variable(nil, "page"), id.StringValue()
	if id.Kind() != syntax.String {
		name = ""
		page.current().open = true
	}
	page.assign(name, object, nil)
	s.supplyField(page, name, from)
}

func (s *shaper) builtinCall(n syntax.Node, entry *builtin.Entry) {
	args := valuesOf(n)
	for i := 0; i < len(args) && len(entry.Params) > 0 && entry.Params[0].Mode != builtin.Value; i++ {
		s.test(args[i])
	}
	if returnsArgument(entry) {
		for _, arg := range args {
			s.of(n).merge(s.of(arg))
			s.toCall[n] = append(s.toCall[n], supply{expr: arg})
		}
		return
	}
	s.toCall[n] = []supply{{types: entry.Result}}
	if entry.GuessedSignature {
		s.toCall[n][0].types = builtin.Any
	}
	switch {
	case entry.Name == "array":
		s.of(n).current().made = true
	case entry.Name == "resize" || entry.Name == "TuDelField" || entry.Name == "TuFieldSort": // they add no name and no value
	case entry.Name == "ArAppend" && len(args) == 2:
		s.of(args[0]).assign("", s.of(args[1]), nil)
		s.supplyField(s.of(args[0]), "", supply{expr: args[1]})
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
