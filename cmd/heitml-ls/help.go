package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"maps"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/internal/project/sitecheck"
	"github.com/heitml-tools/heitml/internal/spelling"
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
	if topic == "rules" {
		printRules(w)
		return nil
	}
	for _, rule := range analysis.Rules() {
		if rule.ID == topic {
			printRule(w, rule)
			return nil
		}
	}
	topics := slices.AppendSeq(append(sitecheck.RuleIDs(), "rules"), maps.Keys(commands))
	if near, ok := spelling.Nearest(topic, slices.Values(topics)); ok {
		return usageErrorf("no command or rule is called %q; did you mean %q?", topic, near)
	}
	return usageErrorf(`no command or rule is called %q; "heitml-ls help rules" lists the rules`, topic)
}

func printRules(w io.Writer) {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	for _, rule := range analysis.Rules() {
		fmt.Fprintf(table, "%s\t%s\t%s\n", rule.ID, rule.Severity, rule.Summary)
	}
	_ = table.Flush()
	fmt.Fprint(w, "\nRun \"heitml-ls help RULE\" for more.\n")
}

func printRule(w io.Writer, rule analysis.Rule) {
	fmt.Fprintf(w, "%s (%s)\n\n%s\n\n%s\n", rule.ID, rule.Severity, wrap(rule.Summary), wrap(rule.Doc))
	if example := strings.TrimSpace(rule.Example); example != "" {
		fmt.Fprintf(w, "\nExample:\n\n    %s\n", strings.ReplaceAll(example, "\n", "\n    "))
	}
	fmt.Fprintf(w, "\nTo silence it in one place, write the comment \"// heitml-ignore %s\".\n"+
		"To set its severity, write %[1]s = \"error\", \"warning\", \"hint\" or \"off\"\nunder [rules] in heitml.toml.\n", rule.ID)
}

const helpWidth = 80

// wrap breaks long lines at blanks.
func wrap(text string) string {
	var lines []string
	for line := range strings.SplitSeq(strings.TrimSpace(text), "\n") {
		for len(line) > helpWidth {
			i := strings.LastIndexByte(line[:helpWidth+1], ' ')
			if i <= 0 {
				break
			}
			lines, line = append(lines, line[:i]), line[i+1:]
		}
		lines = append(lines, line)
	}
	return strings.Join(lines, "\n")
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
