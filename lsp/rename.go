package lsp

import (
	"context"
	"fmt"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

func prepareRename(ctx context.Context, v *view, params *protocol.PrepareRenameParams) (any, error) {
	span, err := ide.PrepareRename(ctx, v.site, v.name, v.offset(params.Position))
	if err != nil || span.Start == span.End {
		return nil, err
	}
	return &protocol.PrepareRenamePlaceholder{Range: v.rangeOf(span), Placeholder: v.mapper.Text()[span.Start:span.End]}, nil
}

func rename(ctx context.Context, v *view, params *protocol.RenameParams) (any, error) {
	files, err := ide.Rename(ctx, v.site, v.name, v.offset(params.Position), params.NewName)
	if err != nil {
		return nil, err
	}
	edit := &protocol.WorkspaceEdit{}
	return edit, v.addEdits(edit, v.site, files)
}

func willRenameFiles(ctx context.Context, r *request, params *protocol.RenameFilesParams) (any, error) {
	var roots []string
	moves := map[string][]ide.Move{}
	for _, file := range params.Files {
		from, fromOK := source.PathOf(file.OldURI)
		to, toOK := source.PathOf(file.NewURI)
		if !fromOK || !toOK {
			continue
		}
		root := r.rootOf(from)
		if moves[root] == nil {
			roots = append(roots, root)
		}
		moves[root] = append(moves[root], ide.Move{From: from, To: to})
	}
	edit := &protocol.WorkspaceEdit{}
	for _, root := range roots {
		site := r.siteAt(root)
		files, err := ide.RenameFiles(ctx, site, moves[root])
		if isRefusal(err) {
			// The file is renamed all the same, and editors only log an error reply.
			r.server.show(protocol.MessageTypeWarning, err.Error())
			continue
		}
		if err == nil {
			err = r.addEdits(edit, site, files)
		}
		if err != nil {
			return nil, err
		}
	}
	if edit.Changes == nil && edit.DocumentChanges == nil {
		return nil, nil
	}
	return edit, nil
}

// addEdits adds changes to the files of a site, with their versions if the client checks them.
func (r *request) addEdits(edit *protocol.WorkspaceEdit, site *project.Snapshot, files []ide.FileEdits) error {
	for _, file := range files {
		v := r.viewIn(site, file.File)
		address, ok := r.uriOf(file.File)
		if v == nil || !ok {
			return fmt.Errorf("%s cannot be edited", file.File)
		}
		edits := v.textEdits(file.Edits)
		if !r.client.documentChanges {
			if edit.Changes == nil {
				edit.Changes = map[uri.URI][]protocol.TextEdit{}
			}
			edit.Changes[address] = append(edit.Changes[address], edits...)
			continue
		}
		change := &protocol.TextDocumentEdit{
			Edits: convert(edits, func(e protocol.TextEdit) protocol.TextDocumentEditElement { return &e }),
		}
		change.TextDocument.URI = address
		if doc := r.documents[file.File]; doc != nil {
			change.TextDocument.Version = &doc.version
		}
		edit.DocumentChanges = append(edit.DocumentChanges, change)
	}
	return nil
}
