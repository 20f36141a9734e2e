package lsp

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"go.lsp.dev/uri"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

// A workspace is all that the editor has open at one moment. It is immutable.
//
// Every site holds the buffers of all open files, since a page may include a
// library from outside its root.
type workspace struct {
	folders   []folder
	documents map[string]*document         // by name
	sites     map[string]*project.Snapshot // by root
	pinned    []string                     // roots that a preview needs
}

type folder struct{ uri, path string }

// A document is one version of an open file or unnamed buffer.
type document struct {
	uri     string // as the editor spelled it
	name    string // as snapshots know it
	version int32
	root    string // of the site in which it is judged
	// isHeitml is false for a style sheet or the like, which is open only so
	// that the preview shows its unsaved text.
	isHeitml bool
}

// nameOf returns the name of the file that a URI means, however it is spelled.
func nameOf(spelled string) string {
	path, ok := source.PathOf(spelled)
	if !ok || filepath.Dir(path) == path { // Neovim calls an unnamed buffer file://
		if parsed, err := uri.Parse(spelled); err == nil && parsed.Scheme() != "file" {
			return parsed.String()
		}
		return "unnamed:" + spelled
	}
	if bundled, ok := project.BundledName(path); ok {
		return bundled
	}
	return path
}

// uriOf returns a file's URI, in the editor's spelling as far as that is known.
func (w *workspace) uriOf(name string) (uri.URI, bool) {
	if doc := w.documents[name]; doc != nil {
		return uri.URI(doc.uri), true
	}
	if project.IsBundled(name) {
		path, err := project.BundledCopy(name)
		return uri.URI(source.URIOf(path)), err == nil
	}
	for _, f := range w.folders {
		if below, ok := strings.CutPrefix(source.URIOf(name), source.URIOf(f.path)+"/"); ok {
			return uri.URI(strings.TrimSuffix(f.uri, "/") + "/" + below), true
		}
	}
	return uri.URI(source.URIOf(name)), filepath.IsAbs(name)
}

// siteOf returns the site of any file, open or not.
func (w *workspace) siteOf(name string) *project.Snapshot {
	if doc := w.documents[name]; doc != nil {
		return w.sites[doc.root]
	}
	return w.siteAt(w.rootOf(name))
}

// siteAt returns the site at a root, opening it if need be.
func (w *workspace) siteAt(root string) *project.Snapshot {
	if site := w.sites[root]; site != nil {
		return site
	}
	site := project.Open(root)
	for name, doc := range w.documents {
		if buffer := w.sites[doc.root].Buffer(name); buffer != nil {
			site = site.WithBuffer(name, buffer.Text())
		}
	}
	return site
}

// rootOf follows project.FindRoot, but gives a library in an include folder
// outside its site to that site.
func (w *workspace) rootOf(name string) string {
	if origin, ok := project.OriginOf(name); ok && w.inFolders(origin) {
		name = origin
	}
	root := project.FindRoot(name, w.folderPaths()...)
	if _, err := os.Lstat(filepath.Join(root, project.ConfigName)); err == nil {
		return root
	}
	if !filepath.IsAbs(name) {
		return w.unnamedRoot(root)
	}
	for _, site := range w.sortedSites() {
		for _, dir := range site.IncludeFolders() {
			beside := !source.Within(site.Root(), dir) && !source.Within(dir, site.Root())
			if beside && source.Within(dir, name) && !slices.Contains(w.folderPaths(), dir) {
				return site.Root()
			}
		}
	}
	return root
}

// unnamedRoot keeps an unnamed buffer in a window without folders from making a
// site of the whole disk or the home folder, where editors start their servers.
func (w *workspace) unnamedRoot(found string) string {
	home, _ := os.UserHomeDir()
	if len(w.folders) == 0 && (filepath.Dir(found) == found || found == source.Canonical(home)) {
		return filepath.Join(found, ".heitml-no-site")
	}
	return found
}

func (w *workspace) folderPaths() []string {
	paths := make([]string, len(w.folders))
	for i, f := range w.folders {
		paths[i] = f.path
	}
	return paths
}

func (w *workspace) sortedSites() []*project.Snapshot {
	var sites []*project.Snapshot
	for _, root := range slices.Sorted(maps.Keys(w.sites)) {
		sites = append(sites, w.sites[root])
	}
	return sites
}

// derive returns a copy of w whose maps may be changed, with each site passed through step.
func (w *workspace) derive(step func(*project.Snapshot) *project.Snapshot) *workspace {
	next := &workspace{folders: w.folders, pinned: w.pinned, documents: map[string]*document{}, sites: map[string]*project.Snapshot{}}
	maps.Copy(next.documents, w.documents)
	for root, site := range w.sites {
		next.sites[root] = step(site)
	}
	return next
}

func unchanged(site *project.Snapshot) *project.Snapshot { return site }

// withSites returns the workspace that also has the sites at the given roots.
func (w *workspace) withSites(roots ...string) *workspace {
	next := w.derive(unchanged)
	for _, root := range roots {
		next.sites[root] = w.siteAt(root)
	}
	return next
}

func (w *workspace) withPinned(root string) *workspace {
	next := w.derive(unchanged)
	if !slices.Contains(w.pinned, root) {
		next.pinned = append(slices.Clip(w.pinned), root)
	}
	return next
}

func (w *workspace) withOpened(doc document, text string) *workspace {
	doc.root = w.rootOf(doc.name)
	next := w.withSites(doc.root)
	if !project.IsBundled(doc.name) {
		next = next.derive(func(site *project.Snapshot) *project.Snapshot { return site.WithBuffer(doc.name, text) })
	}
	next.documents[doc.name] = &doc
	return next
}

func (w *workspace) withClosed(name string) *workspace {
	next := w.derive(func(site *project.Snapshot) *project.Snapshot { return site.WithoutBuffer(name) })
	delete(next.documents, name)
	return next.rearranged()
}

func (w *workspace) withDiskChanges(paths []string) *workspace {
	next := w.derive(func(site *project.Snapshot) *project.Snapshot { return site.WithDiskChanges(paths...) })
	return next.rearranged()
}

func (w *workspace) withFolders(added, removed []withURI) *workspace {
	next := w.derive(unchanged)
	mentioned := slices.Concat(added, removed) // a folder that is added again takes its new spelling
	next.folders = slices.DeleteFunc(slices.Clone(w.folders), func(f folder) bool {
		return slices.ContainsFunc(mentioned, func(other withURI) bool {
			path, _ := source.PathOf(other.URI)
			return path == f.path
		})
	})
	for _, f := range added {
		if path, ok := source.PathOf(f.URI); ok && f.URI != "file://" {
			next.folders = append(next.folders, folder{f.URI, path})
		}
	}
	return next.rearranged()
}

// rearranged returns the workspace in which each document and folder has the
// site it belongs to now, and no site is left that nothing needs.
func (w *workspace) rearranged() *workspace {
	next := w.derive(unchanged)
	needed, folders := map[string]bool{}, w.folderPaths()
	for _, path := range folders {
		needed[project.FindRoot(path, folders...)] = true
	}
	for root := range w.sites {
		if slices.Contains(w.pinned, root) || w.inFolders(root) && project.FindRoot(root, folders...) == root {
			needed[root] = true
		}
	}
	for name, doc := range w.documents {
		root := w.rootOf(name)
		needed[root] = true
		if root != doc.root {
			moved := *doc
			moved.root = root
			next.documents[name] = &moved
		}
	}
	clear(next.sites)
	for root := range needed {
		next.sites[root] = w.siteAt(root)
	}
	return next
}
