package flow

// This file follows what is printed to where it goes.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/printfmt"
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
	print syntax.Node
	types builtin.Type
	to    destination
	// escapesInPage is set for the formats that escape only if the output goes to the page.
	escapesInPage bool
}

// maxEffects bounds a summary, which takes over the effects of the methods it calls.
const maxEffects = 128

func (w *walker) redirection(n syntax.Node) {
	switch n.Kind() {
	case syntax.Assign:
		outer := w.captured
		w.captured = nil
		w.printingTo(toVariable, n.Body())
		w.beginHeader(n)
		w.store(n.Expr(0), unknown(w.captured).narrowed(builtin.String))
		w.declare(n.Expr(0))
		w.captured = outer
	case syntax.DBUpdate:
		w.printingTo(toSQL, n.Body())
	case syntax.Shell:
		w.printingTo(toShell, n.Body())
	case syntax.IncludeBlock:
		w.printingTo(toInclude, n.Body())
		w.unseenCode()
	case syntax.Mail:
		w.mail(n)
		w.printingTo(toElsewhere, n.Body())
	case syntax.DBDatabase, syntax.WriteFile:
		if name := n.Expr(0); n.Kind() == syntax.DBDatabase && name.Kind() == syntax.Variable {
			w.guarded(name) // a word that is no variable stands for itself
		} else {
			w.eval(name)
		}
		w.printingTo(toElsewhere, n.Body())
	}
}

func (w *walker) printingTo(to destination, block syntax.Node) {
	outer := w.destination
	w.destination = to
	w.block(block)
	w.destination = outer
}

// A style is what a format does for the analysis.
type style struct {
	safe          Sink
	escapesInPage bool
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
	if style.safe == SQL && isBetweenQuotes(n) {
		style.safe = 0 // the two pairs of quotes cancel out
	}
	for _, t := range v.narrowed(builtin.Any).data.all() {
		t.safe |= style.safe
		w.emit(effect{t, n, v.types, to, style.escapesInPage})
	}
	if style.runs {
		w.unseenCode()
	}
}

func isBetweenQuotes(print syntax.Node) bool {
	text := print.Tree().Text()
	before, after := strings.TrimRight(text[:print.Start()], " "), strings.TrimLeft(text[print.End():], " ")
	before, opened := strings.CutSuffix(before, "'<")
	return opened && strings.HasPrefix(after, ">'") && !strings.HasSuffix(before, "'") && strings.ContainsAny(before[max(len(before)-1, 0):], " =(,")
}

// styleOf reads a format. Of one that is computed it assumes the best.
func (w *walker) styleOf(format syntax.Node) (s style, isConstant bool) {
	switch format.Kind() {
	case syntax.None:
		return style{escapesInPage: true}, true
	case syntax.String:
		spec, err := printfmt.Parse(format.StringValue())
		if err == nil {
			return style{safe: safeIn(spec.Context), guards: spec.Default}, true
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
			printfmt.WordHTML: {}, printfmt.WordQuoted: {safe: SQL, escapesInPage: true},
			printfmt.WordFURL: {safe: safeIn(printfmt.URL)}, printfmt.WordHeitml: {runs: true},
		}[word], true
	}
	return style{safe: allSinks, guards: true}, false
}

func safeIn(context printfmt.Context) Sink {
	switch context {
	case printfmt.ASCII:
		return 0
	case printfmt.Query:
		return SQL
	case printfmt.URL:
		return RawHTML | SQL | Shell | Code
	}
	return RawHTML | Code
}

func (w *walker) applyEffects(callee *summary, passed inputs) {
	for _, e := range callee.effects {
		if e.to == toCaller {
			e.to = w.destination
		}
		for _, e.taint = range passed.resolve(e.taint).all() {
			w.emit(e)
		}
	}
}

// emit sends an effect to each of its destinations.
func (w *walker) emit(e effect) {
	if w.silent() {
		return
	}
	for to, all := destination(1), e.to; to != 0; to <<= 1 {
		switch e.to = to; {
		case all&to == 0 || to == toElsewhere || Sink(to)&e.safe != 0 || to == toPage && e.escapesInPage:
		case to == toVariable:
			w.captured = w.captured.join(dataOf(taints{e.taint}).through(e.print.Expr(0), Printed))
		case to != toCaller && e.slot == fromRequest:
			w.Injections = append(w.Injections, Injection{Sink(to), e.print, e.types, e.trail.appendTo(nil)})
		case w.summary != nil:
			w.summary.add(e)
		}
	}
}

func (s *summary) add(e effect) {
	// Plain prints are by far the most, and must leave room for those that reach a sink.
	limit := maxEffects
	if e.to == toCaller && (e.escapesInPage || e.safe&RawHTML != 0) {
		limit /= 2
	}
	isSame := func(old effect) bool { return old.print == e.print && old.to == e.to && old.origin == e.origin }
	if len(s.effects) < limit && !slices.ContainsFunc(s.effects, isSame) {
		s.effects = append(s.effects, e)
	}
}
