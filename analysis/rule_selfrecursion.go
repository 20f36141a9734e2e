package analysis

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "self-recursion", Severity: Warning,
		Summary: "A method that calls itself on every path.",
		Doc: "Inside its own definition a name already means the new tag, so a tag that wraps an HTML element of the same name never ends. " +
			"Write `<\\name>` for the HTML element. A redefinition cannot call the definition it replaces.",
		Example: "<def hr><hr noshade></def>",
		checks:  checks{frame: checkRecursion},
	})
}

func checkRecursion(p *pass, frame *flow.Frame) {
	for _, call := range frame.Facts.Calls {
		if !call.Endless {
			continue
		}
		name := nameOf(call.Node)
		f := findingAt(locate(name), "%s calls itself on every path, so it never ends", name.Text())
		if meansElement(call) {
			names := []Location{f.Location}
			if end := call.Node.Child(syntax.EndTag); end.Exists() {
				names = append(names, locate(nameOf(end)))
			}
			f.Message += `; write <\` + name.Text() + "> for the HTML element"
			f.Fixes = []Fix{{`Escape with <\` + name.Text() + ">", escape(names...), !strings.Contains(call.Node.Text(), ";") && endsBracket(call.Node)}}
		}
		p.report(f)
	}
}

// meansElement reports whether an endless call is an HTML tag that the definition has captured.
func meansElement(call flow.Call) bool {
	n := call.Node
	return call.Endless && n.Kind() == syntax.Call && htmltext.IsElement(n.Name()) && strings.HasSuffix(n.Tree().Text()[:n.Start()], "<")
}

func endsBracket(call syntax.Node) bool {
	return strings.HasPrefix(strings.TrimLeft(call.Tree().Text()[call.End():], " \t"), ">")
}
