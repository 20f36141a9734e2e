package preview

// This file has the stand-ins: the pages for an address that leads to no file, or
// to a folder that has no start page. One has no view, and loads again when the
// address would give something else.

import (
	"errors"
	"fmt"
	"hash/crc32"
	"html"
	"html/template"
	"net/http"
	"net/url"
	"os"
	"path"
	"slices"

	"github.com/heitml-tools/heitml/internal/project"
)

type standIn struct {
	ownPage
	status  int
	urlPath string // "" if it is not to be kept up to date
}

// revision changes with what a stand-in says.
func (p standIn) revision() int {
	return int(crc32.ChecksumIEEE(fmt.Append(nil, p.Text, p.Links)) >> 1)
}

func refusal(prefix, urlPath string, reason error) standIn {
	page := ownPage{
		Title: "Cannot show " + urlPath,
		Text:  sentence(reason),
		// In a frame, the start page's frameset would open inside itself.
		Links: []ownLink{{Href: prefix + "/", Label: "Start page", Target: "_top"}},
	}
	// The status does not tell whether a private file exists.
	return standIn{page, http.StatusNotFound, urlPath}
}

// listing has a folder's pages and folders, and then the other files that are served.
func listing(snap *project.Snapshot, prefix, urlPath string, folder siteFile) standIn {
	entries, err := os.ReadDir(folder.path)
	if err != nil {
		return refusal(prefix, urlPath, errors.Unwrap(err))
	}
	var pages, others []ownLink
	for _, entry := range entries {
		name := entry.Name()
		file, err := locate(snap, path.Join("/", urlPath, name))
		if err != nil {
			continue
		}
		if file.isFolder() {
			name += "/"
		}
		link := ownLink{Href: "./" + escapePath(name), Label: name}
		if file.isFolder() || project.IsSource(name) || isHTML(name) {
			pages = append(pages, link)
		} else {
			others = append(others, link)
		}
	}
	page := ownPage{Title: urlPath, Text: "This folder has no start page, such as index.hei.", Links: slices.Concat(pages, others)}
	if len(page.Links) == 0 {
		page.Text = "This folder has no file that the preview serves."
	}
	return standIn{page, http.StatusOK, urlPath}
}

// standInAt returns the stand-in for a URL path, or false if that leads to a file.
func standInAt(snap *project.Snapshot, prefix, urlPath string) (standIn, bool) {
	file, err := locate(snap, path.Clean("/"+urlPath))
	if err != nil {
		return refusal(prefix, urlPath, err), true
	}
	if !file.isFolder() {
		return standIn{}, false
	}
	if _, ok := indexOf(snap, file); ok {
		return standIn{}, false
	}
	return listing(snap, prefix, urlPath, file), true
}

func (x exchange) writeStandIn(p standIn) {
	const tag = `<script src="%s%s" data-prefix="%[1]s" data-view="" data-revision="%[3]d" data-stand-in="%s"></script>`
	// Escaped as a URL, bytes that are no UTF-8 come back as they were.
	script := fmt.Sprintf(tag, html.EscapeString(x.prefix), clientRoute, p.revision(), url.QueryEscape(p.urlPath))
	p.Script = template.HTML(script) //nolint:gosec // the values are escaped
	x.writeOwn(p.status, ownTemplate, p.ownPage)
}

func (c *session) updateStandIn(snap *project.Snapshot) {
	if c.standInPath == "" {
		return
	}
	if page, ok := standInAt(snap, c.prefix, c.standInPath); !ok || page.revision() != c.shown {
		c.standInPath = ""
		c.send(serverMessage{Type: "reload"})
	}
}
