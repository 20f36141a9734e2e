package ide

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/syntax"
)

// describeVendorTag says where an undefined tag at offset comes from, if the vendor documents it.
// Without its library such a tag is only text.
func describeVendorTag(token syntax.Node, offset int) (Span, string) {
	text := token.Tree().Text()
	word := wordAt(text, min(offset, len(text)))
	name := text[word.Start:word.End]
	before := strings.TrimSuffix(strings.TrimRight(text[:word.Start], " \t"), "/")
	isTag := token.Kind() == syntax.Name || token.Kind() == syntax.Text && strings.HasSuffix(before, "<")
	if library := builtin.VendorLibraryOfTag(name); library != nil && isTag {
		return word, library.Origin(code(name)) + "."
	}
	return word, ""
}
