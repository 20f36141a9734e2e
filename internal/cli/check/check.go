// Package check is the command "heitml-ls check". It groups the paths of a
// command line by site, has package site check each, takes out the findings that
// a baseline records, and writes the rest as a report.
package check

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/internal/cli/report"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/project/sitecheck"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/site"
)

// A Command holds the flags and the streams of one run.
type Command struct {
	Format                      string // a key of report.Formats
	Baseline                    string // a path, or ""
	Strict, Fix, UpdateBaseline bool

	Out, Err io.Writer

	checked  []string
	findings []report.Finding
	troubled bool
}

// A Verdict is how a run ended.
type Verdict int

// The verdicts, the best first.
const (
	Passed   Verdict = iota
	Failed           // an error was found or, if strict, a warning
	Troubled         // some input could not be read or written
)

// Run checks the files and folders at paths. Only the error is left for the caller to print.
func (c *Command) Run(ctx context.Context, paths []string) (Verdict, error) {
	known, err := c.loadBaseline()
	if err != nil {
		return Troubled, err
	}
	if err := c.checkPaths(ctx, paths); err != nil {
		return Troubled, err
	}
	if c.troubled && len(c.checked) == 0 {
		return Troubled, nil // an empty report would say that all is well
	}
	if err := c.useBaseline(known); err != nil {
		return Troubled, err
	}
	dir, _ := source.Abs(".")
	write := report.Formats[c.Format]
	if err := write(c.Out, report.Report{Dir: dir, Rules: reportRules(), Findings: c.findings}); err != nil {
		return Troubled, fmt.Errorf("cannot write the findings: %w", err)
	}
	if c.Format == "sarif" && len(c.findings) > report.MaxSARIFResults {
		fmt.Fprintf(c.Err, "the log has %d results, and GitHub refuses one with more than %d; record a baseline, turn a rule off, or check fewer files at a time\n",
			len(c.findings), report.MaxSARIFResults)
	}
	return c.conclude(), nil
}

func (c *Command) checkPaths(ctx context.Context, paths []string) error {
	if len(paths) == 0 {
		paths = []string{"."}
	}
	selections, errs := project.Select(paths)
	c.complain(errors.Join(errs...))
	for _, selection := range selections {
		c.checkSite(ctx, selection)
		if err := ctx.Err(); err != nil {
			return err
		}
	}
	if len(c.checked) == 0 && !c.troubled {
		fmt.Fprintf(c.Err, "%s: no .hei or .heitml file to check\n", strings.Join(paths, ", "))
	}
	if len(selections) > 1 { // projects may share a library
		slices.SortStableFunc(c.findings, compareFindings)
		c.findings = slices.CompactFunc(c.findings, func(a, b report.Finding) bool { return compareFindings(a, b) == 0 })
	}
	return nil
}

func compareFindings(a, b report.Finding) int {
	return cmp.Or(cmp.Compare(a.File, b.File), a.Start-b.Start, cmp.Compare(a.Rule, b.Rule), cmp.Compare(a.Message, b.Message))
}

func (c *Command) checkSite(ctx context.Context, selection project.Selection) {
	files := selection.Files
	if len(files) == 0 { // which a site would take for all of them
		c.complain(project.JoinConfigErrors(sitecheck.ConfigErrors(selection.Snapshot)))
		return
	}
	s, err := site.Open(selection.Snapshot.Root(), site.Options{})
	if err != nil {
		c.complain(err)
		return
	}
	defer s.Close()
	var fixErr error
	if c.Fix {
		var written []string
		written, fixErr = s.Fix(ctx, files...)
		for _, file := range written {
			fmt.Fprintln(c.Err, "fixed", project.Display(file))
		}
	}
	findings, err := s.Check(ctx, files...)
	c.complain(errors.Join(fixErr, err))
	for _, f := range findings {
		c.findings = append(c.findings, reportFinding(f))
	}
	c.checked = append(c.checked, checkedDespite(err, files)...)
}

// checkedDespite returns those of files that site.Check has judged, given its error.
func checkedDespite(err error, files []string) []string {
	if err == nil {
		return files
	}
	list, ok := err.(interface{ Unwrap() []error })
	if !ok {
		return nil
	}
	unreadable := map[string]bool{}
	for _, err := range list.Unwrap() {
		fileErr, ok := errors.AsType[*source.FileError](err)
		if !ok {
			return nil
		}
		unreadable[fileErr.Path] = true
	}
	return slices.DeleteFunc(slices.Clone(files), func(file string) bool { return unreadable[project.Display(file)] })
}

// complain prints each line of err once: fixing and checking meet the same faults.
func (c *Command) complain(err error) {
	if err == nil {
		return
	}
	c.troubled = true
	said := map[string]bool{}
	for line := range strings.SplitSeq(err.Error(), "\n") {
		if !said[line] {
			said[line] = true
			fmt.Fprintln(c.Err, line)
		}
	}
}

// conclude sums up for a reader of the text format, and returns the verdict.
func (c *Command) conclude() Verdict {
	counts := map[analysis.Severity]int{}
	for _, f := range c.findings {
		counts[analysis.Severity(f.Severity)]++
	}
	var parts []string
	for _, severity := range []analysis.Severity{analysis.Error, analysis.Warning, analysis.Hint} {
		if counts[severity] > 0 {
			parts = append(parts, count(counts[severity], string(severity)))
		}
	}
	if c.Format == "text" && len(parts) > 0 {
		fmt.Fprintf(c.Err, "%s (%s checked)\n", strings.Join(parts, ", "), count(len(c.checked), "file"))
	}
	switch {
	case c.troubled:
		return Troubled
	case counts[analysis.Error] > 0, c.Strict && counts[analysis.Warning] > 0:
		return Failed
	}
	return Passed
}

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

func reportFinding(f analysis.Finding) report.Finding {
	finding := report.Finding{Span: reportSpan(f.Location), Severity: string(f.Severity), Rule: f.Rule, Message: f.Message}
	for _, related := range f.Related {
		finding.Notes = append(finding.Notes, report.Note{Span: reportSpan(related.Location), Message: related.Message})
	}
	return finding
}

func reportSpan(at analysis.Location) report.Span {
	return report.Span{File: at.Source.Name(), Text: source.MapperOf(at.Source), Start: at.Start, End: at.End}
}

func reportRules() (rules []report.Rule) {
	for _, rule := range analysis.Rules() {
		rules = append(rules, report.Rule{ID: rule.ID, Severity: string(rule.Severity), Summary: rule.Summary, Doc: rule.Doc})
	}
	return rules
}
