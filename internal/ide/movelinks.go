package ide

// This file mends the addresses in links when files move.

import (
	"cmp"
	"html"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/lang/weblink"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// linkEdits returns the edits to the addresses in the file whose root is given.
func (m *mover) linkEdits(root cursor) (edits []Edit) {
	tree := root.node().Tree()
	pages, hasBase := m.basesOf(tree.Name()), hasBaseElement(root.page.Root)
	mended := map[string]string{}
	for _, address := range weblink.Read(root.page.Program, tree, htmltext.Scan(tree)).Addresses {
		span := fixedPath(address)
		old := tree.Text()[span.Start:span.End]
		if old == "" || hasBase && old[0] != '/' {
			continue
		}
		if _, known := mended[old]; !known {
			mended[old] = m.writtenAddress(pages, old)
		}
		if mended[old] != old {
			edits = append(edits, Edit{span, mended[old]})
		}
	}
	return edits
}

// fixedPath returns the path of an address or, if heitml prints a part of that, the folders before.
func fixedPath(address weblink.Address) Span {
	fixed := address.Path
	if address.Computed {
		fixed, _ = path.Split(fixed)
	}
	trimmed := strings.TrimSpace(fixed)
	start := address.Start + strings.Index(fixed, trimmed)
	return Span{start, start + len(trimmed)}
}

// hasBaseElement reports whether a page's relative addresses start elsewhere than at its folder.
func hasBaseElement(page *syntax.Tree) bool {
	isBase := func(tag htmltext.Tag) bool { return strings.EqualFold(tag.Name, "base") && tag.Attr("href") != nil }
	for tree := range page.WithIncludes() {
		if baseElements.get(tree.Source(), func() bool { return slices.ContainsFunc(htmltext.Scan(tree).Tags, isBase) }) {
			return true
		}
	}
	return false
}

var baseElements sourceCache[bool]

// basesOf returns the pages of a file, but one for all that lie in one folder before the moves and after.
func (m *mover) basesOf(file string) (pages []string) {
	seen := map[[2]string]bool{}
	for _, page := range m.snap.PagesOf(file) {
		if folders := [2]string{filepath.Dir(page), filepath.Dir(m.moves.Apply(page))}; !seen[folders] {
			seen[folders] = true
			pages = append(pages, page)
		}
	}
	return pages
}

// writtenAddress is address for text that may hold references such as "&uuml;".
// The parts that stay keep theirs.
func (m *mover) writtenAddress(pages []string, old string) string {
	if !strings.Contains(old, ";") {
		return m.address(pages, old)
	}
	written := map[string]string{}
	for part := range strings.SplitSeq(old, "/") {
		written[html.UnescapeString(part)] = part
	}
	parts := strings.Split(m.address(pages, html.UnescapeString(old)), "/")
	for i, part := range parts {
		parts[i] = cmp.Or(written[part], part)
	}
	return strings.Join(parts, "/")
}

// address returns what to write for an address that some pages print. A fragment's
// relative address stays if it leads to different files from different pages.
func (m *mover) address(pages []string, old string) string {
	leads := func(page string) bool {
		_, exists := m.snap.FileOfURL(page, old)
		return exists
	}
	if len(pages) > 1 && slices.ContainsFunc(pages, leads) {
		pages = slices.DeleteFunc(slices.Clone(pages), func(page string) bool { return !leads(page) })
	}
	var wanted, addresses []string
	for _, page := range pages {
		target, ok := m.targetAfter(page, old)
		if !ok {
			return old
		}
		wanted, addresses = append(wanted, target), append(addresses, m.addressOf(m.moves.Apply(page), target, old))
	}
	switch {
	case len(slices.Compact(addresses)) == 1:
		return addresses[0]
	case len(slices.Compact(wanted)) == 1:
		return spellLike(old, wanted[0])
	}
	return old
}

// targetAfter returns the URL path at which what an address leads to will be. That of a folder ends in "/" if the address does.
func (m *mover) targetAfter(page, address string) (string, bool) {
	urlPath, isLocal := m.snap.URLPath(page, address)
	target, ok := m.snap.PathOfURL(urlPath)
	if !isLocal || !ok || climbsOut(m.snap, page, address) {
		return "", false
	}
	end := address[len(strings.TrimSuffix(address, "/")):]
	moved := m.moves.Apply(target)
	// A folder's address follows its index page, if that leaves or ceases to be one.
	if index, exists := m.snap.FileOfURL(page, address); exists && index != target && moved == target && m.moves.Apply(index) != index {
		target, moved = index, m.moves.Apply(index)
		if project.IsIndex(moved) {
			moved = filepath.Dir(moved)
		} else {
			end = ""
		}
	}
	before, _ := m.snap.Rel(target)
	after, inside := m.after.Rel(moved)
	if after != before {
		// A page also answers for the paths below it.
		parts := strings.Split(urlPath[1:], "/")
		urlPath = path.Join("/", after, path.Join(parts[min(strings.Count(before, "/")+1, len(parts)):]...))
	}
	return strings.TrimSuffix(urlPath, "/") + end, inside
}

// climbsOut reports whether an address leads above the root, where another site may lie.
func climbsOut(snap *project.Snapshot, page, address string) bool {
	folder, _ := snap.Rel(filepath.Dir(page))
	return !path.IsAbs(address) && strings.HasPrefix(path.Join(folder, address)+"/", "../")
}

// addressOf returns how a page writes a URL path after the moves: as before if that leads there, else in the same style.
func (m *mover) addressOf(page, target, old string) string {
	current, ok := m.after.URLPath(page, old)
	if !ok || current == path.Clean("/"+target) && !climbsOut(m.after, page, old) {
		return old
	}
	if path.IsAbs(old) {
		return spellLike(old, cmp.Or(target, "/"))
	}
	folder, _ := m.after.URLPath(page, ".")
	rel, err := filepath.Rel(folder, path.Clean("/"+target))
	if err != nil {
		return old
	}
	rel = filepath.ToSlash(rel)
	if strings.HasPrefix(old, "./") && !strings.HasPrefix(rel, ".") {
		rel = "./" + rel
	}
	return spellLike(old, rel+target[len(strings.TrimSuffix(target, "/")):])
}

// spellLike escapes a path, but for the parts that the old address has, which stay as they are written.
func spellLike(old, slashed string) string {
	written := map[string]string{}
	for part := range strings.SplitSeq(old, "/") {
		written[part] = part
		if decoded, err := url.PathUnescape(part); err == nil {
			written[decoded] = part
		}
	}
	parts := strings.Split(slashed, "/")
	for i, part := range parts {
		parts[i] = cmp.Or(written[part], escapeAddress(part))
	}
	return strings.Join(parts, "/")
}
