package project

import (
	"path/filepath"
	"slices"
	"strings"
)

// staticExtensions are those of the files, besides heitml's own, that can hold a link or a form.
var staticExtensions = []string{".html", ".htm", ".shtml", ".xhtml", ".js", ".php", ".inc"}

// StaticFiles returns the plain pages and scripts below the root, ignored ones
// too, since they are served all the same.
func (s *Snapshot) StaticFiles() []string { return s.appendStatic(nil, s.root) }

func (s *Snapshot) appendStatic(files []string, dir string) []string {
	for _, entry := range s.disk.list(dir).entries {
		switch name := entry.Name(); {
		case isSkipped(name):
		case entry.IsDir():
			files = s.appendStatic(files, filepath.Join(dir, name))
		case entry.Type().IsRegular() && slices.Contains(staticExtensions, strings.ToLower(filepath.Ext(name))):
			files = append(files, filepath.Join(dir, name))
		}
	}
	return files
}

// IsRootMarked reports whether a heitml.toml stands in the root, which otherwise is only a guess.
func (s *Snapshot) IsRootMarked() bool {
	s.Config()
	return s.layout.hasConfig
}
