package lsp

import (
	"strings"

	"go.lsp.dev/protocol"

	"github.com/heitml-tools/heitml/internal/lazy"
)

// markup returns documentation in the form that the client asked for.
func markup(markdown string, keep bool) *protocol.MarkupContent {
	if keep {
		return &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: markdown}
	}
	return &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: plainText(markdown)}
}

// documentation is markup for an optional field, where every client takes a string.
func documentation(markdown string, keep bool) protocol.InlayHintTooltip {
	switch {
	case markdown == "":
		return nil
	case keep:
		return markup(markdown, true)
	}
	return protocol.String(plainText(markdown))
}

// inlineMarkup matches code, an escape, emphasis or a link, with the text to keep as a submatch.
var inlineMarkup = lazy.Regexp("`` ?(.+?) ?``|`([^`]+)`|" + `\\([[:punct:]])|\*\*|\B\*(\w[^*]*)\*\B|\b_(\w[^_]*)_\b|\[([^\]]+)\]\([^)]+\)`)

// plainText removes the Markdown that this project's own texts use.
func plainText(markdown string) string {
	var out strings.Builder
	fence := ""
	for line := range strings.Lines(markdown) {
		ticks := line[:len(line)-len(strings.TrimLeft(line, "`"))]
		switch {
		case fence == "" && len(ticks) >= len("```"):
			fence = ticks
		case fence == "":
			out.WriteString(inlineMarkup().ReplaceAllString(strings.Replace(line, "  \n", "\n", 1), "$1$2$3$4$5$6"))
		case ticks == fence:
			fence = ""
		default:
			out.WriteString(line)
		}
	}
	return strings.TrimSpace(out.String())
}
