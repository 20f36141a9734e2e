package main

import (
	"context"
	"errors"
	"flag"
	"time"

	"github.com/heitml-tools/heitml/internal/cli/garbage"
	"github.com/heitml-tools/heitml/internal/cli/render"
	"github.com/heitml-tools/heitml/internal/host"
)

var _ = register(command{
	name:    "render",
	args:    "[-query 'a=1&b=2'] [-now RFC3339] [-timeout 10s] [-encoding page|NAME] [-allow LIST] FILE|-",
	summary: "Run a page and print what it produces.",
	details: `The page's output, and nothing more, goes to standard output. With "-" the page
is read from standard input, as if it lay in the current folder.

The output is in UTF-8. With "-encoding page" it is in the charset of its meta
element or, if it has none, in that of the file.

Mail, shell commands, written files and updates of a real database are listed on
standard error, and carried out only under -allow.

The exit code is 1 if the page fails. What it printed until then is kept.`,
	setup: func(flags *flag.FlagSet) runFunc {
		c := &render.Command{}
		flags.StringVar(&c.Query, "query", "", "the form fields (ff), as a URL's query `string`")
		flags.Func("now", "the page's date and `time`, such as 2001-03-09T14:30:00Z", func(text string) (err error) {
			if c.Now, err = time.Parse(time.RFC3339, text); err != nil {
				return errors.New("write it as 2001-03-09T14:30:00Z or 2001-03-09T14:30:00+01:00")
			}
			return nil
		})
		flags.DurationVar(&c.Timeout, "timeout", 10*time.Second, "the page's time limit")
		flags.Var(&c.Encoding, "encoding", "the `encoding` of the output: page, or a name such as iso-8859-2 (default utf-8)")
		flags.Var(&c.Allow, "allow", host.AllowUsage)
		return func(ctx context.Context, std streams, args []string) error { return runRender(ctx, std, c, args) }
	},
})

func runRender(ctx context.Context, std streams, c *render.Command, args []string) error {
	if len(args) != 1 {
		return usageErrorf("name one page, or - for standard input")
	}
	if c.Timeout <= 0 {
		return usageErrorf("-timeout must be more than zero")
	}
	garbage.Render.Apply()
	c.In, c.Out, c.Err = std.in, std.out, std.err
	failed, err := c.Run(ctx, args[0])
	if failed {
		return exitStatus(exitFailed)
	}
	return err
}
