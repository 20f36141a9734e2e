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
	found, partial, err := ide.Complete(ctx, v.site, v.name, v.offset(params.Position), v.client.completion)
	list := &protocol.CompletionList{IsIncomplete: partial, Items: convert(found, v.completionItem)}
	for i := range list.Items {
		list.Items[i].SortText.Set(fmt.Sprintf("%05d", i))
	}
	return list, err
}

func (v *view) completionItem(c ide.Completion) protocol.CompletionItem {
	item := protocol.CompletionItem{
		Label:         c.Label,
		Kind:          v.client.completionKind(c.Kind),
		Documentation: documentation(c.Markdown, v.client.completionMarkdown),
	}
	if c.Detail != "" {
		item.Detail.Set(c.Detail)
	}
	if c.Filter != "" && c.Filter != c.Label {
		item.FilterText.Set(c.Filter)
	}
	if c.Snippet != "" && v.client.snippets {
		c.Text, item.InsertTextFormat = c.Snippet, protocol.InsertTextFormatSnippet
	}
	item.TextEdit = &protocol.TextEdit{Range: v.rangeOf(c.Span), NewText: c.Text}
	if v.client.insertReplace {
		item.TextEdit = &protocol.InsertReplaceEdit{Insert: v.rangeOf(c.Span), Replace: v.between(c.Start, c.ReplaceEnd), NewText: c.Text}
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
	ide.KindElement:   protocol.CompletionItemKindProperty,
	ide.KindAttribute: protocol.CompletionItemKindProperty,
	ide.KindValue:     protocol.CompletionItemKindValue,
	ide.KindTable:     protocol.CompletionItemKindClass,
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

// signatureHelp reads no more than the position. The request's context echoes the
// help on display, where VS Code writes -1 into a field that the protocol has unsigned.
func signatureHelp(ctx context.Context, v *view, params *protocol.TextDocumentPositionParams) (any, error) {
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
	help := &protocol.SignatureHelp{ActiveSignature: new(uint32(0))}
	switch {
	case found.Active >= 0:
		help.ActiveParameter = protocol.NewNullable(unsigned(found.Active))
	case v.client.noActiveParameter:
		help.ActiveParameter = protocol.NullNullable[uint32]()
	default:
		// To this client, an index that is absent or out of range means the first parameter.
		signature.Parameters = nil
	}
	help.Signatures = []protocol.SignatureInformation{signature}
	return help, nil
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
