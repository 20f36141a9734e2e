package fmtconfig

// This file gathers the CSS that may apply to a file. One that prints a whole
// document has its own. Any other does not show which pages will print its text,
// so all of the site's CSS holds for it.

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
	"github.com/heitml-tools/heitml/syntax"
)

// A styledSite is a snapshot as a fmtr.StyleLoader.
type styledSite struct {
	*project.Snapshot
	whole    func() string   // the CSS of all its files
	cssFiles func() []string // see Snapshot.Sheets

	mu      sync.Mutex
	targets map[link][]string
	sheets  map[string]project.Styling
}

// A link is the address of a style sheet, and how it is followed.
type link struct {
	folder, address string
	search          search
}

// A search says when the site's sheets of the same name stand in for the one at an address.
type search uint8

const (
	never     search = iota // the root is just the current folder, which may be anything
	ifMissing               // the site may have lain elsewhere on its server
	always                  // the address starts from the folder of an unknown page
)

func newStyledSite(snapshot *project.Snapshot) *styledSite {
	s := &styledSite{Snapshot: snapshot, targets: map[link][]string{}, sheets: map[string]project.Styling{}}
	s.whole, s.cssFiles = sync.OnceValue(s.stylesOfSite), sync.OnceValue(s.Sheets)
	return s
}

// Styles implements fmtr.StyleLoader.
func (s *styledSite) Styles(page *syntax.Tree) string {
	g := s.gather(ifMissing)
	named := filepath.IsAbs(page.Name())
	if !named {
		g.search = never
	}
	dynamic := false
	for tree := range page.WithIncludes() {
		g.add(s.stylingOf(tree), page.Name())
		dynamic = dynamic || s.HasDynamicInclude(tree.Name())
	}
	if named && (dynamic || !htmltext.PrintsDocument(page)) {
		return g.sheet() + s.whole()
	}
	return g.sheet()
}

// stylingOf scans a library only once.
func (s *styledSite) stylingOf(tree *syntax.Tree) project.Styling {
	if file, err := s.File(tree.Name()); err == nil && file.Text() == tree.Text() {
		return file.Styling()
	}
	return project.StylingOf(tree.Text())
}

func (s *styledSite) stylesOfSite() string {
	includable := s.Includable(filepath.Join(s.Root(), project.ConfigName))
	files := slices.DeleteFunc(slices.Clone(includable), func(name string) bool { return !project.IsSource(name) })
	if len(files) < len(includable) { // plain HTML counts only if it is included
		files = append(files, s.Includes(s.Files()...)...)
	}
	stylings := make([]project.Styling, len(files))
	parallel.Each(len(files), func(i int) {
		if file, err := s.File(files[i]); err == nil {
			stylings[i] = file.Styling()
		}
	})
	g := s.gather(always)
	for i, name := range files {
		g.add(stylings[i], name)
	}
	return g.sheet()
}

// A gathering collects the selectors of some files and of the sheets that they load.
type gathering struct {
	site      *styledSite
	search    search
	selectors map[string]bool
	read      map[string]bool // sheets
}

func (s *styledSite) gather(how search) *gathering {
	return &gathering{site: s, search: how, selectors: map[string]bool{}, read: map[string]bool{}}
}

// add takes the styling of a text whose addresses start from the given file.
func (g *gathering) add(styling project.Styling, from string) {
	for _, selector := range styling.Selectors {
		g.selectors[selector] = true
	}
	for _, address := range styling.Links {
		for _, sheet := range g.site.follow(from, address, g.search) {
			if !g.read[sheet] {
				g.read[sheet] = true
				g.add(g.site.readSheet(sheet), sheet)
			}
		}
	}
}

func (g *gathering) sheet() string { return htmltext.SpaceSheet(slices.Sorted(maps.Keys(g.selectors))) }

// follow returns the sheets that an address may mean. A computed one may mean any.
func (s *styledSite) follow(from, address string, how search) (sheets []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	key := link{filepath.Dir(from), address, how}
	if known, ok := s.targets[key]; ok {
		return known
	}
	if sheet, exists := s.FileOfURL(from, address); exists {
		sheets = append(sheets, sheet)
	}
	if how == always || how == ifMissing && sheets == nil {
		name, _, _ := strings.Cut(address, "?")
		for _, sheet := range s.cssFiles() {
			if address == "" || strings.EqualFold(filepath.Base(sheet), path.Base(name)) {
				sheets = append(sheets, sheet)
			}
		}
	}
	s.targets[key] = sheets
	return sheets
}

// readSheet goes to the disk, since no editor reports the changes of a sheet.
func (s *styledSite) readSheet(name string) project.Styling {
	if buffer := s.Buffer(name); buffer != nil {
		return buffer.Styling()
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	styling, known := s.sheets[name]
	if !known {
		data, _ := source.ReadRaw(name) // one that cannot be read styles nothing
		text, _, _ := s.Decode(data)
		styling = project.StylingOf(text)
		s.sheets[name] = styling
	}
	return styling
}
