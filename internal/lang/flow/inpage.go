package flow

// This file decides what text can do at the place in the page where it is printed.

import (
	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

// sinkInPage returns the sink that an effect reaches if it goes to the page, or 0.
func (w *walker) sinkInPage(e effect) Sink {
	isEscapedHere := e.escapesInPage || e.format&RawHTML != 0
	if !isEscapedHere && e.safe&RawHTML != 0 {
		return 0 // markup around text that was escaped for a place in that markup
	}
	safe := e.safe
	if e.escapesInPage && e.quoted && e.spot == nil {
		safe |= Unquoted | Address // the format word quoted
	}
	if e.lead != (sqltext.Shift{}) {
		safe |= Address
	}
	position := w.positionOf(e.print)
	if position == 0 && e.call.Exists() {
		position = w.positionOf(e.call)
	}
	var sinks Sink
	for _, sink := range sinksByPosition {
		if position&sink.position != 0 {
			sinks |= sink.Sink
		}
	}
	if sinks &^= safe; sinks != 0 {
		return sinks & -sinks
	}
	if !isEscapedHere {
		return RawHTML
	}
	return 0
}

var sinksByPosition = []struct {
	position htmltext.Position
	Sink
}{
	{htmltext.Unquoted, Unquoted},
	{htmltext.InScript, Script},
	{htmltext.InHandler, Handler},
	{htmltext.StartsURL, Address},
}

func (w *walker) positionOf(statement syntax.Node) htmltext.Position {
	tree := statement.Tree()
	if w.documents == nil {
		w.documents = map[*syntax.Tree]*htmltext.Document{}
	}
	if w.documents[tree] == nil {
		w.documents[tree] = w.Survey.surveys.file(tree).html()
	}
	return w.documents[tree].PositionOf(statement)
}
