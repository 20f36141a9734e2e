package main

import (
	"errors"
	"fmt"
	"os"

	"github.com/heitml-tools/heitml/fmtr"
	"github.com/heitml-tools/heitml/internal/cli/report"
	"github.com/heitml-tools/heitml/internal/project"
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
	if err != nil {
		b.problem(err)
	}
	if len(output) == 0 {
		return
	}
	if _, err := b.stdout.Write(output); err != nil {
		b.problem(fmt.Errorf("heitmlfmt: %w", err))
	}
}

func (b *batch) output(j *job) ([]byte, error) {
	if !b.list && !b.diff && !b.write {
		return j.encoded()
	}
	var output []byte
	if j.changes() && b.list {
		output = fmt.Appendln(output, project.Display(j.name))
	}
	if !j.changes() || !b.diff {
		return output, nil
	}
	// The diff is of the file's own bytes, since patch knows no encodings.
	after, err := j.encoded()
	if err != nil {
		return output, err
	}
	return appendDiff(output, project.Display(j.name), j.stored, string(after)), nil
}

func (b *batch) reportFailure(j *job) {
	if err, ok := errors.AsType[*fmtr.SyntaxError](j.err); ok {
		b.reportSyntax(j, err)
	} else if r, ok := errors.AsType[*refusal](j.err); ok {
		b.reportRefusal(j, r)
	} else if errors.Is(j.err, fmtr.ErrProgramChanged) {
		b.problem(fmt.Errorf("%s: left alone: %w", project.Display(j.name), j.err))
	} else {
		b.problem(j.err)
	}
}

func (b *batch) reportRefusal(j *job, r *refusal) {
	message := "left alone: formatting here would change " + r.What
	if r.page != j.name {
		message += ", when run by " + project.Display(r.page)
	}
	b.errorAt(j, r.Offset, r.Offset, message)
	fmt.Fprintf(b.stderr, "  before: %q\n  after:  %q\n%s\n", r.Before, r.After, refusalAdvice)
}

func (b *batch) errorAt(j *job, start, end int, message string) {
	b.exit = exitTrouble
	dir, _ := os.Getwd() // without one, names are printed in full
	report.NewPrinter(b.stderr, source.Canonical(dir)).Print(report.Span{File: j.name, Text: j.file.Mapper, Start: start, End: end}, "error", message)
}

func (b *batch) reportSyntax(j *job, err *fmtr.SyntaxError) {
	for _, e := range err.Errors[:min(len(err.Errors), maxSyntaxErrors)] {
		b.errorAt(j, e.Start, e.End, e.Message)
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
