package lsp

// This file is about a workspace with several sites, which may share a library.

import (
	"path/filepath"
	"slices"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

// complete returns the request whose workspace has every site inside its folders,
// and has the server keep them.
func (r *request) complete() *request {
	next := r.withNestedSites()
	if next == r.workspace {
		return r
	}
	// An open library may have passed to a site, which counts as an edit.
	r.server.update(edited|onDisk, func(w *workspace) *workspace {
		if w == r.workspace {
			return next
		}
		return w.withNestedSites()
	})
	return &request{r.server, r.client, next}
}

// withNestedSites returns w itself if it lacks none.
func (w *workspace) withNestedSites() *workspace {
	next := w
	for roots := next.lackingRoots(); roots != nil; roots = next.lackingRoots() {
		next = next.withSites(roots...)
	}
	if next == w {
		return w
	}
	return next.rearranged()
}

func (w *workspace) lackingRoots() (roots []string) {
	for _, site := range w.sites {
		if !w.overlapsFolders(site.Root()) {
			continue
		}
		for _, root := range site.NestedRoots() {
			if w.sites[root] == nil && w.inFolders(root) {
				roots = append(roots, root)
			}
		}
	}
	return roots
}

func (w *workspace) inFolders(path string) bool {
	return slices.ContainsFunc(w.folders, func(f folder) bool { return source.Within(f.path, path) })
}

func (w *workspace) overlapsFolders(root string) bool {
	return w.inFolders(root) || slices.ContainsFunc(w.folders, func(f folder) bool { return source.Within(root, f.path) })
}

// A reader is a site with those of its pages that read some file.
type reader struct {
	site  *project.Snapshot
	pages []string // sorted
}

// readersOf returns the sites in which a file is judged, in the order of their
// roots. It is never empty.
func (w *workspace) readersOf(name string) (readers []reader) {
	for _, site := range w.sitesReaching(name) {
		pages := site.PagesOf(name)
		if len(site.Includers(name)) == 0 && !w.isOwn(site, name) {
			continue
		}
		if pages = w.truePages(site, pages); len(pages) > 0 {
			readers = append(readers, reader{site, pages})
		}
	}
	if readers == nil {
		home := w.siteOf(name)
		return []reader{{home, home.PagesOf(name)}}
	}
	return readers
}

// readingSites is readersOf as an ide.Readers.
func (w *workspace) readingSites(name string) []*project.Snapshot {
	return convert(w.readersOf(name), func(r reader) *project.Snapshot { return r.site })
}

// siteFor returns the site that decodes a file which a search from another site has met.
func (w *workspace) siteFor(from *project.Snapshot, name string) *project.Snapshot {
	if len(w.sites) == 1 || w.documents[name] != nil || !filepath.IsAbs(name) {
		return from
	}
	return w.readersOf(name)[0].site
}

func (w *workspace) sitesReaching(paths ...string) []*project.Snapshot {
	return slices.DeleteFunc(w.sortedSites(), func(site *project.Snapshot) bool { return !slices.ContainsFunc(paths, site.Reaches) })
}

func (w *workspace) isOwn(site *project.Snapshot, name string) bool {
	if doc := w.documents[name]; doc != nil {
		return doc.root == site.Root()
	}
	_, found := slices.BinarySearch(site.Files(), name)
	return found
}

// truePages leaves out the files that only look like pages to a site: those that
// are open in another, and those that another takes from its include folder.
func (w *workspace) truePages(site *project.Snapshot, pages []string) []string {
	if len(w.sites) == 1 {
		return pages
	}
	type loan struct {
		borrower *project.Snapshot
		folder   string
	}
	var loans []loan
	for _, other := range w.sites {
		for _, folder := range other.IncludeFolders() {
			if other != site && !source.Within(other.Root(), folder) {
				loans = append(loans, loan{other, folder})
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(pages), func(page string) bool {
		if doc := w.documents[page]; doc != nil && doc.root != site.Root() {
			return true
		}
		return slices.ContainsFunc(loans, func(l loan) bool {
			return source.Within(l.folder, page) && len(l.borrower.Includers(page)) > 0
		})
	})
}
