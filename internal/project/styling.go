package project

import (
	"io/fs"
	"path/filepath"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
)

// Styling is what the CSS in a file means for white space.
type Styling struct {
	Selectors []string // see htmltext.SpaceSelectors
	Links     []string // see htmltext.SheetLinks
}

// StylingOf returns the styling of a page's or a style sheet's text.
func StylingOf(text string) Styling {
	return Styling{htmltext.SpaceSelectors(text), htmltext.SheetLinks(text)}
}

// Styling is StylingOf for the file's text, computed once.
func (f *File) Styling() Styling {
	f.stylingOnce.Do(func() { f.styling = StylingOf(f.Text()) })
	return f.styling
}

// Sheets returns the .css files below the root, as they are on disk at the moment.
func (s *Snapshot) Sheets() (sheets []string) {
	root := s.root + string(filepath.Separator) // also if it is a link
	_ = filepath.WalkDir(root, func(name string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || name == root:
		case entry.IsDir() && isSkipped(entry.Name()):
			return fs.SkipDir
		case !entry.IsDir() && strings.EqualFold(filepath.Ext(name), ".css"):
			sheets = append(sheets, name)
		}
		return nil
	})
	return sheets
}
