package project

// This file reads the one directive of Apache's .htaccess that says which file a URL names.

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/heitml-tools/heitml/internal/source"
)

// directoryIndex returns the names that the nearest DirectoryIndex gives, from folder up to the root.
func (s *Snapshot) directoryIndex(folder string) (names []string) {
	for dir := range ancestors(folder) {
		if !source.Within(s.root, dir) || len(names) > 0 {
			break
		}
		lines := strings.FieldsFunc(s.htaccess(dir), func(r rune) bool { return r == '\n' || r == '\r' })
		for _, line := range lines {
			words := strings.Fields(line)
			if len(words) == 0 || !strings.EqualFold(words[0], "DirectoryIndex") {
				continue
			}
			for _, word := range words[1:] {
				names = append(names, strings.Trim(word, `"'`))
			}
		}
	}
	return names
}

// htaccess returns the present text of a folder's .htaccess, since no watcher reports hidden files.
func (s *Snapshot) htaccess(dir string) string {
	path := filepath.Join(dir, ".htaccess")
	if buffer := s.buffers[path]; buffer != nil {
		return buffer.Text()
	}
	if !s.isFile(path) {
		return ""
	}
	f, err := os.OpenInRoot(s.root, source.Relative(s.root, path))
	if err != nil {
		return ""
	}
	defer f.Close()
	text, _, _ := source.Read(path, f) // an unreadable file names nothing
	return text
}
