package link

import (
	"slices"
	"sync"

	"github.com/heitml-tools/heitml/syntax"
)

// A Method is one def, defenv or defclass.
type Method struct {
	Name string // as written; "" in a half-typed definition
	Key  string // folded
	Node syntax.Node
	// Order is the place among the page's definitions, from 0.
	Order int
	// Owner is the class that the method belongs to.
	Owner *Class
	// Class is the class that the method defines, or nil.
	Class *Class
	// Scope is the scope of the method's parameters and body.
	Scope *Scope
	// First, Previous and Next are definitions of the name in Owner. First is never nil.
	First, Previous, Next *Method
	// Timing is that of the content of its calls.
	Timing Timing

	constructor *Method

	signatureOnce sync.Once
	signature     *Signature
}

// Final returns the definition that runs in place of m, which is m unless it is redefined.
func (m *Method) Final() *Method { return m.Owner.own[m.Key] }

// Definitions returns every definition of the name in m's class, the one that runs first.
func (m *Method) Definitions() []*Method {
	var all []*Method
	for definition := m.Final(); definition != nil; definition = definition.Previous {
		all = append(all, definition)
	}
	return all
}

// Constructor returns the method whose body runs when m is called. That is m,
// except for a defclass: it inherits one, or is abstract and gives nil.
func (m *Method) Constructor() *Method { return m.constructor }

// IsEnv reports whether the calls of m have content.
func (m *Method) IsEnv() bool {
	return m.constructor != nil && m.constructor.Node.Keyword() == "defenv"
}

// HasModifier reports whether m's body holds defhtml, say.
func (m *Method) HasModifier(keyword string) bool {
	for modifier := range m.Node.Body().All(syntax.Modifier) {
		if modifier.Keyword() == keyword {
			return true
		}
	}
	return false
}

// Signature returns the parameters that a call of m binds, which for a
// defclass are those of its constructor.
func (m *Method) Signature() *Signature {
	if m.constructor != nil && m.constructor != m {
		return m.constructor.Signature()
	}
	m.signatureOnce.Do(func() { m.signature = signatureOf(m.Node) })
	return m.signature
}

// inheritConstructor gives a defclass the constructor of its last superclass that has one.
func (m *Method) inheritConstructor(done map[*Method]bool) *Method {
	if m.constructor == nil && !done[m] {
		done[m] = true
		for _, super := range slices.Backward(m.Class.Supers) {
			if m.constructor = super.Definition.inheritConstructor(done); m.constructor != nil {
				break
			}
		}
	}
	return m.constructor
}
