package flow

// This file follows what is printed to where it goes.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

// A destination is where output goes. Destinations combine with |, and those
// that are sinks have the same bits.
type destination uint16

const (
	toPage    = destination(RawHTML)
	toSQL     = destination(SQL)
	toShell   = destination(Shell)
	toCode    = destination(Code)
	toInclude = destination(IncludeName)

	toFileName = destination(FileName)

	toColumn    destination = 1 << 12 // of a table, to be read by other requests
	toVariable  destination = 1 << 13
	toCaller    destination = 1 << 14 // wherever the output of the call goes
	toElsewhere destination = 1 << 15 // mail, a file, the name of a database
)

// An effect is the printing of text that may be request data.
type effect struct {
	taint
	print  syntax.Node
	before sqltext.Shift // of what has been printed to the same destination
	types  builtin.Type
	to     destination
	// escapesInPage is set for the formats that escape only if the output goes to the page.
	escapesInPage bool
	// call is the outermost call whose output starts with the print, or the zero Node.
	call syntax.Node
	// format is what the print's own format makes the text safe for.
	format Sink
}

// maxEffects bounds a summary, which takes over the effects of the methods it calls.
const maxEffects = 128

// destinations holds where each kind of captured text goes.
var destinations = [...]destination{
	builtin.AsValue: toVariable, builtin.AsCommand: toShell, builtin.AsIncludeName: toInclude,
	builtin.AsMail: toElsewhere, builtin.AsFile: toElsewhere, builtin.AsDatabaseName: toElsewhere,
}

// redirection walks a tag that captures its content, and passes over any other.
func (w *walker) redirection(n syntax.Node) {
	capture := builtin.CaptureOf(n.Keyword())
	switch capture {
	case builtin.NoCapture:
		return
	case builtin.AsValue:
		w.assign(n)
		return
	case builtin.AsMail:
		w.mail(n)
	case builtin.AsDatabaseName, builtin.AsFile:
		if name := n.Expr(0); capture == builtin.AsDatabaseName && name.Kind() == syntax.Variable {
			w.guarded(name) // a word that is no variable stands for itself
		} else if v := w.eval(name); capture == builtin.AsFile {
			for _, t := range w.vetted(v.data, name).all() {
				w.emit(effect{taint: t, print: n, types: v.types, to: toFileName})
			}
		}
	default:
	}
	if capture == builtin.AsSQL {
		w.printingTo(sqlDestination(n), n.Body())
		return
	}
	w.printingTo(destinations[capture], n.Body())
	if capture == builtin.AsIncludeName {
		w.dynamicInclude(n)
	}
}

func (w *walker) assign(n syntax.Node) {
	outer := w.captured
	w.captured = nil
	text := w.printingTo(toVariable, n.Body())
	w.beginHeader(n)
	w.store(n.Expr(0), unknown(w.captured.withShift(text)).narrowed(builtin.String), n)
	w.declare(n.Expr(0))
	w.captured = outer
}

// printingTo walks a block whose output is captured, and returns the shift of that.
func (w *walker) printingTo(to destination, block syntax.Node) (text sqltext.Shift) {
	outer, before := w.destination, w.state.printed
	w.destination, w.state.printed = to, sqltext.Shift{}
	w.block(block)
	text = w.state.printed
	w.destination, w.state.printed = outer, before
	return text
}

// A style is what a format does for the analysis.
type style struct {
	safe          Sink
	escapesInPage bool
	quotes        bool // the value becomes an SQL literal
	guards        bool // the value may be undeclared
	runs          bool // the value is run as heitml
}

func (w *walker) print(n syntax.Node) {
	operand, format := n.Expr(0), n.Expr(1)
	style, isConstant := w.styleOf(format)
	var v value
	if style.guards {
		v = w.guarded(operand)
	} else {
		v = w.eval(operand)
	}
	if !isConstant {
		w.need(format, w.eval(format), builtin.String, "the format")
	}
	to := w.destination
	if style.runs {
		to = toCode
	}
	d := w.vetted(v.narrowed(builtin.Any).data, operand)
	for _, t := range d.all().asText() {
		t.safe |= style.safe
		if style.quotes {
			t.quoting = quoting{quoted: true}
		}
		w.emit(effect{taint: t, print: n, before: w.state.printed, types: v.types, to: to, escapesInPage: style.escapesInPage, format: style.safe})
	}
	if style.quotes || style.safe != 0 {
		w.advance(sqltext.Plain)
	} else {
		w.advance(d.shift())
	}
	if style.runs {
		w.unseenCode()
	}
}

