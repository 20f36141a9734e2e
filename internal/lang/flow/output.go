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
type destination uint8

const (
	toPage    = destination(RawHTML)
	toSQL     = destination(SQL)
	toShell   = destination(Shell)
	toCode    = destination(Code)
	toInclude = destination(IncludeName)

	toVariable  destination = 1 << 5
	toCaller    destination = 1 << 6 // wherever the output of the call goes
	toElsewhere destination = 1 << 7 // mail, a file, the name of a database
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
}

// maxEffects bounds a summary, which takes over the effects of the methods it calls.
const maxEffects = 128

// destinations holds where each kind of captured text goes.
var destinations = [...]destination{
	builtin.AsValue: toVariable, builtin.AsSQL: toSQL, builtin.AsCommand: toShell, builtin.AsIncludeName: toInclude,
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
		} else {
			w.eval(name)
		}
	default:
	}
	w.printingTo(destinations[capture], n.Body())
	if capture == builtin.AsIncludeName {
		w.unseenCode()
	}
}

func (w *walker) assign(n syntax.Node) {
	outer := w.captured
	w.captured = nil
	text := w.printingTo(toVariable, n.Body())
	w.beginHeader(n)
	w.store(n.Expr(0), unknown(w.captured.withShift(text)).narrowed(builtin.String))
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
	d := v.narrowed(builtin.Any).data
	for _, t := range d.all() {
		t.safe |= style.safe
		if style.quotes {
			t.quoting = quoting{quoted: true}
		}
		w.emit(effect{t, n, w.state.printed, v.types, to, style.escapesInPage})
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
		return RawHTML | SQL | Shell | Code
	}
	return RawHTML | Code
}

func (w *walker) applyEffects(callee *summary, passed inputs) {
	for _, e := range callee.effects {
		if e.to == toCaller {
			e.to, e.before = w.destination, w.state.printed.Then(e.before)
		}
		for _, t := range passed.resolve(e.taint).all() {
			e.taint = t
			w.emit(e)
		}
	}
}

// emit sends an effect to each of its destinations.
func (w *walker) emit(e effect) {
	if w.silent() {
		return
	}
	for to := destination(1); to != 0; to <<= 1 {
		if e.to&to != 0 && !e.isHarmlessIn(to) {
			w.emitTo(to, e)
		}
	}
}

func (e effect) isHarmlessIn(to destination) bool {
	return to == toElsewhere || Sink(to)&e.safe != 0 ||
		to == toPage && e.escapesInPage ||
		to == toSQL && e.after(e.before).protects()
}

func (w *walker) emitTo(to destination, e effect) {
	e.to = to
	switch {
	case to == toVariable:
		w.captured = w.captured.join(dataOf(taints{e.asPrinted()}).through(e.print.Expr(0), Printed))
	case to != toCaller && e.slot == fromRequest:
		w.Injections = append(w.Injections, Injection{
			Sink: Sink(to), Print: e.print, Type: e.types, Path: e.trail.appendTo(nil),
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
