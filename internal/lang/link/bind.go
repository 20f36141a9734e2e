package link

import (
	"fmt"

	"github.com/heitml-tools/heitml/syntax"
)

// A Binding pairs the arguments of one call with parameters.
type Binding struct {
	// Arguments lists them all, in the order of the call.
	Arguments []Argument
	// ByParam holds, for each parameter, the index of its argument, or -1 if it has none.
	ByParam []int
	// Problems is empty if the call can run.
	Problems []Problem
}

// An Argument is an actual parameter.
type Argument struct {
	Node syntax.Node // the Arg
	Name string      // the keyword as written, or ""
	// Value is an expression. It is the zero Node for the bare attribute of a
	// defhtml tag, whose value is Name.
	Value syntax.Node
	// Param is the index of the parameter, or -1 if it has none.
	Param int
}

// A Problem is a reason why a call cannot run.
type Problem struct {
	Kind ProblemKind
	// Node is the Arg at fault, or the zero Node if one is Missing.
	Node syntax.Node
	// Param is the index of the parameter concerned, or -1.
	Param   int
	Message string
}

// ProblemKind sorts problems.
type ProblemKind uint8

const (
	// Missing is a required parameter without an argument.
	Missing ProblemKind = iota
	// Surplus is a positional argument without a parameter.
	Surplus
	// Unknown is a keyword that names no parameter.
	Unknown
	// Duplicate is a second argument for one parameter.
	Duplicate
	// NotAssignable is an output argument that is no variable or field.
	NotAssignable
)

// Bind pairs the arguments in args, an Args node, with the parameters of s.
// The n-th argument without a keyword goes to the n-th parameter.
func Bind(s *Signature, args syntax.Node) Binding {
	b := Binding{ByParam: make([]int, len(s.Params))}
	for i := range b.ByParam {
		b.ByParam[i] = -1
	}
	positionals := 0
	var extraNames map[string]bool
	for node := range args.All(syntax.Arg) {
		arg := Argument{Node: node, Name: node.Name(), Value: node.Expr(0), Param: -1}
		if arg.Name != "" {
			arg.Param = s.Index(arg.Name)
		} else if positionals++; positionals <= len(s.Params) {
			arg.Param = positionals - 1
		}
		switch {
		case arg.Param >= 0:
			b.bind(s, &arg)
		case arg.Name == "":
			if !s.Variadic && positionals == len(s.Params)+1 {
				b.refuse(Surplus, arg, "too many arguments: %s", s.takes())
			}
		case !s.Variadic && !s.Open:
			b.refuse(Unknown, arg, "there is no parameter %q: %s", arg.Name, s.takes())
		case extraNames[syntax.Fold(arg.Name)]:
			b.refuse(Duplicate, arg, "the argument %q of %s is given twice; remove one", arg.Name, s.Name)
		case extraNames == nil:
			extraNames = map[string]bool{syntax.Fold(arg.Name): true}
		default:
			extraNames[syntax.Fold(arg.Name)] = true
		}
		b.Arguments = append(b.Arguments, arg)
	}
	for i, param := range s.Params {
		if b.ByParam[i] < 0 && !param.Optional {
			b.refuse(Missing, Argument{Param: i}, "%s needs an argument for its parameter %q", s.Name, param.Name)
		}
	}
	return b
}

func (b *Binding) bind(s *Signature, arg *Argument) {
	param := s.Params[arg.Param]
	if b.ByParam[arg.Param] >= 0 {
		b.refuse(Duplicate, *arg, "the parameter %q of %s is given twice; remove one of the arguments", param.Name, s.Name)
		return
	}
	b.ByParam[arg.Param] = len(b.Arguments)
	if param.Mode == Output && !Place(arg.Value).Exists() {
		b.refuse(NotAssignable, *arg, "%q is an output parameter of %s, so its argument must be a variable or a field", param.Name, s.Name)
	}
}

func (b *Binding) refuse(kind ProblemKind, arg Argument, format string, args ...any) {
	b.Problems = append(b.Problems, Problem{kind, arg.Node, arg.Param, fmt.Sprintf(format, args...)})
}

func (s *Signature) takes() string {
	if len(s.Params) == 0 {
		return s.Name + " declares no parameters"
	}
	return s.Name + " takes " + s.Names()
}

// Unparen returns the expression inside any parentheses around expr.
func Unparen(expr syntax.Node) syntax.Node {
	for expr.Kind() == syntax.Paren {
		expr = expr.Expr(0)
	}
	return expr
}

// Place returns the Variable, Field or Index that expr denotes, or the zero Node.
func Place(expr syntax.Node) syntax.Node {
	expr = Unparen(expr)
	if kind := expr.Kind(); kind == syntax.Variable || kind == syntax.Field || kind == syntax.Index {
		return expr
	}
	return syntax.Node{}
}
