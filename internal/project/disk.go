package project

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/internal/source"
)

// A disk is the file system as first seen: it reads each file and folder once.
// Snapshots share it until they are told of a change.
type disk struct {
	files     memo[string, *stored]
	listings  memo[string, *listing]
	realPaths memo[string, string]

	// previous has the last versions of the files that just changed, so that a
	// save which changes little or nothing costs little or no parsing.
	previous map[string]*File
}

func (d *disk) read(path string) *stored {
	previous := d.previous[path]
	return d.files.get(path, func() *stored { return readStored(path, previous) })
}

// known returns a file if it has been read, else nil.
func (d *disk) known(path string) *File {
	if result, ok := d.files.peek(path); ok {
		return result().latest.Load()
	}
	return d.previous[path]
}

// changed returns a disk that has forgotten the paths and all below them.
func (d *disk) changed(paths []string) *disk {
	next := &disk{previous: map[string]*File{}}
	gone, parents := map[string]bool{}, map[string]bool{}
	for _, path := range paths {
		gone[path] = true
		next.previous[path] = d.known(path)
		// An editor may report a new file but not the new folders it lies in.
		for above := range ancestors(path) {
			parents[above] = true
		}
	}
	stale := func(path string) bool {
		for !gone[path] {
			i := strings.LastIndexByte(path, filepath.Separator)
			if i < 0 {
				return false
			}
			if gone[path[:i+1]] { // the top of a file system keeps its separator
				break
			}
			path = path[:i]
		}
		return true
	}
	next.files.inherit(&d.files, stale)
	next.listings.inherit(&d.listings, func(dir string) bool { return parents[dir] || stale(dir) })
	return next
}

// realPath follows all links in a path. It returns "" if they lead nowhere.
func (d *disk) realPath(path string) string {
	return d.realPaths.get(path, func() string {
		resolved, err := filepath.EvalSymlinks(path)
		if err != nil {
			return ""
		}
		return source.Canonical(resolved)
	})
}

// A listing is the content of a folder.
type listing struct {
	entries []fs.DirEntry // sorted by name
	err     error

	foldOnce sync.Once
	folded   map[string][]string
}

func (d *disk) list(dir string) *listing {
	return d.listings.get(dir, func() *listing {
		entries, err := os.ReadDir(dir)
		return &listing{entries: entries, err: err}
	})
}

// entry returns the entry of exactly that name, or nil.
func (l *listing) entry(name string) fs.DirEntry {
	i, ok := slices.BinarySearchFunc(l.entries, name, func(e fs.DirEntry, name string) int { return strings.Compare(e.Name(), name) })
	if !ok {
		return nil
	}
	return l.entries[i]
}

// foldedMatches returns the names that are name in any spelling.
func (l *listing) foldedMatches(name string) []string {
	l.foldOnce.Do(func() {
		l.folded = make(map[string][]string, len(l.entries))
		for _, entry := range l.entries {
			key := source.FoldPath(entry.Name())
			l.folded[key] = append(l.folded[key], entry.Name())
		}
	})
	return l.folded[source.FoldPath(name)]
}

// isLink also counts Windows junctions, which are reported as irregular files.
func isLink(entry fs.DirEntry) bool { return entry.Type()&(fs.ModeSymlink|fs.ModeIrregular) != 0 }
