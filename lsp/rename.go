package lsp

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/heitml-tools/heitml/internal/ide"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

func prepareRename(ctx context.Context, v *view, params *protocol.PrepareRenameParams) (any, error) {
	span, err := ide.PrepareRename(ctx, v.complete().readingSites(v.name)[0], v.name, v.offset(params.Position))
	if err != nil || span.Start == span.End {
		return nil, err
	}
	return &protocol.PrepareRenamePlaceholder{Range: v.rangeOf(span), Placeholder: v.mapper.Text()[span.Start:span.End]}, nil
}

func rename(ctx context.Context, v *view, params *protocol.RenameParams) (any, error) {
	r := v.upToDate().complete()
	if v = r.viewIn(r.siteOf(v.name), v.name); v == nil {
		return nil, nil
	}
	files, err := ide.Readers(r.readingSites).Rename(ctx, v.name, v.offset(params.Position), params.NewName)
	if err != nil {
		return nil, err
	}
	edit := &protocol.WorkspaceEdit{}
	return edit, r.addEdits(edit, v.site, files)
}

func willRenameFiles(ctx context.Context, r *request, params *protocol.RenameFilesParams) (any, error) {
	r = r.upToDate().complete()
	var moves []ide.Move
	var sites []*project.Snapshot
	for _, file := range params.Files {
		from, fromOK := source.PathOf(file.OldURI)
		to, toOK := source.PathOf(file.NewURI)
		if !fromOK || !toOK {
			continue
		}
		moves = append(moves, ide.Move{From: from, To: to})
		if root := r.rootOf(from); r.sites[root] == nil {
			r = &request{r.server, r.client, r.withSites(root)}
		}
	}
	for _, site := range r.sortedSites() {
		if slices.ContainsFunc(moves, func(move ide.Move) bool { return touches(move, site) }) {
			sites = append(sites, site)
		}
	}
	edit := &protocol.WorkspaceEdit{}
	files, err := ide.Readers(r.readingSites).RenameFiles(ctx, sites, moves)
	if err == nil && files != nil {
		err = r.addEdits(edit, sites[0], files)
	}
	if isRefusal(err) {
		// The file is renamed all the same, and editors only log an error reply.
		r.server.show(protocol.MessageTypeWarning, "What refers to the moved files was not changed: "+err.Error())
		return nil, nil
	}
	if err != nil || files == nil {
		return nil, err
	}
	return edit, nil
}

// upToDate returns the request that has the changes on disk which nothing has reported yet.
func (r *request) upToDate() *request {
	var paths []string
	for _, site := range r.sites {
		paths = append(paths, site.Outdated()...)
	}
	if paths == nil {
		return r
	}
	r.server.pathsChanged(paths)
	return &request{r.server, r.client, r.withDiskChanges(paths)}
}

// touches reports whether a move takes something out of a site's folders, or takes one of them along.
func touches(move ide.Move, site *project.Snapshot) bool {
	return slices.ContainsFunc(site.IncludeFolders(), func(folder string) bool {
		return source.Within(folder, move.From) || source.Within(move.From, folder)
	})
}

// addEdits adds changes to the files of a site, with their versions if the client checks them.
func (r *request) addEdits(edit *protocol.WorkspaceEdit, site *project.Snapshot, files []ide.FileEdits) error {
	for _, file := range files {
		v := r.viewIn(r.siteFor(site, file.File), file.File)
		address, ok := r.uriOf(file.File)
		if v == nil || !ok {
			return fmt.Errorf("%s cannot be edited", file.File)
		}
		if err := cmp.Or(v.checkEditable(), v.checkStorable(file.Edits)); err != nil {
			return err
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
