package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/signal"
	"syscall"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/preview"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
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
			return runPreview(ctx, std, opts, args)
		}
	},
})

func runPreview(ctx context.Context, std streams, opts preview.Options, args []string) error {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	snap, start, err := openPreviewed(args)
	if err != nil {
		return err
	}
	watcher, err := project.NewWatcher()
	if err != nil {
		return fmt.Errorf("cannot watch %s: %w", project.Display(snap.Root()), err)
	}
	defer watcher.Close()
	watchErr := watcher.Watch(snap)
	server, err := preview.Start(snap, opts)
	if err != nil {
		return fmt.Errorf("cannot start the preview: %w", err)
	}
	defer server.Close()
	url, err := server.URL(start)
	if err != nil {
		return err
	}
	fmt.Fprintln(std.out, url)
	fmt.Fprintf(std.err, "Previewing %s. Press Ctrl-C to stop.\n", project.Display(snap.Root()))
	if server.Public() {
		fmt.Fprintln(std.err, "warning: whoever can reach this address can run the site's pages")
	}
	if watchErr != nil {
		fmt.Fprintf(std.err, "warning: some changes will go unseen: %v\n", watchErr)
	}
	for {
		select {
		case <-ctx.Done():
			return nil
		case paths := <-watcher.Changes():
			snap = snap.WithDiskChanges(paths...)
			server.Update(snap)
			// The configuration may name new include folders.
			if err := watcher.Watch(snap); err != nil && watchErr == nil {
				watchErr = err
				fmt.Fprintf(std.err, "warning: some changes will go unseen: %v\n", err)
			}
		}
	}
}

// openPreviewed returns the project that the arguments name, and the file or folder to show first.
func openPreviewed(args []string) (snap *project.Snapshot, start string, err error) {
	if len(args) > 1 {
		return nil, "", usageErrorf("unexpected argument %q: a preview serves one site", args[1])
	}
	name := append(args, ".")[0]
	start, err = source.Abs(name)
	info, statErr := os.Stat(name)
	if err := errors.Join(err, statErr); err != nil {
		return nil, "", source.NewFileError(name, err)
	}
	var workspaces []string
	if info.IsDir() {
		workspaces = append(workspaces, start) // serve no more than was asked for
	}
	snap = project.Open(project.FindRoot(start, workspaces...))
	return snap, start, snap.ConfigErr()
}
