package project

import (
	"errors"
	"fmt"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/internal/spelling"
	"github.com/heitml-tools/heitml/syntax"
)

// This file is the include search and its rules. Whatever a project's own files
// say, an include reads only inside the root, or a .hei or .heitml file inside a
// folder that is searched.

var includeExtensions = []string{".hei", ".heitml", ".htm", ".html", ".asp", ".htx", ".xml"}

// searchRules are the settings that hold for the files of one folder.
type searchRules struct {
	folders            []string // absolute, in search order
	secure, includeAll bool
}

type includeKey struct{ dir, name string }

type resolution struct {
	file string
	err  error
}

// Load returns the source that the file called from gets by including name, as
// Resolve finds it. It makes a Snapshot a syntax.Loader.
func (s *Snapshot) Load(from, name string) (*syntax.Source, error) {
	found, err := s.Resolve(from, name)
	if err != nil {
		return nil, err
	}
	file, err := s.File(found)
	if err != nil {
		return nil, source.NewFileError(source.Relative(s.root, found), err)
	}
	return file.Source, nil
}

// Resolve returns the name of the file that the file called from gets by
// including name. It searches SearchFolders for the exact name, then for a unique
// match in another letter case, then the bundled library.
//
// The error is a whole message that quotes name. It matches fs.ErrNotExist if the
// name is allowed and there is no such file.
func (s *Snapshot) Resolve(from, name string) (string, error) {
	if IsBundled(from) && bundledFiles()[bundledPrefix+name] != nil {
		return bundledPrefix + name, nil // the bundled files rest on each other, not on a namesake
	}
	key := includeKey{s.dirOf(from), name}
	if known, ok := s.layout.resolved.peek(key); ok {
		return known().file, nil
	}
	result := s.missing.get(key, func() resolution {
		file, err := s.search(s.rulesFor(key.dir), name)
		return resolution{file, err}
	})
	if result.err == nil {
		s.layout.resolved.get(key, func() resolution { return result })
		s.missing.forget(key)
	}
	if missing, ok := errors.AsType[notFoundError](result.err); ok && missing.near == filepath.Base(from) {
		return "", notFoundError{message: missing.message} // no file means to include itself
	}
	return result.file, result.err
}

// SearchFolders returns the folders in which a file's includes are sought, in
// order: its own, the configured ones, the root. The slice must not be changed.
func (s *Snapshot) SearchFolders(from string) []string { return s.rulesFor(s.dirOf(from)).folders }

// dirOf returns a file's folder; what has none counts as lying in the root.
func (s *Snapshot) dirOf(name string) string {
	if origin, ok := OriginOf(name); ok && source.Within(s.root, origin) {
		name = origin
	}
	if !filepath.IsAbs(name) {
		return s.root
	}
	return filepath.Dir(name)
}

func (s *Snapshot) rulesFor(dir string) searchRules {
	return s.layout.rules.get(dir, func() searchRules {
		rules := s.configuredRules(dir)
		var folders []string
		for _, folder := range slices.Concat([]string{dir}, rules.folders, []string{s.root}) {
			if !slices.Contains(folders, folder) {
				folders = append(folders, folder)
			}
		}
		rules.folders = folders
		return rules
	})
}

func (s *Snapshot) configuredRules(dir string) searchRules {
	config := s.Config()
	if !s.layout.hasConfig {
		if !source.Within(s.root, dir) {
			dir = s.root
		}
		return s.legacyRules(dir)
	}
	rules := searchRules{secure: config.Secure, includeAll: config.IncludeAll}
	for _, name := range config.Include {
		folder, _ := s.findFolder(s.root, name)
		rules.folders = append(rules.folders, folder)
	}
	return rules
}