// styleOf reads a format. Of one that is computed it assumes the best.
func (w *walker) styleOf(format syntax.Node) (s style, isConstant bool) {
	switch format.Kind() {
	case syntax.None:
		return style{escapesInPage: true}, true
	case syntax.String:
		spec, err := printfmt.Parse(format.StringValue())
		if err == nil {
			return style{safe: safeIn(spec.Context), quotes: spec.Context == printfmt.Query, guards: spec.Default}, true
		}
		if !w.quiet {
			w.Formats = append(w.Formats, format)
		}
	case syntax.Variable:
		word := printfmt.LookupWord(format.Text())
		if word == printfmt.NoWord {
			break
		}
		slot := w.slotOf(format.Text())
		if w.state.get(slot).set {
			w.Variables[slot].Used = true
			return style{safe: allSinks}, true
		}
		return [...]style{
			printfmt.WordHTML: {}, printfmt.WordQuoted: {quotes: true, escapesInPage: true},
			printfmt.WordFURL: {safe: safeIn(printfmt.URL)}, printfmt.WordHeitml: {runs: true},
		}[word], true
	}
	return style{safe: allSinks, guards: true}, false
}

func safeIn(context printfmt.Context) Sink {
	switch context {
	case printfmt.ASCII, printfmt.Query:
		return 0
	case printfmt.URL:
		return allSinks &^ IncludeName
	case printfmt.HTML:
		return RawHTML | Code
	case printfmt.Parameter:
		return RawHTML | Code | Unquoted
	}
	return RawHTML | Code | inContext // a whole cell or control
}

func (w *walker) applyEffects(callee *summary, passed inputs, call syntax.Node) {
	for _, e := range callee.effects {
		if e.to == toCaller {
			if e.before == (sqltext.Shift{}) {
				e.call = call
			}
			e.to, e.before = w.destination, w.state.printed.Then(e.before)
		}
		for _, t := range w.vetted(passed.resolve(e.taint), syntax.Node{}).all().asText() {
			e.taint = t.namedBy(call)
			w.emit(e)
		}
	}
}

// emit sends an effect to each of its destinations.
func (w *walker) emit(e effect) {
	if w.silent() {
		return
	}
	for left := e.to; left != 0; left &= left - 1 {
		if to := left & -left; !w.isHarmless(e, to) {
			w.emitTo(to, e)
		}
	}
}

func (w *walker) isHarmless(e effect, to destination) bool {
	switch {
	case to == toElsewhere || e.safe == allSinks:
		return true
	case to == toPage && e.slot < 0:
		return w.sinkInPage(e) == 0
	case to == toPage:
		return false // until a call tells what the input holds
	case to == toCaller && e.slot == fromStore:
		return w.sinkInPage(e) == 0 // or every row that is shown would be in the summary
	}
	return Sink(to)&e.safe != 0 || to == toSQL && e.after(e.before).protects()
}

func (w *walker) emitTo(to destination, e effect) {
	e.to = to
	switch {
	case to == toVariable:
		w.captured = w.captured.join(dataOf(taints{e.asPrinted()}).through(e.print.Expr(0), Printed))
	case to == toColumn && e.slot < 0:
		w.Deposits = append(w.Deposits, Deposit{print: e.print, taint: e.taint})
	case to != toCaller && e.slot < 0:
		sink := Sink(to)
		if to == toPage {
			sink = w.sinkInPage(e)
		}
		w.Injections = append(w.Injections, Injection{
			Sink: sink, Print: e.print, Store: e.store, Field: e.field, Type: e.types, Path: e.trail.appendTo(nil),
			Quoted: e.quoted, Spot: *e.asPrinted().spot,
		})
	case w.summary != nil:
		w.summary.add(e)
	}
}

// asPrinted returns the taint as part of all the text that its destination gets.
func (e effect) asPrinted() taint {
	t := e.taint
	t.quoting = t.after(e.before).at(&Spot{Print: e.print, In: e.before.Context(), Quotes: e.quoted && e.spot == nil})
	return t
}

func (s *summary) add(e effect) {
	// Plain prints are by far the most, and must leave room for those that reach a sink.
	limit := maxEffects
	if e.to == toCaller && (e.escapesInPage || e.safe&RawHTML != 0) {
		limit /= 2
	}
	isSame := func(old effect) bool {
		return old.print == e.print && old.to == e.to && old.isLike(e.taint) && old.before.Context() == e.before.Context()
	}
	if len(s.effects) < limit && !slices.ContainsFunc(s.effects, isSame) {
		s.effects = append(s.effects, e)
	}
}
