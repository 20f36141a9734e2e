package flow

// This file merges the shapes that statements store, and notes the fields that they assign.

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/syntax"
)

func (s *shaper) statement(n syntax.Node) {
	switch n.Kind() {
	case syntax.Call:
		s.call(n)
	case syntax.Return:
		shapeAt(s.results, s.frame).merge(s.of(n.Expr(0)))
		s.toResult[s.frame] = append(s.toResult[s.frame], supply{expr: n.Expr(0)})
	case syntax.Assign:
		s.store(n.Expr(0), new(shape), supply{types: builtin.String})
	case syntax.For:
		s.store(n.Expr(0), new(shape), supply{types: builtin.Number})
	case syntax.Forin:
		s.store(n.Expr(0), s.of(n.Expr(1)).field(""), supply{expr: n.Expr(1), isElement: true})
	case syntax.DBQuery:
		s.store(n.Expr(0), s.row(n), supply{types: builtin.Object})
	case syntax.Def:
		s.parameters(s.frame)
	case syntax.IncludeBlock:
		s.dynamicInclude(n)
	case syntax.Print:
		s.print(n.Expr(0), n.Expr(1))
	}
}

func (s *shaper) print(operand, format syntax.Node) {
	if !format.Exists() {
		return
	}
	s.isBlind = s.isBlind || printfmt.LookupWord(format.Text()) == printfmt.WordHeitml
	if spec, err := printfmt.Parse(format.StringValue()); err == nil && spec.Default {
		s.test(operand)
	}
}

// test notes that the page allows for any of the fields in a.b.c to be missing.
func (s *shaper) test(place syntax.Node) {
	for place = link.Place(place); place.Expr(0).Exists(); place = link.Place(place.Expr(0)) {
		s.tested[syntax.Fold(FieldName(place))] = true
	}
}

func (s *shaper) row(query syntax.Node) *shape {
	row := &shape{made: true, open: !s.knowsColumns(query)}
	isUnion := HasWord(query.Body().Text(), "union") // whose later parts may have other types
	for _, column := range s.columnsOf(query) {
		types := TypeOfColumn(column)
		if isUnion {
			types = builtin.Any
		}
		row.addName(column.Name, nil)
		s.supplyField(row, column.Name, supply{types: types})
	}
	if row.open {
		s.supplyField(row, "", supply{types: builtin.Any})
	}
	return row
}

func (s *shaper) supplyField(owner *shape, name string, from supply) {
	s.toFields = append(s.toFields, fieldSupply{owner, syntax.Fold(name), from})
	s.assigned[syntax.Fold(name)] = true
}

// needsOldValue reports whether an assignment such as o.n = o.n + 1 fails unless the field exists already.
func needsOldValue(place, value syntax.Node) bool {
	if value.Kind() != syntax.Binary || operatorOf(value) < syntax.Plus || place.Kind() != syntax.Field {
		return false
	}
	for _, operand := range value.Operands() {
		if strings.EqualFold(operand.Text(), place.Text()) {
			return true
		}
	}
	return false
}

func (s *shaper) store(place syntax.Node, value *shape, from supply) {
	place = link.Unparen(place)
	s.of(place).merge(value)
	if place.Kind() == syntax.Variable {
		key := localOf(s.frame, place.Text())
		s.toVariable[key] = append(s.toVariable[key], from)
		return
	}
	owner, name := s.of(place.Expr(0)), FieldName(place)
	s.supplyField(owner, name, from)
	switch {
	case name != "" && needsOldValue(place, from.expr):
	case name != "" && place.Expr(0).Kind() == syntax.This:
		owner.addName(name, s.program.ClassOfThis(s.frame))
	case name != "":
		owner.addName(name, nil)
	case place.Kind() == syntax.Index && place.Expr(1).Kind() != syntax.Integer:
		owner.current().open = true
	}
}
