package lsp

import (
	"context"

	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/internal/ide"
)

func hover(ctx context.Context, v *view, params *protocol.HoverParams) (any, error) {
	offset := v.offset(params.Position)
	found, err := ide.Hover(ctx, v.site, v.name, offset)
	if found == nil {
		return nil, err
	}
	found = withPreviewedValues(ctx, v, offset, found)
	return &protocol.Hover{Contents: markup(found.Markdown, v.client.hoverMarkdown), Range: new(v.rangeOf(found.Span))}, nil
}

func definition(ctx context.Context, v *view, params *protocol.DefinitionParams) (any, error) {
	targets, err := ide.Definition(ctx, v.site, v.name, v.offset(params.Position))
	var links []protocol.LocationLink
	for _, target := range targets {
		if file, address := v.other(target.File); file != nil {
			links = append(links, protocol.LocationLink{
				OriginSelectionRange: new(v.rangeOf(target.Origin)),
				TargetURI:            address,
				TargetRange:          file.rangeOf(target.Whole),
				TargetSelectionRange: file.rangeOf(target.Span),
			})
		}
	}
	switch {
	case links == nil:
		return nil, err
	case v.client.definitionLinks:
		return links, nil
	}
	return convert(links, func(link protocol.LocationLink) protocol.Location {
		return protocol.Location{URI: link.TargetURI, Range: link.TargetSelectionRange}
	}), nil
}

func references(ctx context.Context, v *view, params *protocol.ReferenceParams) (any, error) {
	v.request = v.complete()
	found, err := ide.Readers(v.readingSites).References(ctx, v.name, v.offset(params.Position))
	locations := []protocol.Location{}
	for _, ref := range found {
		if ref.Declares && !params.Context.IncludeDeclaration {
			continue
		}
		file := v.viewIn(v.siteFor(v.site, ref.File), ref.File)
		if address, ok := v.uriOf(ref.File); ok && file != nil {
			locations = append(locations, protocol.Location{URI: address, Range: file.rangeOf(ref.Span)})
		}
	}
	return locations, err
}

func highlights(ctx context.Context, v *view, params *protocol.DocumentHighlightParams) (any, error) {
	offset := v.offset(params.Position)
	// Editors ask whenever the cursor rests, which lets the preview follow it in all of them.
	v.server.previews.cursor(v, offset)
	found, err := ide.Highlights(ctx, v.site, v.name, offset)
	return convert(found, func(ref ide.Reference) protocol.DocumentHighlight {
		kind := protocol.DocumentHighlightKindRead
		if ref.Writes {
			kind = protocol.DocumentHighlightKindWrite
		}
		return protocol.DocumentHighlight{Range: v.rangeOf(ref.Span), Kind: kind}
	}), err
}
