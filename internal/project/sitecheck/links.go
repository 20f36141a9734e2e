package sitecheck

// This file tells the rules on links and forms what the site has.

import (
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/weblink"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/internal/spelling"
	"github.com/heitml-tools/heitml/syntax"
)

var (
	namedPages source.Cache[syntax.Source, []string]
	sendables  source.Cache[syntax.Source, weblink.Sendable]
)

// linkedSite is a [weblink.Site] for one check.
type linkedSite struct {
	snap *project.Snapshot
	// followed spares the disk, which the snapshot asks anew for each address.
	followed sync.Map // URL path to followed

	baseNames func() map[string]bool
	// These index the closed and the open heitml files, and the other files.
	closed, open, static func() referrerIndex
}

// A referrerIndex has the files that mention a page, by its lower-case base name.
type referrerIndex map[string][]string

type followed struct {
	file   string
	exists bool
}

func newLinkedSite(snap *project.Snapshot) *linkedSite {
	s := &linkedSite{snap: snap}
	s.baseNames = sync.OnceValue(func() map[string]bool {
		names := map[string]bool{}
		for _, file := range slices.Concat(snap.Files(), project.BundledNames()) {
			names[baseKey(file)] = true
		}
		return names
	})
	s.closed = sync.OnceValue(func() referrerIndex {
		return project.AboutClosedFiles(snap, "referrers", func() referrerIndex {
			isOpen := func(name string) bool { return snap.Buffer(name) != nil }
			return s.indexReferrers(slices.DeleteFunc(slices.Clone(snap.Files()), isOpen))
		})
	})
	s.open = sync.OnceValue(func() referrerIndex {
		isForeign := func(name string) bool {
			_, found := slices.BinarySearch(snap.Files(), name)
			return !found
		}
		return s.indexReferrers(slices.DeleteFunc(slices.Clone(snap.Buffers()), isForeign))
	})
	s.static = sync.OnceValue(func() referrerIndex { return s.indexReferrers(snap.StaticFiles()) })
	return s
}

// referrersOf returns the heitml files that mention a page, sorted.
func (s *linkedSite) referrersOf(page string) []string {
	files := slices.Concat(s.closed()[baseKey(page)], s.open()[baseKey(page)])
	slices.Sort(files)
	return files
}

func baseKey(file string) string { return strings.ToLower(filepath.Base(file)) }

// follow takes a result of URLPath.
func (s *linkedSite) follow(urlPath string) followed {
	if known, ok := s.followed.Load(urlPath); ok {
		found, _ := known.(followed)
		return found
	}
	var found followed
	found.file, found.exists = s.snap.FileOfURL("", strings.NewReplacer("%", "%25", "?", "%3F", "#", "%23").Replace(urlPath))
	s.followed.Store(urlPath, found)
	return found
}

func (s *linkedSite) Target(page, address string) *syntax.Tree {
	urlPath, ok := s.snap.URLPath(page, address)
	if !ok {
		return nil
	}
	found := s.follow(urlPath)
	rel, _ := s.snap.Rel(found.file)
	if !found.exists || !project.IsSource(found.file) {
		return nil
	}
	if _, err := s.snap.ReadInside(rel); err != nil {
		return nil
	}
	return s.snap.Page(found.file)
}

func (s *linkedSite) Lacks(page, address string) (neighbours []string, lacks bool) {
	urlPath, ok := s.snap.URLPath(page, address)
	if !ok || !project.IsSource(urlPath) {
		return nil, false
	}
	found := s.follow(urlPath)
	if found.exists || found.file == "" || s.snap.Ignored(found.file) {
		return nil, false
	}
	entries, _ := os.ReadDir(filepath.Dir(found.file))
	for _, entry := range entries {
		neighbours = append(neighbours, entry.Name())
	}
	address = strings.ReplaceAll(strings.TrimSpace(address), `\`, "/")
	rel, inside := s.snap.Rel(page)
	if !path.IsAbs(address) {
		return neighbours, inside && filepath.IsLocal(path.Join(path.Dir(rel), address))
	}
	if s.mayBeMountedElsewhere(path.Dir(rel), urlPath) {
		return nil, false
	}
	_, isSlip := spelling.Nearest(path.Base(urlPath), slices.Values(neighbours))
	return neighbours, isSlip || len(entries) > 0 && s.snap.IsRootMarked()
}

// mayBeMountedElsewhere reports whether a path from the server's root finds a
// file if that root lies above the site's, or in a folder round the page.
func (s *linkedSite) mayBeMountedElsewhere(folder, urlPath string) bool {
	for ; folder != "." && folder != "/"; folder = path.Dir(folder) {
		if s.follow(path.Join("/", folder, urlPath)).exists {
			return true
		}
	}
	for {
		_, rest, isDeeper := strings.Cut(urlPath[1:], "/")
		urlPath = "/" + rest
		if !isDeeper || s.follow(urlPath).exists {
			return isDeeper
		}
	}
}

func (s *linkedSite) HasFileNamed(name string) bool { return s.baseNames()[baseKey(name)] }

func (s *linkedSite) sendableIn(name string) weblink.Sendable {
	file, err := s.snap.File(name)
	if err != nil {
		return weblink.Sendable{}
	}
	return sendables.Get(file.Source, func() weblink.Sendable { return weblink.Skim(file.Text()) })
}

func (s *linkedSite) Referrers(page string) (all []weblink.Sendable) {
	for _, name := range s.referrersOf(page) {
		all = append(all, s.sendableIn(name))
	}
	return all
}

func (s *linkedSite) MaySend(page, field string) bool {
	sends := func(name string) bool { return s.sendableIn(name).Has(field) }
	if sends(page) {
		return true
	}
	referrers := s.referrersOf(page)
	if slices.ContainsFunc(referrers, sends) {
		return true
	}
	// A form's tag and its controls may stand in different files of one page.
	pages := append(Pages(s.snap, referrers), page)
	if slices.ContainsFunc(pages, sends) || slices.ContainsFunc(s.snap.Includes(pages...), sends) {
		return true
	}
	return slices.ContainsFunc(s.static()[baseKey(page)], sends)
}

func (s *linkedSite) indexReferrers(files []string) referrerIndex {
	referrers := referrerIndex{}
	for _, name := range files {
		file, err := s.snap.File(name)
		if err != nil {
			continue
		}
		for _, page := range namedPages.Get(file.Source, func() []string { return weblink.PagesNamedIn(file.Text()) }) {
			if list := referrers[page]; len(list) == 0 || list[len(list)-1] != name {
				referrers[page] = append(list, name)
			}
		}
	}
	return referrers
}
