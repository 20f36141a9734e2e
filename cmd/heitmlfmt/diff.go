package main

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
)

const contextLines = 3

// A diffLine is a line with its mark: ' ', '-' or '+'.
type diffLine struct {
	mark byte
	text string
}

// appendDiff appends a unified diff. The name starts with "./", so that both
// patch -p0 and patch -p1 find the file; a tab ends it, as it may hold blanks.
func appendDiff(out []byte, name, before, after string) []byte {
	if !filepath.IsAbs(name) {
		name = "./" + name
	}
	out = fmt.Appendf(out, "--- %s\t(original)\n+++ %[1]s\t(formatted)\n", filepath.ToSlash(name))
	lines := alignLines(slices.Collect(strings.Lines(before)), slices.Collect(strings.Lines(after)))
	oldLine, newLine := 1, 1
	for len(lines) > 0 {
		start, end := nextHunk(lines)
		if start == end {
			break
		}
		hunk := lines[start:end]
		oldLine, newLine = oldLine+start, newLine+start
		oldCount, newCount := len(hunk)-countMarked(hunk, '+'), len(hunk)-countMarked(hunk, '-')
		out = fmt.Appendf(out, "@@ -%d,%d +%d,%d @@\n", oldLine, oldCount, newLine, newCount)
		for _, line := range hunk {
			out = append(append(out, line.mark), line.text...)
			if !strings.HasSuffix(line.text, "\n") {
				out = append(out, "\n\\ No newline at end of file\n"...)
			}
		}
		oldLine, newLine, lines = oldLine+oldCount, newLine+newCount, lines[end:]
	}
	return out
}

// alignLines pairs the lines in order. Formatting only changes lines and drops
// blank ones, so this is exact, and linear where a general diff is quadratic.
func alignLines(before, after []string) []diffLine {
	var lines, added []diffLine
	for _, old := range before {
		switch {
		case len(after) > 0 && old == after[0]:
			lines = append(append(lines, added...), diffLine{' ', old})
			added, after = added[:0], after[1:]
		case len(after) == 0 || isBlankLine(old) && !isBlankLine(after[0]):
			lines = append(lines, diffLine{'-', old})
		default:
			lines, added = append(lines, diffLine{'-', old}), append(added, diffLine{'+', after[0]})
			after = after[1:]
		}
	}
	for _, text := range after {
		added = append(added, diffLine{'+', text})
	}
	return append(lines, added...)
}

// isBlankLine allows for the zero bytes of UTF-16.
func isBlankLine(line string) bool { return strings.Trim(line, " \t\r\n\x00") == "" }

// nextHunk returns the first run of changes with its context; an empty one if
// there is no change.
func nextHunk(lines []diffLine) (start, end int) {
	first := slices.IndexFunc(lines, func(l diffLine) bool { return l.mark != ' ' })
	if first < 0 {
		return 0, 0
	}
	last := first
	for i := first; i < len(lines) && i-last <= 2*contextLines+1; i++ {
		if lines[i].mark != ' ' {
			last = i
		}
	}
	return max(first-contextLines, 0), min(last+1+contextLines, len(lines))
}

func countMarked(lines []diffLine, mark byte) (n int) {
	for _, line := range lines {
		if line.mark == mark {
			n++
		}
	}
	return n
}
