package lsp

import (
	"context"
	"errors"

	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/fmtr"
	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/project/fmtconfig"
	"github.com/heitml-tools/heitml/syntax"
)

func formatDocument(ctx context.Context, v *view, _ *protocol.DocumentFormattingParams) (any, error) {
	return v.format(ctx, fmtr.Edits), nil
}

func formatRange(ctx context.Context, v *view, params *protocol.DocumentRangeFormattingParams) (any, error) {
	span := v.span(params.Range)
	return v.format(ctx, func(src *syntax.Source, loader syntax.Loader, options fmtr.Options) ([]fmtr.Edit, error) {
		return fmtr.RangeEdits(src, loader, options, span.Start, span.End)
	}), nil
}

type formatter func(*syntax.Source, syntax.Loader, fmtr.Options) ([]fmtr.Edit, error)

// format never fails, since it runs on each save: a syntax error is among the
// diagnostics already, and any other reason to leave the file alone is shown.
func (v *view) format(ctx context.Context, format formatter) any {
	edits, err := v.verifiedEdits(ctx, format)
	if err == nil {
		return convert(edits, func(e fmtr.Edit) protocol.TextEdit {
			return protocol.TextEdit{Range: v.between(e.Start, e.End), NewText: e.Text}
		})
	}
	if _, broken := errors.AsType[*fmtr.SyntaxError](err); !broken && ctx.Err() == nil {
		v.server.show(protocol.MessageTypeWarning, v.shownName()+" was not formatted: "+err.Error())
	}
	return nil
}

// verifiedEdits refuses what "heitmlfmt -w" refuses.
func (v *view) verifiedEdits(ctx context.Context, format formatter) ([]fmtr.Edit, error) {
	settings, err := new(fmtconfig.Resolver).For(v.site, v.name)
	if err != nil || settings.Ignored || project.IsBundled(v.name) {
		return nil, err
	}
	edits, err := format(v.source, settings.Loader, settings.Options)
	if len(edits) == 0 {
		return nil, err
	}
	if err := v.checkEditable(); err != nil {
		return nil, err
	}
	formatted := fmtr.Apply(v.source.Text(), edits)
	return edits, fmtr.Verify(ctx, v.source, settings.Loader, map[string]string{v.name: formatted})
}

// indentNewLine is silent where the formatter gives up: the editor's own guess stays.
func indentNewLine(_ context.Context, v *view, params *protocol.DocumentOnTypeFormattingParams) (any, error) {
	settings, err := new(fmtconfig.Resolver).For(v.site, v.name)
	if err != nil || params.Ch != "\n" {
		return nil, nil //nolint:nilerr // formatting the file shows the error
	}
	return v.textEdits(ide.IndentLine(v.source, v.offset(params.Position), func(src *syntax.Source) ([]ide.Edit, bool) {
		edits, err := fmtr.Edits(src, v.site, settings.Options)
		return convert(edits, func(e fmtr.Edit) ide.Edit { return ide.Edit{Span: ide.Span{Start: e.Start, End: e.End}, Text: e.Text} }), err == nil
	})), nil
}
