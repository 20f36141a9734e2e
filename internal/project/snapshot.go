package project

import (
	"errors"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// A Snapshot is a project at one moment: unsaved buffers over the disk over the
// bundled library. It is immutable and safe for concurrent use. It reads a file
// when first asked and never again; the snapshots derived from it share all that
// did not change.
type Snapshot struct {
	root    string
	buffers map[string]*File
	extra   []string // files that belong to the project although no walk finds them
	disk    *disk
	layout  *layout
	indexed *atomic.Bool // shared with all derived snapshots

	latestCharsets *atomic.Pointer[[]Charset] // that any of them has found; see Live.Look

	pages    memo[string, *syntax.Tree]
	defined  memo[string, map[string]bool]
	missing  memo[includeKey, resolution] // not in layout, which typing a name would fill
	includes atomic.Pointer[graph]

	charsetsOnce sync.Once
	charsets     []Charset
}

// A layout is what depends on the configuration and on which files exist, but on
// no page's text. It therefore survives keystrokes.
type layout struct {
	closedFacts memo[closedFactKey, any]

	configOnce sync.Once
	config     *Config
	configErrs []*ConfigError
	hasConfig  bool

	rules      memo[string, searchRules]
	resolved   memo[includeKey, resolution]
	walks      memo[string, *walk]
	includable memo[string, []string] // by folder

	surveyOnce sync.Once
	survey     *survey
	surveyed   atomic.Bool

	graphMu sync.Mutex // held while a graph is built
	graph   *graph
}

// Open returns the first snapshot of the project at root, an absolute path (see
// FindRoot). It reads nothing yet.
func Open(root string) *Snapshot {
	return &Snapshot{
		root: source.Canonical(root), disk: &disk{}, layout: &layout{},
		indexed: &atomic.Bool{}, latestCharsets: &atomic.Pointer[[]Charset]{},
	}
}

// Root returns the project's root folder.
func (s *Snapshot) Root() string { return s.root }

// Rel returns a file's path relative to the root, with slashes, and whether it lies there.
func (s *Snapshot) Rel(name string) (string, bool) {
	if !source.Within(s.root, name) {
		return "", false
	}
	return filepath.ToSlash(source.Relative(s.root, name)), true
}

// Config returns the configuration; it is never nil. If ConfigErrors reports
// mistakes, it has the settings that are valid. The pointer stays the same from
// one keystroke to the next, but may change whenever a file is opened, closed or
// changed on disk.
func (s *Snapshot) Config() *Config {
	s.layout.configOnce.Do(s.loadConfig)
	return s.layout.config
}

// ConfigErrors returns the mistakes in heitml.toml in the order of the file.
// A command should print them and stop; an editor, show them and go on.
func (s *Snapshot) ConfigErrors() []*ConfigError {
	s.Config()
	return s.layout.configErrs
}

// ConfigErr returns ConfigErrors as one error, a line for each and with paths as
// Display gives them, or nil.
func (s *Snapshot) ConfigErr() error { return JoinConfigErrors(s.ConfigErrors()) }

// JoinConfigErrors is what ConfigErr does, for any list.
func JoinConfigErrors(list []*ConfigError) error {
	errs := make([]error, len(list))
	for i, err := range list {
		shown := *err
		shown.Path = Display(err.Path)
		errs[i] = &shown
	}
	return errors.Join(errs...)
}

func (s *Snapshot) loadConfig() {
	l, path := s.layout, filepath.Join(s.root, ConfigName)
	file, err := s.File(path)
	switch {
	case err == nil:
		l.hasConfig = true
		l.config, l.configErrs = parseConfig(path, file.Mapper)
	case errors.Is(err, fs.ErrNotExist):
		l.config = defaultConfig()
	default:
		l.config, l.configErrs = defaultConfig(), []*ConfigError{{Path: path, Message: errors.Unwrap(err).Error()}}
	}
}

// File returns a buffer, a file on disk or a bundled file. It reads whatever
// path it is given: a name taken from a project's own files must go through Load
// or ReadInside instead. The error is a *source.FileError.
func (s *Snapshot) File(name string) (*File, error) {
	if file, ok := s.buffers[name]; ok {
		return file, nil
	}
	if filepath.IsAbs(name) {
		return s.decoded(s.disk.read(name))
	}
	if file, ok := bundledFiles()[name]; ok {
		return file, nil
	}
	return nil, source.NewFileError(name, fs.ErrNotExist)
}

// Buffer returns the unsaved buffer of that name, or nil.
func (s *Snapshot) Buffer(name string) *File { return s.buffers[name] }

// Buffers returns the names of the unsaved buffers, sorted.
func (s *Snapshot) Buffers() []string { return slices.Sorted(maps.Keys(s.buffers)) }

var errOutside = errors.New("lies outside the project")

// ReadInside returns a text file that the project names,
// by its slashed path relative to the root. It refuses one that lies outside the
// root, also by way of a link. The error is a *source.FileError with rel as its path.
func (s *Snapshot) ReadInside(rel string) (*File, error) {
	path, err := s.pathInside(rel)
	if err != nil {
		return nil, err
	}
	file, err := s.File(path)
	if err != nil {
		return nil, source.NewFileError(rel, err)
	}
	return file, nil
}

// Page returns the tree of a file read as a page of its own, with its static
// includes, or nil if File fails for it. To read a fragment as its includers do,
// see PagesOf and TreeOf.
func (s *Snapshot) Page(name string) *syntax.Tree {
	return s.pages.get(name, func() *syntax.Tree {
		file, err := s.File(name)
		if err != nil {
			return nil
		}
		return syntax.Parse(file.Source, s)
	})
}

// WithBuffer returns the snapshot in which the named buffer is open with the
// given text. Replacing a buffer's text this way is still parsed incrementally.
func (s *Snapshot) WithBuffer(name, text string) *Snapshot {
	previous := s.buffers[name]
	if previous == nil {
		previous = s.disk.known(name)
	}
	return s.with(name, successor(previous, name, text, source.UTF8))
}

// WithEdit returns the snapshot in which the bytes from start to end of a buffer
// are replaced by text. Offsets outside the text are moved to its ends. A file
// that is not open yet is opened first, as empty if it cannot be read. The cost
// does not depend on the size of the site.
func (s *Snapshot) WithEdit(name string, start, end int, text string) *Snapshot {
	file, err := s.File(name)
	if err != nil {
		file = newFile(name, "", source.UTF8)
	}
	end = min(max(end, 0), len(file.Text()))
	return s.with(name, file.edit(min(max(start, 0), end), end, text))
}

func (s *Snapshot) with(name string, file *File) *Snapshot {
	next := s.derive(s.disk)
	next.buffers = make(map[string]*File, len(s.buffers)+1)
	maps.Copy(next.buffers, s.buffers)
	next.buffers[name] = file
	if s.buffers[name] != nil && !IsConfig(name) && !s.layout.redeclares(s.buffers[name], file) {
		next.layout = s.layout
	}
	return next
}

// WithoutBuffer returns the snapshot in which a buffer is closed and its file is read anew.
func (s *Snapshot) WithoutBuffer(name string) *Snapshot {
	if s.buffers[name] == nil {
		return s
	}
	next := s.WithDiskChanges(name)
	next.disk.previous[name] = s.buffers[name]
	next.buffers = maps.Clone(s.buffers)
	delete(next.buffers, name)
	return next
}

// WithDiskChanges returns the snapshot that reads anew the files and folders at
// the given paths, which were created, changed or removed. Passing the root
// forgets all below it. Buffers stay as they are.
func (s *Snapshot) WithDiskChanges(paths ...string) *Snapshot { return s.derive(s.disk.changed(paths)) }

func (s *Snapshot) derive(d *disk) *Snapshot {
	return &Snapshot{
		root: s.root, buffers: s.buffers, extra: s.extra, disk: d, layout: &layout{},
		indexed: s.indexed, latestCharsets: s.latestCharsets,
	}
}

// IsConfig reports whether a file is a heitml.toml or a legacy configuration file.
func IsConfig(name string) bool {
	base := filepath.Base(name)
	return base == ConfigName || slices.Contains(legacyNames, source.FoldPath(base))
}
