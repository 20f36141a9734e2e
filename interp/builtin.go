package interp

// This file binds calls of built-in functions. The catalogue gives their
// parameters, so an implementation gets arguments of the right number and types.

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

// A function implements a built-in. A field reference reaches it as two
// arguments: the object and the field's position, which is -1 if it is missing.
type function func(m *machine, args []value.Value) value.Value

// functions holds the implementations under the catalogue's names. Those that
// take their arguments unevaluated are in lazyFunction.
var functions = map[string]function{
	"isbool": isKind(value.KindBool), "isinteger": isKind(value.KindInt), "isreal": isKind(value.KindReal),
	"isstring": isKind(value.KindString), "istuple": isKind(value.KindObject),
	"integer": toInteger, "real": toReal, "sqr": squareRoot,

	"len": lengthOf, "substring": substring, "left": leftOf, "right": rightOf,
	"index": indexOf(false), "IndexCase": indexOf(true), "contains": contains(false), "ContainsCase": contains(true),
	"tolower": recase(strings.ToLower), "toupper": recase(strings.ToUpper),
	"trim": trim(true, true), "trimleft": trim(true, false), "trimright": trim(false, true),
	"asc": codeOf, "chr": characterOf, "crypt": hashPassword,

	"array": newArray, "copy": deepCopy, "resize": resize,
	"TuAssign": assignFields, "TuMerge": mergeFields, "TuProject": projectFields, "TuSlice": sliceFields,
	"ArAppend": appendValue, "ArConcat": appendValues, "ArSearch": searchValue, "TuFieldSort": sortFields,
	"fname": fieldName, "findex": fieldPosition, "TuName": renameField, "TuAssField": replaceField,
	"TuAppField": insertField(1), "TuInsField": insertField(0), "TuDelField": deleteField,

	"_sessionOpen": openSession, "_sessionNew": newSession, "_session": currentSession,
	"_sessionBind": bindSession, "_sessionClose": closeSession, "_sessionCopy": copyInSession,
	"_library": libraryVariables, "_contentRunsFirst": contentRunsFirst, "_contentRunsLater": contentRunsLater,
	"_runContent": runContent, "_linksCarry": linksCarry, "_hasMethod": hasMethod, "_maxRows": swapMaxRows,
}

// lazyFunction returns how to compile a built-in that evaluates its own arguments.
func lazyFunction(name string) (compile func(*compiler, []syntax.Node) expr, ok bool) {
	switch name {
	case "default":
		return (*compiler).firstPresent, true
	case "isdecl":
		return presenceTest(isDeclared), true
	case "isnull":
		return presenceTest(isAbsent), true
	case "isempty":
		return presenceTest(isEmpty), true
	}
	return nil, false
}

// fail stops the run with an error at the built-in call in progress.
func (m *machine) fail(format string, args ...any) { m.current.fail(m.current.at, format, args...) }

var typeOfKind = [...]builtin.Type{
	value.KindNull: builtin.Null, value.KindBool: builtin.Bool, value.KindInt: builtin.Int,
	value.KindReal: builtin.Real, value.KindString: builtin.String, value.KindObject: builtin.Object,
}

func (f *frame) checkType(at *Place, v value.Value, param *builtin.Param, callee string) {
	if !param.Type.Has(typeOfKind[v.Kind()]) {
		f.typeError(at, "the argument %s of %s must be of type %v, not %s", param.Name, callee, param.Type, describe(v))
	}
}

func (c *compiler) builtinCall(n syntax.Node, entry *builtin.Entry) expr {
	at := c.place(n)
	var nodes []syntax.Node
	for arg := range n.Child(syntax.Args).All(syntax.Arg) {
		if arg.Child(syntax.Name).Exists() {
			return failure(c.place(arg), "%s takes no keyword arguments; it is called as %s", entry.Name, entry.Signature())
		}
		nodes = append(nodes, arg.Expr(0))
	}
	params, ok := entry.ParamsFor(len(nodes))
	if !ok {
		return failure(at, "%s does not take %s; it is called as %s", entry.Name, counted(len(nodes), "argument"), entry.Signature())
	}
	if compile, lazy := lazyFunction(entry.Name); lazy {
		return compile(c, nodes)
	}
	run := functions[entry.Name]
	if run == nil {
		return failure(at, "the built-in function %s has no implementation", entry.Name)
	}
	call := &builtinSite{at: at, name: entry.Name, run: run}
	if len(params) > 0 && entry.Params[0].Mode == builtin.FieldRef {
		taken := 1
		if params[0].Mode != builtin.FieldRef {
			taken = 2
		}
		call.field = c.fieldReference(entry.Name, nodes[:taken])
		nodes, params = nodes[taken:], params[taken:]
	}
	for i, node := range nodes {
		call.args = append(call.args, builtinArgument{c.operand(node), c.place(node), params[i]})
	}
	if entry.Name == "len" {
		return call.length()
	}
	return call.call
}

