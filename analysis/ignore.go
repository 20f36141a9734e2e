package analysis

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

const ignoreMark = "heitml-ignore"

// An ignoreList holds the silenced rules by the offset of a line's start, or
// by wholeFile. The empty id stands for every rule.
type ignoreList struct {
	rules map[int][]string
	lines []span // those with an entry in rules, in order
}

type span struct{ start, end int }

const wholeFile = -1

func ignoresIn(tree *syntax.Tree) ignoreList {
	list := ignoreList{rules: map[int][]string{}}
	text := tree.Text()
	if !strings.Contains(text, ignoreMark) {
		return list
	}
	var line span // of the last comment
	tree.Root().Walk(func(n syntax.Node) bool {
		ids, isForFile, ok := parseIgnore(n)
		if !ok {
			return true
		}
		if n.Start() >= line.end {
			line = lineAt(text, n.Start())
		}
		switch {
		case isForFile:
			list.rules[wholeFile] = append(list.rules[wholeFile], ids...)
		case strings.TrimSpace(text[line.start:line.end]) == strings.TrimSpace(n.Text()):
			list.add(nextLine(text, line.end), ids)
		default:
			list.add(line, ids)
		}
		return true
	})
	return list
}

func (l *ignoreList) add(line span, ids []string) {
	if l.rules[line.start] == nil {
		l.lines = append(l.lines, line)
	}
	l.rules[line.start] = append(l.rules[line.start], ids...)
}

// parseIgnore reads the ids in a comment. The first word that is none starts the reason.
func parseIgnore(n syntax.Node) (ids []string, isForFile, ok bool) {
	if n.Kind() != syntax.Comment {
		return nil, false, false
	}
	content := strings.TrimSuffix(n.Text()[len("/*"):], "*/")
	words := strings.Fields(strings.NewReplacer(",", " ", ":", " ").Replace(content))
	if len(words) == 0 || words[0] != ignoreMark && words[0] != ignoreMark+"-file" {
		return nil, false, false
	}
	if len(words) == 1 {
		ids = []string{""}
	}
	for _, word := range words[1:] {
		if ruleOf(word) == nil {
			break
		}
		ids = append(ids, word)
	}
	return ids, words[0] != ignoreMark, len(ids) > 0
}

func lineAt(text string, offset int) span {
	end := strings.IndexAny(text[offset:], "\r\n")
	if end < 0 {
		end = len(text) - offset
	}
	return span{strings.LastIndexAny(text[:offset], "\r\n") + 1, offset + end}
}

// nextLine returns the first line after offset that is neither blank nor a comment.
func nextLine(text string, offset int) span {
	for {
		rest := strings.TrimLeft(text[offset:], " \t\r\n")
		line := lineAt(text, len(text)-len(rest))
		if !strings.HasPrefix(rest, "// ") {
			return line
		}
		offset = line.end
	}
}

func (l ignoreList) covers(f Finding) bool {
	names := func(key int) bool { return slices.Contains(l.rules[key], f.Rule) || slices.Contains(l.rules[key], "") }
	i, _ := slices.BinarySearchFunc(l.lines, f.Start, func(line span, offset int) int { return line.end - offset })
	return names(wholeFile) || i < len(l.lines) && l.lines[i].start <= f.Start && names(l.lines[i].start)
}

// Silence returns the fix that silences f with a comment. tree is a tree of f's source.
func Silence(tree *syntax.Tree, f Finding) Fix {
	text, comment := tree.Text(), ignoreMark+" "+f.Rule
	line := lineAt(text, f.Start)
	fix := Fix{Title: "Silence " + f.Rule + " on this line"}
	if canAddLineBefore(tree, line.start) {
		indent := text[line.start : line.end-len(strings.TrimLeft(text[line.start:line.end], " \t"))]
		fix.Edits = []Edit{{Location{f.Source, line.start, line.start}, indent + "// " + comment + source.LineEnd(text)}}
		return fix
	}
	// This form prints nothing at all, so it can go where a new line would show.
	path := tree.Path(f.Start)
	at := locate(path[len(path)-1])
	switch path[len(path)-1].Kind() {
	case syntax.Text:
		at.Start = min(line.end, at.End)
	case syntax.Comment, syntax.Skipped:
	default:
		if at.Start < line.start || strings.HasSuffix(text[:at.Start], "/") { // in a long string, or an end tag
			at.Start = at.End
		}
	}
	fix.Edits = []Edit{{at.atStart(), "/* " + comment + " */"}}
	return fix
}

// canAddLineBefore reports whether a comment on a new line at offset would be
// one, and would not show in the page.
func canAddLineBefore(tree *syntax.Tree, offset int) bool {
	if offset == 0 {
		return true
	}
	path := tree.Path(offset - 1)
	if kind := path[len(path)-1].Kind(); kind != syntax.Text {
		return kind == syntax.Space
	}
	return !htmltext.Verbatim(tree, nil).Overlaps(offset-1, offset)
}
