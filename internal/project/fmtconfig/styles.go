package fmtconfig

// This file gathers a site's CSS. A file does not show which pages will print
// its text, so all of the site's CSS holds for every file.

import (
	"maps"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/parallel"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

// A styledSite is a snapshot as a fmtr.StyleLoader.
type styledSite struct {
	*project.Snapshot
	whole  func() string   // the CSS of all its files
	sheets func() []string // all its .css files
}

func newStyledSite(snapshot *project.Snapshot) *styledSite {
	s := &styledSite{Snapshot: snapshot}
	s.sheets = sync.OnceValue(s.Sheets)
	s.whole = sync.OnceValue(func() string {
		files := s.Files()
		return s.stylesOf(slices.Concat(files, s.Includes(files...)), s.PagesOf)
	})
	return s
}

// Styles implements fmtr.StyleLoader.
func (s *styledSite) Styles(name string) string {
	if !filepath.IsAbs(name) {
		return s.stylesOfPage(name) // nothing can include it
	}
	if _, found := slices.BinarySearch(s.Files(), name); !found {
		return s.whole() + s.stylesOfPage(name)
	}
	return s.whole()
}

func (s *styledSite) stylesOfPage(page string) string {
	var files []string
	if tree := s.Page(page); tree != nil {
		for file := range tree.WithIncludes() {
			files = append(files, file.Name())
		}
	}
	return s.stylesOf(files, func(string) []string { return []string{page} })
}

// A link is the address of a style sheet, on a page in some folder.
type link struct{ folder, address string }

// stylesOf returns the rules that keep white space, of files and the sheets that they load.
func (s *styledSite) stylesOf(files []string, pagesOf func(string) []string) string {
	facts := make([]project.Styling, len(files))
	parallel.Each(len(files), func(i int) {
		if file, err := s.File(files[i]); err == nil {
			facts[i] = file.Styling()
		}
	})
	g := gathering{site: s, selectors: map[string]bool{}, followed: map[link]bool{}, read: map[string]bool{}}
	for i, name := range files {
		var pages []string
		if len(facts[i].Links) > 0 {
			pages = pagesOf(name)
		}
		g.add(facts[i], pages)
	}
	return htmltext.SpaceSheet(slices.Sorted(maps.Keys(g.selectors)))
}

type gathering struct {
	site      *styledSite
	selectors map[string]bool
	followed  map[link]bool
	read      map[string]bool // sheets
}

// add takes the styling of a text whose addresses start from any of the pages.
func (g *gathering) add(styling project.Styling, pages []string) {
	for _, selector := range styling.Selectors {
		g.selectors[selector] = true
	}
	for _, page := range pages {
		folder := filepath.Dir(page)
		for _, address := range styling.Links {
			if key := (link{folder, address}); !g.followed[key] {
				g.followed[key] = true
				g.follow(page, address)
			}
		}
	}
}

// follow reads the sheet at an address. If that is not found, the site may have
// lain elsewhere on its server, so any sheet of that name will do. If it is
// computed, any sheet will.
func (g *gathering) follow(page, address string) {
	if sheet, exists := g.site.FileOfURL(page, address); exists {
		g.readSheet(sheet)
		return
	}
	if !filepath.IsAbs(page) {
		return // the current folder may be anything, and is not searched
	}
	name, _, _ := strings.Cut(path.Base(address), "?")
	for _, sheet := range g.site.sheets() {
		if address == "" || strings.EqualFold(filepath.Base(sheet), name) {
			g.readSheet(sheet)
		}
	}
}

// readSheet goes to the disk, since no editor reports the changes of a sheet.
func (g *gathering) readSheet(name string) {
	if g.read[name] {
		return
	}
	g.read[name] = true
	if buffer := g.site.Buffer(name); buffer != nil {
		g.add(buffer.Styling(), []string{name})
		return
	}
	data, _ := source.ReadRaw(name) // one that cannot be read styles nothing
	text, _, _ := g.site.Decode(data)
	g.add(project.StylingOf(text), []string{name})
}