type builtinSite struct {
	at    *Place
	name  string
	run   function
	field func(*frame) ref // nil unless the first parameter is a field
	args  []builtinArgument
}

type builtinArgument struct {
	operand
	at    *Place
	param builtin.Param
}

func (s *builtinSite) call(f *frame) value.Value {
	m := f.m
	height := len(m.held)
	var field ref
	if s.field != nil {
		field = s.field(f)
		m.held = append(m.held, field.owner, field.key)
	}
	for i := range s.args {
		arg := &s.args[i]
		v := arg.peek(f)
		arg.check(f, v)
		f.checkType(arg.at, v, &arg.param, s.name)
		m.hold(v)
	}
	if s.field != nil {
		// Only now, since the other arguments may have moved the field.
		position := field.position()
		if position < 0 && s.name != "findex" && s.name != "TuDelField" {
			field.failMissing()
		}
		m.held[height+1] = value.Int(int32(position))
	}
	f.mark(s.at)
	if m.attention.Load() {
		m.Poll()
	}
	result := s.run(m, m.held[height:])
	m.release(height)
	return result
}

func lengthOf(_ *machine, args []value.Value) value.Value {
	if args[0].IsString() {
		return value.Int(int32(args[0].Len()))
	}
	return value.Int(int32(args[0].Object().Len()))
}

// length is a shorter call for len, which loop conditions are full of.
//
//go:noinline
func (s *builtinSite) length() expr {
	arg := &s.args[0]
	return func(f *frame) value.Value {
		v := arg.peek(f)
		if v.IsString() {
			return value.Int(int32(v.Len()))
		}
		arg.check(f, v)
		f.checkType(arg.at, v, &arg.param, s.name)
		return lengthOf(f.m, []value.Value{v})
	}
}

// fieldReference compiles o.name or o[key], or the two arguments o and key.
func (c *compiler) fieldReference(callee string, nodes []syntax.Node) func(*frame) ref {
	var t *target
	switch first := link.Unparen(nodes[0]); {
	case len(nodes) == 2:
		t = &target{kind: indexTarget, at: c.place(nodes[1]), owner: c.expr(first), key: c.operand(nodes[1])}
	case first.Kind() == syntax.Field || first.Kind() == syntax.Index:
		t = c.target(first)
	default:
		t = &target{kind: fieldTarget, owner: failure(c.place(first), "%s needs a field, such as o.name or o[0]", callee)}
	}
	return func(f *frame) ref {
		r := t.find(f, false)
		if !r.owner.IsObject() {
			f.typeError(t.at, "%s needs a field of an object, not of %s", callee, describe(r.owner))
		}
		return r
	}
}

func presenceTest(test func(value.Value) bool) func(*compiler, []syntax.Node) expr {
	return func(c *compiler, nodes []syntax.Node) expr {
		e := c.guarded(nodes[0])
		return func(f *frame) value.Value { return value.Bool(test(e(f))) }
	}
}

func isDeclared(v value.Value) bool { return !v.IsUnset() }

func isAbsent(v value.Value) bool { return v.IsUnset() || v.IsNull() }

func isEmpty(v value.Value) bool {
	switch {
	case v.IsString():
		return strings.TrimLeft(v.Text(), " ") == ""
	case v.IsObject():
		return v.Object().Len() == 0
	}
	return isAbsent(v)
}

func (c *compiler) firstPresent(nodes []syntax.Node) expr {
	candidates := make([]expr, len(nodes))
	for i, n := range nodes {
		candidates[i] = c.guarded(n)
	}
	return func(f *frame) value.Value {
		for _, candidate := range candidates {
			if v := candidate(f); !isAbsent(v) {
				return v
			}
		}
		return value.Null()
	}
}
