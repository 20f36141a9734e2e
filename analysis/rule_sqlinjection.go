package analysis

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "sql-injection", Severity: Warning,
		Summary: "Request data that reaches SQL unquoted.",
		Doc: "A visitor can then read or change the whole database. Quotes around a bare `?` do not help. " + injectionDoc +
			"The formats `\"Q\"` and `quoted` add the quotes and escape the value. They protect nothing inside other quotes or in an SQL comment, " +
			"also where a method or a variable has opened those. Make a pattern in the tag: `like <? ff.q + \"%\" \"Q\">`. " +
			"They are no remedy for a name, a sort order or a `limit`: `order by 'name'` sorts nothing. There the message asks for a list of allowed values or a number.",
		Example: "<dbquery user>select * from users where login = '<? ff.login>'<dbrow><? user.name></dbquery>",
		checks:  injections(flow.SQL, adviseOnSQL),
	})
}

const quoteTitle = `Quote with "Q"`

func adviseOnSQL(f *Finding, injection flow.Injection) {
	spot := injection.Spot
	problem := " reaches SQL unquoted"
	if injection.Quoted {
		problem = " is quoted inside other quotes, which undoes the quoting"
	}
	if spot.Print.Exists() && spot.Print != injection.Print {
		f.relate(spot.Print.Expr(0), "mend it here, where it is printed into the text")
	}
	switch role := roleOf(injection); {
	case role != sqltext.AsValue:
		f.Message += adviceByRole[role]
	case !spot.Print.Exists():
		f.Message += problem + `; build the SQL in an assign, not with "+", and print the value there with the format "Q"`
	case spot.In == sqltext.InComment:
		f.Message += " is printed into an SQL comment, which it can end, quoted or not; leave it out"
	case spot.In == sqltext.InBackticks:
		f.Message += " is printed into an SQL name, which it can end, quoted or not; compare it with the names that are allowed"
	case spot.In.Encloses():
		adviseOnLiteral(f, injection, problem)
	case injection.Quoted:
		f.Message += problem + "; drop the quotes around it"
	case spot.In == sqltext.Unknown:
		f.Message += problem + `; print it with the format "Q", outside any quotes`
	default:
		f.Message += problem + `; print it with the format "Q"`
		f.offer(quoteTitle, withFormat(spot.Print, `"Q"`))
	}
}

// adviceByRole is for the places where quotes would break the statement or change its meaning.
var adviceByRole = [...]string{
	sqltext.AsOrder:  " chooses the order in SQL, which quoting would switch off; compare it with the columns and directions that you allow",
	sqltext.AsCount:  " reaches SQL as a number of rows; convert it with integer()",
	sqltext.AsName:   " reaches SQL as the name of a table or column, which quoting does not protect; compare it with the names that you allow",
	sqltext.AsList:   ` reaches SQL as a list; print each of its values on its own with the format "Q"`,
	sqltext.AsClause: " becomes a part of the SQL statement itself; write that part in the page, and choose it by comparing the value",
}

// roleOf returns what the statement takes the data for. The first piece of SQL that holds it tells.
func roleOf(injection flow.Injection) sqltext.Role {
	spot := injection.Spot
	switch {
	case injection.Quoted || spot.In.Encloses():
		return sqltext.AsValue
	case spot.Before.Exists() && sqltext.ShiftOf(spot.Before.StringValue()).Context().Encloses():
		return sqltext.AsValue
	case spot.Before.Exists():
		return sqltext.RoleAt(spot.Before.StringValue(), "")
	}
	if spot.Print.Exists() {
		if before, after := flow.SQLAround(spot.Print); strings.TrimSpace(before) != "" {
			return sqltext.RoleAt(before, after)
		}
	}
	return sqltext.RoleAt(flow.SQLAround(injection.Print))
}

// adviseOnLiteral is for a print between single or double quotes.
func adviseOnLiteral(f *Finding, injection flow.Injection, problem string) {
	statement, isString := injection.Spot.Print, injection.Spot.In == sqltext.InString
	// Quoting a second time would put the first quotes into the data.
	if injection.Quoted && !injection.Spot.Quotes {
		f.Message += problem + "; drop the quotes around it, and add any other text to the value before it is quoted"
		return
	}
	f.Message += problem + `; print the whole literal with the format "Q" and drop the quotes around it`
	if !isString {
		f.Message += "; if it is a name, compare it with the names that are allowed"
	}
	path := statement.Tree().Path(statement.Start())
	path = path[:slices.Index(path, statement)]
	before, after := textAround(path[len(path)-1], statement)
	literal, ok := sqltext.LiteralAround(before.Text(), after.Text(), injection.Spot.In)
	fitsHeitmlString := !strings.ContainsAny(literal.Prefix+literal.Suffix, "\"\\&\r\n")
	mayBeName := !isString && !endsInComparison(before.Text()[:literal.Start])
	if !ok || !fitsHeitmlString || mayBeName {
		return
	}
	opening, closing := locate(before), locate(after)
	opening.Start += literal.Start
	closing.End = closing.Start + literal.End
	edits := slices.Concat([]Edit{{opening, ""}}, quoteBetween(statement, literal.Prefix, literal.Suffix), []Edit{{closing, ""}})
	isSameForText := isString && statement == injection.Print && injection.Type == formFieldType && !statement.Expr(1).Exists()
	f.Fixes = []Fix{{quoteTitle, edits, isSameForText && printsOnlySQL(path)}}
}

// textAround returns the Text on each side of a statement that has its brackets to itself.
func textAround(block, statement syntax.Node) (before, after syntax.Node) {
	isPast := false
	for n := range block.Children() {
		switch kind := n.Kind(); {
		case n == statement:
			isPast = true
		case kind == syntax.Open || kind == syntax.Close || kind == syntax.Space:
		case kind == syntax.Text && isPast:
			return before, n
		case isPast:
			return before, after
		case kind == syntax.Text:
			before = n
		default:
			before = syntax.Node{}
		}
	}
	return before, after
}

// endsInComparison tells a string in double quotes from a name.
func endsInComparison(sql string) bool {
	sql = strings.ToLower(strings.TrimSpace(sql))
	return strings.HasSuffix(sql, "=") || strings.HasSuffix(sql, "like")
}

// quoteBetween makes a print quote its value together with text, such as the "%" of a pattern.
func quoteBetween(statement syntax.Node, prefix, suffix string) []Edit {
	operand, quote := statement.Expr(0), withFormat(statement, `"Q"`)
	var left, right string
	if kind := operand.Kind(); prefix+suffix != "" && (kind == syntax.Binary || kind == syntax.Assignment) {
		left, right = "(", ")"
	}
	if prefix != "" {
		left = `"` + prefix + `" + ` + left
	}
	if suffix != "" {
		right += ` + "` + suffix + `"`
	}
	quote.Text = right + quote.Text
	if left == "" {
		return []Edit{quote}
	}
	return []Edit{{locate(operand).atStart(), left}, quote}
}

// printsOnlySQL reports whether the end of the path has no other use than in a
// statement. The text of a method or an assign may be shown as well.
func printsOnlySQL(path []syntax.Node) bool {
	for _, n := range slices.Backward(path) {
		if capture := builtin.CaptureOf(n.Keyword()); capture != builtin.NoCapture || n.Kind() == syntax.Def {
			return capture == builtin.AsSQL
		}
	}
	return false
}
