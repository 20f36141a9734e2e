package preview

import (
	"iter"
	"strings"

	"golang.org/x/net/html"
)

// An extent is the bytes from [0] up to [1] of a page's output.
type extent [2]int

// A token is a tag, comment, doctype or run of text in a page's output.
type token struct {
	kind       html.TokenType
	name       string // of a tag, in lower case
	start, end int
}

// tokens divides output as a browser does. A tag that the output ends in is left out.
func tokens(output string) iter.Seq[token] {
	return func(yield func(token) bool) {
		z := html.NewTokenizer(strings.NewReader(output))
		for t := (token{}); ; {
			t = token{kind: z.Next(), start: t.end}
			t.end = t.start + len(z.Raw())
			if t.kind == html.SelfClosingTagToken {
				t.kind = html.StartTagToken
			}
			if t.kind == html.StartTagToken || t.kind == html.EndTagToken {
				name, _ := z.TagName()
				t.name = string(name)
			}
			if t.kind == html.ErrorToken || !yield(t) {
				return
			}
		}
	}
}

// htmlSpace is what HTML counts as white space.
const htmlSpace = " \t\n\f\r"

// insertFirst puts a script where it runs before all others and changes neither
// the document's mode nor its tree: after the doctype and the html and head
// tags, as far as there are any.
func insertFirst(output, script string) string {
	at := 0
	for t := range tokens(output) {
		if t.kind == html.TextToken {
			rest := strings.TrimLeft(output[t.start:t.end], htmlSpace)
			if rest != "" {
				at = t.end - len(rest)
				break
			}
		} else if opensHead(t) {
			break
		}
		if t.end == len(output) && (t.kind == html.CommentToken || t.kind == html.DoctypeToken && output[t.end-1] != '>') {
			break // if unclosed, it would swallow the script
		}
		at = t.end
		if t.name == "head" {
			break
		}
	}
	return output[:at] + script + output[at:]
}

// opensHead reports whether a tag makes the parser supply a head that has not begun.
func opensHead(t token) bool {
	if t.kind == html.EndTagToken {
		return t.name == "head" || t.name == "body" || t.name == "html" || t.name == "br"
	}
	return t.kind == html.StartTagToken && t.name != "html" && t.name != "head"
}
