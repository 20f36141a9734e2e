package ide

// This file lays out the result of an extraction as the formatter would.

import (
	"context"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/fmtr"
	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/project/fmtconfig"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// Formatted returns the extraction's edits with their result formatted. A file
// that was formatted stays so, unless that would show in one of its pages. In any
// other, only the code of the new def changes, and the page prints the same bytes.
func (e *Extraction) Formatted(ctx context.Context) []Edit {
	snap, src := e.def.parent.page.snap, e.def.tree().Source()
	settings, err := new(fmtconfig.Resolver).For(snap, src.Name())
	if err != nil || settings.Ignored {
		return e.Edits
	}
	options, exact := settings.Options, applied(src, e.Edits)
	site := styledOverlay{overlay{snap, map[string]*syntax.Source{src.Name(): exact}}, settings.Loader}
	if wasFormatted, _ := fmtr.IsFormatted(src, settings.Loader, options); wasFormatted {
		laidOut := exact
		if !options.KeepText {
			laidOut = applied(src, e.def.editsOnLines(e.anchor))
		}
		if text, err := fmtr.Format(laidOut, settings.Loader, options); err == nil && showsAlike(ctx, site, exact, text) {
			return editsTo(src, text)
		}
	}
	options.KeepText = true
	definition := e.Edits[0]
	start, end := definition.Start, definition.Start+len(definition.Text)
	layout, err := fmtr.RangeEdits(exact, settings.Loader, options, start, end)
	// The def may share its first and last line with other code.
	layout = slices.DeleteFunc(layout, func(edit fmtr.Edit) bool { return edit.Start < start || edit.End > end })
	if text := fmtr.Apply(exact.Text(), layout); err == nil && len(layout) > 0 && showsAlike(ctx, site, exact, text) {
		return editsTo(src, text)
	}
	return e.Edits
}

func editsTo(src *syntax.Source, text string) []Edit {
	change := source.Difference(src.Text(), text)
	return []Edit{{Span{change.Start, change.End}, change.Text}}
}

// A styledOverlay is an overlay that tells the formatter of the site's CSS.
type styledOverlay struct {
	overlay
	styles fmtr.StyleLoader
}

func (s styledOverlay) Styles(tree *syntax.Tree) string { return s.styles.Styles(tree) }

// showsAlike reports whether the first pages of a file look the same with src and with text.
func showsAlike(ctx context.Context, site styledOverlay, src *syntax.Source, text string) bool {
	pages := site.snap.PagesOf(src.Name())
	for _, name := range pages[:min(len(pages), maxReadings)] {
		page, err := site.snap.File(name)
		if err != nil || fmtr.Verify(ctx, site.current(page.Source), site, map[string]string{src.Name(): text}) != nil {
			return false
		}
	}
	return true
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
