package project

import (
	"path/filepath"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/source"
)

// Includable returns the files, sorted, among which a dynamic include in the
// file called from chooses: Files, and whatever else has the extension of an
// include and lies below a search folder. Resolve may still refuse some.
// The slice must not be changed.
func (s *Snapshot) Includable(from string) []string {
	return s.layout.includable.get(s.dirOf(from), func() []string {
		files := slices.Clone(s.Files())
		for _, folder := range s.SearchFolders(from) {
			if folder == s.root || !source.Within(s.root, folder) {
				files = s.appendFiles(files, folder, hasIncludeExtension)
			}
		}
		slices.Sort(files)
		return slices.Compact(files)
	})
}

func hasIncludeExtension(path string) bool {
	return slices.Contains(includeExtensions, strings.ToLower(filepath.Ext(path)))
}

// FilesBelow returns the files of any type below a folder. In the root it leaves
// out the places that Files does.
func (s *Snapshot) FilesBelow(dir string) []string {
	return s.appendFiles(nil, dir, func(path string) bool {
		return !source.Within(s.root, path) || !s.Ignored(path) && !s.walk(s.root).passesOver(s.root, path)
	})
}

func (s *Snapshot) appendFiles(files []string, dir string, keep func(path string) bool) []string {
	for _, entry := range s.disk.list(dir).entries {
		path := filepath.Join(dir, entry.Name())
		switch {
		case isSkipped(entry.Name()):
		case entry.IsDir():
			files = s.appendFiles(files, path, keep)
		case keep(path):
			files = append(files, path)
		}
	}
	return files
}