// findFolder returns the path of a configured folder, whose slashed name is
// absolute or relative to dir, and whether it exists. Sites from Windows spell a
// relative name in any letter case.
func (s *Snapshot) findFolder(dir, name string) (string, bool) {
	folder := joinFolder(dir, name)
	if !source.IsAbsolute(name) {
		folder = dir
		for part := range strings.SplitSeq(name, "/") {
			if list := s.disk.list(folder); list.entry(part) == nil && len(list.foldedMatches(part)) == 1 {
				part = list.foldedMatches(part)[0]
			}
			folder = filepath.Join(folder, part)
		}
	}
	return folder, isFolder(folder)
}

func (s *Snapshot) search(rules searchRules, name string) (string, error) {
	if reason := rules.forbids(name); reason != "" {
		return "", fmt.Errorf("cannot include %q: %s", name, reason)
	}
	rel := slashed(name)
	for _, anyCase := range []bool{false, true} {
		for _, folder := range rules.folders {
			switch matches := s.find(folder, rel, anyCase); len(matches) {
			case 0:
			case 1:
				return s.admit(rules, name, matches[0])
			default:
				return "", fmt.Errorf("cannot include %q: both %s and %s match it; write the name in the letter case of one",
					name, source.Relative(s.root, matches[0].path), source.Relative(s.root, matches[1].path))
			}
		}
	}
	if bundled := bundledPrefix + strings.ToLower(rel); bundledFiles()[bundled] != nil {
		return bundled, nil
	}
	return "", s.notFound(rules, name)
}

