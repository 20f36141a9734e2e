package structure

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/weblink"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// A Link is a piece of text that names a file.
type Link struct {
	Span
	File string
}

// Links returns, in order, the static includes of a file and its addresses of
// files that exist in the site. A relative address starts from the folder of
// page, as it does in a browser.
func Links(site *project.Snapshot, tree, page *syntax.Tree) (links []Link) {
	tree.Root().Walk(func(n syntax.Node) bool {
		if n.IncludedName() != "" {
			links = append(links, Link{unquoted(n.Expr(0)), n.IncludedName()})
		}
		return !n.Kind().IsExpr()
	})
	files := map[string]string{} // by path; "" where there is none
	for _, address := range weblink.Read(link.New(page), tree, htmltext.Scan(tree)).Addresses {
		file, known := files[address.Path]
		if !known {
			if target, exists := site.FileOfURL(page.Name(), address.Path); exists {
				file = target
			}
			files[address.Path] = file
		}
		if file != "" && !address.Computed {
			links = append(links, Link{address.Span, file})
		}
	}
	slices.SortFunc(links, func(a, b Link) int { return a.Start - b.Start })
	return links
}

func unquoted(value syntax.Node) Span {
	s, text := spanOf(value), value.Text()
	if value.Kind() == syntax.String {
		s.Start++
		if len(text) > 1 && text[len(text)-1] == text[0] {
			s.End--
		}
	}
	return s
}
