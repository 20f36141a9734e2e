package analysis

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "script-escape", Severity: Warning,
		Summary: "A `<\\/script>` in a string of a script, which ends the script because heitml removes the backslash.",
		Doc: "To heitml, `<\\` is an escape that prints `<`. The browser then meets `</script>` in the middle of the string, " +
			"and shows the rest of the script as text. Double the backslash.",
		Example: `<script>document.write("<script src=count.js><\/script>");</script>`,
		checks:  checks{html: checkScriptEscapes},
	})
}

func checkScriptEscapes(p *pass, tree *syntax.Tree, document *htmltext.Document) {
	ends := map[int]bool{} // the offsets of the names at which the browser ends a script
	for i := range document.Tags {
		if tag := &document.Tags[i]; tag.Closing && tag.Escaped {
			ends[tag.NameStart] = true
		}
	}
	for _, cut := range document.Cuts {
		backslash := cut.Node
		if backslash.Kind() != syntax.Escape || !escapesScriptEnd(backslash) || !ends[backslash.End()+1] {
			continue
		}
		if part, _ := htmltext.ScriptPartAfter(lineBefore(backslash, 0)); part != htmltext.ScriptString {
			continue
		}
		at := Location{tree.Source(), backslash.Start(), backslash.End() + len(scriptEnd)}
		f := findingAt(at, `heitml removes this backslash, so the browser ends the script here; write <\\/script>`)
		f.offer("Double the backslash", Edit{at.atStart(), `\`})
		p.report(f)
	}
}

const scriptEnd = "/script"

func escapesScriptEnd(backslash syntax.Node) bool {
	rest := backslash.Tree().Text()[backslash.End():]
	return strings.EqualFold(rest[:min(len(rest), len(scriptEnd))], scriptEnd)
}
