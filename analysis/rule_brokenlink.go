package analysis

import (
	"path"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/lang/weblink"
	"github.com/heitml-tools/heitml/internal/lazy"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "broken-link", Severity: Warning,
		Summary: "A link or form that leads to a heitml page which the site does not have.",
		Doc: "Only the addresses of `.hei` and `.heitml` files are judged, since the server may produce any other. " +
			"A relative address in an included file is reported if it is broken in every page that includes it. " +
			"Left alone are computed addresses, those that leave the site or follow a `base` element, and those from the root " +
			"that would be right if the site were served below or above its own root.",
		Example: `<a href="contcat.hei">Write to us</a>`,
		checks:  checks{html: checkLinks},
	})
}

// mentionsPage reports whether text may hold the address of a heitml page.
func mentionsPage(text string) bool {
	return strings.Contains(text, ".hei") || strings.Contains(text, ".HEI")
}

// linksIn reads a file's links once for all rules.
func (p *pass) linksIn(tree *syntax.Tree, document *htmltext.Document) *weblink.File {
	if p.links.document != document {
		p.links.document, p.links.File = document, weblink.Read(p.Program, tree, document)
	}
	return p.links.File
}

type fileLinks struct {
	*weblink.File
	document *htmltext.Document
}

func checkLinks(p *pass, tree *syntax.Tree, document *htmltext.Document) {
	if p.Links == nil || !mentionsPage(tree.Text()) {
		return
	}
	for _, address := range p.linksIn(tree, document).Addresses {
		if address.Computed || address.Captured {
			continue
		}
		neighbours, lacks := p.Links.Lacks(p.Program.Root.Name(), address.Path)
		if !lacks || p.mayStartElsewhere(tree, address) {
			continue
		}
		at := Location{tree.Source(), address.Start, address.End}
		f := findingAt(at, "there is no page %s", strings.TrimSpace(address.Path))
		at.Start += strings.LastIndexAny(address.Path, `/\`) + 1
		p.suggest(&f, slices.Values(neighbours), at)
		p.report(f)
	}
}

// mayStartElsewhere reports whether an address that is broken in this page may be meant to start from another folder.
func (p *pass) mayStartElsewhere(tree *syntax.Tree, address weblink.Address) bool {
	if address.Passed {
		return p.Links.HasFileNamed(address.Path)
	}
	if path.IsAbs(address.Path) {
		return false
	}
	if p.hasBase() {
		return true
	}
	// A file that seems to be a page may be a library that nothing includes yet, or be included dynamically.
	if tree == p.Program.Root && (!hasOutput(tree.Root()) || p.mayBeIncluded()) {
		return p.Links.HasFileNamed(address.Path)
	}
	return tree != p.Program.Root && slices.ContainsFunc(p.files[tree.Source()].readers, func(page *syntax.Tree) bool {
		_, lacks := p.Links.Lacks(page.Name(), address.Path)
		return !lacks
	})
}

// hasOutput reports whether a block does more than define and include.
func hasOutput(block syntax.Node) bool {
	for n := range block.Children() {
		switch kind := n.Kind(); {
		case kind == syntax.Text && strings.TrimSpace(n.Text()) != "":
			return true
		case kind.IsStatement() && kind != syntax.Def && kind != syntax.Include && kind != syntax.Let:
			return true
		}
	}
	return false
}

var baseElement = lazy.Regexp(`(?i)<\\?base\s[^>]*href`)

func (p *pass) hasBase() bool {
	if p.base == nil {
		p.base = new(bool)
		for tree := range p.Program.Root.WithIncludes() {
			*p.base = *p.base || baseElement().MatchString(tree.Text())
		}
	}
	return *p.base
}
