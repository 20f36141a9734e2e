package analysis

import (
	"strings"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "encoding", Severity: Warning,
		Summary: "A file whose encoding is only a guess.",
		Doc: "The file is not UTF-8 and has no `meta` charset that fits, and the site's files declare several charsets, or only UTF-8. " +
			"It is read as Windows-1252, so its letters may be wrong. Set `encoding` in `heitml.toml`, give the file a `meta` element, " +
			"or convert it to UTF-8. The finding stands at the file's first letter beyond ASCII.",
		Example: "// saved in ISO-8859-2, in a site that also declares windows-1251\n<h1>£ód¼</h1>",
		checks:  checks{file: checkEncoding},
	})
}

func checkEncoding(p *pass, tree *syntax.Tree) {
	if p.EncodingDoubt == nil {
		return
	}
	doubt := p.EncodingDoubt(tree.Name())
	if doubt == "" {
		return
	}
	const escape = 0x1b // of ISO-2022-JP
	start := strings.IndexFunc(tree.Text(), func(r rune) bool { return r >= utf8.RuneSelf || r == escape })
	if start < 0 {
		return // an editor's buffer may have lost them
	}
	_, size := utf8.DecodeRuneInString(tree.Text()[start:])
	p.report(findingAt(Location{tree.Source(), start, start + size}, "this file is read as Windows-1252, which is a guess: %s", doubt))
}
