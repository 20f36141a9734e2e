package flow

import (
	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/syntax"
)

// builtinFunction evaluates the call n of a built-in function.
func (w *walker) builtinFunction(n syntax.Node, entry *builtin.Entry) value {
	var buffer [4]syntax.Node
	args := buffer[:0]
	for arg := range n.Child(syntax.Args).All(syntax.Arg) {
		args = append(args, arg.Expr(0))
	}
	if entry.Name == "default" && len(args) > 0 {
		return w.firstDeclared(args)
	}
	params, fits := entry.ParamsFor(len(args))
	if !fits && !w.quiet {
		w.Facts.Calls = append(w.Facts.Calls, Call{Node: n, Builtin: entry})
	}
	var first, second typed
	var all *data
	for i, arg := range args {
		var v value
		if !fits || params[i].Mode != builtin.Value {
			v = w.guarded(arg)
			if fits && w.storing && params[i].Mode == builtin.Guarded {
				w.mayBeGuarded(arg)
			}
		} else {
			v = w.eval(arg)
			if !entry.GuessedSignature && v.types != builtin.Null {
				w.need(arg, v, params[i].Type, "the "+params[i].Name+" given to "+entry.Name)
			}
		}
		all = all.mixed(v.data)
		switch i {
		case 0:
			first = typed{arg, v}
		case 1:
			second = typed{arg, v}
		}
	}
	w.testsTypes = w.testsTypes || entry.Name == "_hasMethod"
	w.noteBuiltinCheck(n, entry.Name, first, second)
	if entry.Mutates && len(args) > 0 {
		w.noteAlteration()
		w.record(args[0], n, false)
	}
	switch {
	case fits && len(args) > 0 && params[0].Mode == builtin.FieldRef:
		w.fieldReference(args[0], entry, all)
		if entry.Name == "fname" {
			all = dataOf(all.all().only(taint.isFromVisitor)) // only a request brings its own names
		}
	case entry.Name == "ArAppend" && len(args) == 2:
		w.storeField(args[0], first.data, anyPart, w.vetted(second.data, second.node).all())
	case entry.Mutates && len(args) > 0:
		w.update(args[0], first.data.join(all))
	}
	return builtinResult(entry, first.value, all)
}

// fieldReference reads the object of a field that a function takes by reference.
func (w *walker) fieldReference(field syntax.Node, entry *builtin.Entry, added *data) {
	if field.Kind() == syntax.Variable {
		w.eval(field)
	}
	if owner := w.eval(field.Expr(0)); entry.Mutates {
		w.update(field.Expr(0), owner.data.join(added))
	}
}

func builtinResult(entry *builtin.Entry, first value, all *data) value {
	switch {
	case entry.Name == "copy":
		first.argument = 0
		return first
	case entry.Name == "crypt" || entry.Hidden() && entry.Result != 0:
		return ofType(entry.Result)
	case entry.Result == 0 || entry.GuessedSignature:
		return unknown(all).narrowed(entry.Result | builtin.Any&^(builtin.String|builtin.Object))
	case entry.Result == builtin.String|builtin.Null && !first.types.Has(builtin.Null):
		return unknown(all).narrowed(builtin.String)
	}
	return unknown(all).narrowed(entry.Result)
}

// firstDeclared evaluates default(…).
func (w *walker) firstDeclared(args []syntax.Node) value {
	result := ofType(0)
	decided := w.state.unreachable()
	w.branches++
	for _, arg := range args {
		result = result.join(w.guarded(arg).narrowed(builtin.Any &^ builtin.Null))
		decided = decided.join(w.state) // later arguments may not be evaluated
	}
	w.branches--
	if last := args[len(args)-1]; !isConstant(last) || last.Kind() == syntax.Null {
		result.types |= builtin.Null
	}
	w.state, result.bound = decided, true
	return result
}
