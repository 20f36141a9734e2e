package lsp

// This file shows what a run has done: beside the text while the debugger stands
// still, and from a replay of the page in the preview.

import (
	"context"

	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/internal/source"
)

const (
	methodSkipped = "heitml/skipped"
	// methodPreviewChanged says, once, that the answers to methodSkipped may be stale.
	methodPreviewChanged = "heitml/previewChanged"
)

// inlineValues names the expressions that the editor has its debugger evaluate,
// down to the line of the stop.
func inlineValues(ctx context.Context, v *view, params *protocol.InlineValueParams) (any, error) {
	stop := params.Context.StoppedLocation.Start
	within := v.span(params.Range)
	within.End = min(within.End, v.offset(protocol.Position{Line: stop.Line + 1}))
	type onLine struct {
		line       uint32
		expression string
	}
	shown := map[onLine]bool{}
	values := []protocol.InlineValueEvaluatableExpression{}
	for _, watch := range ide.WatchesBefore(ctx, v.site, v.name, v.offset(stop), within) {
		at := v.rangeOf(watch.Span)
		if key := (onLine{at.Start.Line, watch.Expression}); !shown[key] {
			shown[key] = true
			values = append(values, protocol.InlineValueEvaluatableExpression{Range: at, Expression: &watch.Expression})
		}
	}
	return values, nil
}

// withPreviewedValues puts before a hover's text the values that the name at offset has in the preview.
func withPreviewedValues(ctx context.Context, v *view, offset int, found *ide.Description) *ide.Description {
	server := v.server.previews.using(v.name)
	if server == nil {
		return found
	}
	watch, moment, ok := ide.WatchAt(ctx, v.site, v.name, offset)
	if !ok {
		return found
	}
	values := ide.NewValues(v.name, watch, moment)
	seen, _ := server.Observe(ctx, v.site, v.name, values)
	text := values.Markdown(source.Relative(v.site.Root(), seen.Page), seen.WasCutShort)
	if text == "" {
		return found
	}
	return &ide.Description{Span: found.Span, Markdown: text + "\n\n---\n\n" + found.Markdown}
}

// skipped returns the ranges of a document that the page in the preview did not run.
func skipped(ctx context.Context, v *view, _ *documentParams) (any, error) {
	v.server.previews.isWatched.Store(true)
	var spans []ide.Span
	if server := v.server.previews.using(v.name); server != nil {
		coverage := ide.NewCoverage(v.name)
		if seen, ok := server.Observe(ctx, v.site, v.name, coverage); ok && !seen.WasCutShort {
			spans = coverage.Skipped(v.site)
		}
	}
	return convert(spans, v.rangeOf), nil
}

func (s *server) previewChanged() {
	if s.previews.isWatched.Swap(false) {
		s.spawn("the preview's news", func(context.Context) { s.notify(methodPreviewChanged, struct{}{}) })
	}
}
