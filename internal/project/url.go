package project

// This file decides which file a URL names. It looks at the buffers and at the
// disk as it is at the moment, not as the snapshot first saw it, because no
// editor reports the changes of images and the like.

import (
	"io/fs"
	"net/url"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/source"
)

// indexNames are a folder's index pages, the preferred first, after those of its DirectoryIndex.
var indexNames = []string{"index.hei", "index.heitml", "index.html", "index.htm", "default.hei", "default.heitml", "default.html", "default.htm"}

// otherSite matches an address that starts with a scheme or a host.
var otherSite = regexp.MustCompile(`^([a-zA-Z][a-zA-Z0-9+.-]*:|//)`)

// IsIndex reports whether a file has the name of an index page.
func IsIndex(name string) bool {
	return slices.Contains(indexNames, source.FoldPath(filepath.Base(name)))
}

// URLPath returns the clean, decoded path that a browser asks the site for when
// it follows an address on the named page. The root is "/". The result is false
// for an address of another site, and for one with only a query or a fragment.
func (s *Snapshot) URLPath(page, address string) (string, bool) {
	address = strings.TrimSpace(address)
	if end := strings.IndexAny(address, "?#"); end >= 0 {
		address = address[:end]
	}
	address = strings.ReplaceAll(address, `\`, "/")
	if address == "" || otherSite.MatchString(address) {
		return "", false
	}
	if decoded, err := url.PathUnescape(address); err == nil {
		address = decoded
	}
	if path.IsAbs(address) {
		return path.Clean(address), true
	}
	folder, inside := s.Rel(s.dirOf(page))
	if !inside {
		return "", false
	}
	return path.Join("/", folder, address), true
}

// PathOfURL returns the file or folder at a URL path, or where it would be.
// Sites that grew up on Windows link in any letter case, so where nothing
// matches exactly, a unique match in another spelling serves. The result is
// false if no file on this system can have such a name. Links are not examined.
// A page answers for all below it, so "/page.hei/more" gives the page.
func (s *Snapshot) PathOfURL(urlPath string) (string, bool) {
	rel := strings.TrimPrefix(path.Clean("/"+urlPath), "/")
	if rel == "" {
		return s.root, true
	}
	local, err := filepath.Localize(rel)
	if err != nil {
		return "", false
	}
	for above := filepath.Dir(local); above != "."; above = filepath.Dir(above) {
		if IsSource(above) {
			if page := s.spellAsOnDisk(s.root, above); s.isFile(page) {
				return page, true
			}
		}
	}
	return s.spellAsOnDisk(s.root, local), true
}

// IndexPages returns the index pages that a folder has, the preferred first.
func (s *Snapshot) IndexPages(folder string) (pages []string) {
	if rel, inside := s.Rel(folder); inside && isFolder(folder) {
		for _, name := range s.directoryIndex(folder) {
			if !path.IsAbs(name) {
				name = path.Join("/", rel, name)
			}
			if page, ok := s.PathOfURL(name); ok && s.isFile(page) {
				pages = append(pages, page)
			}
		}
	}
	for _, name := range indexNames {
		if page := s.spellAsOnDisk(folder, name); s.isFile(page) && !slices.Contains(pages, page) {
			pages = append(pages, page)
		}
	}
	return pages
}

// FileOfURL returns the file that an address on the named page leads to: for a
// folder, its index page. If there is none it returns false, with the path at
// which the file or folder would be, or with "" if URLPath or PathOfURL fails.
func (s *Snapshot) FileOfURL(page, address string) (file string, exists bool) {
	urlPath, ok := s.URLPath(page, address)
	if !ok {
		return "", false
	}
	file, ok = s.PathOfURL(urlPath)
	if !ok || s.isFile(file) {
		return file, ok
	}
	if pages := s.IndexPages(file); len(pages) > 0 {
		return pages[0], true
	}
	return file, false
}

// LeadsTo reports whether FileOfURL gives file. It rules most addresses out
// without a look at the disk.
func (s *Snapshot) LeadsTo(page, address, file string) bool {
	urlPath, ok := s.URLPath(page, address)
	rel, inside := s.Rel(file)
	if !ok || !inside {
		return false
	}
	asked, own := source.FoldPath(urlPath), source.FoldPath("/"+rel)
	mayBeFolder := asked == path.Dir(own) || path.Ext(asked) == ""
	if !strings.HasPrefix(asked+"/", own+"/") && !mayBeFolder {
		return false
	}
	found, _ := s.FileOfURL(page, address)
	return found == file
}

func (s *Snapshot) spellAsOnDisk(folder, local string) string {
	exact := filepath.Join(folder, local)
	if s.buffers[exact] != nil {
		return exact
	}
	for name := range strings.SplitSeq(local, string(filepath.Separator)) {
		if _, err := os.Lstat(filepath.Join(folder, name)); err != nil {
			folded := source.FoldPath(name)
			entries, _ := os.ReadDir(folder)
			entries = slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return s.foldEntry(e) != folded })
			if len(entries) != 1 {
				return exact
			}
			name = entries[0].Name()
		}
		folder = filepath.Join(folder, name)
	}
	return folder
}

func (s *Snapshot) isFile(path string) bool {
	if s.buffers[path] != nil {
		return true
	}
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
