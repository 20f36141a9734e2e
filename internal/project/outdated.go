package project

// This file compares a snapshot with the disk. A watcher reports late, and on
// some file systems never, while an edit must fit the file as it is.

import (
	"os"
	"path/filepath"
	"slices"

	"github.com/heitml-tools/heitml/internal/source"
)

// Outdated returns the files and folders that have changed since the snapshot
// read them, for [Snapshot.WithDiskChanges]. It reads them all again.
func (s *Snapshot) Outdated() (paths []string) {
	for path := range s.disk.files.all() {
		if s.IsOutdated(path) {
			paths = append(paths, path)
		}
	}
	for dir, list := range s.disk.listings.all() {
		paths = append(paths, list().changes(dir)...)
	}
	return paths
}

// IsOutdated reports whether a file on disk has other bytes than the snapshot read.
func (s *Snapshot) IsOutdated(name string) bool {
	read, ok := s.disk.files.peek(name)
	if !ok {
		return false
	}
	data, _ := source.ReadRaw(name)
	return data != read().data
}

// changes returns the paths that have come into the listed folder or left it.
func (l *listing) changes(dir string) (paths []string) {
	entries, _ := os.ReadDir(dir)
	present := &listing{entries: entries}
	for _, entry := range slices.Concat(l.entries, entries) {
		if l.entry(entry.Name()) == nil || present.entry(entry.Name()) == nil {
			paths = append(paths, filepath.Join(dir, entry.Name()))
		}
	}
	return paths
}
