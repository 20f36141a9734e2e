package main

import (
	"context"
	"flag"

	"github.com/heitml-tools/heitml/internal/cli/serve"
	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/preview"
)

var _ = register(command{
	name:    "preview",
	args:    "[-addr 127.0.0.1:0] [-allow LIST] [DIR|FILE]",
	summary: "Serve a site to the browser and update its pages as the files change.",
	details: `The first line of the output is the address to open. Forms change only a scratch
database; mail, shell commands and written files are recorded and shown in the
page's toolbar, unless -allow names them.`,
	setup: func(flags *flag.FlagSet) runFunc {
		var opts preview.Options
		flags.StringVar(&opts.Addr, "addr", preview.DefaultAddr, "listen on this `host:port`; port 0 picks a free one")
		flags.Var(&opts.Allow, "allow", host.AllowUsage)
		return func(ctx context.Context, std streams, args []string) error {
			if len(args) > 1 {
				return usageErrorf("unexpected argument %q: a preview serves one site", args[1])
			}
			name := "."
			if len(args) == 1 {
				name = args[0]
			}
			return serve.Preview(ctx, std.out, std.err, name, opts)
		}
	},
})
