package ide

// This file completes the addresses in links.

import (
	"io/fs"
	"net/url"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// argumentValue completes the string that the placeholder is in, if a tag takes it as an address.
func (c *completer) argumentValue() {
	name, start := c.at.up().node().Name(), c.at.node().Start()
	if c.at.kind() == syntax.String {
		start++
	}
	if c.isFirstReading && htmltext.HoldsAddress(name) && start <= c.offset {
		c.addresses(name, Span{start, len(c.text)})
	}
}

// addresses offers what may follow the typed part of an attribute's value: pages
// first, or for what a page embeds, the other files.
func (c *completer) addresses(attribute string, value Span) {
	typed := c.text[value.Start:c.offset]
	dir, _ := path.Split(typed)
	urlPath, isLocal := c.snap.URLPath(c.original.page.Root.Name(), dir+".")
	folder, ok := c.snap.PathOfURL(urlPath)
	if !isLocal || !ok || strings.ContainsAny(typed, "<>?#:\r\n") {
		return
	}
	span := Span{value.Start + len(dir), c.offset}
	if span.Start < c.offset {
		span.End = c.fileNameEnd()
	}
	wantsPage := strings.EqualFold(attribute, "href") || strings.EqualFold(attribute, "action")
	rank := func(entry fs.DirEntry) int {
		switch {
		case entry.IsDir():
			return 1
		case project.IsSource(entry.Name()) == wantsPage:
			return 0
		}
		return 2
	}
	entries := entriesOf(folder)
	slices.SortStableFunc(entries, func(a, b fs.DirEntry) int { return rank(a) - rank(b) })
	for _, entry := range entries {
		item := Completion{Label: entry.Name(), Kind: KindFile, Edit: Edit{span, escapeAddress(entry.Name())}}
		if entry.IsDir() {
			item.Label, item.Text, item.Kind = item.Label+"/", item.Text+"/", KindFolder
		}
		// A fragment is no page to link to.
		if file := filepath.Join(folder, entry.Name()); !project.IsConfig(file) && len(c.snap.Includers(file)) == 0 {
			c.add(item, nil)
		}
	}
}

// fileNameEnd returns the end of the file's name that the cursor stands in.
func (c *completer) fileNameEnd() int {
	rest := strings.TrimLeftFunc(c.text[c.offset:], func(r rune) bool { return syntax.IsNamePart(r) || r == '.' || r == '-' })
	return len(c.text) - len(rest)
}

var attributeEscapes = strings.NewReplacer("&", "%26", ":", "%3A", "=", "%3D", ";", "%3B", "'", "%27", "*", "%2A")

// escapeAddress writes a path so that it is safe in any attribute, with quotes or without.
func escapeAddress(slashed string) string {
	return attributeEscapes.Replace((&url.URL{Path: slashed}).EscapedPath())
}
