// Command heitmlfmt formats heitml files without changing the pages they print.
package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"slices"

	"github.com/heitml-tools/heitml/internal/cli/cmdline"
	"github.com/heitml-tools/heitml/internal/cli/garbage"
	"github.com/heitml-tools/heitml/internal/cli/version"
)

// Exit codes.
const (
	exitOK      = 0
	exitDiffers = 1 // -l or -d found a difference
	exitTrouble = 2 // wrong usage, unreadable input, or a file that cannot be formatted
)

const usage = "usage: heitmlfmt [-l] [-w] [-d] [-keep-text] [-verify=false] [-filename NAME] [PATH…]\n"

const help = `
Formats heitml files, and the .hei and .heitml files in folders. Without -l, -w
or -d it prints the result. Without a path it reads standard input.

Exit code: 0 fine; 1 if -l or -d found a difference; 2 on any trouble.

`

type options struct {
	list, write, diff bool
	keepText, verify  bool
	version           bool
	filename          string
}

func (o *options) flags() *flag.FlagSet {
	flags := flag.NewFlagSet("heitmlfmt", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.BoolVar(&o.list, "l", false, "list the files that formatting changes")
	flags.BoolVar(&o.write, "w", false, "write the result back to each file")
	flags.BoolVar(&o.diff, "d", false, "print the changes as a unified diff")
	flags.BoolVar(&o.keepText, "keep-text", false, "change nothing outside heitml tags, so the output stays identical")
	flags.BoolVar(&o.verify, "verify", true, "with -w, render each page before and after, and refuse a file that changes it")
	flags.StringVar(&o.filename, "filename", "", "the `NAME` of the file on standard input, for its includes and settings")
	flags.BoolVar(&o.version, "version", false, "print the version")
	return flags
}

func (o *options) check(paths []string) error {
	switch {
	case slices.Contains(paths, "-"):
		return errors.New("standard input (-) cannot be combined with other paths")
	case len(paths) == 0 && o.write:
		return errors.New(`-w needs a path; "heitmlfmt -w ." formats the current folder`)
	case len(paths) > 0 && o.filename != "":
		return errors.New("-filename names standard input, so it takes no path")
	}
	return nil
}

func main() {
	garbage.Format.Apply()
	os.Exit(run(os.Args[1:], os.Stdin, os.Stdout, os.Stderr))
}

func run(args []string, stdin io.Reader, stdout, stderr io.Writer) int {
	var opts options
	flags := opts.flags()
	paths, err := cmdline.Parse(flags, args)
	if slices.Equal(paths, []string{"-"}) {
		paths = nil
	}
	if err == nil {
		err = opts.check(paths)
	}
	switch {
	case errors.Is(err, flag.ErrHelp):
		fmt.Fprint(stdout, usage, help)
		flags.SetOutput(stdout)
		flags.PrintDefaults()
		return exitOK
	case err != nil:
		fmt.Fprintf(stderr, "heitmlfmt: %v\n%sRun \"heitmlfmt -h\" for more.\n", err, usage)
		return exitTrouble
	case opts.version:
		fmt.Fprintln(stdout, "heitmlfmt", version.String())
		return exitOK
	}
	b := batch{options: opts, stdout: stdout, stderr: stderr}
	if len(paths) == 0 {
		b.formatInput(stdin)
	} else {
		b.formatPaths(paths)
	}
	return b.exit
}
