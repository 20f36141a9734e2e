package ide

// This file says what a name means where it stands.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// An occurrence is a name at one place of one page.
type occurrence struct {
	cursor
	Location
	name string
	sort sort
	role role
	// keys say what the name may denote. Within a page, occurrences of one name
	// that share a key must be spelt alike for the page to work.
	keys []any
	// methods holds the definitions that a method's name may mean, or whose
	// parameter a keyword names.
	methods []*link.Method
	entry   *builtin.Entry // of a built-in name
}

type sort uint8

const (
	noSort sort = iota
	builtinName
	methodName
	variableName
	parameterName // in a definition's header, or the keyword of an argument
	fieldName
)

type role uint8

const (
	reads role = iota
	assigns
	passes // as an output or id argument, so it may be read and assigned
	defines
	calls
	ends
	inherits
	labels // the keyword of an argument
)

func (r role) writes() bool { return r == assigns || r == passes || r == defines }

// The kinds of keys. A method's are the classes whose objects may run it, and a
// field's are the [flow.Holder]s of its object.
type (
	variableKey  struct{ frame syntax.Node }
	parameterKey struct {
		class  *link.Class
		method string
	}
)

// isTraceable reports whether other occurrences can be tied to o. A field may get its keys from [finder.uses].
func (o occurrence) isTraceable() bool { return len(o.keys) > 0 || o.sort == fieldName }

func (o occurrence) sharesKey(other occurrence) bool {
	return slices.ContainsFunc(o.keys, func(key any) bool { return slices.Contains(other.keys, key) })
}

func (o occurrence) hasKeyIn(keys map[any]bool) bool {
	return slices.ContainsFunc(o.keys, func(key any) bool { return keys[key] })
}

// keysWhere returns the keys of some of a page's occurrences.
func keysWhere(list []occurrence, accept func(occurrence) bool) map[any]bool {
	keys := map[any]bool{}
	for _, o := range list {
		if accept(o) {
			for _, key := range o.keys {
				keys[key] = true
			}
		}
	}
	return keys
}

