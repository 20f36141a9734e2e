package preview

import (
	"fmt"
	"io/fs"
	"os"
	"slices"
	"sync"

	"github.com/heitml-tools/heitml/internal/project"
)

// maxAssets bounds the log, which requests for missing files would grow without end.
const maxAssets = 5000

// A stamp differs between two versions of a file. It is zero for a missing file.
type stamp struct {
	buffer         *project.File
	size, modified int64
}

func stampOf(snap *project.Snapshot, path string) stamp {
	if buffer := snap.Buffer(path); buffer != nil {
		return stamp{buffer: buffer}
	}
	info, err := os.Stat(path)
	if err != nil {
		return stamp{}
	}
	return diskStamp(info)
}

func diskStamp(info fs.FileInfo) stamp {
	return stamp{size: info.Size(), modified: info.ModTime().UnixNano()}
}

func (s stamp) etag() string { return fmt.Sprintf(`"%x-%x"`, s.size, s.modified) }

// An assetLog knows the style sheets, images and scripts that browsers have
// asked for, and when each last changed. Time is counted in changes.
type assetLog struct {
	mu      sync.Mutex
	assets  map[string]*asset // by URL path
	clock   int
	checked *project.Snapshot
}

type asset struct {
	path    string
	stamp   stamp
	changed int
}

// note records that the file at path is about to be served, or was missed.
func (l *assetLog) note(snap *project.Snapshot, urlPath, path string) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.assets == nil {
		l.assets = map[string]*asset{}
	}
	if l.assets[urlPath] == nil && len(l.assets) < maxAssets {
		l.assets[urlPath] = &asset{path: path, stamp: stampOf(snap, path)}
	}
}

// changedSince returns the URL paths of the assets that changed after a time, and the time now.
func (l *assetLog) changedSince(latest func() *project.Snapshot, since int) (urlPaths []string, now int) {
	l.mu.Lock()
	defer l.mu.Unlock()
	snap := latest()
	for urlPath, a := range l.assets {
		if snap != l.checked {
			if stamp := stampOf(snap, a.path); stamp != a.stamp {
				l.clock++
				a.stamp, a.changed = stamp, l.clock
			}
		}
		if a.changed > since {
			urlPaths = append(urlPaths, urlPath)
		}
	}
	l.checked = snap
	slices.Sort(urlPaths)
	return urlPaths, l.clock
}
