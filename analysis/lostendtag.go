package analysis

// This file explains a block that is never closed because its end tag stands in a comment.

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// blameComment rewrites the finding on an unclosed block if a later comment
// has taken its end tag, and reports whether one has.
func (p *pass) blameComment(f *Finding, e parseError) bool {
	if e.kind != syntax.UnclosedBlock && e.kind != syntax.UnclosedEnvironment || !p.mayAdvise() {
		return false
	}
	name := e.text()
	comment, endTag := commentWithEndTag(e.tree, name, e.End)
	if !comment.Exists() {
		return false
	}
	opener := Location{e.Source, comment.Start(), comment.Start() + 2}
	f.Message = fmt.Sprintf("this <%s> is never closed, since a %q comment takes its </%[1]s>", name, opener.text())
	f.Related = append(f.Related, Related{opener, "the comment starts here"})
	if opener.text() != "//" {
		f.Message += "; move that out of the comment"
		return true
	}
	f.Message += "; put that on a line of its own"
	f.offer("Put </"+name+"> on a line of its own", Edit{Location{e.Source, endTag, endTag}, source.LineEnd(e.tree.Text())})
	return true
}

// commentWithEndTag returns the first comment after an offset that has an end tag
// of that name, and the offset of the tag. It passes over blocks that are commented out whole.
func commentWithEndTag(tree *syntax.Tree, name string, from int) (comment syntax.Node, offset int) {
	tags, err := regexp.Compile(`(?i)</?` + regexp.QuoteMeta(name) + `[\s>;(]`)
	if err != nil {
		return comment, 0
	}
	depth := 0
	tree.Root().Walk(func(n syntax.Node) bool {
		if n.Kind() != syntax.Comment || n.Start() < from || comment.Exists() {
			return n.End() > from && !comment.Exists()
		}
		for _, tag := range tags.FindAllStringIndex(n.Text(), -1) {
			switch {
			case !strings.HasPrefix(n.Text()[tag[0]:], "</"):
				depth++
			case depth > 0:
				depth--
			default:
				comment, offset = n, n.Start()+tag[0]
				return false
			}
		}
		return false
	})
	return comment, offset
}
