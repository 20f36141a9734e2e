package analysis

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/flow"
)

func init() {
	register(Rule{
		ID: "sql-injection", Severity: Warning,
		Summary: "Request data that reaches SQL unquoted.",
		Doc: "A visitor can then read or change the whole database. Quotes around a bare `?` do not help. " + injectionDoc +
			"The formats `\"Q\"` and `quoted` add the quotes and escape the value; do not put more quotes around them.",
		Example: "<dbquery user>select * from users where login = '<? ff.login>'<dbrow><? user.name></dbquery>",
		checks:  injections(flow.SQL, adviseOnSQL),
	})
}

func adviseOnSQL(f *Finding, injection flow.Injection) {
	print := injection.Print
	text := print.Tree().Text()
	edits := []Edit{withFormat(print, `"Q"`)}
	before, after := strings.TrimRight(text[:print.Start()], " "), strings.TrimLeft(text[print.End():], " ")
	opens, closes := strings.LastIndexAny(before, "'>\n"), strings.IndexAny(after, "'<\n")
	isInLiteral := opens >= 0 && before[opens] == '\'' && closes >= 0 && after[closes] == '\'' && strings.HasSuffix(before, "<") && strings.HasPrefix(after, ">") &&
		strings.Count(before[strings.LastIndexAny(before, ">\n")+1:], "'")%2 == 1
	f.Message += ` reaches SQL unquoted; print it with the format "Q"`
	if !isInLiteral {
		f.offer(`Quote with "Q"`, edits...)
		return
	}
	// The value fills a string literal, alone or with text such as the "%" of a pattern.
	f.Message += " and drop the quotes around it"
	prefix, suffix := before[opens+1:len(before)-1], after[1:closes]
	if strings.ContainsAny(prefix+suffix, `"\&`) {
		return
	}
	operand, afterStart := locate(print.Expr(0)), len(text)-len(after)
	edits = []Edit{{Location{f.Source, opens, len(before) - 1}, ""}, edits[0], {Location{f.Source, afterStart + 1, afterStart + closes + 1}, ""}}
	if prefix != "" {
		edits = append(edits, Edit{operand.atStart(), `"` + prefix + `" + `})
	}
	if suffix != "" {
		edits[1].Text = ` + "` + suffix + `"` + edits[1].Text
	}
	isSameForText := injection.Type == formFieldType && !print.Expr(1).Exists()
	f.Fixes = []Fix{{`Quote with "Q"`, edits, isSameForText}}
}
