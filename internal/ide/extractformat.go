package ide

// This file lays out the result of an extraction as the formatter would.

import (
	"context"
	"strings"

	"github.com/heitml-tools/heitml/fmtr"
	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/project/fmtconfig"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// Formatted returns the extraction's edits with their result formatted. A file
// that was formatted stays so. In any other, only the code of the new def
// changes, and the page prints the same bytes.
func (e *Extraction) Formatted(ctx context.Context) []Edit {
	snap, src := e.def.parent.page.snap, e.def.tree().Source()
	settings, err := new(fmtconfig.Resolver).For(snap, src.Name())
	if err != nil || settings.Ignored {
		return e.Edits
	}
	options, edits := settings.Options, e.Edits
	wasFormatted, _ := fmtr.IsFormatted(src, settings.Loader, options) // it was not if it has a mistake
	if wasFormatted && !options.KeepText {
		edits = e.def.editsOnLines(e.anchor)
	}
	options.KeepText = options.KeepText || !wasFormatted
	extracted := applied(src, edits)
	start, end := 0, len(extracted.Text())
	if !wasFormatted {
		start = edits[0].Start
		end = start + len(edits[0].Text)
	}
	layout, err := fmtr.RangeEdits(extracted, settings.Loader, options, start, end)
	if err != nil {
		return e.Edits
	}
	if len(layout) == 0 {
		return edits
	}
	text := fmtr.Apply(extracted.Text(), layout)
	if fmtr.Verify(ctx, extracted, settings.Loader, map[string]string{src.Name(): text}) != nil {
		return e.Edits
	}
	change := source.Difference(src.Text(), text)
	return []Edit{{Span{change.Start, change.End}, change.Text}}
}

// editsOnLines is edits with the def's tags on lines of their own, as far as the
// line ends that this prints only join white space that does not matter.
func (d newDef) editsOnLines(at anchor) []Edit {
	text := d.tree().Text()
	lineEnd, verbatim := source.LineEnd(text), htmltext.Verbatim(d.tree(), nil)
	isFreeLineEnd := func(offset int) bool {
		isText := 0 <= offset && offset < len(text) && d.parent.page.rootOf(d.tree()).leafAt(offset).kind() == syntax.Text
		return isText && strings.IndexByte("\r\n", text[offset]) >= 0 && !verbatim.Overlaps(offset, offset+1)
	}
	startsLine := func(offset int) bool { return isFreeLineEnd(len(strings.TrimRight(text[:offset], " \t")) - 1) }
	endsLine := isFreeLineEnd(d.End+indentOf(text[d.End:])) || isFreeLineEnd(d.End-1)
	if d.startsInText && d.endsInText && startsLine(d.Start) && endsLine {
		d.padding = lineEnd
	}
	d.endsOutside = at.inText && startsLine(at.offset)
	return d.edits(at)
}
