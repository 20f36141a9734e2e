package flow

// This file applies the summary of a method at a call.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

func (w *walker) invoke(s site, invocations []invocation, args []typed) value {
	passed := make([]inputs, len(invocations))
	for i, in := range invocations {
		passed[i] = w.pass(s, in, args)
		w.applyEffects(in.summary, passed[i], s.node)
		w.adoptChecks(s.node, in.summary, passed[i])
		w.recordCall(s, in.summary, args)
	}
	if s.certain && len(invocations) == 1 {
		w.checkNeeds(invocations[0], args)
	}
	if s.content.Exists() {
		before := w.state.printed
		w.eachInvocation(invocations, func(i int, in invocation) {
			w.receive(s, in, args, passed[i], true)
			w.enterContent(in.summary, before)
		})
		start := w.state.printed
		w.content(s, invocations)
		w.leaveContent(invocations, before, start)
	}
	var result value
	w.eachInvocation(invocations, func(i int, in invocation) {
		w.receive(s, in, args, passed[i], false)
		w.advance(in.summary.exit.printed)
		v := w.resultOf(in, args, passed[i])
		if in.summary.done && in.summary.returnsThis && in.method.Class == nil && !isPlaceholder(in.method) {
			v.class = w.receivers[link.Unparen(s.receiver)] // a link in a chain of calls
		}
		if i == 0 {
			result = v
		} else {
			result = result.join(v)
		}
	})
	if result.data != nil {
		result.data = replaced(result.data, args).mapped(func(t taint) taint { return t.namedBy(s.node) })
	}
	if !s.certain || s.onOwnObject { // a subclass in another page may override the method
		result = unknown(result.data)
		result.fetched = s.byName && len(s.callees) > 0
	}
	return result
}

// recordCall adds to the history the objects that a method may change.
func (w *walker) recordCall(s site, callee *summary, args []typed) {
	if callee.done && !callee.alters {
		return
	}
	w.noteAlteration()
	w.record(syntax.Node{}, s.node, false)
	if link.Place(s.receiver).Exists() {
		w.record(s.receiver, s.node, false)
	}
	for _, arg := range args {
		if link.Place(arg.node).Exists() && arg.types.Has(builtin.Object) && !isFormField(arg.node) {
			w.record(arg.node, s.node, false)
		}
	}
}

// eachInvocation joins the states that the alternatives lead to.
func (w *walker) eachInvocation(invocations []invocation, apply func(int, invocation)) {
	before, after := w.state, w.state.unreachable()
	for i, in := range invocations {
		w.state = before
		apply(i, in)
		after = after.join(w.state)
	}
	w.state = after
}

// pass collects the inputs of a call.
func (w *walker) pass(s site, in invocation, args []typed) inputs {
	passed := inputs{}
	for slot := glSlot; slot <= pageSlot; slot++ {
		if d := w.state.get(slot).data; d != nil {
			passed[slot] = d
		}
	}
	if in.method == nil {
		return passed
	}
	if in.method.Class == nil && s.self != nil {
		passed[thisSlot] = s.self
	}
	callee := in.summary
	if callee.takesKeywords && callee.basis == nil {
		callee.frame.countCall(in.binding)
	}
	for i, arg := range in.binding.Arguments {
		w.noteArgument(in.method, arg.Param, args[i].value)
		d := args[i].data.through(arg.Node, Passed)
		switch slot, isLocal := callee.slots[syntax.Fold(arg.Name)]; {
		case d == nil:
		case arg.Param >= 0:
			passed[firstLocalSlot+arg.Param] = d
		case callee.takesKeywords && isLocal:
			passed[slot] = d
		case arg.Name != "":
			passed[extrasSlot] = passed[extrasSlot].withField(syntax.Fold(arg.Name), d.all())
		default:
			passed[extrasSlot] = passed[extrasSlot].join(dataOf(d.all()))
		}
	}
	return passed
}

func (f *Frame) countCall(binding link.Binding) {
	f.Calls++
	for _, arg := range binding.Arguments {
		if f.Keywords == nil {
			f.Keywords = map[string]int{}
		}
		f.Keywords[syntax.Fold(arg.Name)]++
	}
}

func (w *walker) checkNeeds(in invocation, args []typed) {
	if !in.summary.done || len(in.binding.Problems) > 0 {
		return
	}
	for _, read := range in.summary.idReads {
		if i := in.binding.ByParam[read.param]; i >= 0 && (args[i].types == builtin.Object || w.isUnset(args[i].node)) {
			in.summary.frame.Reads = append(in.summary.frame.Reads, Read{Node: read.node, Sometimes: true})
			in.summary.idReads = nil
		}
	}
	for param, need := range in.summary.needs {
		if i := in.binding.ByParam[param]; i >= 0 && need.use.Exists() {
			faults := len(w.TypeFaults)
			w.need(args[i].node, args[i].value, need.types, "the argument "+in.method.Signature().Params[param].Name+" of "+in.method.Name)
			if len(w.TypeFaults) > faults {
				w.TypeFaults[faults].Use = need.use
			}
		}
	}
}

