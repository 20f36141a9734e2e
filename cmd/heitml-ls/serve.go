package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"

	"golang.org/x/term"

	"github.com/heitml-tools/heitml/internal/cli/garbage"
	"github.com/heitml-tools/heitml/lsp"
)

var _ = register(command{
	name:    defaultCommand,
	args:    "[--stdio]",
	summary: "Run the language server. This is the default command.",
	details: `An editor starts it and talks the Language Server Protocol on standard input
and output. It exits with 0 after a shutdown request, and otherwise with 1.`,
	setup: func(flags *flag.FlagSet) runFunc {
		flags.Bool("stdio", true, "talk on standard input and output, as it always does")
		flags.Int("clientProcessId", 0, "ignored: the server ends when its input does")
		return runServe
	},
})

func runServe(ctx context.Context, std streams, args []string) error {
	if len(args) > 0 {
		return usageErrorf("unexpected argument %q", args[0])
	}
	if file, ok := std.in.(*os.File); ok && term.IsTerminal(int(file.Fd())) { //nolint:gosec // a descriptor fits an int
		fmt.Fprintln(std.err, `heitml-ls: waiting for an editor on standard input; "heitml-ls help" lists the other commands`)
	}
	garbage.Server.Apply()
	err := lsp.Serve(ctx, std.in, std.out)
	if err == nil {
		return nil
	}
	if !errors.Is(err, lsp.ErrNoShutdown) {
		fmt.Fprintln(std.err, "heitml-ls:", err)
	}
	return exitStatus(exitFailed)
}
