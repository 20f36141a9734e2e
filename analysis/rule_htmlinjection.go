package analysis

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "html-injection", Severity: Warning,
		Summary: "Request data that reaches the page unescaped, or at a place where escaping does not help.",
		Doc: "A link can then run scripts in other visitors' browsers. A bare `?` escapes in the page, but `html`, `\"A\"` and `\"Q\"` do not, " +
			"and neither does a bare `?` inside `assign`. " + injectionDoc + "So do the formats that escape, such as `\"H\"`, except in four places: " +
			"in a tag outside quotes, where `\"P\"` adds them; in a script outside its strings; in an attribute such as `onclick`; " +
			"and at the start of the URL of a link, form, frame or script, which could be `javascript:`. " +
			"`\"P\"` makes no string for a script: its entities stay as they are, and a backslash at the end takes the closing quote. " +
			"Hand a script a number, a data attribute, or `decodeURIComponent('<? text \"U\">'.replaceAll('+', ' '))`.",
		Example: "You searched for <? ff.query html>.",
		checks:  injections(flow.RawHTML|flow.Unquoted|flow.Script|flow.Handler|flow.Address, adviseOnHTML),
	})
}

const scriptAdvice = `; convert it with integer() or real(), or print it into a quoted data attribute and read that in the script`

func adviseOnHTML(f *Finding, injection flow.Injection) {
	switch injection.Sink {
	case flow.Unquoted:
		f.Message += " is printed into a tag outside quotes, where a blank starts another attribute; put quotes around the value"
		if isWholeValue(injection.Print) {
			f.Message += `, or print it with the format "P"`
			f.offer(`Quote with "P"`, withFormat(injection.Print, `"P"`))
		}
	case flow.Script:
		f.Message += ` is printed into a script, where escaping for HTML does not keep it from running as code` + scriptAdvice
	case flow.Handler:
		f.Message += ` is printed into an attribute that runs as a script, where the browser undoes the escaping` + scriptAdvice
	case flow.Address:
		f.Message += ` starts a URL, which may then be "javascript:…"; test that it starts with "http" or "/" first`
	default:
		f.Message += ` reaches the page unescaped; print it with the format "H"`
		f.offer(`Escape with "H"`, withFormat(injection.Print, `"H"`))
	}
}

// isWholeValue reports whether a print is all that follows an attribute's "=".
func isWholeValue(statement syntax.Node) bool {
	text := statement.Tree().Text()
	before := strings.TrimRight(text[:statement.Start()], " \t\r\n")
	after, isClosed := strings.CutPrefix(strings.TrimLeft(text[statement.End():], " \t\r\n"), ">")
	return strings.HasSuffix(before, "=<") && isClosed && strings.IndexAny(after, " \t\r\n>") == 0
}
