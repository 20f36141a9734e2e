package project

import (
	"iter"
	"os"
	"path/filepath"
	"strings"

	"github.com/heitml-tools/heitml/internal/source"
)

// FindRoot returns the root of the project that a file or folder belongs to: the
// nearest folder upward with a heitml.toml, else the innermost workspace folder
// that holds it, else the current folder if that holds it, else its own folder.
// All paths are absolute. For a name that is no path, such as an unnamed
// buffer's, it starts from the first workspace folder or the current folder.
func FindRoot(path string, workspaces ...string) string {
	current, _ := source.Abs(".")
	dir := path
	switch {
	case !filepath.IsAbs(path) && len(workspaces) > 0:
		dir = workspaces[0]
	case !filepath.IsAbs(path):
		dir = current
	case !isFolder(path):
		dir = filepath.Dir(path)
	}
	for above := range ancestors(dir) {
		if info, err := os.Lstat(filepath.Join(above, ConfigName)); err == nil && !info.IsDir() {
			return above
		}
	}
	root := ""
	for _, workspace := range workspaces {
		if source.Within(workspace, dir) && len(workspace) > len(root) {
			root = workspace
		}
	}
	switch {
	case root != "":
		return root
	case source.Within(current, dir) && filepath.Dir(current) != current: // a whole disk is no site
		return current
	}
	return dir
}

// IsSource reports whether a file's name ends in .hei or .heitml, in any letter case.
func IsSource(name string) bool {
	ext := filepath.Ext(name)
	return strings.EqualFold(ext, ".hei") || strings.EqualFold(ext, ".heitml")
}

// Display returns a file's name for a message: relative to the current folder if it lies there.
func Display(name string) string {
	current, _ := source.Abs(".")
	return source.Relative(current, name)
}

// ancestors yields dir and each folder above it.
func ancestors(dir string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for at := dir; yield(at) && filepath.Dir(at) != at; {
			at = filepath.Dir(at)
		}
	}
}

// joinFolder returns the path of a slashed name that is absolute or relative to dir.
func joinFolder(dir, name string) string {
	// A network path stays below dir: merely looking at one would contact its host.
	if name = filepath.FromSlash(name); filepath.IsAbs(name) && len(filepath.VolumeName(name)) <= len("c:") {
		return source.Canonical(name)
	}
	return filepath.Join(dir, name)
}

// isSkipped reports whether walking and watching pass over an entry of a folder.
func isSkipped(name string) bool { return strings.HasPrefix(name, ".") || name == "node_modules" }

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}
