package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/internal/cli/baseline"
	"github.com/heitml-tools/heitml/internal/cli/report"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/project/sitecheck"
	"github.com/heitml-tools/heitml/internal/source"
)

var _ = register(command{
	name:    "check",
	args:    "[-format text|json|github|sarif] [-strict] [-fix] [-baseline FILE [-update-baseline]] [PATH...]",
	summary: "Find mistakes in pages without running them.",
	details: `Folders are walked for .hei and .heitml files; with no path, the current one.
An included file is judged in the pages that include it.

Exit status: 0 no error; 1 an error or, with -strict, a warning; 2 wrong usage
or unreadable input. "heitml-ls help rules" lists the rules.`,
	setup: func(flags *flag.FlagSet) runFunc {
		c := &checker{}
		flags.StringVar(&c.format, "format", "text", "the output `format`: text, json, github or sarif")
		flags.BoolVar(&c.strict, "strict", false, "fail on warnings too")
		flags.BoolVar(&c.fix, "fix", false, "apply the fixes that keep the meaning")
		flags.StringVar(&c.baselinePath, "baseline", "", "report only the findings that this `file` does not record")
		flags.BoolVar(&c.updateBaseline, "update-baseline", false, "record the current findings in the -baseline file")
		return c.run
	},
})

// A checker is one run of check.
type checker struct {
	format, baselinePath        string
	strict, fix, updateBaseline bool

	std      streams
	checked  []string
	findings []report.Finding
	troubled bool // some input could not be read or written
}

func (c *checker) run(ctx context.Context, std streams, paths []string) error {
	c.std = std
	write, ok := report.Formats[c.format]
	if !ok {
		return usageErrorf("unknown format %q; use text, json, github or sarif", c.format)
	}
	checkGarbage.keep()
	known, err := c.loadBaseline()
	if err != nil {
		return err
	}
	if err := c.checkPaths(ctx, paths); err != nil {
		return err
	}
	if c.troubled && len(c.checked) == 0 {
		return exitStatus(exitTrouble) // an empty report would say that all is well
	}
	if err := c.useBaseline(known); err != nil {
		return err
	}
	dir, _ := source.Abs(".")
	if err := write(std.out, report.Report{Dir: dir, Rules: reportRules(), Findings: c.findings}); err != nil {
		return fmt.Errorf("cannot write the findings: %w", err)
	}
	return c.conclude()
}

func (c *checker) checkPaths(ctx context.Context, paths []string) error {
	if len(paths) == 0 {
		paths = []string{"."}
	}
	selections, errs := project.Select(paths)
	c.complain(errs...)
	for _, selection := range selections {
		if err := c.checkProject(ctx, selection.Snapshot, selection.Files); err != nil {
			return err
		}
	}
	if len(c.checked) == 0 && !c.troubled {
		fmt.Fprintf(c.std.err, "%s: no .hei or .heitml file to check\n", strings.Join(paths, ", "))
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

func (c *checker) checkProject(ctx context.Context, snap *project.Snapshot, files []string) error {
	if err := project.JoinConfigErrors(sitecheck.ConfigErrors(snap)); err != nil {
		c.complain(err)
		return nil
	}
	snap.Index() // reads the files in parallel
	var readable []string
	for _, file := range files {
		if _, err := snap.File(file); err != nil {
			c.complain(source.NewFileError(project.Display(file), err))
		} else {
			readable = append(readable, file)
		}
	}
	if c.fix {
		snap = c.applyFixes(ctx, snap, readable)
	}
	findings, err := sitecheck.CheckWithIncludes(ctx, snap, readable)
	for _, f := range findings {
		c.findings = append(c.findings, reportFinding(f))
	}
	c.checked = append(c.checked, readable...)
	return err
}

func (c *checker) applyFixes(ctx context.Context, snap *project.Snapshot, files []string) *project.Snapshot {
	snap, written, errs := sitecheck.Fix(ctx, snap, files)
	for _, file := range written {
		fmt.Fprintln(c.std.err, "fixed", project.Display(file))
	}
	c.complain(errs...)
	return snap
}

func (c *checker) complain(errs ...error) {
	for _, err := range errs {
		c.troubled = true
		fmt.Fprintln(c.std.err, err)
	}
}

// loadBaseline returns nil if no baseline was asked for.
func (c *checker) loadBaseline() (*baseline.Baseline, error) {
	if c.baselinePath == "" {
		if c.updateBaseline {
			return nil, usageErrorf("-update-baseline needs -baseline FILE")
		}
		return nil, nil
	}
	known, err := baseline.Load(c.baselinePath)
	switch {
	case !errors.Is(err, fs.ErrNotExist):
		return known, err
	case c.updateBaseline:
		return known, nil
	}
	return nil, fmt.Errorf("%s: no such file; add -update-baseline to create it", c.baselinePath)
}

func (c *checker) useBaseline(known *baseline.Baseline) error {
	switch {
	case known == nil:
	case c.updateBaseline:
		if err := known.Update(c.findings, c.checked); err != nil {
			return err
		}
		fmt.Fprintf(c.std.err, "%s: recorded %s\n", c.baselinePath, count(len(c.findings), "finding"))
		c.findings = nil
	default:
		var gone int
		if c.findings, gone = known.Filter(c.findings, c.checked); gone > 0 {
			fmt.Fprintf(c.std.err, "%s: %s no longer found; add -update-baseline to bring it up to date\n", c.baselinePath, count(gone, "recorded finding"))
		}
	}
	return nil
}

// conclude sums up for a reader of the text format, and returns the exit status.
func (c *checker) conclude() error {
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
	if c.format == "text" && len(parts) > 0 {
		fmt.Fprintf(c.std.err, "%s (%s checked)\n", strings.Join(parts, ", "), count(len(c.checked), "file"))
	}
	switch {
	case c.troubled:
		return exitStatus(exitTrouble)
	case counts[analysis.Error] > 0, c.strict && counts[analysis.Warning] > 0:
		return exitStatus(exitFailed)
	}
	return nil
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
