package ide

import (
	"context"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// Markup is what an editor needs to run its own HTML features on a file.
type Markup struct {
	// Code is all that is not printed as it stands: tags, comments and escapes, in order.
	Code []Span
	// OpenBlock names the innermost block round the offset if its end tag is due, and is else empty.
	OpenBlock string
	// ContentStart is the offset after the ">" of OpenBlock's start tag.
	ContentStart int
	// InSQL says that the text before the offset is part of a statement for the database.
	InSQL bool
}

// MarkupAt tells heitml from HTML in a file, as its first page reads it.
func MarkupAt(ctx context.Context, snap *project.Snapshot, file string, offset int) (*Markup, error) {
	for root := range readings(ctx, snap, file) {
		m := &Markup{Code: codeSpans(root.node()), InSQL: isSQL(root.leafAt(offset - 1))}
		if block := innermostBlock(root.leafAt(offset - 1)); block.exists() && isDue(block) {
			if bracket := block.node().Body().Child(syntax.Close); bracket.Exists() {
				m.OpenBlock, m.ContentStart = tagName(block.node()), bracket.End()
			}
		}
		return m, nil
	}
	return nil, ctx.Err()
}

func codeSpans(root syntax.Node) (spans []Span) {
	root.Walk(func(n syntax.Node) bool {
		switch last := len(spans) - 1; {
		case !n.IsLeaf() || n.Kind() == syntax.Text:
		case last >= 0 && spans[last].End == n.Start():
			spans[last].End = n.End()
		default:
			spans = append(spans, spanOf(n))
		}
		return true
	})
	return spans
}
