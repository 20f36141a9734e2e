package lsp

import (
	"context"

	"github.com/go-json-experiment/json"
	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/internal/project"
)

// itemParams serves both hierarchies, whose items have the same fields.
type itemParams struct {
	Item struct {
		URI  string         `json:"uri"`
		Name protocol.Range `json:"selectionRange"`
		Root string         `json:"data"` // keeps a library in the site it was reached from
	} `json:"item"`
}

func onItem(handle func(ctx context.Context, v *view, offset int) (any, error)) requestHandler {
	return onWorkspace(func(ctx context.Context, r *request, params *itemParams) (any, error) {
		name := nameOf(params.Item.URI)
		site := r.sites[params.Item.Root]
		if site == nil {
			site = r.siteOf(name)
		}
		v := r.viewIn(site, name)
		if v == nil {
			return nil, nil
		}
		return handle(ctx, v, v.offset(params.Item.Name.Start))
	})
}

var itemKinds = map[ide.Kind]protocol.SymbolKind{
	ide.KindFunction: protocol.SymbolKindFunction,
	ide.KindMethod:   protocol.SymbolKindMethod,
	ide.KindClass:    protocol.SymbolKindClass,
	ide.KindFile:     protocol.SymbolKindFile,
}

// item converts a hierarchy item and returns its file, which is nil if it cannot be shown.
func (v *view) item(item ide.Item) (protocol.CallHierarchyItem, *view) {
	file, address := v.other(item.File)
	if file == nil {
		return protocol.CallHierarchyItem{}, nil
	}
	root, _ := json.Marshal(v.site.Root()) // a root that is not UTF-8 is found again from the URI
	return protocol.CallHierarchyItem{
		Name: item.Name, Kind: itemKinds[item.Kind], Detail: &item.Detail, Data: root,
		URI: address, Range: file.rangeOf(item.Whole), SelectionRange: file.rangeOf(item.Span),
	}, file
}

type itemFinder func(ctx context.Context, site *project.Snapshot, file string, offset int) ([]ide.Item, error)

func (v *view) items(ctx context.Context, find itemFinder, offset int) (any, error) {
	found, err := find(ctx, v.site, v.name, offset)
	var items []protocol.CallHierarchyItem
	for _, each := range found {
		if item, file := v.item(each); file != nil {
			items = append(items, item)
		}
	}
	if items == nil {
		return nil, err
	}
	return items, nil
}

func prepareCallHierarchy(ctx context.Context, v *view, params *protocol.CallHierarchyPrepareParams) (any, error) {
	return v.items(ctx, ide.CallItems, v.offset(params.Position))
}

func prepareTypeHierarchy(ctx context.Context, v *view, params *protocol.TypeHierarchyPrepareParams) (any, error) {
	return v.items(ctx, ide.TypeItems, v.offset(params.Position))
}

func supertypes(ctx context.Context, v *view, offset int) (any, error) {
	return v.items(ctx, ide.Supertypes, offset)
}

func subtypes(ctx context.Context, v *view, offset int) (any, error) {
	return v.items(ctx, ide.Subtypes, offset)
}

func incomingCalls(ctx context.Context, v *view, offset int) (any, error) {
	v.request = v.complete()
	found, err := ide.Readers(v.readingSites).IncomingCalls(ctx, v.name, offset)
	calls := []protocol.CallHierarchyIncomingCall{}
	for _, call := range found {
		v.site = v.siteFor(v.site, call.Item.File)
		if caller, file := v.item(call.Item); file != nil {
			calls = append(calls, protocol.CallHierarchyIncomingCall{From: caller, FromRanges: convert(call.Sites, file.rangeOf)})
		}
	}
	return calls, err
}

func outgoingCalls(ctx context.Context, v *view, offset int) (any, error) {
	found, err := ide.OutgoingCalls(ctx, v.site, v.name, offset)
	calls := []protocol.CallHierarchyOutgoingCall{}
	for _, call := range found {
		if callee, file := v.item(call.Item); file != nil {
			calls = append(calls, protocol.CallHierarchyOutgoingCall{To: callee, FromRanges: convert(call.Sites, v.rangeOf)})
		}
	}
	return calls, err
}
