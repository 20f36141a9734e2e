package main

import (
	"context"
	"flag"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/heitml-tools/heitml/internal/dap"
	"github.com/heitml-tools/heitml/internal/host"
)

var _ = register(command{
	name:    "debug",
	args:    "[-allow LIST]",
	summary: "Be an editor's debug adapter, on standard input and output.",
	details: `It speaks the Debug Adapter Protocol, and can step backwards. A launch request
takes "program", the page, and optionally "query" (such as "a=1&b=2"),
"stopOnEntry", "now" and "timeout".

Mail, shell commands, written files and updates of a real database are listed in
the debug console, and carried out only under -allow.`,
	setup: func(flags *flag.FlagSet) runFunc {
		var opts dap.Options
		flags.Var(&opts.Allow, "allow", host.AllowUsage)
		return func(ctx context.Context, std streams, args []string) error {
			if len(args) > 0 {
				return usageErrorf("unexpected argument %q; the editor names the page in its launch request", args[0])
			}
			ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
			defer stop()
			return dap.Serve(ctx, struct {
				io.Reader
				io.Writer
			}{std.in, std.out}, opts)
		}
	},
})
