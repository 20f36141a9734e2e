package link

import "github.com/heitml-tools/heitml/syntax"

// A Scope is a stretch of text in which the methods of one class are visible,
// along with those of the scopes around it.
type Scope struct {
	Class *Class
	// Node is the Def of the class, whose methods run on this, or the Call of
	// an environment class, whose methods run on the object that the call
	// makes. It is the zero Node at the top.
	//
	// If the content of the Call defines methods, Class is a subclass made for
	// that call alone, and the call's object belongs to it.
	Node  syntax.Node
	Outer *Scope // nil at the top
}

// Lookup returns the method of that name, in any letter case, and the scope
// whose class has it. Both are nil if there is none.
func (s *Scope) Lookup(name string) (*Method, *Scope) {
	key := syntax.Fold(name)
	for ; s != nil; s = s.Outer {
		if method := s.Class.lookup(key); method != nil {
			return method, s
		}
	}
	return nil, nil
}

// Resolve is Lookup for a Call, or a FuncCall with a Name, that stands in s.
// A user's method hides a built-in function of the same name.
func (s *Scope) Resolve(call syntax.Node) (*Method, *Scope) {
	// A class's method is a tag only from its definition on, which the parser has decided.
	if call.Kind() == syntax.Call && !call.IsLocalTag() {
		for s.Outer != nil {
			s = s.Outer
		}
	}
	return s.Lookup(call.Name())
}
