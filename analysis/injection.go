package analysis

// This file holds what the four injection rules share.

import (
	"fmt"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/syntax"
)

const injectionDoc = "The rule follows `ff` and the request's headers through variables, fields, second names of an object, `gl`, concatenation, `assign`, " +
	"parameters, return values and includes, and shows the path. It also follows them into `se` and into the text columns that an `insert` or `update` fills, " +
	"and out again in any page. `integer` and `real` clear the data. So does a test that it equals a constant, converts to a number or is on a list " +
	"(`ArSearch`, `contains`, a field of an object), also through a flag or a list of errors; a function of the site that makes such a test or looks at each character; " +
	"and one that replaces the marks which do the harm. "

// injections returns the check for some sinks. advise completes each finding.
func injections(sinks flow.Sink, advise func(*Finding, flow.Injection)) checks {
	return checks{frame: func(p *pass, frame *flow.Frame) {
		for _, injection := range frame.Injections {
			operand := injection.Print.Expr(0)
			if injection.Sink&sinks == 0 || !p.wants(locate(operand)) {
				continue
			}
			if injection.Store != nil {
				earlier := p.site.Feeds(injection)
				if earlier == nil {
					continue
				}
				injection.Path = append(earlier, injection.Path...)
			}
			f := findingAt(locate(operand), "%s", origin(injection))
			for _, step := range injection.Path {
				if step.Node != operand {
					f.relate(step.Node, stepMessages[step.Kind], excerpt(step.Node))
				}
			}
			advise(&f, injection)
			p.report(f)
		}
	}}
}

var stepMessages = [...]string{
	flow.Source:   "%s comes from the request",
	flow.Stored:   "it is stored in %s",
	flow.Passed:   "it is passed as the argument %s",
	flow.Returned: "it is returned in %s",
	flow.Printed:  "it is printed into an assign as %s",
	flow.Written:  "it is written to the database as %s",
	flow.Fetched:  "it is read back as %s",
}

// origin starts a message: "request data (ff.id -> id)".
func origin(injection flow.Injection) string {
	var names []string
	for _, step := range append(injection.Path, flow.Step{Node: injection.Print.Expr(0)}) {
		if name := excerpt(step.Node); (step.Kind <= flow.Stored || step.Kind == flow.Fetched) && (len(names) == 0 || names[len(names)-1] != name) {
			names = append(names, name)
		}
	}
	if len(names) > 5 {
		names = append(names[:2:2], "…", names[len(names)-1])
	}
	if injection.Store != nil {
		return fmt.Sprintf("stored request data (%s)", strings.Join(names, " -> "))
	}
	return fmt.Sprintf("request data (%s)", strings.Join(names, " -> "))
}

// withFormat gives a print the format, or none if that is "".
func withFormat(print syntax.Node, format string) Edit {
	at := locate(print.Expr(0)).atEnd()
	if old := print.Expr(1); old.Exists() {
		at.End = old.End()
	}
	if format != "" {
		format = " " + format
	}
	return Edit{at, format}
}
