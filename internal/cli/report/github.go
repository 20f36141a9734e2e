package report

import (
	"bufio"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/heitml-tools/heitml/internal/source"
)

// repositoryDir returns the folder that GitHub expects paths to be relative to,
// which a step's working directory need not be.
func (r Report) repositoryDir() string {
	if dir := os.Getenv("GITHUB_WORKSPACE"); filepath.IsAbs(dir) && source.Within(source.Canonical(dir), r.Dir) {
		return source.Canonical(dir)
	}
	return r.Dir
}

// writeGitHub writes the workflow commands that GitHub Actions shows as annotations.
func writeGitHub(w io.Writer, r Report) error {
	escapeData := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	escapeProperty := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	out, dir := bufio.NewWriter(w), r.repositoryDir()
	name := func(s Span) string { return filepath.ToSlash(source.Relative(dir, s.File)) }
	for _, f := range r.Findings {
		command, at := f.Severity, f.region()
		if command == "hint" {
			command = "notice"
		}
		fmt.Fprintf(out, "::%s file=%s,line=%d,endLine=%d", command, escapeProperty.Replace(name(f.Span)), at.Line, at.EndLine)
		if at.Line == at.EndLine { // GitHub takes columns only within one line
			fmt.Fprintf(out, ",col=%d,endColumn=%d", at.Column, at.EndColumn)
		}
		fmt.Fprintf(out, ",title=%s::%s", escapeProperty.Replace(f.Rule), escapeData.Replace(f.Message))
		for _, note := range f.Notes {
			at := note.region()
			fmt.Fprint(out, escapeData.Replace(fmt.Sprintf("\n%s:%d:%d: %s", name(note.Span), at.Line, at.Column, note.Message)))
		}
		fmt.Fprintln(out)
	}
	return out.Flush()
}
