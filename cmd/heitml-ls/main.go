// Command heitml-ls is the heitml language server. Its subcommands check,
// render and preview pages; "heitml-ls help" lists them.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"strings"

	"github.com/heitml-tools/heitml/internal/cli/cmdline"
	"github.com/heitml-tools/heitml/internal/spelling"
)

// Exit codes.
const (
	exitOK      = 0
	exitFailed  = 1 // check found an error, or a page failed to render
	exitTrouble = 2 // wrong usage or unreadable input
)

// defaultCommand runs when the command line names none.
const defaultCommand = "serve"

// A command is one subcommand. Each lives in its own file and registers itself
// with "var _ = register(command{...})".
type command struct {
	name    string
	args    string // what follows the name in the usage line
	summary string // one line, for the list of commands
	details string // further paragraphs for "help NAME"

	// setup declares the flags and returns what runs once they are parsed.
	setup func(flags *flag.FlagSet) runFunc
}

// A runFunc runs a command on the arguments that are not flags. An exitStatus
// ends the program silently with that code. Any other error is printed and
// gives exitTrouble; one made by usageErrorf adds the usage line.
//
// A command that must tidy up on an interrupt wraps ctx with signal.NotifyContext.
type runFunc func(ctx context.Context, std streams, args []string) error

// streams are the standard streams of a command.
type streams struct {
	in       io.Reader
	out, err io.Writer
}

// An exitStatus is returned by a command that has already said what went wrong.
type exitStatus int

func (s exitStatus) Error() string { return fmt.Sprintf("exit status %d", int(s)) }

type usageError struct{ error }

// usageErrorf reports a wrong command line.
func usageErrorf(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

var commands = map[string]command{}

// register has a result only so that a variable declaration can call it.
func register(c command) command { //nolint:unparam // see above
	commands[c.name] = c
	return c
}

func main() {
	os.Exit(run(context.Background(), streams{os.Stdin, os.Stdout, os.Stderr}, os.Args[1:]))
}

func run(ctx context.Context, std streams, args []string) int {
	name, args := splitCommand(args)
	c, ok := commands[name]
	if !ok {
		fmt.Fprintf(std.err, "heitml-ls: unknown command %q%s\nRun \"heitml-ls help\" for the commands.\n", name, commandHint(name))
		return exitTrouble
	}
	err := c.run(ctx, std, args)
	if err == nil {
		return exitOK
	}
	if status, ok := errors.AsType[exitStatus](err); ok {
		return int(status)
	}
	if errors.As(err, new(usageError)) {
		fmt.Fprintf(std.err, "heitml-ls %s: %v\nusage: %s\nRun \"heitml-ls help %[1]s\" for more.\n", name, err, c.usage())
	} else {
		fmt.Fprintln(std.err, err)
	}
	return exitTrouble
}

func splitCommand(args []string) (name string, rest []string) {
	if len(args) == 0 {
		return defaultCommand, nil
	}
	switch args[0] {
	case "-h", "-help", "--help":
		return "help", args[1:]
	case "-version", "--version":
		return "version", args[1:]
	}
	if strings.HasPrefix(args[0], "-") {
		return defaultCommand, args
	}
	return args[0], args[1:]
}

func commandHint(name string) string {
	if near, ok := spelling.Nearest(name, maps.Keys(commands)); ok {
		return fmt.Sprintf("; did you mean %q?", near)
	}
	if _, err := os.Stat(name); err == nil {
		return fmt.Sprintf("; did you mean \"heitml-ls check %s\"?", name)
	}
	return ""
}

func (c command) usage() string { return strings.TrimSpace("heitml-ls " + c.name + " " + c.args) }

func (c command) flags() (*flag.FlagSet, runFunc) {
	flags := flag.NewFlagSet(c.name, flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	return flags, c.setup(flags)
}

func (c command) run(ctx context.Context, std streams, args []string) error {
	flags, run := c.flags()
	operands, err := cmdline.Parse(flags, args)
	switch {
	case errors.Is(err, flag.ErrHelp):
		c.printHelp(std.out)
		return nil
	case err != nil:
		return usageError{err}
	}
	return run(ctx, std, operands)
}