// receive takes over what the method has assigned and changed, at its defbody or at its end.
func (w *walker) receive(s site, in invocation, args []typed, passed inputs, atContent bool) {
	callee := in.summary
	at := callee.exit
	if atContent {
		at = callee.atContent
	}
	known := callee.done && !at.dead
	changed := func(slot int) bool { return known && at.get(slot).data != callee.entry.get(slot).data }
	for slot := glSlot; slot <= pageSlot; slot++ {
		if !changed(slot) {
			continue
		}
		d := w.vetted(passed.resolveData(at.get(slot).data), syntax.Node{})
		if s.content.Exists() && !atContent {
			d = w.state.get(slot).data.join(d) // keep what the content has stored
		}
		w.state.put(slot, object(d))
	}
	if changed(thisSlot) && in.method.Class == nil {
		if d := passed.resolveData(at.get(thisSlot).data); s.onOwnObject {
			w.state.put(thisSlot, object(d))
		} else {
			w.update(s.receiver, d)
		}
	}
	for i, arg := range in.binding.Arguments {
		place, slot := link.Place(arg.Value), firstLocalSlot+arg.Param
		switch mode := in.modeOf(i); {
		case !place.Exists() || arg.Param < 0:
		case mode == link.Output && known && !at.open && at.get(slot).set:
			w.storeQuietly(place, unknown(passed.resolveData(at.get(slot).data)).narrowed(at.get(slot).types), s.node)
		case mode != link.Input:
			w.storeQuietly(place, unknown(args[i].data), s.node)
		case changed(slot) && at.get(slot).argument != 0 && args[i].types.Has(builtin.Object):
			w.update(place, args[i].data.join(passed.resolveData(at.get(slot).data)))
		}
	}
}

// storeQuietly assigns an argument. Only a variable that the place depends on can be at fault.
func (w *walker) storeQuietly(place syntax.Node, v value, call syntax.Node) {
	faults, globals, demands := w.TypeFaults, w.GlobalReads, w.Demands
	w.store(place, v, call)
	w.TypeFaults, w.GlobalReads, w.Demands = faults, globals, demands
}

func (w *walker) resultOf(in invocation, args []typed, passed inputs) value {
	callee := in.summary
	if !callee.done || callee.exit.dead || callee.frame.Dynamic || isPlaceholder(in.method) {
		return unknown(passed.resolveData(callee.result.data))
	}
	result := callee.result
	result.data, result.argument = passed.resolveData(result.data), 0
	if callee.result.argument > 0 {
		if i := in.binding.ByParam[callee.result.argument-1]; i >= 0 {
			result.types, result.class = result.types&args[i].types, args[i].class
		}
	}
	reusesObject := slices.ContainsFunc(in.method.Signature().Params, func(p link.Param) bool { return p.Mode == link.ID })
	if callee.returnsThis && !reusesObject {
		result.class = in.method.Class
	}
	return result
}

// content walks the content of a call as often as the callees may run it.
func (w *walker) content(s site, invocations []invocation) {
	if len(s.callees) == 1 && s.callees[0].Timing != link.InPlace {
		w.detachedContent(s.content, s.callees[0].Timing)
		return
	}
	always, ever, repeats, goes := s.certain, !s.certain, !s.certain, destination(0)
	for _, in := range invocations {
		callee := in.summary
		unsure := !callee.done || callee.frame.Dynamic
		always = always && (callee.exit.dead || callee.exit.get(contentSlot).bound) && callee.done
		ever = ever || unsure || !callee.atContent.dead || in.method.Node.HasError()
		repeats = repeats || unsure || callee.repeatsContent
		goes |= callee.contentGoes
	}
	before, outerScope, outerDestination := w.state, w.scope, w.destination
	if goes&toCaller != 0 || goes == 0 {
		goes = goes&^toCaller | w.destination
	}
	w.scope, w.destination = s.contentScope, goes&^toVariable|w.destination&goes&toVariable
	time := len(w.history.changes)
	if !always {
		w.branches++
		w.state = w.turned(before, s.content, taken)
	}
	if repeats {
		w.repeat(s.content, func() state { w.block(s.content); return w.state })
	} else {
		w.breakable(func() { w.block(s.content) })
	}
	w.scope, w.destination = outerScope, outerDestination
	if !always {
		w.branches--
		w.maySkip(s.content, before, time)
		if !ever {
			w.state = before
		}
	}
}
