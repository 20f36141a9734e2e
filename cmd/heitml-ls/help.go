package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
)

var _ = register(command{
	name:    "help",
	args:    "[COMMAND|RULE]",
	summary: "Explain a command or a rule of check.",
	setup:   func(*flag.FlagSet) runFunc { return runHelp },
})

func runHelp(_ context.Context, std streams, args []string) error {
	switch len(args) {
	case 0:
		printOverview(std.out)
		return nil
	case 1:
		return printTopic(std.out, args[0])
	}
	return usageErrorf("unexpected argument %q", args[1])
}

func printTopic(w io.Writer, topic string) error {
	if c, ok := commands[topic]; ok {
		c.printHelp(w)
		return nil
	}
	return usageErrorf("no command or rule is called %q%s", topic, commandHint(topic))
}

func printOverview(w io.Writer) {
	fmt.Fprint(w, "heitml-ls is the language server, linter and page renderer for heitml.\n\n",
		"usage: heitml-ls [COMMAND] [ARGUMENTS]\n\nCommands:\n")
	for _, name := range slices.Sorted(maps.Keys(commands)) {
		fmt.Fprintf(w, "  %-9s%s\n", name, commands[name].summary)
	}
	fmt.Fprint(w, "\nWith no command it runs the language server on standard input and output.\n",
		"Run \"heitml-ls help COMMAND\" for a command's flags, \"heitml-ls help rules\" for the rules.\n\n",
		"Exit status: 0 fine; 1 check found an error or a page failed; 2 wrong usage or unreadable input.\n")
}

func (c command) printHelp(w io.Writer) {
	fmt.Fprintf(w, "usage: %s\n\n%s\n", c.usage(), c.summary)
	if c.details != "" {
		fmt.Fprintf(w, "\n%s\n", strings.TrimSpace(c.details))
	}
	var defaults strings.Builder
	flags, _ := c.flags()
	flags.SetOutput(&defaults)
	flags.PrintDefaults()
	if defaults.Len() > 0 {
		fmt.Fprintf(w, "\nFlags:\n%s", &defaults)
	}
}
