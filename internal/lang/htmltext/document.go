package htmltext

import "github.com/heitml-tools/heitml/syntax"

// PrintsDocument reports whether a file surely prints a whole document, from the
// start tag of its html or body to the end tag, so that no includer adds to it.
// It follows the includes and calls that stand outside all blocks.
func PrintsDocument(file *syntax.Tree) bool {
	d := documentFinder{bodies: map[string]syntax.Node{}, included: map[*syntax.Tree]bool{}}
	d.block(file.Root())
	return d.opened && d.closed
}

type documentFinder struct {
	bodies         map[string]syntax.Node // of the methods not followed yet
	included       map[*syntax.Tree]bool
	depth          int
	opened, closed bool
}

func (d *documentFinder) block(block syntax.Node) {
	if d.depth == maxCallDepth {
		return
	}
	d.depth++
	for n := range block.Children() {
		switch n.Kind() {
		case syntax.Text:
			d.opened = d.opened || hasTag(n.Text(), "html") || hasTag(n.Text(), "body")
			d.closed = d.closed || d.opened && (hasTag(n.Text(), "/html") || hasTag(n.Text(), "/body"))
		case syntax.Def:
			d.bodies[syntax.Fold(n.Name())] = n.Body()
		case syntax.Include:
			if tree := n.Included(); tree != nil && !d.included[tree] {
				d.included[tree] = true
				d.block(tree.Root())
			}
		case syntax.Call:
			name := syntax.Fold(n.Name())
			if body := d.bodies[name]; body.Exists() {
				delete(d.bodies, name)
				d.block(body)
			}
		default:
		}
	}
	d.depth--
}

func hasTag(text, name string) bool {
	for range tagsNamed(text, name) {
		return true
	}
	return false
}
