package flow

import (
	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/parallel"
	"github.com/heitml-tools/heitml/syntax"
)

// A summary is what a caller needs to know about a method, in terms of its inputs.
type summary struct {
	frame *Frame
	basis *basis // set if the summary may be shared, and so never changes again
	slots map[string]int
	// The parameters have the slots from firstLocalSlot on.
	entry, exit, atContent state
	returns, defbodies     meeting // what exit and atContent are made from
	// done is false while the method is being walked, which a recursive call sees.
	done bool
	// takesKeywords is set if arguments may declare locals that are no parameters.
	takesKeywords bool

	result      value
	returnsThis bool
	needs       []requirement // by parameter
	effects     []effect
	idReads     []idRead
	checks      []check
	// alters is set if the method may change an object.
	alters bool

	repeatsContent bool
	contentGoes    destination // where the output of the content goes
}

// A requirement is the types that an argument must have for the method to get past use.
type requirement struct {
	types builtin.Type
	use   syntax.Node
}

// An idRead is the read of an id parameter, which is declared only if the call passes a string.
type idRead struct {
	param int
	node  syntax.Node
}

func (s *summary) isUnchangedID(slot int, v value) bool {
	return s != nil && v.argument < 0 && int(-v.argument) == slot-firstLocalSlot+1
}

// isInput reports whether a call may have given the variable its value.
func (s *summary) isInput(slot int) bool { return s.takesKeywords || s.entry.get(slot).set }

// unknownSummary stands for a method that cannot be followed.
var unknownSummary = &summary{frame: &Frame{}}

func (s *summary) leave(at state, result value, isThis bool) {
	if s.returns.paths == 0 {
		s.result, s.returnsThis = result, isThis
	} else {
		s.result, s.returnsThis = s.result.join(result), s.returnsThis && isThis
	}
	s.returns.add(at)
}

// methodsPerStack keeps a chain of calls, however long, from filling one stack.
const methodsPerStack = 32

func (a *Analysis) summaryOf(m *link.Method) *summary {
	if s := a.summaries[m]; s != nil {
		return s
	}
	if !m.Node.Child(syntax.EndTag).Exists() {
		return unknownSummary // it is walked where it stands
	}
	basis := a.newBasis(m)
	if basis != nil {
		if s := a.findShared(m); s != nil {
			a.adopt(m, s)
			return s
		}
	}
	w := a.newWalker(m, m.Scope)
	s := &summary{frame: w.Frame, slots: w.slots, exit: w.state.unreachable(), atContent: w.state.unreachable()}
	w.summary, w.basis, a.summaries[m] = s, basis, s

	a.depth++
	w.beginHeader(m.Node)
	if m.Constructor() == m {
		w.bindParameters(m.Signature())
	}
	s.entry = w.state
	if w.quiet {
		w.unseenCode()
	}
	if a.depth%methodsPerStack == 0 {
		parallel.OnNewStack(func() { w.block(m.Node.Body()) })
	} else {
		w.block(m.Node.Body())
	}
	w.returnFrom(syntax.Node{})
	a.depth--
	s.checks = w.exportedChecks()
	s.exit, s.atContent, s.done = s.returns.with(s.exit), s.defbodies.with(s.atContent), true
	a.summaries[m] = w.share()
	return a.summaries[m]
}

func (w *walker) bindParameters(signature *link.Signature) {
	w.summary.needs = make([]requirement, len(signature.Params))
	w.summary.takesKeywords = signature.Open || signature.Variadic && len(signature.Targets) == 0
	for _, param := range signature.Params {
		if param.Target.Exists() {
			w.newSlot("@" + param.Name) // a field, and no variable
		} else {
			// Arguments are assigned before any default is evaluated.
			w.state.put(w.newSlot(param.Name), value{types: builtin.Any, set: true, bound: !param.Optional})
		}
	}
	for i, target := range signature.Targets {
		if target.Kind() != syntax.Name {
			continue
		}
		var extras *data
		if i == len(signature.Targets)-1 {
			extras = inputData(extrasSlot)
		}
		slot := w.slotOf(target.Text())
		w.Variables[slot].Assigned = true
		w.state.put(slot, object(extras))
	}
	for i, param := range signature.Params {
		w.bindParameter(i, param)
	}
}

func (w *walker) bindParameter(i int, param link.Param) {
	slot := firstLocalSlot + i
	v := unknown(inputData(slot))
	if param.Default.Exists() {
		w.branches++
		v.data = v.data.join(w.eval(param.Default).data)
		w.branches--
	}
	if param.Target.Exists() {
		owner := thisSlot
		if param.Target.Kind() == syntax.Name {
			owner = w.slotOf(param.Target.Text())
		}
		w.state.put(owner, object(w.state.get(owner).data.withField(param.Key, v.data.all())))
		return
	}
	variable := &w.Variables[slot]
	variable.Assigned, variable.Used = true, variable.Used || param.Mode != link.Input
	switch param.Mode {
	case link.Input:
		v.argument, variable.Declaration = int32(i+1), param.Node.Child(syntax.Name)
	case link.ID:
		v.argument = -int32(i + 1)
	}
	w.state.put(slot, v)
	w.note(param.Node.Child(syntax.Name), v)
}
