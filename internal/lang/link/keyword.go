package link

// This file says what a method does with an argument.

import (
	"slices"

	"github.com/heitml-tools/heitml/syntax"
)

// Param returns the parameter of that name, in any letter case, or nil.
func (s *Signature) Param(name string) *Param {
	if i := s.Index(name); i >= 0 {
		return &s.Params[i]
	}
	return nil
}

// TakesAsLocal reports whether the method has no such parameter, but makes a variable of the keyword.
func (s *Signature) TakesAsLocal(keyword string) bool {
	return s.Index(keyword) < 0 && (s.Open || s.Variadic && len(s.Targets) == 0)
}

// FieldTarget returns the one of Targets that stores the argument of a keyword
// as a field, or the zero Node. The keyword "" stands for a surplus argument.
func (s *Signature) FieldTarget(keyword string) syntax.Node {
	if param := s.Param(keyword); param != nil {
		return param.Target
	}
	if s.Variadic && len(s.Targets) > 0 {
		return s.Targets[len(s.Targets)-1]
	}
	return syntax.Node{}
}

// MayAssign reports whether arg, one of args, binds an output or id parameter.
func (s *Signature) MayAssign(args, arg syntax.Node) bool {
	isAssigned := func(param Param) bool { return param.Mode != Input }
	if !slices.ContainsFunc(s.Params, isAssigned) {
		return false
	}
	return slices.ContainsFunc(Bind(s, args).Arguments, func(a Argument) bool {
		return a.Node == arg && a.Param >= 0 && isAssigned(s.Params[a.Param])
	})
}
