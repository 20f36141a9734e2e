package fmtr

import (
	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/syntax"
)

// A StyleLoader is a loader that also knows a site's CSS. Given one, the
// formatter keeps the text of the elements for which that CSS sets white-space.
// Given any other loader, it reads the style elements of the file and its includes.
type StyleLoader interface {
	syntax.Loader

	// Styles returns all CSS that may apply to the output of a file,
	// that of style elements too. It is read for each file, so leave out the
	// rules that do not set white-space if there are many.
	Styles(file *syntax.Tree) string
}

// spaceSelectors returns the selectors that keep white space in a file's output.
func spaceSelectors(tree *syntax.Tree, loader syntax.Loader) (selectors []string) {
	if site, ok := loader.(StyleLoader); ok {
		return htmltext.SpaceSelectors(site.Styles(tree))
	}
	for file := range tree.WithIncludes() {
		selectors = append(selectors, htmltext.SpaceSelectors(file.Text())...)
	}
	return selectors
}
