package preview

import (
	"fmt"
	"path/filepath"
	"strings"
	"time"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/interp"
)

// What a runaway page does is shown only in part.
const (
	maxShownBytes = 20_000
	excerptMargin = 160
)

// A reporter describes a run for the toolbar and the notice.
type reporter struct {
	server *Server
	snap   *project.Snapshot
	links  []interp.Place // what each place's Link stands for
}

// describe returns the report of a view's last run, and the places that it links to.
func (s *Server) describe(v view) (*report, []interp.Place) {
	d := s.newReporter()
	result := v.last.result
	r := &report{
		File:           d.display(v.request.Page),
		Replay:         v.last.replay,
		Milliseconds:   milliseconds(v.last.duration),
		OmittedQueries: result.OmittedStatements,
		OmittedEffects: result.OmittedEffects,
		Problem:        d.problem(v),
		Hint:           d.hint(v),
		HasEditor:      s.reveal != nil,
	}
	for _, field := range v.last.fields {
		r.Fields = append(r.Fields, showField(field))
	}
	for _, q := range result.Statements {
		r.Queries = append(r.Queries, query{shorten(q.SQL), milliseconds(q.Duration), d.relative(statementOutcome(q)), d.place(q.At)})
	}
	for _, e := range result.Effects {
		outcome := "recorded, not carried out"
		if e.Done {
			outcome = "carried out"
		}
		if e.Note != "" {
			outcome += ": " + d.relative(e.Note)
		}
		r.Effects = append(r.Effects, effect{string(e.Kind), shorten(effectSummary(e.Effect)), shorten(e.Text), outcome, d.place(e.At)})
	}
	return r, d.links
}

func (s *Server) newReporter() *reporter {
	return &reporter{server: s, snap: s.snapshot()}
}

func statementOutcome(s host.Statement) string {
	switch {
	case s.Err != "":
		return "failed: " + s.Err
	case s.Skipped:
		return "recorded, not carried out"
	case s.Rows == 0:
		return ""
	case s.Rows == 1:
		return "1 row"
	}
	return fmt.Sprintf("%d rows", s.Rows)
}

func effectSummary(e interp.Effect) string {
	var parts []string
	for _, p := range []pair{{"", e.Name}, {"To: ", e.To}, {"Cc: ", e.Cc}, {"Bcc: ", e.Bcc}, {"From: ", e.From}, {"Subject: ", e.Subject}} {
		if p.Value != "" {
			parts = append(parts, p.Name+p.Value)
		}
	}
	return strings.Join(parts, " · ")
}

func (d *reporter) place(at interp.Place) *place {
	if at.Source == nil {
		return nil
	}
	d.links = append(d.links, at)
	pos := source.MapperOf(at.Source).Position(at.Start, source.Chars)
	return &place{Link: len(d.links) - 1, File: d.display(at.Source.Name()), Line: pos.Line + 1, Column: pos.Column + 1}
}

// excerpt returns the line on which a place starts: what is before it, the place, and the rest.
func (d *reporter) excerpt(at interp.Place) []string {
	if at.Source == nil {
		return nil
	}
	m, text := source.MapperOf(at.Source), at.Source.Text()
	lineStart, lineEnd := m.LineSpan(m.Position(at.Start, source.Bytes).Line)
	start := min(max(at.Start, lineStart), lineEnd)
	end := min(max(at.End, start), lineEnd, start+excerptMargin)
	before := strings.TrimLeft(text[max(lineStart, start-excerptMargin):start], " \t")
	parts := []string{before, text[start:end], text[end:min(lineEnd, end+excerptMargin)]}
	for i, part := range parts {
		parts[i] = strings.ToValidUTF8(part, "")
	}
	return parts
}

func (d *reporter) display(path string) string {
	return filepath.ToSlash(source.Relative(d.snap.Root(), path))
}

func shorten(text string) string {
	if len(text) <= maxShownBytes {
		return text
	}
	return fmt.Sprintf("%s… (%d bytes in all)", strings.ToValidUTF8(text[:maxShownBytes], ""), len(text))
}

func milliseconds(d time.Duration) float64 { return float64(d.Microseconds()) / 1000 }
