package analysis

import (
	"regexp"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/flow"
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

// These match the two ends of an SQL string literal around a print in brackets of its own.
var (
	literalStart = lazyPattern(`(?:^|[>\r\n])[^'>\r\n]*(?:'[^'>\r\n]*'[^'>\r\n]*)*'([^'>\r\n]*)(< *)$`)
	literalEnd   = lazyPattern(`^( *>)([^'<\r\n]*)'`)
)

func adviseOnSQL(f *Finding, injection flow.Injection) {
	const window = 300
	statement, text := injection.Print, f.Source.Text()
	quote := withFormat(statement, `"Q"`)
	f.Message += ` reaches SQL unquoted; print it with the format "Q"`
	var start []string
	end := literalEnd().FindStringSubmatch(text[statement.End():min(statement.End()+window, len(text))])
	if end != nil {
		start = literalStart().FindStringSubmatch(text[max(statement.Start()-window, 0):statement.Start()])
	}
	if start == nil {
		f.offer(`Quote with "Q"`, quote)
		return
	}
	// The value fills the literal, alone or with text such as the "%" of a pattern.
	f.Message += " and drop the quotes around it"
	prefix, suffix := start[1], end[2]
	if strings.ContainsAny(prefix+suffix, `"\&`) {
		return
	}
	opener, closer := statement.Start()-len(start[2]), statement.End()+len(end[1])
	edits := []Edit{{Location{f.Source, opener - len(prefix) - 1, opener}, ""}}
	if prefix != "" {
		edits = append(edits, Edit{f.atStart(), `"` + prefix + `" + `})
	}
	if suffix != "" {
		quote.Text = ` + "` + suffix + `"` + quote.Text
	}
	edits = append(edits, quote, Edit{Location{f.Source, closer, closer + len(suffix) + 1}, ""})
	isSameForText := injection.Type == formFieldType && !statement.Expr(1).Exists()
	f.Fixes = []Fix{{`Quote with "Q"`, edits, isSameForText}}
}

// lazyPattern spares the start of every command the cost of compiling.
func lazyPattern(pattern string) func() *regexp.Regexp {
	return sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(pattern) })
}
