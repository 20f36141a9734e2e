package project

// Parsing every page would make indexing a large site several times slower. So
// the parser first gets an excerpt: only the lines that have an include keyword.
// This file knows nothing of how an include is written. It only tells when those
// lines may read otherwise in their place, and the whole file must be parsed.

import (
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/syntax"
)

// keywordOffsets yields where the words include and includeonce may stand in text.
func keywordOffsets(text string) iter.Seq[int] {
	return func(yield func(int) bool) {
		for at := 0; ; {
			i := strings.Index(text[at:], "include")
			if i < 0 {
				return
			}
			start := at + i
			at = syntax.NameEnd(text, start)
			if syntax.IsKeyword(text[start:at]) && !yield(start) {
				return
			}
		}
	}
}

func hasKeyword(text string) bool {
	for range keywordOffsets(text) {
		return true
	}
	return false
}

// parseExcerpt returns the tree of the lines that have a keyword, or nil if it
// cannot stand in for the tree of the whole text.
func parseExcerpt(text string) *syntax.Tree {
	var lines strings.Builder
	checked, copied := 0, 0
	for at := range keywordOffsets(text) {
		if mayEndInCommentOrString(text[checked:at]) {
			return nil
		}
		checked = at
		if at < copied {
			continue
		}
		start := strings.LastIndexAny(text[:at], "\r\n") + 1
		copied = len(text)
		if length := strings.IndexAny(text[at:], "\r\n"); length >= 0 {
			copied = at + length + 1
		}
		lines.WriteString(text[start:copied])
	}
	tree := syntax.Parse(syntax.NewSource("excerpt", lines.String()), nil)
	if !standsAlone(tree) {
		return nil
	}
	return tree
}

// standsAlone is false if an excerpt has a mistake, or a keyword in its text,
// for which an earlier line may have opened a tag.
func standsAlone(excerpt *syntax.Tree) bool {
	for _, mistake := range excerpt.Errors() {
		if mistake.Kind != syntax.MissingInclude {
			return false
		}
	}
	alone := true
	excerpt.Root().Walk(func(n syntax.Node) bool {
		if n.Kind() == syntax.Text && hasKeyword(n.Text()) {
			alone = false
		}
		return alone
	})
	return alone
}

// mayEndInCommentOrString errs towards true.
func mayEndInCommentOrString(text string) bool {
	if open := strings.LastIndex(text, "/*"); open >= 0 && !strings.Contains(text[open+len("/*"):], "*/") {
		return true
	}
	if strings.Count(text, `"`)%2 != 0 {
		return true
	}
	return mayOpenString(text, `"`) || mayOpenString(text, "'")
}

// mayOpenString looks at the last quote of a kind, since no other can be left open.
func mayOpenString(text, quote string) bool {
	if !strings.Contains(text, quote) {
		return false
	}
	before := text[:strings.LastIndex(text, quote)]
	previous, _ := utf8.DecodeLastRuneInString(before)
	if quote == "'" && unicode.IsLetter(previous) {
		return false // an apostrophe, or a string's end
	}
	line := before[strings.LastIndexAny(before, "\r\n")+1:]
	return strings.Count(line, quote)%2 == 0 || strings.Contains(line, `\`+quote) || previous == '\\'
}
