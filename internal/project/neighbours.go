package project

// This file tells a project from what lies round it in an editor's workspace:
// other projects, and copies of its files from elsewhere.

import (
	"net/url"
	"path/filepath"
	"slices"

	"github.com/heitml-tools/heitml/internal/source"
)

// NestedRoots returns the folders below the root that have a heitml.toml of their
// own, without those below them. The slice must not be changed.
func (s *Snapshot) NestedRoots() []string { return s.walk(s.root).nested }

// IncludeFolders returns the folders in which every file's includes are sought,
// the root among them. The slice must not be changed.
func (s *Snapshot) IncludeFolders() []string { return s.rulesFor(s.root).folders }

// Reaches reports whether a path lies in the root or in an include folder.
func (s *Snapshot) Reaches(path string) bool {
	return slices.ContainsFunc(s.IncludeFolders(), func(folder string) bool { return source.Within(folder, path) })
}

// OriginOf returns the path of the file of which a buffer is a copy, such as the
// old side of a diff, whose name is a URI like git:/site/page.hei?HEAD.
func OriginOf(name string) (path string, ok bool) {
	if filepath.IsAbs(name) {
		return "", false
	}
	parsed, err := url.Parse(name)
	if err != nil || parsed.Scheme == "" || parsed.Scheme == "untitled" || !IsSource(parsed.Path) {
		return "", false
	}
	return source.PathOf("file://" + parsed.EscapedPath())
}

// isOwnBuffer reports whether a buffer may be a page of this project. An editor
// hands a project all its buffers, and those of another would be misread here.
func (s *Snapshot) isOwnBuffer(name string) bool {
	if !filepath.IsAbs(name) {
		_, isCopy := OriginOf(name)
		return !isCopy
	}
	isNested := slices.ContainsFunc(s.NestedRoots(), func(root string) bool { return source.Within(root, name) })
	return IsSource(name) && s.Reaches(name) && !isNested
}
