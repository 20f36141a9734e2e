package link

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/syntax"
)

// A Signature lists what a method takes.
type Signature struct {
	Name   string // of the method, for messages
	Params []Param
	// Targets lists the Name or This leaves that follow an "@".
	Targets []syntax.Node
	// Variadic is set by "...", which admits any further argument. They go to
	// the last of Targets; without one, those with a keyword become locals.
	Variadic bool
	// Open is set if the method has no parameters at all. It then takes any
	// keyword argument as a local.
	Open bool

	index map[string]int // of Params by Key
}

// A Param is a formal parameter.
type Param struct {
	Name, Key string // as written, and folded
	Mode      Mode
	Node      syntax.Node // the Param node; zero for a built-in tag
	Default   syntax.Node // an expression, or the zero Node
	Optional  bool
	// Target is the one of Signature.Targets whose field the parameter is.
	// It is the zero Node for a parameter that is a local variable.
	Target syntax.Node
}

// Mode tells the kinds of parameters apart.
type Mode uint8

const (
	// Input is a plain parameter.
	Input Mode = iota
	// Output is written *name.
	Output
	// ID is written **name.
	ID
)

// Index returns the place in Params of the parameter of that name, in any letter case, or -1.
func (s *Signature) Index(name string) int {
	if i, ok := s.index[syntax.Fold(name)]; ok {
		return i
	}
	return -1
}

func (s *Signature) add(param Param) {
	param.Key = syntax.Fold(param.Name)
	if s.index == nil {
		s.index = map[string]int{}
	}
	s.index[param.Key] = len(s.Params)
	s.Params = append(s.Params, param)
}

// Names lists the parameters for a message: "a, b and c".
func (s *Signature) Names() string {
	const shown = 12
	var names []string
	for _, param := range s.Params[:min(len(s.Params), shown)] {
		names = append(names, param.Name)
	}
	if len(s.Params) > shown {
		names = append(names, "more")
	}
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return strings.Join(names, "")
}

func signatureOf(def syntax.Node) *Signature {
	s := &Signature{Name: def.Name(), Open: true}
	var target syntax.Node
	for n := range def.Child(syntax.Params).All(syntax.Param) {
		s.Open = false
		switch {
		case n.Child(syntax.Ellipsis).Exists():
			s.Variadic = true
		case n.Child(syntax.At).Exists():
			if target = n.Child(syntax.Name); !target.Exists() {
				target = n.Child(syntax.This)
			}
			if target.Exists() {
				s.Targets = append(s.Targets, target)
			}
		case n.Name() != "":
			s.add(Param{Name: n.Name(), Mode: modeOf(n), Node: n, Default: n.Expr(0), Optional: n.Expr(0).Exists(), Target: target})
		}
	}
	return s
}

func modeOf(param syntax.Node) Mode {
	switch {
	case param.Child(syntax.Star).Exists():
		return Output
	case param.Child(syntax.StarStar).Exists():
		return ID
	}
	return Input
}

// MailSignature returns the parameters of the mail tag, which binds its arguments as a method does.
func MailSignature() *Signature {
	s := &Signature{Name: "mail"}
	for _, param := range builtin.LookupTag("mail").Params {
		s.add(Param{Name: param.Name, Optional: param.Optional})
	}
	return s
}
