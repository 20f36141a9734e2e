package project

import (
	"errors"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"

	"github.com/heitml-tools/heitml/internal/source"
)

// A walk is what lies below one folder, as far as it belongs to this project.
type walk struct {
	files  []string // sorted
	nested []string // folders with a heitml.toml of their own
	errs   []*source.FileError
}

// Files returns the project's .hei and .heitml files, sorted: those below the
// root, including buffers that are not saved yet. It leaves out ignored paths,
// hidden files and folders, node_modules, folders that have their own heitml.toml
// and links to folders. The slice must not be changed.
func (s *Snapshot) Files() []string { return s.walk(s.root).files }

// Ignored reports whether the ignore setting covers a file.
func (s *Snapshot) Ignored(name string) bool {
	ignore := s.Config().Ignore
	if len(ignore) == 0 {
		return false
	}
	rel, err := filepath.Rel(s.root, name) // an include folder may lie beside the root
	return err == nil && ignore.Match(filepath.ToSlash(rel))
}

func (s *Snapshot) walk(dir string) *walk {
	return s.layout.walks.get(dir, func() *walk {
		w := &walk{}
		s.walkFolder(w, dir, dir)
		for name := range s.buffers {
			if source.Within(dir, name) && IsSource(name) && !s.Ignored(name) && !w.passesOver(dir, name) {
				w.files = append(w.files, name)
			}
		}
		slices.Sort(w.files)
		w.files = slices.Compact(w.files)
		return w
	})
}

// passesOver reports whether a walk from top would not reach path.
func (w *walk) passesOver(top, path string) bool {
	for above := range ancestors(path) {
		if above == top {
			break
		}
		if isSkipped(filepath.Base(above)) || slices.Contains(w.nested, above) {
			return true
		}
	}
	return false
}

func (s *Snapshot) walkFolder(w *walk, top, dir string) {
	list := s.disk.list(dir)
	if list.err != nil {
		w.errs = append(w.errs, source.NewFileError(dir, list.err))
	}
	if config := list.entry(ConfigName); config != nil && !config.IsDir() && dir != s.root {
		w.nested = append(w.nested, dir)
		return
	}
	for _, entry := range list.entries {
		if isSkipped(entry.Name()) || !entry.IsDir() && !IsSource(entry.Name()) {
			continue
		}
		switch path := filepath.Join(dir, entry.Name()); {
		case s.Ignored(path):
		case entry.IsDir():
			s.walkFolder(w, top, path)
		case isLink(entry):
			s.walkLink(w, top, path)
		default:
			w.files = append(w.files, path)
		}
	}
}

var errLinkOutside = errors.New("symbolic link that leads out of the project; name the file itself, or add the link to ignore in heitml.toml")

// walkLink takes a link to a file of the project that the walk does not meet anyway.
func (s *Snapshot) walkLink(w *walk, top, path string) {
	target, realTop := s.disk.realPath(path), s.disk.realPath(top)
	switch {
	case target == "":
		w.files = append(w.files, path) // reading it will tell what is wrong
	case isFolder(target):
	case !source.Within(s.disk.realPath(s.root), target) && !source.Within(realTop, target):
		w.errs = append(w.errs, source.NewFileError(path, errLinkOutside))
	case !IsSource(target) && w.passesOver(s.disk.realPath(s.root), target):
		// Not a page, and hidden: .git/config, say.
	case !IsSource(target) || !source.Within(realTop, target) || w.passesOver(realTop, target):
		w.files = append(w.files, path)
	}
}

// A Selection is the part of one project that a command was asked to work on.
type Selection struct {
	Snapshot *Snapshot
	Files    []string // sorted
}

// Select finds the files that the paths of a command line mean, and groups them
// by project, sorted by root. A folder is walked as by Files, into nested
// projects too. A file is taken whatever it is called, unless it is ignored.
//
// Each error is a *source.FileError, with its path as Display gives it, for a
// path that does not exist or a folder that cannot be walked. A file that cannot
// be read is selected all the same. The caller should look at each ConfigErr.
func Select(paths []string) ([]Selection, []error) {
	var sel selector
	for _, path := range paths {
		abs, err := source.Abs(path)
		if err == nil {
			_, err = os.Lstat(abs)
		}
		if errors.Is(err, fs.ErrNotExist) {
			err = errors.New("no such file or folder")
		}
		if err != nil {
			sel.errs = append(sel.errs, source.NewFileError(path, err))
			continue
		}
		sel.add(abs)
	}
	return sel.finish(), sel.errs
}

type selector struct {
	byRoot map[string]*Selection
	roots  memo[string, string] // by folder
	errs   []error
}

func (sel *selector) add(path string) {
	dir := path
	if !isFolder(path) {
		dir = filepath.Dir(path)
	}
	chosen := sel.project(sel.roots.get(dir, func() string { return FindRoot(dir) }))
	switch {
	case chosen.Snapshot.Ignored(path):
	case dir != path:
		chosen.Files = append(chosen.Files, path)
	default:
		w := chosen.Snapshot.walk(dir)
		chosen.Files = append(chosen.Files, w.files...)
		for _, err := range w.errs {
			sel.errs = append(sel.errs, source.NewFileError(Display(err.Path), err))
		}
		for _, nested := range w.nested {
			sel.add(nested)
		}
	}
}

func (sel *selector) project(root string) *Selection {
	if sel.byRoot == nil {
		sel.byRoot = map[string]*Selection{}
	}
	if sel.byRoot[root] == nil {
		sel.byRoot[root] = &Selection{Snapshot: Open(root)}
	}
	return sel.byRoot[root]
}

func (sel *selector) finish() (selections []Selection) {
	for _, root := range slices.Sorted(maps.Keys(sel.byRoot)) {
		chosen := sel.byRoot[root]
		slices.Sort(chosen.Files)
		chosen.Files = slices.Compact(chosen.Files)
		chosen.Snapshot.extra = chosen.Files
		selections = append(selections, *chosen)
	}
	return selections
}
