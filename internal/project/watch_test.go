package project

import (
	"os"
	"slices"
	"testing"
	"time"
)

// follow applies the watcher's changes until the named file holds want, or is
// gone if want is empty.
func (s site) follow(w *Watcher, snap *Snapshot, rel, want string) *Snapshot {
	s.t.Helper()
	for {
		text := ""
		if file, err := snap.File(s.path(rel)); err == nil {
			text = file.Text()
		}
		if text == want {
			return snap
		}
		select {
		case paths := <-w.Changes():
			if slices.Contains(paths, s.path("site/.page.hei.swp")) {
				s.t.Error("a hidden file was reported")
			}
			snap = snap.WithDiskChanges(paths...)
		case <-time.After(30 * time.Second):
			s.t.Fatalf("%s still holds %q, want %q", rel, text, want)
		}
	}
}

func TestWatcher(t *testing.T) {
	s := newSite(t, files{"site/heitml.toml": "include = ['../lib']", "site/page.hei": "1", "lib/a.hei": "1"})
	snap := Open(s.path("site"))
	w, err := NewWatcher()
	must(t, err)
	must(t, w.Watch(snap))
	change := func(rel, text string) {
		_, _ = snap.File(s.path(rel)) // so that only the watcher can bring the new text
		s.write(files{"site/.page.hei.swp": text, rel: text})
		snap = s.follow(w, snap, rel, text)
	}
	change("site/page.hei", "2")
	change("lib/a.hei", "2")
	change("site/.heitml", "include = x")
	change("site/new/deep/b.hei", "1")
	change("site/new/deep/b.hei", "2")

	_, _ = snap.File(s.path("site/moved/deep/b.hei"))
	must(t, os.Rename(s.path("site/new"), s.path("site/moved")))
	snap = s.follow(w, snap, "site/new/deep/b.hei", "")
	snap = s.follow(w, snap, "site/moved/deep/b.hei", "2")
	change("site/moved/deep/b.hei", "3")

	must(t, w.Close())
	if _, open := <-w.Changes(); open {
		t.Error("changes arrive after Close")
	}
}
