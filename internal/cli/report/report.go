// Package report writes findings for people and for machines.
package report

import (
	"bufio"
	"encoding/json"
	"io"

	"github.com/heitml-tools/heitml/internal/source"
)

// A Span is a stretch of a file.
type Span struct {
	File       string // an absolute path, or a label
	Text       *source.Mapper
	Start, End int // byte offsets
}

// A Finding is one thing that a rule found.
type Finding struct {
	Span
	Severity string // "error", "warning" or "hint"
	Rule     string
	Message  string
	Notes    []Note
}

// A Note is another place that explains a Finding.
type Note struct {
	Span
	Message string
}

// A Rule describes a rule to the readers of a SARIF log.
type Rule struct{ ID, Severity, Summary, Doc string }

// A Report is the result of one run.
type Report struct {
	Dir      string // files below it are named relative to it
	Rules    []Rule
	Findings []Finding
}

// Formats maps the name of each output format to its writer.
var Formats = map[string]func(io.Writer, Report) error{
	"text":   writeText,
	"json":   writeJSON,
	"github": writeGitHub,
	"sarif":  writeSARIF,
}

// A region is a span in lines and characters, counted from 1. It ends before EndColumn.
type region struct {
	Line      int `json:"line"`
	Column    int `json:"column"`
	EndLine   int `json:"endLine"`
	EndColumn int `json:"endColumn"`
}

func (s Span) region() region {
	start, end := s.Text.Position(s.Start, source.Chars), s.Text.Position(s.End, source.Chars)
	return region{start.Line + 1, start.Column + 1, end.Line + 1, end.Column + 1}
}

func writeText(w io.Writer, r Report) error {
	out := bufio.NewWriter(w)
	printer := NewPrinter(w, r.Dir)
	printer.w = out
	for _, f := range r.Findings {
		printer.Print(f.Span, f.Severity, f.Message+" ["+f.Rule+"]")
		for _, note := range f.Notes {
			printer.Print(note.Span, "note", note.Message)
		}
		if printer.excerpts {
			_ = out.WriteByte('\n')
		}
	}
	return out.Flush()
}

func writeJSON(w io.Writer, r Report) error {
	type entry struct {
		File string `json:"file"`
		region
		Severity string `json:"severity"`
		Rule     string `json:"rule"`
		Message  string `json:"message"`
	}
	entries := make([]entry, len(r.Findings))
	for i, f := range r.Findings {
		entries[i] = entry{source.Relative(r.Dir, f.File), f.region(), f.Severity, f.Rule, f.Message}
	}
	return encode(w, entries)
}

func encode(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", "  ")
	return encoder.Encode(value)
}
