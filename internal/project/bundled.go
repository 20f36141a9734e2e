package project

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/project/library"
	"github.com/heitml-tools/heitml/internal/source"
)

const bundledPrefix = link.BundledPrefix

var bundledFiles = sync.OnceValue(func() map[string]*File {
	files := map[string]*File{}
	entries, _ := fs.ReadDir(library.FS, ".")
	for _, entry := range entries {
		if data, err := fs.ReadFile(library.FS, entry.Name()); err == nil {
			name := bundledPrefix + entry.Name()
			files[name] = newFile(name, string(data), source.UTF8)
		}
	}
	return files
})

// IsBundled reports whether a name, such as "<bundled>/ses.hei", is that of a
// file of the bundled library.
func IsBundled(name string) bool { return link.IsBundled(name) }

// BundledNames returns the names of the bundled files, sorted.
func BundledNames() []string { return slices.Sorted(maps.Keys(bundledFiles())) }

// copiesDir is named after the library's content, so releases do not disturb each other.
var copiesDir = sync.OnceValues(func() (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", fmt.Errorf("no place for a copy of the bundled library: %w", err)
	}
	hash := sha256.New()
	for _, name := range BundledNames() {
		fmt.Fprintf(hash, "%q%q", name, bundledFiles()[name].Text())
	}
	return source.Canonical(filepath.Join(cache, "heitml", fmt.Sprintf("library-%x", hash.Sum(nil)[:6]))), nil
})

// BundledCopy returns the path of a read-only copy of a bundled file, which any
// editor can open. It writes the copy into the user's cache folder if need be.
func BundledCopy(name string) (string, error) {
	file, ok := bundledFiles()[name]
	if !ok {
		return "", source.NewFileError(name, fs.ErrNotExist)
	}
	dir, err := copiesDir()
	if err != nil {
		return "", err
	}
	path := filepath.Join(dir, strings.TrimPrefix(name, bundledPrefix))
	if text, _, err := source.ReadFile(path); err == nil && text == file.Text() {
		return path, nil
	}
	if err := os.MkdirAll(dir, 0o750); err != nil {
		return "", err
	}
	_ = os.Remove(path) // a damaged copy is read-only too
	if err := source.WriteFile(path, []byte(file.Text())); err != nil {
		return "", err
	}
	return path, os.Chmod(path, 0o400)
}

// BundledName is the inverse of BundledCopy: it returns the name of the bundled
// file that path is a copy of, and whether it is one.
func BundledName(path string) (string, bool) {
	if !strings.HasPrefix(filepath.Base(filepath.Dir(path)), "library-") {
		return "", false
	}
	name := bundledPrefix + filepath.Base(path)
	if dir, err := copiesDir(); err != nil || filepath.Dir(path) != dir || bundledFiles()[name] == nil {
		return "", false
	}
	return name, true
}
