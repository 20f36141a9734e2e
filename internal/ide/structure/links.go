package structure

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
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
func Links(site *project.Snapshot, tree, page *syntax.Tree) []Link {
	l := linker{site: site, text: tree.Text(), page: page.Name(), found: map[string]string{}}
	tree.Root().Walk(func(n syntax.Node) bool {
		if n.IncludedName() != "" {
			l.links = append(l.links, Link{unquoted(n.Expr(0)), n.IncludedName()})
		}
		return !n.Kind().IsExpr()
	})
	for _, value := range Addresses(tree) {
		l.addAddress(value)
	}
	slices.SortFunc(l.links, func(a, b Link) int { return a.Start - b.Start })
	return l.links
}

// Addresses returns the values of href, src and their like, in HTML tags and in calls.
func Addresses(tree *syntax.Tree) (values []Span) {
	tree.Root().Walk(func(n syntax.Node) bool {
		if n.Kind() == syntax.Arg && htmltext.HoldsAddress(n.Name()) {
			if value, ok := WrittenAddress(n.Expr(0)); ok {
				values = append(values, value)
			}
		}
		return true
	})
	for _, tag := range htmltext.Scan(tree).Tags {
		for _, attr := range tag.Attrs {
			if htmltext.HoldsAddress(attr.Name) {
				values = append(values, attr.Value)
			}
		}
	}
	return values
}

// WrittenAddress returns the text of a string, or of the first in a sum that goes on with a query: "page.hei?id=" + id.
func WrittenAddress(value syntax.Node) (Span, bool) {
	if first := value.Expr(0); value.Kind() == syntax.Binary && strings.ContainsAny(first.Text(), "?#") {
		value = first
	}
	return unquoted(value), value.Kind() == syntax.String || value.Kind() == syntax.Word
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

type linker struct {
	site       *project.Snapshot
	text, page string
	found      map[string]string // address to file, or to ""
	links      []Link
}

// addAddress links the path of an address. Its query may be computed.
func (l *linker) addAddress(value Span) {
	address := l.text[value.Start:value.End]
	if i := strings.IndexAny(address, "<?#"); i >= 0 {
		if address[i] == '<' {
			return
		}
		address = address[:i]
	}
	file, ok := l.found[address]
	if !ok {
		if target, exists := l.site.FileOfURL(l.page, address); exists {
			file = target
		}
		l.found[address] = file
	}
	if file != "" {
		l.links = append(l.links, Link{Span{Start: value.Start, End: value.Start + len(address)}, file})
	}
}
