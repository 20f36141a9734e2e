package ide_test

import (
	"strings"
	"testing"

	"github.com/heitml-tools/heitml/internal/ide"
)

func TestHoverShowsACommentAsWritten(t *testing.T) {
	for comment, want := range map[string]string{
		"// One.\n// Two.": "One.  \nTwo.",
		"/**\n * Sizes:\n *   * s - **small**\n *     * xs\n */": "Sizes:\n\n* s - **small**\n  * xs",
		"/* Sizes:\n   * s\n   * m */":                           "Sizes:\n\n* s\n* m",
		"/*******\n * Box *\n *******/":                          "Box",
		"// Use:\n//   <pot \"a\\b\">\n//     x\n// Done.":       "Use:\n\n```text\n  <pot \"a\\b\">\n    x\n```\n\nDone.",
		"// In C:\\site\\*.hei, 2*3*4 &amp; more":                "In C:\\\\site\\\\*.hei, 2\\*3\\*4 \\&amp; more",
		"// It`s <b>\n// and `<i>` too":                          "It\\`s \\<b>  \nand `<i>` too",
		"<!-- # of pots\n     -------- -->":                      "\\# of pots  \n\\--------",
		"// ```\n// <a>\n//\n// b":                               "```\n<a>\n\nb\n```",
	} {
		text := comment + "\n<def pot></def>"
		snap := open(t, map[string]string{"page.hei": text})
		hover, err := ide.Hover(t.Context(), snap, pathOf(snap, "page.hei"), strings.LastIndex(text, "pot"))
		if err != nil || hover == nil {
			t.Fatalf("%q: no hover: %v", comment, err)
		}
		if !strings.Contains(hover.Markdown, "tag.\n\n"+want+"\n\nDefined in") {
			t.Errorf("%q:\n got %q\nwant %q", comment, hover.Markdown, want)
		}
	}
}
