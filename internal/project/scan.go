package project

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/syntax"
)

// This file finds the names that a file includes. Nearly all includes are plain
// enough to be found without parsing; a file with any other kind is parsed.

type fileIncludes struct {
	names   []string // of the static includes, as written
	dynamic bool
}

func (a fileIncludes) equal(b fileIncludes) bool {
	return a.dynamic == b.dynamic && slices.Equal(a.names, b.names)
}

func (s *Snapshot) includesOf(file *File) fileIncludes {
	file.scanOnce.Do(func() {
		names, sure := scanIncludes(file.Text())
		if !sure {
			names = parsedIncludes(s.Page(file.Source.Name()))
		}
		file.includes = fileIncludes{names, hasIncludeEnd(file.Text())}
	})
	return file.includes
}

// hasIncludeEnd looks for the end tag of a dynamic include, which "/includes/a.hei" is not.
func hasIncludeEnd(text string) bool {
	const endTag = "/include"
	for _, rest, found := strings.Cut(text, endTag); found; _, rest, found = strings.Cut(rest, endTag) {
		if rest == "" || strings.ContainsRune(">; \t\r\n", rune(rest[0])) {
			return true
		}
	}
	return false
}

func parsedIncludes(tree *syntax.Tree) (names []string) {
	tree.Root().Walk(func(n syntax.Node) bool {
		if n.Kind() == syntax.Include && n.Expr(0).Exists() {
			names = append(names, n.Expr(0).StringValue())
		}
		return n.HasDefinitions()
	})
	return names
}

// plainInclude matches from the keyword to the end of the tag. It has no
// submatch for a dynamic include or a bare includeonce.
var plainInclude = sync.OnceValue(func() *regexp.Regexp {
	return regexp.MustCompile(`^include(?:once)?(?:\s+(\w[\w./-]*\w)|\s+name\s*=\s*"([^"\\&\r\n]*)"\s*/?)?\s*>`)
})

// lookAround bounds the text that is examined on each side of a keyword.
const lookAround = 300

// scanIncludes returns the included names, or false if only the parser can tell.
func scanIncludes(text string) (names []string, sure bool) {
	const keyword = "include"
	inComment := false
	for at := 0; ; at += len(keyword) {
		i := strings.Index(text[at:], keyword)
		if i < 0 {
			return names, true
		}
		inComment = endsInComment(text[at:at+i], inComment)
		at += i
		line, whole := lineBefore(text, at)
		if !mayStartTag(line) {
			continue
		}
		found := plainInclude().FindStringSubmatch(text[at:min(at+lookAround, len(text))])
		if found == nil || inComment || !whole || !opensPlainTag(line) {
			return nil, false
		}
		if name := found[1] + found[2]; name != "" {
			names = append(names, name)
		}
	}
}

// endsInComment errs towards true: it takes any "/*" for the start of a comment.
func endsInComment(text string, startsInComment bool) bool {
	open, closed := strings.LastIndex(text, "/*"), strings.LastIndex(text, "*/")
	if open < 0 {
		return startsInComment && closed < 0
	}
	return closed < open+len("/*")
}

// lineBefore returns the line up to offset, and whether that is all of it.
func lineBefore(text string, offset int) (line string, whole bool) {
	from := max(offset-lookAround, 0)
	i := strings.LastIndexAny(text[from:offset], "\r\n")
	return text[from+i+1 : offset], i >= 0 || from == 0
}

// mayStartTag is false for the word in running text and for an end tag.
func mayStartTag(line string) bool {
	line = strings.TrimRight(line, " \t")
	last, _ := utf8.DecodeLastRuneInString(line)
	return !unicode.IsLetter(last) && !strings.HasSuffix(line, "</")
}

func opensPlainTag(line string) bool {
	return strings.HasSuffix(line, "<") && !strings.Contains(line, "//") &&
		strings.Count(line, "<") == strings.Count(line, ">")+1 &&
		strings.Count(line, `"`)%2 == 0 && strings.Count(line, "'")%2 == 0
}
