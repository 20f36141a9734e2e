package adopt

// This file finds the folders in which unresolved includes lie.

import (
	"cmp"
	"errors"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lazy"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

// A want is an include that no file of the site answers.
type want struct {
	name, from string
	err        error // nil if the bundled library stands in
}

func (c *change) wants() (wants []want) {
	for _, from := range slices.Concat(c.snap.Files(), c.snap.Includes(c.snap.Files()...)) {
		for _, name := range c.snap.IncludeNames(from) {
			found, err := c.snap.Resolve(from, name)
			if !project.IsBundled(from) && (err != nil || project.IsBundled(found)) {
				wants = append(wants, want{name, from, err})
			}
		}
	}
	return wants
}

// findIncludes adds one folder at a time, since its files may include further ones.
func (c *change) findIncludes(isSought func(name string) bool) {
	files := candidateFiles(c.snap)
	for {
		wants := slices.DeleteFunc(c.wants(), func(w want) bool { return !isSought(w.name) })
		if c.old == nil && !c.includes.IncludeAll && slices.ContainsFunc(wants, climbsToAFile) {
			c.includes.IncludeAll = true
		} else if folder := c.bestFolder(wants, files); folder != "" {
			c.includes.Include = append(c.includes.Include, folder)
			c.newFolders = append(c.newFolders, folder)
		} else {
			return
		}
		c.applyIncludes()
	}
}

// climbsToAFile reports whether a name with ".." is refused although its file is there.
func climbsToAFile(w want) bool {
	name := strings.ReplaceAll(w.name, `\`, "/")
	return slices.Contains(strings.Split(name, "/"), "..") && exists(filepath.Join(filepath.Dir(w.from), name))
}

// libraryFolder matches the names under which a server kept includes beside its web root.
var libraryFolder = lazy.Regexp(`(?i)^(lib[\d.]*|libs|library|inc|includes?|common|shared)$`)

// candidateFiles returns the paths that an include could be, by their folded base names.
func candidateFiles(snap *project.Snapshot) map[string][]string {
	paths := snap.FilesBelow(snap.Root())
	parent := filepath.Dir(snap.Root())
	siblings, _ := os.ReadDir(parent)
	for _, sibling := range siblings {
		folder := filepath.Join(parent, sibling.Name())
		// At the top of the disk, lib is the system's.
		if folder != snap.Root() && parent != filepath.Dir(parent) && libraryFolder().MatchString(sibling.Name()) {
			paths = append(paths, slices.DeleteFunc(snap.FilesBelow(folder), func(path string) bool { return !project.IsSource(path) })...)
		}
	}
	files := map[string][]string{}
	for _, path := range paths {
		name := source.FoldPath(filepath.Base(path))
		files[name] = append(files[name], relative(snap, path))
	}
	return files
}

// bestFolder returns the folder, not yet searched, that has the most wanted names, or "".
func (c *change) bestFolder(wants []want, files map[string][]string) string {
	supplies := map[string]map[string]bool{}
	for _, w := range wants {
		if w.err != nil && !errors.Is(w.err, fs.ErrNotExist) {
			continue
		}
		name := source.FoldPath(path.Clean(strings.ReplaceAll(w.name, `\`, "/")))
		for _, file := range files[path.Base(name)] {
			folder := file
			for range strings.SplitSeq(name, "/") {
				folder = path.Dir(folder)
			}
			if source.FoldPath(path.Join(folder, name)) != source.FoldPath(file) || folder == "." || slices.Contains(c.includes.Include, folder) {
				continue
			}
			if supplies[folder] == nil {
				supplies[folder] = map[string]bool{}
			}
			supplies[folder][name] = true
		}
	}
	if len(supplies) == 0 {
		return ""
	}
	return slices.MinFunc(slices.Sorted(maps.Keys(supplies)), func(a, b string) int {
		return cmp.Or(
			cmp.Compare(staleness(a), staleness(b)),
			cmp.Compare(len(supplies[b]), len(supplies[a])),
			cmp.Compare(strings.Count(a, "/"), strings.Count(b, "/")),
		)
	})
}

// staleWord matches the names of old copies, and the folder with the vendor's
// files for its visual editor, whose namesakes in lib are the ones for production.
var staleWord = lazy.Regexp(`(?i)(^|[^a-z])(old|alt|bak|backups?|attic|copy|orig|tmp|test|control)([^a-z]|$)`)

func staleness(path string) int { return len(staleWord().FindAllString(path, -1)) }

func (c *change) noteMissingIncludes() {
	seen := map[string]bool{}
	for _, w := range c.wants() {
		if key := source.FoldPath(w.name); w.err != nil && !seen[key] {
			seen[key] = true
			c.plan.note("Missing for %s: %v.", relative(c.snap, w.from), strings.TrimRight(w.err.Error(), ".?"))
		}
	}
}
