// Package serve is the command "heitml-ls preview": a preview server that is fed
// by a watcher of the disk instead of by an editor.
package serve

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"

	"github.com/heitml-tools/heitml/internal/preview"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

// Preview serves the site of the named file or folder until an interrupt. It
// prints the address to open to out, and all else to log.
func Preview(ctx context.Context, out, log io.Writer, name string, opts preview.Options) error {
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	snap, start, err := open(name)
	if err != nil {
		return err
	}
	watcher, err := project.NewWatcher()
	if err != nil {
		return fmt.Errorf("cannot watch %s: %w", project.Display(snap.Root()), err)
	}
	defer watcher.Close()
	watchErr := watcher.Watch(snap)
	opts.Notify = func(line string) { fmt.Fprintln(log, line) }
	server, err := preview.Start(snap, opts)
	if err != nil {
		return fmt.Errorf("cannot start the preview: %w", err)
	}
	defer server.Close()
	url, err := server.URL(start)
	if err != nil {
		return err
	}
	fmt.Fprintln(out, url)
	fmt.Fprintf(log, "Previewing %s. Press Ctrl-C to stop.\n", project.Display(snap.Root()))
	if server.Public() {
		fmt.Fprintln(log, "warning: whoever can reach this address can run the site's pages")
	}
	if watchErr != nil {
		fmt.Fprintf(log, "warning: some changes will go unseen: %v\n", watchErr)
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
				fmt.Fprintf(log, "warning: some changes will go unseen: %v\n", err)
			}
		}
	}
}

// open returns the project that a name belongs to, and the file or folder to show first.
func open(name string) (snap *project.Snapshot, start string, err error) {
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
