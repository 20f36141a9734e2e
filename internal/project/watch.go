package project

import (
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/fsnotify/fsnotify"

	"github.com/heitml-tools/heitml/internal/source"
)

const (
	// A batch is sent once the disk has been quiet for settleTime, so that the
	// steps of one save arrive together, but no later than maxDelay.
	settleTime = 8 * time.Millisecond
	maxDelay   = 100 * time.Millisecond

	// maxWatched keeps a root such as a home folder from using up the system's watches.
	maxWatched = 8192
)

// A Watcher reports changes to the files of projects, of any type. It passes
// over hidden folders, node_modules and hidden files other than configuration.
type Watcher struct {
	notify  *fsnotify.Watcher
	changes chan []string
	done    chan struct{}

	mu      sync.Mutex
	tops    map[string]bool // watched with all below them
	watched map[string]bool
	// awaited has the include folders that do not exist. The nearest folder above
	// each is watched for nothing but its coming.
	awaited map[string]bool
	arrived []string      // awaited folders that are watched now, and not yet reported
	arrival chan struct{} // says that there are some
}

// NewWatcher returns a watcher that watches nothing yet. It must be closed.
func NewWatcher() (*Watcher, error) {
	notify, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, fmt.Errorf("cannot watch files: %w", err)
	}
	w := &Watcher{
		notify: notify, changes: make(chan []string), done: make(chan struct{}),
		tops: map[string]bool{}, watched: map[string]bool{},
		awaited: map[string]bool{}, arrival: make(chan struct{}, 1),
	}
	go w.run()
	return w, nil
}

// Changes gives batches of changed paths, for Snapshot.WithDiskChanges. A folder
// stands for all that is in it. No change is lost while nobody receives. Close
// closes the channel.
func (w *Watcher) Changes() <-chan []string { return w.changes }

// Close ends the watching.
func (w *Watcher) Close() error {
	err := w.notify.Close()
	<-w.done
	return err
}

// Watch adds a project's root and its include folders, with all below them, now
// and in future. The first call for a project lists its folders; later calls are
// cheap, and one is due after each change in case the configuration names new
// folders or a missing one has appeared. After an error, the folders that could
// be watched still are.
func (w *Watcher) Watch(s *Snapshot) error {
	var errs []error
	for _, folder := range slices.Backward(s.IncludeFolders()) {
		w.mu.Lock()
		known := w.tops[folder]
		w.mu.Unlock()
		if !known && w.await(folder) {
			errs = append(errs, w.addTop(folder))
		}
	}
	return errors.Join(errs...)
}

// await reports whether a folder exists, and otherwise watches for its coming.
func (w *Watcher) await(folder string) bool {
	// A folder may be made just before the watch above it begins, so look again.
	for lookout := ""; ; {
		nearest := folder
		for nearest != filepath.Dir(nearest) && !isFolder(nearest) {
			nearest = filepath.Dir(nearest)
		}
		if nearest == folder || nearest == lookout {
			return nearest == folder
		}
		lookout = nearest
		w.mu.Lock()
		w.awaited[folder] = true
		w.mu.Unlock()
		_ = w.notify.Add(lookout) // one that may not be read hides the folder too
	}
}

func (w *Watcher) addTop(folder string) error {
	err := w.addTree(folder)
	w.mu.Lock()
	defer w.mu.Unlock()
	w.tops[folder] = true
	for awaited := range w.awaited {
		if source.FoldPath(awaited) != source.FoldPath(folder) {
			continue
		}
		// It may have been listed, and then filled, before it was watched.
		delete(w.awaited, awaited)
		w.arrived = append(w.arrived, folder)
		select {
		case w.arrival <- struct{}{}:
		default:
		}
	}
	return err
}

