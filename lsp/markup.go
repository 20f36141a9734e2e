package lsp

import (
	"context"

	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/internal/ide"
)

// methodMarkup is the request by which an editor's HTML features learn what is heitml.
const methodMarkup = "heitml/markup"

type markupResult struct {
	Code      []protocol.Range `json:"code"`
	OpenBlock *openBlock       `json:"openBlock,omitzero"`
	InSQL     bool             `json:"inSQL,omitzero"`
}

type openBlock struct {
	Name         string            `json:"name"`
	ContentStart protocol.Position `json:"contentStart"`
}

func markupAt(ctx context.Context, v *view, params *protocol.TextDocumentPositionParams) (any, error) {
	found, err := ide.MarkupAt(ctx, v.site, v.name, v.offset(params.Position))
	if found == nil {
		return nil, err
	}
	result := &markupResult{Code: convert(found.Code, v.rangeOf), InSQL: found.InSQL}
	if found.OpenBlock != "" {
		result.OpenBlock = &openBlock{found.OpenBlock, v.position(found.ContentStart)}
	}
	return result, nil
}
