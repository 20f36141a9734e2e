package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/internal/ide/structure"
	"github.com/heitml-tools/heitml/syntax"
)

// tree returns the file as its first page reads it.
func (v *view) tree() *syntax.Tree {
	tree, _ := v.site.TreeOf(v.name)
	return tree
}

func (p positions) outlineRange(s structure.Span) protocol.Range { return p.between(s.Start, s.End) }

// symbolKinds are all among those that every client knows.
var symbolKinds = map[structure.Kind]protocol.SymbolKind{
	structure.Function: protocol.SymbolKindFunction,
	structure.Method:   protocol.SymbolKindMethod,
	structure.Class:    protocol.SymbolKindClass,
	structure.Variable: protocol.SymbolKindVariable,
	structure.Field:    protocol.SymbolKindField,
}

func documentSymbols(_ context.Context, v *view, _ *protocol.DocumentSymbolParams) (any, error) {
	symbols := structure.Symbols(v.tree())
	if v.client.nestedSymbols {
		return convert(symbols, v.nestedSymbol), nil
	}
	return v.appendFlat([]protocol.SymbolInformation{}, symbols, ""), nil
}

func (v *view) nestedSymbol(symbol structure.Symbol) protocol.DocumentSymbol {
	nested := protocol.DocumentSymbol{
		Name: symbol.Name, Kind: symbolKinds[symbol.Kind], Detail: optional(symbol.Detail),
		Range: v.outlineRange(symbol.Whole), SelectionRange: v.outlineRange(symbol.NameSpan),
	}
	if len(symbol.Children) > 0 {
		nested.Children = convert(symbol.Children, v.nestedSymbol)
	}
	return nested
}

func (v *view) appendFlat(list []protocol.SymbolInformation, symbols []structure.Symbol, container string) []protocol.SymbolInformation {
	for _, symbol := range symbols {
		list = v.appendSymbol(list, symbol, symbol.Whole, container)
		list = v.appendFlat(list, symbol.Children, symbol.Name)
	}
	return list
}

func (v *view) appendSymbol(list []protocol.SymbolInformation, symbol structure.Symbol, at structure.Span, container string) []protocol.SymbolInformation {
	location, ok := v.location(v.name, at.Start, at.End)
	if !ok {
		return list
	}
	base := protocol.BaseSymbolInformation{Name: symbol.Name, Kind: symbolKinds[symbol.Kind], ContainerName: optional(container)}
	return append(list, protocol.SymbolInformation{BaseSymbolInformation: base, Location: location})
}

func optional(text string) *string {
	if text == "" {
		return nil
	}
	return &text
}

// maxSymbols is more than anyone reads; the editor asks again at each letter.
const maxSymbols = 500

func workspaceSymbols(ctx context.Context, r *request, params *protocol.WorkspaceSymbolParams) (any, error) {
	matches, err := structure.Search(ctx, r.complete().sortedSites(), params.Query, maxSymbols)
	list := []protocol.SymbolInformation{}
	for _, match := range matches {
		list = r.viewIn(match.Site, match.File).appendSymbol(list, match.Symbol, match.NameSpan, match.Container)
	}
	return list, err
}

var foldKinds = map[structure.FoldKind]protocol.FoldingRangeKind{
	structure.FoldComment:  protocol.FoldingRangeKindComment,
	structure.FoldIncludes: protocol.FoldingRangeKindImports,
}

func foldingRanges(_ context.Context, v *view, _ *protocol.FoldingRangeParams) (any, error) {
	folds := structure.Folds(v.tree(), v.mapper)
	if limit := v.client.foldLimit; limit > 0 && len(folds) > limit {
		slices.SortStableFunc(folds, func(a, b structure.Fold) int { return a.Depth - b.Depth })
		folds = folds[:limit]
		slices.SortFunc(folds, func(a, b structure.Fold) int { return a.First - b.First })
	}
	return convert(folds, func(fold structure.Fold) protocol.FoldingRange {
		return protocol.FoldingRange{StartLine: unsigned(fold.First), EndLine: unsigned(fold.Last), Kind: foldKinds[fold.Kind]}
	}), nil
}

func selectionRanges(_ context.Context, v *view, params *protocol.SelectionRangeParams) (any, error) {
	chains := structure.Selections(v.tree(), convert(params.Positions, v.offset))
	return convert(chains, func(chain []structure.Span) (inner *protocol.SelectionRange) {
		for _, span := range slices.Backward(chain) {
			inner = &protocol.SelectionRange{Range: v.outlineRange(span), Parent: inner}
		}
		return inner
	}), nil
}

func documentLinks(_ context.Context, v *view, _ *protocol.DocumentLinkParams) (any, error) {
	tree, page := v.site.TreeOf(v.name)
	links := []protocol.DocumentLink{}
	for _, link := range structure.Links(v.site, tree, page) {
		if target, ok := v.uriOf(link.File); ok {
			links = append(links, protocol.DocumentLink{Range: v.outlineRange(link.Span), Target: &target})
		}
	}
	return links, nil
}

// tagNamePattern tells the editor when typing has left the name of a tag.
const tagNamePattern = `[^\s<>/;=(),"']+`

func linkedEditingRanges(_ context.Context, v *view, params *protocol.LinkedEditingRangeParams) (any, error) {
	names := structure.PairedNames(v.tree(), v.offset(params.Position))
	if names == nil {
		return nil, nil
	}
	return &protocol.LinkedEditingRanges{Ranges: convert(names, v.outlineRange), WordPattern: new(tagNamePattern)}, nil
}