func (w *Watcher) addTree(top string) error {
	for queue := []string{top}; len(queue) > 0; queue = queue[1:] {
		dir := queue[0]
		added, err := w.add(dir)
		if err != nil {
			return fmt.Errorf("cannot watch %s: %w", dir, err)
		}
		if !added {
			continue
		}
		entries, _ := os.ReadDir(dir)
		for _, entry := range entries {
			if entry.IsDir() && !isSkipped(entry.Name()) {
				queue = append(queue, filepath.Join(dir, entry.Name()))
			}
		}
	}
	return nil
}

func (w *Watcher) add(dir string) (added bool, err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	switch {
	case w.watched[dir]:
		return false, nil
	case len(w.watched) >= maxWatched:
		return false, fmt.Errorf("more than %d folders; put a %s in the site's own folder", maxWatched, ConfigName)
	}
	switch err := w.notify.Add(dir); {
	case errors.Is(err, fs.ErrNotExist), errors.Is(err, fs.ErrPermission):
		return false, nil
	case err != nil:
		return false, err
	}
	w.watched[dir] = true
	return true, nil
}

// removeTree forgets a folder that is gone. After a rename its watches would go
// on reporting under the old name.
func (w *Watcher) removeTree(top string) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if !w.watched[top] {
		return
	}
	for dir := range w.watched {
		if source.Within(top, dir) {
			_ = w.notify.Remove(dir)
			delete(w.watched, dir)
			delete(w.tops, dir)
		}
	}
}

func (w *Watcher) run() {
	defer close(w.done)
	defer close(w.changes)
	var (
		pending  = map[string]bool{}
		first    time.Time
		settled  <-chan time.Time
		outgoing chan []string // nil until batch is due
		batch    []string
	)
	note := func(paths ...string) {
		if len(pending) == 0 {
			first = time.Now()
		}
		for _, path := range paths {
			pending[path] = true
		}
		outgoing, settled = nil, time.After(min(settleTime, maxDelay-time.Since(first)))
	}
	for {
		select {
		case event, ok := <-w.notify.Events:
			if !ok {
				return
			}
			if path := filepath.Clean(event.Name); w.follow(path, event.Op) {
				note(path)
			}
		case <-w.arrival:
			w.mu.Lock()
			note(w.arrived...)
			w.arrived = nil
			w.mu.Unlock()
		case _, ok := <-w.notify.Errors:
			if !ok {
				return
			}
			note(w.rescan()...)
		case <-settled:
			outgoing, batch = w.changes, slices.Sorted(maps.Keys(pending))
		case outgoing <- batch:
			outgoing = nil
			clear(pending)
		}
	}
}

// follow keeps the watches in step with an event and reports whether it matters.
func (w *Watcher) follow(path string, op fsnotify.Op) bool {
	name := filepath.Base(path)
	inTree, leadsToAwaited := w.place(path)
	if op.Has(fsnotify.Remove) || op.Has(fsnotify.Rename) {
		w.removeTree(path)
	}
	if !inTree || leadsToAwaited && isSkipped(name) {
		return leadsToAwaited
	}
	if isSkipped(name) {
		return IsConfig(name) || strings.EqualFold(name, ".editorconfig")
	}
	if op.Has(fsnotify.Create) {
		if info, err := os.Lstat(path); err == nil && info.IsDir() {
			_ = w.addTree(path) // as in Watch, the rest stays watched
		}
	}
	return true
}

// place tells whether a path lies in a watched tree, and whether an awaited folder
// lies at or below it, in any letter case.
func (w *Watcher) place(path string) (inTree, leadsToAwaited bool) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for folder := range w.awaited {
		leadsToAwaited = leadsToAwaited || source.Within(source.FoldPath(path), source.FoldPath(folder))
	}
	return w.watched[path] || w.watched[filepath.Dir(path)], leadsToAwaited
}

// rescan starts afresh after events were lost, and returns what may have changed.
func (w *Watcher) rescan() []string {
	w.mu.Lock()
	tops := slices.Sorted(maps.Keys(w.tops))
	clear(w.watched)
	w.mu.Unlock()
	for _, top := range tops {
		_ = w.addTree(top)
	}
	return tops
}
