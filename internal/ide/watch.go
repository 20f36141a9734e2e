package ide

// This file finds the expressions whose values are worth showing from a run.

import (
	"context"

	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	langprobe "github.com/heitml-tools/heitml/internal/lang/probe"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// A Watch is a variable or field in the text, as an expression that calls and assigns nothing.
type Watch struct {
	Span
	Expression string
}

// A Moment tells when a run gives a watch the value that it has at its place.
type Moment struct {
	Site     int  // the start of a langprobe.Site in the same file
	IsAfter  bool // once that statement has ended, rather than before it
	InRounds bool // also each time that loop goes round
}

// WatchAt returns the variable or field whose name is at offset, if there is one.
func WatchAt(ctx context.Context, snap *project.Snapshot, file string, offset int) (Watch, Moment, bool) {
	name := pointAt(ctx, snap, file, offset)
	if !name.exists() {
		return Watch{}, Moment{}, false
	}
	place := name
	if name.kind() == syntax.Name && name.up().kind() == syntax.Field {
		place = name.up()
	}
	if !isWatchable(place) {
		return Watch{}, Moment{}, false
	}
	moment, ok := momentOf(place)
	return Watch{spanOf(name.node()), place.node().Text()}, moment, ok
}

func momentOf(place cursor) (Moment, bool) {
	if place.up().kind() == syntax.Param {
		return startOfBody(place.frame().node())
	}
	statement := statementOf(place)
	switch kind := statement.Kind(); {
	case accessOf(place) != assigns:
		return Moment{Site: statement.Start(), InRounds: kind == syntax.While}, kind != syntax.Def
	case kind == syntax.For || kind == syntax.Forin:
		return startOfBody(statement)
	case kind == syntax.Clause || kind == syntax.If || kind == syntax.While || kind == syntax.Def:
		return Moment{}, false // by the statement's end, its content may have assigned another value
	}
	return Moment{Site: statement.Start(), IsAfter: true}, true
}

func startOfBody(statement syntax.Node) (Moment, bool) {
	first := langprobe.FirstStop(statement.Body())
	if !first.Exists() {
		return Moment{}, false
	}
	start, _ := langprobe.Extent(first)
	return Moment{Site: start}, true
}

// WatchesBefore lists what is to be shown beside the text while a run stands at
// the offset stop: the variables and fields of that method, or else of the top
// level, that start within a span. Of a.b.c it has only the whole.
func WatchesBefore(ctx context.Context, snap *project.Snapshot, file string, stop int, within Span) (watches []Watch) {
	root := firstReading(ctx, snap, file)
	if !root.exists() {
		return nil
	}
	tree := root.node().Tree()
	frame := root.leafAt(stop).frame()
	if frame.kind() != syntax.Def || frame.node().Tree() != tree {
		frame = root
	}
	frame.walk(func(c cursor) bool {
		n := c.node()
		isOtherMethod := n.Kind() == syntax.Def && n != frame.node()
		if n.Tree() != tree || n.End() <= within.Start || n.Start() >= within.End || isOtherMethod {
			return false
		}
		if !isWatchable(c) {
			return true
		}
		watches = append(watches, Watch{spanOf(n), n.Text()})
		return false
	})
	return watches
}

func isWatchable(c cursor) bool {
	switch n := c.node(); n.Kind() {
	case syntax.Name:
		return c.up().kind() == syntax.Param && isLocalParameter(c)
	case syntax.Variable:
		isFormatWord := isFormat(c) && printfmt.LookupWord(n.Text()) != printfmt.NoWord
		return !isFormatWord && !isBareDatabase(c)
	case syntax.This:
		return c.up().kind() != syntax.Param
	case syntax.Field, syntax.Index:
		return c.up().kind() != syntax.FuncCall && onlyReads(n)
	}
	return false
}

// isLocalParameter is false for a parameter that is stored as a field, and for the name after "@".
func isLocalParameter(name cursor) bool {
	m := name.page.Method(name.frame().node())
	if m == nil || name.up().node().Child(syntax.At).Exists() {
		return false
	}
	param := m.Signature().Param(name.node().Text())
	return param != nil && !param.Target.Exists()
}

func onlyReads(expr syntax.Node) bool {
	reads := !expr.HasError()
	expr.Walk(func(n syntax.Node) bool {
		reads = reads && n.Kind() != syntax.FuncCall && n.Kind() != syntax.Assignment
		return reads
	})
	return reads
}
