package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/heitml-tools/heitml/fmtr"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/report"
	"github.com/heitml-tools/heitml/internal/source"
)

// maxSyntaxErrors is how many of one file's errors are shown.
const maxSyntaxErrors = 10

const refusalAdvice = `  Put that text between "// heitmlfmt off" and "// heitmlfmt on", or use -keep-text.`

func (b *batch) report(j *job) {
	if j.err != nil {
		b.reportFailure(j)
		return
	}
	if j.changes() && (b.list || b.diff) {
		b.exit = max(b.exit, exitDiffers)
	}
	output, err := b.output(j)
	if err == nil && len(output) > 0 {
		_, err = b.stdout.Write(output)
	}
	if err != nil {
		b.problem(fmt.Errorf("heitmlfmt: %w", err))
	}
}

func (b *batch) output(j *job) ([]byte, error) {
	if !b.list && !b.diff && !b.write {
		return source.Encode(j.formatted, j.encoding)
	}
	var output []byte
	if j.changes() && b.list {
		output = fmt.Appendln(output, project.Display(j.name))
	}
	if !j.changes() || !b.diff {
		return output, nil
	}
	// The diff is of the file's own bytes, since patch knows no encodings.
	before, errBefore := source.Encode(j.file.Text(), j.encoding)
	after, errAfter := source.Encode(j.formatted, j.encoding)
	return appendDiff(output, project.Display(j.name), string(before), string(after)), errors.Join(errBefore, errAfter)
}

func (b *batch) reportFailure(j *job) {
	syntaxError, isSyntax := errors.AsType[*fmtr.SyntaxError](j.err)
	switch {
	case isSyntax:
		b.reportSyntax(j, syntaxError)
	case errors.As(j.err, new(*fmtr.Difference)):
		b.problem(fmt.Errorf("%s: %w\n%s", project.Display(j.name), j.err, refusalAdvice))
	case errors.Is(j.err, fmtr.ErrProgramChanged):
		b.problem(fmt.Errorf("%s: left alone: %w", project.Display(j.name), j.err))
	default:
		b.problem(j.err)
	}
}

func (b *batch) reportSyntax(j *job, err *fmtr.SyntaxError) {
	b.exit = exitTrouble
	dir, _ := os.Getwd() // without one, names are printed in full
	printer := report.NewPrinter(b.stderr, source.Canonical(dir))
	for _, e := range err.Errors[:min(len(err.Errors), maxSyntaxErrors)] {
		printer.Print(report.Span{File: j.name, Text: j.file.Mapper, Start: e.Start, End: e.End}, "error", e.Message)
	}
	if more := len(err.Errors) - maxSyntaxErrors; more > 0 {
		b.problem(fmt.Errorf("%s: and %d more", project.Display(j.name), more))
	}
}

// problem prints an error, once if a run of files shares it.
func (b *batch) problem(err error) {
	b.exit = exitTrouble
	if message := err.Error(); message != b.lastProblem {
		b.lastProblem = message
		fmt.Fprintln(b.stderr, message)
	}
}
