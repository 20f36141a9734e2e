package ide

// This file reads the comment above a definition, and shows it as it is written.

import (
	"regexp"
	"slices"
	"strings"
)

// commentAbove returns the text of the comments that end directly above the
// statement at offset, with no blank line between, and where they start.
func commentAbove(text string, offset int) (comment string, start int) {
	before := strings.TrimRight(text[:offset], " \t<>%")
	before, more := cutLineEnd(before)
	comment, start = blockComment(strings.TrimRight(before, " \t"))
	if comment != "" {
		return comment, start
	}
	var lines []string
	start = offset
	for more {
		lineStart := strings.LastIndexAny(before, "\r\n") + 1
		line, ok := strings.CutPrefix(strings.TrimLeft(before[lineStart:], " \t<>"), "//")
		if !ok || line != "" && line[0] != ' ' && line[0] != '\t' {
			break
		}
		start = len(before) - len(line) - len("//")
		if !strings.Contains(line, ignoreMark) {
			lines = append(lines, line)
		}
		before, more = cutLineEnd(before[:lineStart])
	}
	slices.Reverse(lines)
	return joinLines(dedented(lines)), start
}

func cutLineEnd(text string) (string, bool) {
	cut := strings.TrimSuffix(strings.TrimSuffix(text, "\n"), "\r")
	return cut, len(cut) < len(text)
}

// blockComment returns the text of the heitml or HTML comment that ends text and starts a line.
func blockComment(text string) (comment string, start int) {
	for _, marks := range [][2]string{{"/*", "*/"}, {"<!--", "-->"}} {
		inner, ok := strings.CutSuffix(text, marks[1])
		if !ok {
			continue
		}
		start = strings.LastIndex(inner, marks[0])
		if start < 0 {
			continue
		}
		lead := strings.TrimRight(inner[:start], " \t<>")
		if _, startsLine := cutLineEnd(lead); !startsLine && lead != "" {
			continue
		}
		column := start - strings.LastIndexAny(inner[:start], "\r\n") - 1
		lines := strings.Split(lineEnds.Replace(inner[start+len(marks[0]):]), "\n")
		return joinLines(withoutFrame(lines, column, marks[0])), start
	}
	return "", 0
}

var lineEnds = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// withoutFrame takes the stars and the margin off the lines of a comment that opens
// at a column. Stars that stand further right than its own are those of a list.
func withoutFrame(lines []string, column int, opening string) []string {
	isStarred := func(line string) bool {
		margin := indentOf(line)
		return margin == len(line) || line[margin] == '*' && margin <= column+1
	}
	isFramed := !slices.ContainsFunc(lines[1:], func(line string) bool { return !isStarred(line) })
	for i, line := range lines {
		if trimmed := strings.TrimRight(line, " \t*"); trimmed == "" || line[len(trimmed):] != "" && line[len(trimmed)] != '*' {
			line = trimmed // a rule of stars, or the frame's right side
		}
		if isFramed && i > 0 {
			line = strings.TrimLeft(line, " \t")
		}
		if isFramed || i == 0 {
			line = strings.TrimLeft(line, "*")
		}
		lines[i] = line
	}
	if isFramed {
		return dedented(lines)
	}
	lines[0] = strings.Repeat(" ", column+len(opening)) + lines[0]
	lines = dedented(lines)
	lines[0] = strings.TrimSpace(lines[0])
	return lines
}

func indentOf(line string) int { return len(line) - len(strings.TrimLeft(line, " \t")) }

// dedented removes the indentation that all the lines share.
func dedented(lines []string) []string {
	shared := -1
	for _, line := range lines {
		if indent := indentOf(line); indent < len(line) && (shared < 0 || indent < shared) {
			shared = indent
		}
	}
	result := make([]string, len(lines))
	for i, line := range lines {
		result[i] = strings.TrimRight(line[min(max(shared, 0), len(line)):], " \t")
	}
	return result
}

func joinLines(lines []string) string { return strings.Trim(strings.Join(lines, "\n"), "\n") }

var listItem = regexp.MustCompile(`^[ \t]*([-*+]|\d+[.)])[ \t]`)

// commentMarkdown keeps a comment's lines, lists, code spans and emphasis. An indented
// passage becomes a code block, and all else that Markdown would swallow is escaped.
func commentMarkdown(comment string) string {
	var parts []string
	for lines := strings.Split(comment, "\n"); len(lines) > 0; {
		length := passageLength(lines)
		parts = append(parts, passageMarkdown(lines[:length]))
		lines = lines[length:]
	}
	return paragraphs(parts...)
}

// passageLength returns how many of the lines are of one kind with the first.
func passageLength(lines []string) int {
	first := lines[0]
	if first == "" {
		return 1
	}
	for i, line := range lines[1:] {
		switch isItem, isIndented := listItem.MatchString(line), indentOf(line) > 0; {
		case isFence(first):
			if isFence(line) {
				return i + 2
			}
		case line == "" || isFence(line):
			return i + 1
		case listItem.MatchString(first):
			if !isItem && !isIndented {
				return i + 1
			}
		case isIndented != (indentOf(first) > 0), isItem && !isIndented:
			return i + 1
		}
	}
	return len(lines)
}

func isFence(line string) bool { return strings.HasPrefix(strings.TrimSpace(line), "```") }

func passageMarkdown(lines []string) string {
	switch first := lines[0]; {
	case isFence(first):
		lines = dedented(lines)
		if len(lines) == 1 || !isFence(lines[len(lines)-1]) {
			lines = append(lines, "```")
		}
		return joinLines(lines)
	case indentOf(first) > 0 && !listItem.MatchString(first):
		return "```text\n" + joinLines(lines) + "\n```"
	}
	lines = dedented(lines)
	for i, line := range lines {
		marker := listItem.FindString(line)
		lines[i] = marker + escapeMarkup(line[len(marker):])
		if i+1 < len(lines) && !listItem.MatchString(lines[i+1]) {
			lines[i] += "  " // keeps the line end
		}
	}
	return joinLines(lines)
}

// swallowed matches a code span, or else what Markdown would take for markup: a backslash, a
// stray backtick, a tag, an entity, a star in a word, and the start of a heading, a quote or a rule.
var swallowed = regexp.MustCompile("``.+?``|`[^`]+`|[\\\\`<]|&#?\\w+;|\\b\\*\\b|^[#>]|^[-=_~]{2,}$")

// escapeMarkup makes a line of prose about HTML show as it is written.
func escapeMarkup(line string) string {
	return swallowed.ReplaceAllStringFunc(line, func(match string) string {
		if len(match) > 1 && match[0] == '`' {
			return match
		}
		return `\` + match
	})
}
