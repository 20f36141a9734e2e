package main

import (
	"context"
	"flag"

	"github.com/heitml-tools/heitml/internal/cli/setup"
)

var _ = register(command{
	name:    "init",
	args:    "[-n] [DIR]",
	summary: "Write heitml.toml for an existing site.",
	details: `It finds the site's encoding, the folders in which its includes lie, and the dumps,
CSV files or SQLite file that hold its tables. Tables that none has are drafted
from the site's SQL. It lists the libraries that are missing.

No file is ever overwritten. If heitml.toml exists, init only says what it lacks.`,
	setup: func(flags *flag.FlagSet) runFunc {
		c := &setup.Command{}
		flags.BoolVar(&c.DryRun, "n", false, "print the files instead of writing them")
		return func(ctx context.Context, std streams, args []string) error {
			if len(args) > 1 {
				return usageErrorf("name one folder")
			}
			c.Out, c.Err = std.out, std.err
			return c.Run(ctx, append(args, ".")[0])
		}
	},
})
