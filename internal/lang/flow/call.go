package flow

// This file finds the methods that a call may reach and evaluates its arguments.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// A site is one call.
type site struct {
	node    syntax.Node // a Call or FuncCall
	content syntax.Node // a Block, or the zero Node
	// callees holds the method that the name means here, then any that may override it.
	callees []*link.Method
	// certain is set if the call reaches one of the callees.
	certain bool
	// byName is set if the callees are all the methods of that name, whatever their class.
	byName bool
	// receiver is the object that becomes this, and self what it holds.
	receiver     syntax.Node
	self         *data
	onOwnObject  bool
	contentScope *link.Scope
}

func (w *walker) funcCall(n, content syntax.Node) value {
	if n.Name() != "" {
		return w.callByName(n, content)
	}
	callee := n.Expr(0)
	receiver := w.eval(callee.Expr(0))
	w.checkAccess(callee, receiver)
	s := site{node: n, content: content, receiver: callee.Expr(0), self: w.vetted(receiver.data, callee.Expr(0)), contentScope: w.scope}
	w.receivers[link.Unparen(s.receiver)] = receiver.class
	name, isNamed := fieldName(callee)
	w.dependOnNoClassHaving(name)
	switch {
	case !isNamed:
	case receiver.class != nil && receiver.class.Lookup(name) != nil:
		s.callees, s.certain = []*link.Method{receiver.class.Lookup(name)}, true
	default:
		s.callees, s.byName = w.Program.MethodsNamed(name), receiver.class == nil
		w.noteUnknownMethod(s, receiver)
	}
	return w.call(s)
}

// noteUnknownMethod records a call of a method that the class of its receiver lacks, or that all do.
func (w *walker) noteUnknownMethod(s site, receiver value) {
	if !w.silent() && !w.testsTypes && receiver.types.Has(builtin.Object) && (receiver.class != nil || len(s.callees) == 0) {
		w.Facts.Calls = append(w.Facts.Calls, Call{Node: s.node, Class: receiver.class})
	}
}

func (w *walker) callEnv(n syntax.Node) {
	if call := n.Expr(0); call.Kind() == syntax.FuncCall {
		w.funcCall(call, n.Body())
		return
	}
	w.call(site{content: n.Body(), contentScope: w.scope})
}

func (w *walker) callByName(n, content syntax.Node) value {
	s := site{node: n, content: content, certain: true, contentScope: w.scope}
	method, holder := w.scope.Resolve(n)
	w.dependOn(n, method)
	if method == nil {
		if n.Kind() == syntax.FuncCall {
			if entry := builtin.LookupFunction(n.Name()); entry != nil {
				return w.builtinFunction(n, entry)
			}
			w.unknownFunction(&s)
		}
		return w.call(s)
	}
	s.callees = []*link.Method{method}
	if holder.Node.Kind() == syntax.Def {
		s.onOwnObject, s.self = true, w.state.get(thisSlot).data
		s.callees = w.Program.WithOverrides(method)
	}
	if n.Kind() == syntax.Call && w.isEndless(s) && htmltext.IsElement(n.Name()) && !w.quiet {
		// The arguments were meant as attributes, which explains all that is wrong with them.
		w.Facts.Calls = append(w.Facts.Calls, Call{Node: n, Method: method, Endless: true})
		w.quiet = true
	}
	if content.Exists() && method.Class != nil {
		s.contentScope = w.Program.Inside(w.scope, n)
	}
	return w.call(s)
}

// maxCallees bounds the methods followed for one call.
const maxCallees = 16

func (w *walker) unknownFunction(s *site) {
	if w.scope != w.Program.Top {
		s.callees = w.Program.MethodsNamed(s.node.Name()) // a subclass may have it
	}
	s.certain = false
	if len(s.callees) == 0 && !w.quiet {
		w.Facts.Calls = append(w.Facts.Calls, Call{Node: s.node})
	}
}

// An invocation is a call together with one of its callees.
type invocation struct {
	method  *link.Method
	summary *summary
	binding link.Binding
}

