package lsp

import (
	"errors"
	"fmt"
	"path/filepath"

	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

// A change is the reason for a new workspace.
type change uint8

const (
	edited change = 1 << iota // a document was opened, edited or closed
	onDisk
	nothingNew change = 0
)

// documentParams has the fields of all messages about a whole document.
type documentParams struct {
	TextDocument struct {
		URI        string `json:"uri"`
		LanguageID string `json:"languageId"`
		Version    int32  `json:"version"`
		Text       string `json:"text"`
	} `json:"textDocument"`
	Changes []contentChange `json:"contentChanges"`
}

type contentChange struct {
	Range *protocol.Range `json:"range"` // nil for the whole text
	Text  string          `json:"text"`
}

func (s *server) didOpen(params *documentParams) error {
	item := params.TextDocument
	if item.URI == "" {
		return errors.New("textDocument.uri is missing")
	}
	name := nameOf(item.URI)
	isHeitml := item.LanguageID == "heitml" || project.IsSource(name) || !filepath.IsAbs(name)
	doc := document{uri: item.URI, name: name, version: item.Version, isHeitml: isHeitml && !project.IsConfig(name)}
	s.rereadIfBlind()
	s.update(edited, func(w *workspace) *workspace { return w.withOpened(doc, item.Text) })
	s.warnIfMisread(name)
	return nil
}

func (s *server) didChange(params *documentParams) error {
	name := nameOf(params.TextDocument.URI)
	if s.workspace.Load().documents[name] == nil {
		return fmt.Errorf("%s is not open", params.TextDocument.URI)
	}
	if project.IsBundled(name) {
		return nil // pages use the bundled text, whatever happens to its copy
	}
	s.update(edited, func(w *workspace) *workspace {
		next := w.derive(func(site *project.Snapshot) *project.Snapshot {
			for _, c := range params.Changes {
				site = c.apply(site, name, s.client.unit)
			}
			return site
		})
		doc := *w.documents[name]
		doc.version = params.TextDocument.Version
		next.documents[name] = &doc
		return next
	})
	return nil
}

func (c contentChange) apply(site *project.Snapshot, name string, unit source.Unit) *project.Snapshot {
	if c.Range == nil {
		return site.WithBuffer(name, c.Text)
	}
	span := positions{site.Buffer(name).Mapper, unit}.span(*c.Range)
	return site.WithEdit(name, span.Start, span.End, c.Text)
}

func (s *server) didSave(params *documentParams) error {
	s.rereadIfBlind()
	s.urisChanged(params.TextDocument.URI)
	return nil
}

func (s *server) didClose(params *documentParams) error {
	name := nameOf(params.TextDocument.URI)
	s.update(edited|onDisk, func(w *workspace) *workspace { return w.withClosed(name) })
	return nil
}

type watchedFilesParams struct {
	Changes []withURI `json:"changes"`
}

func (s *server) didChangeWatchedFiles(params *watchedFilesParams) error {
	uris := make([]string, len(params.Changes))
	for i, file := range params.Changes {
		uris[i] = file.URI
	}
	s.urisChanged(uris...)
	return nil
}

func (s *server) didRenameFiles(params *protocol.RenameFilesParams) error {
	var uris []string
	for _, file := range params.Files {
		uris = append(uris, file.OldURI, file.NewURI)
	}
	s.urisChanged(uris...)
	return nil
}

type foldersParams struct {
	Event struct {
		Added   []withURI `json:"added"`
		Removed []withURI `json:"removed"`
	} `json:"event"`
}

func (s *server) didChangeFolders(params *foldersParams) error {
	s.update(onDisk, func(w *workspace) *workspace {
		return w.withFolders(params.Event.Added, params.Event.Removed)
	})
	return nil
}

func (s *server) urisChanged(uris ...string) {
	var paths []string
	for _, spelled := range uris {
		if path, ok := source.PathOf(spelled); ok {
			paths = append(paths, path)
		}
	}
	s.pathsChanged(paths)
}

func (s *server) pathsChanged(paths []string) {
	if len(paths) > 0 {
		s.update(onDisk, func(w *workspace) *workspace { return w.withDiskChanges(paths) })
	}
}

// rereadIfBlind forgets the disk if nothing reports its changes.
func (s *server) rereadIfBlind() {
	if !s.loader.blind.Load() || s.client.watchesFiles {
		return
	}
	var folders []string
	for _, site := range s.workspace.Load().sites {
		folders = append(folders, site.IncludeFolders()...)
	}
	s.pathsChanged(folders)
}
