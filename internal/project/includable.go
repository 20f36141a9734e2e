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
				files = s.appendIncludable(files, folder)
			}
		}
		slices.Sort(files)
		return slices.Compact(files)
	})
}

func (s *Snapshot) appendIncludable(files []string, dir string) []string {
	for _, entry := range s.disk.list(dir).entries {
		path := filepath.Join(dir, entry.Name())
		switch {
		case isSkipped(entry.Name()):
		case entry.IsDir():
			files = s.appendIncludable(files, path)
		case slices.Contains(includeExtensions, strings.ToLower(filepath.Ext(path))):
			files = append(files, path)
		}
	}
	return files
}
