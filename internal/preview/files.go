package preview

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// Reasons for which a path is not served.
var (
	errMissing = errors.New("there is no such file in the project")
	errPrivate = errors.New("the preview serves no heitml source, configuration, database, seed script or hidden file, and nothing outside the project")
	errType    = errors.New("the preview does not serve files of this type")
)

// A siteFile is a file or folder that may be served.
type siteFile struct {
	path   string      // as the snapshot knows it
	target string      // relative to the root, with links resolved
	info   fs.FileInfo // nil for a buffer that was never saved
}

func (f siteFile) isFolder() bool { return f.info != nil && f.info.IsDir() }

// locate returns the file at a clean URL path, if it is a page or may be read.
// The rules hold for the name and for what it links to. With errMissing, the
// result has the path at which the file would be.
func locate(snap *project.Snapshot, urlPath string) (siteFile, error) {
	path, ok := snap.PathOfURL(urlPath)
	if !ok || isHidden(urlPath) {
		return siteFile{}, errPrivate
	}
	return admit(snap, path)
}

// admit is locate for a path whose own name is not hidden.
func admit(snap *project.Snapshot, path string) (siteFile, error) {
	file := siteFile{path: path}
	if err := file.resolve(snap); err != nil {
		return file, err
	}
	switch {
	case file.isFolder():
	case file.info != nil && !file.info.Mode().IsRegular(), isConfigured(snap, file):
		return siteFile{}, errPrivate
	case project.IsSource(file.path) && project.IsSource(file.target):
	case contentType(file.path) == "" || contentType(file.target) == "":
		return siteFile{}, errType
	case isDatabase(snap, file), holdsHeitml(snap, file):
		return siteFile{}, errPrivate
	}
	return file, nil
}

func (f *siteFile) resolve(snap *project.Snapshot) error {
	target, err := filepath.EvalSymlinks(f.path)
	unsaved := errors.Is(err, fs.ErrNotExist) && snap.Buffer(f.path) != nil
	if unsaved {
		target, err = filepath.EvalSymlinks(filepath.Dir(f.path))
		target = filepath.Join(target, filepath.Base(f.path))
	}
	root, rootErr := filepath.EvalSymlinks(snap.Root())
	if err != nil || rootErr != nil {
		return errMissing
	}
	f.target, err = filepath.Rel(root, target)
	if err != nil || !filepath.IsLocal(f.target) || isHidden(filepath.ToSlash(f.target)) {
		return errPrivate
	}
	if f.info, err = os.Stat(target); err != nil && !unsaved {
		return errMissing
	}
	return nil
}

// open opens a file in a way that cannot leave the root, even if a link has changed since locate.
func (f siteFile) open(snap *project.Snapshot) (*os.File, error) {
	return os.OpenInRoot(snap.Root(), f.target)
}

// indexOf returns the first index page of a folder that may be served.
func indexOf(snap *project.Snapshot, folder siteFile) (siteFile, bool) {
	for _, page := range snap.IndexPages(folder.path) {
		if file, err := admit(snap, page); err == nil {
			return file, true
		}
	}
	return siteFile{}, false
}

// isHidden reports whether a path with slashes has a hidden file or folder in it.
func isHidden(rel string) bool { return rel != "." && strings.Contains("/"+rel, "/.") }

// isConfigured reports whether a file is, under whatever name, the
// configuration or a database or seed script that it names.
func isConfigured(snap *project.Snapshot, file siteFile) bool {
	names := []string{project.ConfigName}
	for _, db := range snap.Config().Databases {
		names = append(append(names, db.File), db.Seeds...)
	}
	return slices.ContainsFunc(names, func(name string) bool {
		path := filepath.FromSlash(name)
		if !filepath.IsAbs(path) {
			path = filepath.Join(snap.Root(), path)
		}
		info, err := os.Stat(path)
		return path == file.path || err == nil && file.info != nil && os.SameFile(info, file.info)
	})
}

func isDatabase(snap *project.Snapshot, file siteFile) bool {
	const magic = "SQLite format 3\x00"
	f, err := file.open(snap)
	if err != nil {
		return false
	}
	defer f.Close()
	var start [len(magic)]byte
	_, err = io.ReadFull(f, start[:])
	return err == nil && string(start[:]) == magic
}

// holdsHeitml reports whether a text file that is not named like heitml source
// has heitml tags all the same, as an included .html file may.
func holdsHeitml(snap *project.Snapshot, file siteFile) bool {
	if !isText(file.target) {
		return false
	}
	for _, path := range []string{file.path, filepath.Join(snap.Root(), file.target)} {
		included := slices.ContainsFunc(snap.PagesOf(path), func(page string) bool { return page != path })
		// A dynamic include is known to no graph, but must have one of these types.
		if !included && !isHTML(path) && !strings.EqualFold(filepath.Ext(path), ".xml") {
			continue
		}
		if tree, _ := snap.TreeOf(path); tree != nil && hasStatement(tree.Root(), included) {
			return true
		}
	}
	return false
}

// hasStatement reports whether a block has a heitml tag. One with a mistake,
// such as "<?php", counts only if the block is sure to be heitml.
func hasStatement(block syntax.Node, sure bool) (found bool) {
	block.Walk(func(n syntax.Node) bool {
		found = found || n.Kind().IsStatement() && (sure || !n.HasError())
		return !found
	})
	return found
}
