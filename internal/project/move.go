package project

// This file shows a project as it will be once some files and folders are moved.

import (
	"io/fs"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/source"
)

// A Move renames a file or folder. Both paths are absolute.
type Move struct{ From, To string }

// Moves happen all at once.
type Moves []Move

// Apply returns the path of a file or folder after the moves.
func (moves Moves) Apply(path string) string {
	for _, move := range moves {
		if filepath.IsAbs(path) && source.Within(move.From, path) {
			return move.To + path[len(move.From):]
		}
	}
	return path
}

// After returns the project as it will be after moves that have not happened yet,
// with [Snapshot.ConfigEdits] applied. It knows where files will be and not what they
// hold, so it serves Resolve, IncludeName and URLPath alone.
func (s *Snapshot) After(moves Moves) *Snapshot {
	plan := movePlan{moves: moves, before: s.disk, entries: map[string][]fs.DirEntry{}}
	for _, move := range moves {
		plan.take(move.From)
	}
	for _, name := range s.Buffers() {
		if filepath.IsAbs(name) {
			plan.put(moves.Apply(name), false)
		}
	}
	for _, entry := range plan.taken {
		plan.put(moves.Apply(entry.path), entry.isDir)
	}
	next := Open(moves.Apply(s.root))
	for dir, entries := range plan.entries {
		slices.SortFunc(entries, func(a, b fs.DirEntry) int { return strings.Compare(a.Name(), b.Name()) })
		next.disk.listings.get(dir, func() *listing { return &listing{entries: entries} })
	}
	next.buffers = map[string]*File{}
	for _, entry := range append(plan.taken, plannedEntry{path: filepath.Join(s.root, ConfigName)}) {
		if !IsConfig(entry.path) {
			continue
		}
		if file, err := s.File(entry.path); err == nil {
			name, text := moves.Apply(entry.path), file.Text()
			if entry.path == filepath.Join(s.root, ConfigName) {
				text = source.Apply(text, s.ConfigEdits(moves))
			}
			next.buffers[name] = newFile(name, text, source.UTF8)
		}
	}
	return next
}

// A movePlan holds the listings of the folders that moves change.
type movePlan struct {
	moves   Moves
	before  *disk
	entries map[string][]fs.DirEntry
	taken   []plannedEntry
}

func (p *movePlan) listing(dir string) []fs.DirEntry {
	if _, ok := p.entries[dir]; !ok {
		p.entries[dir] = slices.Clone(p.before.list(dir).entries)
	}
	return p.entries[dir]
}

// take removes a file, or a folder with all that it holds.
func (p *movePlan) take(path string) {
	dir, name := filepath.Dir(path), filepath.Base(path)
	entry := p.before.list(dir).entry(name)
	p.entries[dir] = slices.DeleteFunc(p.listing(dir), func(e fs.DirEntry) bool { return e.Name() == name })
	if entry != nil {
		p.takeContent(path, entry.IsDir())
	}
}

func (p *movePlan) takeContent(path string, isDir bool) {
	p.taken = append(p.taken, plannedEntry{path, isDir})
	if !isDir || isSkipped(filepath.Base(path)) {
		return
	}
	p.entries[path] = nil
	for _, entry := range p.before.list(path).entries {
		p.takeContent(filepath.Join(path, entry.Name()), entry.IsDir())
	}
}

// put adds a file or folder, and the folders round it that do not exist yet.
func (p *movePlan) put(path string, isDir bool) {
	dir := filepath.Dir(path)
	if dir == path || slices.ContainsFunc(p.listing(dir), func(e fs.DirEntry) bool { return e.Name() == filepath.Base(path) }) {
		return
	}
	p.entries[dir] = append(p.entries[dir], plannedEntry{path, isDir})
	p.put(dir, true)
}

// A plannedEntry is the [fs.DirEntry] of what is not on the disk yet.
type plannedEntry struct {
	path  string
	isDir bool
}

func (e plannedEntry) Name() string { return filepath.Base(e.path) }

func (e plannedEntry) IsDir() bool { return e.isDir }

func (e plannedEntry) Type() fs.FileMode {
	if e.isDir {
		return fs.ModeDir
	}
	return 0
}

func (e plannedEntry) Info() (fs.FileInfo, error) { return nil, fs.ErrNotExist }
