package project

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

const (
	// clockGrain is the coarsest clock of a file system. A file that is younger
	// may change again and keep its time, so its stamp proves nothing.
	clockGrain = 2 * time.Second

	// maxStamps bounds the stamps, as visitors may choose the names.
	maxStamps = 100_000
)

// A Live project follows the disk without a [Watcher], for running pages. Each
// request looks at just the files that it uses, so it sees every change made
// before it, at a cost that does not grow with the site. It is safe for concurrent use.
type Live struct {
	mu     sync.Mutex
	snap   *Snapshot
	stamps map[string]fs.FileInfo // taken before snap read the file; nil for a missing one
}

// NewLive returns the live project at root, an absolute path.
func NewLive(root string) *Live {
	return &Live{snap: Open(root), stamps: map[string]fs.FileInfo{}}
}

// A Look is one request's view of a [Live] project, for use by one goroutine.
// It looks at each file once.
type Look struct {
	live *Live
	snap *Snapshot

	seen     map[string]bool // files
	relisted map[string]bool // folders
}

// Look begins a request, with the present configuration and seed scripts.
func (l *Live) Look() *Look {
	l.mu.Lock()
	k := &Look{live: l, snap: l.snap, seen: map[string]bool{}, relisted: map[string]bool{}}
	l.mu.Unlock()
	// A page is decoded before its layout is loaded, whose meta element may have changed.
	if charsets := k.snap.latestCharsets.Load(); charsets != nil {
		for _, charset := range *charsets {
			k.At(charset.File)
		}
	}
	root := k.snap.root
	for _, db := range k.At(filepath.Join(root, ConfigName)).Config().Databases {
		for _, seed := range db.Seeds {
			k.At(joinFolder(root, seed))
		}
	}
	return k
}

// At returns a snapshot that is current for the file at path, and for all that k has looked at.
func (k *Look) At(path string) *Snapshot {
	if !k.seen[path] {
		k.seen[path] = true
		k.snap = k.live.refresh(path)
	}
	return k.snap
}

// PageAt returns the page at a URL path, or a folder's index page, if a visitor
// may run it: both its name and what it links to are heitml files of the project,
// and not hidden.
func (k *Look) PageAt(urlPath string) (string, bool) {
	page, ok := k.snap.PathOfURL(urlPath)
	if ok && !IsSource(page) && isFolder(page) {
		pages := k.snap.IndexPages(page)
		if len(pages) == 0 {
			return "", false
		}
		page = pages[0]
	}
	if !ok || !isVisibleSource(k.snap.root, page) {
		return "", false
	}
	snap := k.At(page)
	return page, isVisibleSource(snap.disk.realPath(snap.root), snap.disk.realPath(page))
}

func isVisibleSource(root, path string) bool {
	return IsSource(path) && source.Within(root, path) && !strings.Contains("/"+filepath.ToSlash(source.Relative(root, path)), "/.")
}

// Load is [Snapshot.Load] on the present files.
func (k *Look) Load(from, name string) (*syntax.Source, error) {
	k.atLegacyConfig(k.snap.dirOf(from))
	// A new file in any of these places may take over the name. One that is
	// spelled otherwise is noticed only while the name leads to no file.
	var places []string
	for _, folder := range k.snap.SearchFolders(from) {
		place := joinFolder(folder, slashed(name))
		k.At(place)
		places = append(places, place)
	}
	found, err := k.snap.Resolve(from, name)
	if err == nil && !slices.Contains(places, found) && !IsBundled(found) {
		k.At(found) // spelled otherwise, or reached by a link
	}
	src, err := k.snap.Load(from, name)
	if folder := filepath.Dir(places[0]); err != nil && !k.relisted[folder] {
		// It may have come into being in another letter case, which only a listing shows.
		k.relisted[folder] = true
		k.snap = k.live.forget(places)
		if found, err := k.snap.Resolve(from, name); err == nil && !IsBundled(found) {
			k.At(found)
		}
		return k.snap.Load(from, name)
	}
	return src, err
}

func (k *Look) atLegacyConfig(dir string) {
	k.snap.Config()
	if k.snap.layout.hasConfig {
		return
	}
	for above := range ancestors(dir) {
		if !source.Within(k.snap.root, above) {
			return
		}
		for _, name := range legacyNames {
			k.At(filepath.Join(above, name))
		}
	}
}

// refresh returns the latest snapshot, which reads path anew if it may have changed.
func (l *Live) refresh(path string) *Snapshot {
	stamp, _ := os.Stat(path)
	l.mu.Lock()
	defer l.mu.Unlock()
	old, known := l.stamps[path]
	if known && sameVersion(old, stamp) {
		return l.snap
	}
	if len(l.stamps) >= maxStamps {
		l.snap = Open(l.snap.root)
		clear(l.stamps)
	}
	if known || l.snap.disk.mayBeStale(path, stamp != nil) {
		l.snap = l.snap.WithDiskChanges(path)
	}
	if stamp != nil && time.Since(stamp.ModTime()).Abs() < clockGrain {
		delete(l.stamps, path)
		if stamp.Mode().IsRegular() {
			_, _ = l.snap.File(path) // while the last version is at hand: if equal, it stays
		}
	} else {
		l.stamps[path] = stamp
	}
	return l.snap
}

// mayBeStale reports whether d has read the file at path, or has a listing that
// is wrong about whether it exists.
func (d *disk) mayBeStale(path string, exists bool) bool {
	_, read := d.files.peek(path)
	_, followed := d.realPaths.peek(path)
	if read || followed {
		return true
	}
	for at := range ancestors(path) {
		above := filepath.Dir(at)
		if list, ok := d.listings.peek(above); ok && above != at {
			listed := list().entry(filepath.Base(at)) != nil
			if exists && !listed || !exists && listed && at == path {
				return true
			}
		}
	}
	return false
}

func (l *Live) forget(paths []string) *Snapshot {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.snap = l.snap.WithDiskChanges(paths...)
	return l.snap
}

func sameVersion(a, b fs.FileInfo) bool {
	if a == nil || b == nil {
		return a == nil && b == nil
	}
	return a.Size() == b.Size() && a.ModTime().Equal(b.ModTime()) && a.Mode() == b.Mode() && os.SameFile(a, b)
}

// WithFiles returns the snapshot in which the named files belong to the project,
// even if no walk finds them.
func (s *Snapshot) WithFiles(names []string) *Snapshot {
	next := s.derive(s.disk)
	next.extra = slices.Concat(s.extra, names)
	return next
}

// WalkErrors says what kept Files from finding all files, with paths as Display gives them.
func (s *Snapshot) WalkErrors() (errs []error) {
	for _, err := range s.walk(s.root).errs {
		errs = append(errs, source.NewFileError(Display(err.Path), err))
	}
	return errs
}