func (w *walker) call(s site) value {
	var buffer [1]invocation
	invocations := buffer[:0]
	args := s.node.Child(syntax.Args)
	for _, callee := range s.callees[:min(len(s.callees), maxCallees)] {
		if body := callee.Constructor(); body != nil {
			invocations = append(invocations, invocation{callee, w.summaryOf(body), link.Bind(callee.Signature(), args)})
		}
	}
	values := w.arguments(args, invocations)
	switch {
	case len(invocations) == 0:
		if s.certain && len(s.callees) == 1 && !w.quiet {
			w.Facts.Calls = append(w.Facts.Calls, Call{Node: s.node, Method: s.callees[0], Abstract: true})
		}
		invocations = append(invocations, invocation{summary: unknownSummary})
	case s.certain:
		w.remark(s, invocations)
	case s.byName && len(s.callees) <= maxCallees && !w.quiet && !slices.ContainsFunc(invocations, w.takesArguments):
		first := invocations[0]
		w.Facts.Calls = append(w.Facts.Calls, Call{Node: s.node, Method: first.method, Problems: first.binding.Problems, ByName: true})
	}
	return w.invoke(s, invocations, values)
}

// arguments evaluates each argument. One that a callee may assign need not be declared.
func (w *walker) arguments(args syntax.Node, invocations []invocation) (values []typed) {
	for arg := range args.All(syntax.Arg) {
		expr, i := arg.Expr(0), len(values)
		mayAssign := slices.ContainsFunc(invocations, func(in invocation) bool { return in.modeOf(i) != link.Input })
		switch place := link.Place(expr); {
		case !expr.Exists():
			values = append(values, typed{value: ofType(builtin.String)})
		case len(invocations) == 0 && w.Survey.Incomplete && place.Kind() == syntax.Variable:
			values = append(values, typed{expr, w.guarded(expr)})
			w.store(place, unknown(values[i].data), args)
		case mayAssign && place.Exists():
			values = append(values, typed{expr, w.guarded(expr)})
		default:
			v := w.eval(expr)
			v.data = w.vetted(v.data, expr)
			values = append(values, typed{expr, v})
		}
	}
	return values
}

func (in invocation) modeOf(argument int) link.Mode {
	if in.method == nil || in.binding.Arguments[argument].Param < 0 {
		return link.Input
	}
	return in.method.Signature().Params[in.binding.Arguments[argument].Param].Mode
}

// remark records what is wrong with a call whichever of the methods runs.
func (w *walker) remark(s site, invocations []invocation) {
	if w.quiet {
		return
	}
	m := invocations[0].method
	call := Call{Node: s.node, Method: m}
	if !slices.ContainsFunc(invocations, w.takesArguments) {
		call.Problems = invocations[0].binding.Problems
	}
	call.Endless = w.isEndless(s)
	if s.node.Kind() == syntax.FuncCall {
		call.EnvAsFunction = !s.content.Exists() && m.IsEnv()
		call.Early = !s.receiver.Exists() && m.Owner == w.Program.Top.Class && w.Program.Before(s.node, m.First.Node)
	}
	if call.Problems != nil || call.Endless || call.EnvAsFunction || call.Early {
		w.Facts.Calls = append(w.Facts.Calls, call)
	}
}

func (w *walker) takesArguments(in invocation) bool {
	return len(in.binding.Problems) == 0 || HeaderHasError(in.method.Node) || w.isForAnotherPage(in.method)
}

// isForAnotherPage reports whether m only declares a name for library code that
// this page does not run. A page that runs it would define m with its parameters.
func (w *walker) isForAnotherPage(m *link.Method) bool {
	return w.Uncalled && m.Node.Tree() != w.Program.Root && m.Signature().Open && isPlaceholder(m)
}

// isPlaceholder reports whether m is empty, and so probably there to be defined anew by another page.
func isPlaceholder(m *link.Method) bool {
	for n := range m.Node.Body().Children() {
		if n.Kind().IsStatement() || n.Kind() == syntax.Text && hasEffect(n) {
			return false
		}
	}
	return true
}

func (w *walker) isEndless(s site) bool {
	return len(s.callees) == 1 && s.callees[0] == w.Method && w.branches == 0 && !s.receiver.Exists()
}

func (w *walker) mail(n syntax.Node) {
	args := n.Child(syntax.Args)
	for arg := range args.All(syntax.Arg) {
		w.eval(arg.Expr(0))
	}
	if problems := link.Bind(link.MailSignature(), args).Problems; problems != nil && !w.quiet {
		w.Facts.Calls = append(w.Facts.Calls, Call{Node: n, Problems: problems})
	}
}
