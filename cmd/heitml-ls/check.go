package main

import (
	"context"
	"flag"

	"github.com/heitml-tools/heitml/internal/cli/check"
	"github.com/heitml-tools/heitml/internal/cli/garbage"
	"github.com/heitml-tools/heitml/internal/cli/report"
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
		c := &check.Command{}
		flags.StringVar(&c.Format, "format", "text", "the output `format`: text, json, github or sarif")
		flags.BoolVar(&c.Strict, "strict", false, "fail on warnings too")
		flags.BoolVar(&c.Fix, "fix", false, "apply the fixes that keep the meaning")
		flags.StringVar(&c.Baseline, "baseline", "", "report only the findings that this `file` does not record")
		flags.BoolVar(&c.UpdateBaseline, "update-baseline", false, "record the current findings in the -baseline file")
		return func(ctx context.Context, std streams, paths []string) error { return runCheck(ctx, std, c, paths) }
	},
})

func runCheck(ctx context.Context, std streams, c *check.Command, paths []string) error {
	if report.Formats[c.Format] == nil {
		return usageErrorf("unknown format %q; use text, json, github or sarif", c.Format)
	}
	if c.UpdateBaseline && c.Baseline == "" {
		return usageErrorf("-update-baseline needs -baseline FILE")
	}
	garbage.Check.Apply()
	c.Out, c.Err = std.out, std.err
	switch verdict, err := c.Run(ctx, paths); {
	case err != nil:
		return err
	case verdict == check.Troubled:
		return exitStatus(exitTrouble)
	case verdict == check.Failed:
		return exitStatus(exitFailed)
	}
	return nil
}
