package main

import (
	"context"
	"flag"
	"fmt"

	"github.com/heitml-tools/heitml/internal/cli/version"
)

var _ = register(command{
	name:    "version",
	summary: "Print the version.",
	setup:   func(*flag.FlagSet) runFunc { return runVersion },
})

func runVersion(_ context.Context, std streams, args []string) error {
	if len(args) > 0 {
		return usageErrorf("unexpected argument %q", args[0])
	}
	_, err := fmt.Fprintln(std.out, "heitml-ls", version.String())
	return err
}
