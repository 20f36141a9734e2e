package render

import (
	"cmp"
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"

	"github.com/heitml-tools/heitml/internal/cli/report"
	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/site"
)

// A log tells on standard error what a page did besides printing.
type log struct {
	out     io.Writer
	printer *report.Printer
}

func newLog(w io.Writer) *log {
	dir, _ := os.Getwd()
	return &log{out: w, printer: report.NewPrinter(w, dir)}
}

// effects lists what was only recorded, and the complaints of commands that ran.
func (l *log) effects(result *site.Result) {
	for _, effect := range result.Effects {
		e := host.Effect(effect)
		if e.Done {
			if e.Note != "" {
				l.heading(e.At, "warning", e.Summary()+": "+e.Note)
			}
			continue
		}
		l.heading(e.At, "recorded", fmt.Sprintf("%s (needs -allow %s)", e.Summary(), e.Permission()))
		l.quote(e.Text)
		if e.Note != "" {
			l.line("  " + e.Note)
		}
	}
	if result.OmittedEffects > 0 {
		l.line(fmt.Sprintf("%d more effects are not listed", result.OmittedEffects))
	}
}

func (l *log) failure(e *interp.Error) {
	l.heading(e.At, "error", e.Message)
	l.quote(e.SQL)
	for _, frame := range e.Stack {
		l.line(fmt.Sprintf("  in %s at %s:%d:%d", cmp.Or(frame.Name, "the page"), project.Display(frame.File), frame.Line, frame.Column))
		l.variables(frame.Variables)
		if frame.Omitted > 0 {
			l.line(fmt.Sprintf("  ... %d more calls", frame.Omitted))
		}
	}
	if len(e.Globals) > 0 {
		l.line("  globals")
		l.variables(e.Globals)
	}
}

func (l *log) variables(list []interp.Variable) {
	for _, v := range list {
		l.line("    " + v.Name + " = " + v.Value)
	}
}

func (l *log) heading(at interp.Place, label, message string) {
	l.printer.Print(report.Span{File: at.Source.Name(), Text: source.MapperOf(at.Source), Start: at.Start, End: at.End}, label, message)
}

func (l *log) quote(text string) {
	for line := range strings.Lines(strings.Trim(text, "\r\n")) {
		l.line("  | " + strings.TrimRight(line, "\r\n"))
	}
}

// line prints text, which a page or visitor may have chosen, so that it cannot
// command the terminal.
func (l *log) line(text string) {
	fmt.Fprintln(l.out, strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text))
}