// forbids says why a name may not be included, or returns "".
func (r searchRules) forbids(name string) string {
	written := strings.ReplaceAll(name, `\`, "/")
	parts := strings.Split(written, "/")
	known := slices.Contains(includeExtensions, strings.ToLower(path.Ext(written)))
	switch {
	case strings.TrimSpace(name) == "":
		return "the name is empty"
	case r.secure && source.IsAbsolute(written):
		return "the name must be relative; the project root is always searched"
	case r.secure && !known:
		return "the name must end in one of " + strings.Join(includeExtensions, " ")
	case r.secure && !r.includeAll && slices.Contains(parts, ".."):
		return `the name may not contain ".."; add the folder to include in heitml.toml, or set include-all = true`
	case !known && slices.ContainsFunc(parts, func(part string) bool { return part != "." && part != ".." && strings.HasPrefix(part, ".") }):
		return "hidden files are never included"
	}
	return ""
}

type match struct {
	path    string
	viaLink bool
}

// maxMatches bounds the search in a tree of links that differ only in case.
const maxMatches = 16

// find returns the files that a slashed name means in folder. It goes by the
// folders' listings, so that it agrees on systems that ignore case and that do not.
func (s *Snapshot) find(folder, rel string, anyCase bool) []match {
	if source.IsAbsolute(rel) {
		inside, err := filepath.Rel(folder, joinFolder(folder, rel))
		if err != nil || !filepath.IsLocal(inside) {
			return nil
		}
		rel = filepath.ToSlash(inside)
	}
	matches := []match{{path: folder}}
	parts := strings.Split(rel, "/")
	for i, part := range parts {
		var next []match
		for _, at := range matches {
			next = append(next, s.step(at, part, anyCase, i == len(parts)-1)...)
		}
		matches = next[:min(len(next), maxMatches)]
	}
	if len(matches) == 0 && s.isNewBuffer(folder, rel) {
		return []match{{path: joinFolder(folder, rel)}}
	}
	return matches
}

func (s *Snapshot) isNewBuffer(folder, rel string) bool {
	path := joinFolder(folder, rel)
	return s.buffers[path] != nil && (source.Within(s.root, path) || source.Within(folder, path))
}

func (s *Snapshot) step(at match, part string, anyCase, last bool) (matches []match) {
	if part == ".." && !last {
		return []match{{filepath.Dir(at.path), at.viaLink}}
	}
	list := s.disk.list(at.path)
	names := []string{part}
	if anyCase {
		names = s.spellings(list, part)
	}
	for _, name := range names {
		if entry := list.entry(name); entry != nil && (isLink(entry) || entry.IsDir() != last) {
			matches = append(matches, match{filepath.Join(at.path, name), at.viaLink || isLink(entry)})
		}
	}
	return matches
}

// admit applies the rules that depend on where a file really is, and returns its
// name. A file of the project has one name, by whichever link it is reached.
func (s *Snapshot) admit(rules searchRules, name string, found match) (string, error) {
	if found.viaLink && rules.secure && !rules.includeAll {
		return "", fmt.Errorf("cannot include %q: it is reached by a symbolic link; set include-all = true in heitml.toml to allow that", name)
	}
	target, realRoot := s.disk.realPath(found.path), s.disk.realPath(s.root)
	switch {
	case target == "":
		return found.path, nil // a new buffer, or reading it will tell what is wrong
	case source.Within(realRoot, target):
		rel := source.Relative(realRoot, target)
		if reason := rules.forbids(rel); reason != "" {
			return "", fmt.Errorf("cannot include %q, a link to %s: %s", name, rel, reason)
		}
		return filepath.Join(s.root, rel), nil
	case !slices.ContainsFunc(rules.folders, func(folder string) bool { return source.Within(s.disk.realPath(folder), target) }):
		return "", fmt.Errorf("cannot include %q: it lies outside the project and its include folders", name)
	case !IsSource(target):
		return "", fmt.Errorf("cannot include %q: from outside the project, only .hei and .heitml files are read", name)
	}
	return found.path, nil
}

type notFoundError struct {
	message string
	near    string // a name that is spelt much like the missing one, or ""
}

func (e notFoundError) Error() string {
	if e.near == "" {
		return e.message
	}
	return fmt.Sprintf("%s; did you mean %q?", e.message, e.near)
}

func (e notFoundError) Is(target error) bool { return target == fs.ErrNotExist }

// maxCandidates is the size of the largest folder that is searched for a near
// spelling, which keeps a site of many pages and many missing files linear.
const maxCandidates = 500

func (s *Snapshot) notFound(rules searchRules, name string) error {
	dir, _ := path.Split(slashed(name))
	var places, candidates []string
	for _, folder := range rules.folders {
		place := source.Relative(s.root, folder)
		if folder == s.root {
			place = "the project root"
		}
		places = append(places, place)
		if inside := joinFolder(folder, dir); source.Within(folder, inside) && len(s.disk.list(inside).entries) <= maxCandidates {
			for _, entry := range s.disk.list(inside).entries {
				if !entry.IsDir() && IsSource(entry.Name()) {
					candidates = append(candidates, dir+entry.Name())
				}
			}
		}
	}
	if library := builtin.VendorLibraryInFile(path.Base(slashed(name))); library != nil {
		return notFoundError{message: fmt.Sprintf("cannot find %q, %s", name, library.Advice())}
	}
	for _, bundled := range BundledNames() {
		candidates = append(candidates, strings.TrimPrefix(bundled, bundledPrefix))
	}
	near, _ := spelling.Nearest(name, slices.Values(candidates))
	return notFoundError{fmt.Sprintf("cannot find %q in %s or the bundled library", name, strings.Join(places, ", ")), near}
}

// IncludeName returns the shortest name by which the file called from can include
// the file called target, and whether there is one.
func (s *Snapshot) IncludeName(from, target string) (string, bool) {
	names := []string{strings.TrimPrefix(target, bundledPrefix)}
	if !IsBundled(target) {
		names = nil
		for _, folder := range s.SearchFolders(from) {
			if rel, err := filepath.Rel(folder, target); err == nil {
				names = append(names, filepath.ToSlash(rel))
			}
		}
	}
	slices.SortStableFunc(names, func(a, b string) int { return strings.Count(a, "/") - strings.Count(b, "/") })
	for _, name := range names {
		if found, _ := s.Resolve(from, name); found == target {
			return name, true
		}
	}
	return "", false
}
