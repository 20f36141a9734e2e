package ide

// This file says what a name means where it stands.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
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

// The kinds of keys. A method's are the classes whose objects may run it.
type (
	variableKey  struct{ frame syntax.Node }
	parameterKey struct {
		class  *link.Class
		method string
	}
	// fieldKey names the object that has the field, by a root and the fields that
	// lead there from it. The root is a global's name, a class or a namedVariable.
	fieldKey struct {
		root  any
		trail string
	}
	namedVariable struct {
		variableKey
		name string
	}
)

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
		if o.setBuiltin(builtin.LookupVariable(o.name)); o.entry == nil {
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
			for _, class := range o.page.classesRunning(m) {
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
		if o.setBuiltin(builtin.LookupVariable(o.name)); o.entry == nil {
			o.sort, o.keys = variableName, []any{local}
		}
		return
	}
	o.sort, o.methods, o.keys = parameterName, only(m), o.page.parameterKeys(m)
	if param := parameterOf(m, o.name); param != nil && param.Target.Exists() {
		o.keys = append(o.keys, fieldKeys(def.down(param.Target))...)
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
		for _, runs := range o.page.withOverrides(m) {
			if takesAsLocal(runs, o.name) {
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
	o.sort, o.role, o.keys = fieldName, accessOf(member), fieldKeys(member.operand())
}

// operand returns the first expression below c.
func (c cursor) operand() cursor { return c.down(c.node().Expr(0)) }

// memberName returns the name that a Field, or an Index with a plain string, selects.
func memberName(n syntax.Node) (string, bool) {
	switch n.Kind() {
	case syntax.Field:
		return n.Name(), n.Name() != ""
	case syntax.Index:
		if key := n.Expr(1); key.Kind() == syntax.String {
			name := key.StringValue()
			return name, name != "" && len(name) == len(key.Text())-2 && key.Text()[1:len(name)+1] == name
		}
	}
	return "", false
}

// rootOf splits a.b["c"] into a and the folded trail ".b.c".
func rootOf(object cursor) (root cursor, trail string) {
	for {
		if name, ok := memberName(object.node()); ok {
			trail = "." + syntax.Fold(name) + trail
		} else if object.kind() != syntax.Paren {
			return object, trail
		}
		object = object.operand()
	}
}

// globalName returns the folded name if n is gl, ff, se or page, else "".
func globalName(n syntax.Node) string {
	if n.Kind() == syntax.Variable || n.Kind() == syntax.Name {
		if entry := builtin.LookupVariable(n.Text()); entry != nil && entry.Kind == builtin.Global {
			return entry.Name
		}
	}
	return ""
}

// fieldKeys returns the keys of the fields of an object, which is an expression or follows "@".
func fieldKeys(object cursor) (keys []any) {
	root, trail := rootOf(object)
	switch n := root.node(); {
	case globalName(n) != "":
		return []any{fieldKey{globalName(n), trail}}
	case n.Kind() == syntax.Variable || n.Kind() == syntax.Name:
		keys = []any{fieldKey{namedVariable{variableKey{root.frame().node()}, syntax.Fold(n.Text())}, trail}}
	}
	for _, class := range withAncestors(classOf(root)) {
		keys = append(keys, fieldKey{class, trail})
	}
	return keys
}

// accessOf says what is done to a Variable, Field or Index.
func accessOf(place cursor) role {
	for place.up().kind() == syntax.Paren {
		place = place.up()
	}
	switch parent := place.up(); parent.kind() {
	case syntax.Assignment, syntax.For, syntax.Forin, syntax.Assign, syntax.DBQuery:
		if parent.node().Expr(0) == place.node() {
			return assigns
		}
	case syntax.Arg:
		for _, callee := range calleesOf(parent.up().up()) {
			for _, m := range place.page.withOverrides(callee) {
				if mayAssign(m.Signature(), parent) {
					return passes
				}
			}
		}
	}
	return reads
}