// occurrenceAt returns one without a sort if the leaf is no name.
func occurrenceAt(leaf cursor) occurrence {
	n := leaf.node()
	if !n.IsLeaf() {
		return occurrence{}
	}
	o := occurrence{cursor: leaf, Location: locationOf(n), name: n.Text()}
	switch n.Kind() {
	case syntax.Keyword:
		o.setBuiltin(builtin.LookupTag(o.name))
	case syntax.Escape:
		o.setBuiltin(builtin.LookupTag(`\`))
	case syntax.True, syntax.False, syntax.Null, syntax.EmptyTuple, syntax.This, syntax.Parent, syntax.Creator:
		o.setBuiltin(builtin.LookupVariable(o.name))
	case syntax.Variable:
		o.setBuiltin(builtin.LookupVariable(o.name))
		if o.entry == nil {
			o.sort, o.role, o.keys = variableName, accessOf(leaf), []any{variableKey{leaf.frame().node()}}
		}
	case syntax.String:
		if name, ok := memberName(leaf.up().node()); ok && leaf.up().node().Expr(1) == n {
			o.name, o.Span = name, Span{n.Start() + 1, n.End() - 1}
			o.setMember()
		}
	case syntax.Name:
		o.setName()
	}
	return o
}

func (o *occurrence) setBuiltin(entry *builtin.Entry) {
	if entry != nil {
		o.sort, o.entry = builtinName, entry
	}
}

func (o *occurrence) setName() {
	switch parent := o.up(); parent.kind() {
	case syntax.Def:
		o.setMethods(defines, only(o.page.Method(parent.node())))
		for _, m := range o.methods {
			for _, class := range o.page.ClassesRunning(m) {
				o.keys = append(o.keys, class)
			}
		}
	case syntax.Call, syntax.FuncCall:
		o.setMethods(calls, calleesOf(parent))
		if len(o.methods) == 0 && parent.kind() == syntax.FuncCall {
			o.setBuiltin(builtin.LookupFunction(o.name))
		}
	case syntax.EndTag:
		if call := parent.up(); call.kind() == syntax.Call {
			o.setMethods(ends, calleesOf(call))
		} else {
			stray, _ := o.scope().Lookup(o.name)
			o.setMethods(ends, only(stray))
		}
	case syntax.Inherit:
		o.setMethods(inherits, only(superclassAt(o.cursor)))
	case syntax.Param:
		o.setParameter()
	case syntax.Arg:
		o.setKeyword()
	case syntax.Field:
		o.setMember()
	}
}

func (o *occurrence) setMethods(r role, methods []*link.Method) {
	o.sort, o.role, o.methods = methodName, r, methods
	for _, m := range methods {
		o.keys = append(o.keys, m.Owner)
	}
}

func superclassAt(name cursor) *link.Method {
	if m := name.page.Method(name.frame().node()); m != nil && m.Class != nil {
		for _, inherit := range m.Class.Inherits {
			if inherit.Name == name.node() {
				return inherit.Method
			}
		}
	}
	return nil
}

func (o *occurrence) setParameter() {
	def := o.frame()
	m := o.page.Method(def.node())
	if m == nil {
		return
	}
	local := variableKey{def.node()}
	o.role = defines
	if o.up().node().Child(syntax.At).Exists() {
		o.setBuiltin(builtin.LookupVariable(o.name))
		if o.entry == nil {
			o.sort, o.keys = variableName, []any{local}
		}
		return
	}
	o.sort, o.methods, o.keys = parameterName, only(m), o.page.parameterKeys(m)
	if param := m.Signature().Param(o.name); param != nil && param.Target.Exists() {
		o.keys = append(o.keys, o.page.fieldKeys(param.Target)...)
	} else {
		o.keys = append(o.keys, local)
	}
}

func (o *occurrence) setKeyword() {
	call := o.up().up().up()
	if call.kind() == syntax.Mail {
		o.setBuiltin(builtin.LookupTag("mail"))
		return
	}
	o.sort, o.role = parameterName, labels
	for _, callee := range calleesOf(call) {
		m := callee.Constructor()
		if m == nil {
			continue
		}
		o.methods = append(o.methods, m)
		o.keys = append(o.keys, o.page.parameterKeys(m)...)
		for _, runs := range o.page.WithOverrides(m) {
			if runs.Signature().TakesAsLocal(o.name) {
				o.role = assigns
				o.keys = append(o.keys, variableKey{runs.Node})
			}
		}
	}
}

// setMember reads the name in o.x, o["x"] or o.x().
func (o *occurrence) setMember() {
	member := o.up()
	if call := member.up(); call.kind() == syntax.FuncCall {
		o.setMethods(calls, calleesOf(call))
		return
	}
	o.sort, o.role, o.keys = fieldName, accessOf(member), o.page.fieldKeys(member.node().Expr(0))
}

// operand returns the first expression below c.
func (c cursor) operand() cursor { return c.down(c.node().Expr(0)) }

// memberName returns the name that a Field or Index selects, if it is written without escapes.
func memberName(n syntax.Node) (string, bool) {
	name := flow.FieldName(n)
	if name == "" || n.Kind() == syntax.Field {
		return name, name != ""
	}
	literal := n.Expr(1).Text()
	return name, len(literal) == len(name)+2 && literal[1:len(name)+1] == name
}

// objectOf returns the expression before the name of a field.
func objectOf(field occurrence) syntax.Node { return field.up().node().Expr(0) }

// fieldKeys returns the keys of the fields of an object, which is an expression or follows "@".
func (p *page) fieldKeys(object syntax.Node) (keys []any) {
	for _, holder := range p.inferred.Holders(object) {
		keys = append(keys, holder)
	}
	return keys
}

// accessOf says what is done to a Variable, Field or Index.
func accessOf(place cursor) role {
	switch place.page.inferred.AccessOf(place.path) {
	case flow.Assigns:
		return assigns
	case flow.Passes:
		return passes
	}
	return reads
}
