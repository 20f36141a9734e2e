package lsp

import (
	"context"
	"fmt"
	"slices"
	"unicode/utf16"

	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/internal/ide"
)

func completion(ctx context.Context, v *view, params *protocol.CompletionParams) (any, error) {
	found, partial, err := ide.Complete(ctx, v.site, v.name, v.offset(params.Position))
	list := &protocol.CompletionList{IsIncomplete: partial, Items: convert(found, v.completionItem)}
	for i := range list.Items {
		list.Items[i].SortText.Set(fmt.Sprintf("%05d", i))
	}
	return list, err
}

func (v *view) completionItem(c ide.Completion) protocol.CompletionItem {
	edit := &protocol.TextEdit{Range: v.rangeOf(c.Span), NewText: c.Text}
	item := protocol.CompletionItem{
		Label:         c.Label,
		Kind:          v.client.completionKind(c.Kind),
		Documentation: documentation(c.Markdown, v.client.completionMarkdown),
		TextEdit:      edit,
	}
	if c.Detail != "" {
		item.Detail.Set(c.Detail)
	}
	if c.Filter != "" && c.Filter != c.Label {
		item.FilterText.Set(c.Filter)
	}
	if c.Snippet != "" && v.client.snippets {
		edit.NewText, item.InsertTextFormat = c.Snippet, protocol.InsertTextFormatSnippet
	}
	if c.Preferred && v.client.preselect {
		item.Preselect.Set(true)
	}
	if len(c.Also) > 0 {
		item.AdditionalTextEdits = v.textEdits(c.Also)
	}
	return item
}

var completionKinds = [...]protocol.CompletionItemKind{
	ide.KindKeyword:   protocol.CompletionItemKindKeyword,
	ide.KindFunction:  protocol.CompletionItemKindFunction,
	ide.KindMethod:    protocol.CompletionItemKindMethod,
	ide.KindClass:     protocol.CompletionItemKindClass,
	ide.KindVariable:  protocol.CompletionItemKindVariable,
	ide.KindParameter: protocol.CompletionItemKindProperty,
	ide.KindField:     protocol.CompletionItemKindField,
	ide.KindConstant:  protocol.CompletionItemKindConstant,
	ide.KindFile:      protocol.CompletionItemKindFile,
	ide.KindFolder:    protocol.CompletionItemKindFolder,
	ide.KindFormat:    protocol.CompletionItemKindValue,
}

// completionKind keeps to the kinds of the protocol's first version, unless the client knows more.
func (c *client) completionKind(kind ide.Kind) protocol.CompletionItemKind {
	wanted := completionKinds[kind]
	switch {
	case wanted <= protocol.CompletionItemKindReference || slices.Contains(c.completionKinds, wanted):
		return wanted
	case kind == ide.KindFolder:
		return protocol.CompletionItemKindFile
	}
	return protocol.CompletionItemKindVariable
}

func signatureHelp(ctx context.Context, v *view, params *protocol.SignatureHelpParams) (any, error) {
	found, err := ide.SignatureHelp(ctx, v.site, v.name, v.offset(params.Position))
	if found == nil {
		return nil, err
	}
	signature := protocol.SignatureInformation{
		Label:         found.Label,
		Documentation: documentation(found.Markdown, v.client.signatureMarkdown),
		Parameters: convert(found.Params, func(span ide.Span) protocol.ParameterInformation {
			if !v.client.labelOffsets {
				return protocol.ParameterInformation{Label: protocol.String(found.Label[span.Start:span.End])}
			}
			return protocol.ParameterInformation{Label: protocol.ParameterInformationLabelTuple{
				utf16Length(found.Label[:span.Start]), utf16Length(found.Label[:span.End]),
			}}
		}),
	}
	// An index past the parameters marks none; leaving it out would mark the first.
	active := found.Active
	if active < 0 {
		active = len(found.Params)
	}
	return &protocol.SignatureHelp{
		Signatures:      []protocol.SignatureInformation{signature},
		ActiveSignature: new(uint32(0)),
		ActiveParameter: protocol.NewNullable(unsigned(active)),
	}, nil
}

// utf16Length measures offsets in a label, which are UTF-16 whatever the encoding of positions.
func utf16Length(text string) uint32 { return unsigned(len(utf16.Encode([]rune(text)))) }

func inlayHints(ctx context.Context, v *view, params *protocol.InlayHintParams) (any, error) {
	hints, err := ide.InlayHints(ctx, v.site, v.name, v.span(params.Range))
	return convert(hints, func(hint ide.Hint) protocol.InlayHint {
		return protocol.InlayHint{
			Position:     v.position(hint.Offset),
			Label:        protocol.String(hint.Label),
			Kind:         protocol.InlayHintKindParameter,
			PaddingRight: new(true),
		}
	}), err
}
