package planted

// This file lists the kinds of mistake, and finds where each can be made.

import (
	"regexp"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// A mistake is some edits to one file.
type mistake struct {
	kind  string
	edits []source.Edit
}

type finder struct{ mistakes []mistake }

func mistakesIn(tree *syntax.Tree) []mistake {
	var f finder
	tree.Root().Walk(func(n syntax.Node) bool {
		if n.Kind().IsExpr() {
			f.inExpression(n)
		} else {
			f.inStatement(n)
		}
		return true
	})
	return f.mistakes
}

func (f *finder) add(kind string, edits ...source.Edit) {
	f.mistakes = append(f.mistakes, mistake{kind, edits})
}

func replace(n syntax.Node, text string) source.Edit {
	return source.Edit{Start: n.Start(), End: n.End(), Text: text}
}

// slip swaps the second and third letters of a word, or else doubles its last.
func slip(word string) string {
	if len(word) > 3 && word[1] != word[2] {
		return word[:1] + word[2:3] + word[1:2] + word[3:]
	}
	return word + word[len(word)-1:]
}

func (f *finder) misspell(kind string, name syntax.Node) {
	if name.Exists() {
		f.add(kind, replace(name, slip(name.Text())))
	}
}

func (f *finder) inExpression(n syntax.Node) {
	switch n.Kind() {
	case syntax.Variable:
		f.misspell("misspelt variable", n)
	case syntax.Field:
		f.misspell("misspelt field or method", n.Child(syntax.Name))
	case syntax.FuncCall:
		f.misspell("misspelt function", n.Child(syntax.Name))
		f.inArguments(n.Child(syntax.Args))
		f.add("parenthesis left open", replace(n.Child(syntax.Args).Child(syntax.RightParen), ""))
		if entry := builtin.LookupFunction(n.Name()); entry != nil && (entry.Name == "integer" || entry.Name == "len") {
			f.add("conversion left out", replace(n.Child(syntax.Name), ""))
		}
	case syntax.Integer:
		f.add("number in quotes", replace(n, `"`+n.Text()+`"`))
	case syntax.String:
		f.add("string left open", replace(n, n.Text()[:len(n.Text())-1]))
	case syntax.Binary:
		if operator := n.Child(syntax.Equal); operator.Exists() {
			f.add("= for ==", replace(operator, "="))
		}
		if operator := n.Child(syntax.Less); operator.Exists() {
			f.add("> as an operator", replace(n, n.Expr(1).Text()+" > "+n.Expr(0).Text()))
		}
	default:
	}
}

func (f *finder) inArguments(args syntax.Node) {
	var last syntax.Node
	start := args.Child(syntax.Arg).Start()
	for arg := range args.All(syntax.Arg) {
		f.misspell("misspelt keyword", arg.Child(syntax.Name))
		if last.Exists() {
			start = last.End()
		}
		last = arg
	}
	if last.Exists() {
		f.add("argument left out", source.Edit{Start: start, End: last.End()})
		f.add("argument too many", source.Edit{Start: last.End(), End: last.End(), Text: ", 1"})
	}
}

func (f *finder) inStatement(n syntax.Node) {
	if end := n.Child(syntax.EndTag); end.Exists() && isAlone(end) {
		f.add("end tag left out", withBrackets(end))
	}
	switch n.Kind() {
	case syntax.Call:
		f.misspell("misspelt tag", n.Child(syntax.Name))
		f.inArguments(n.Child(syntax.Args))
	case syntax.If, syntax.Forin, syntax.Let:
		f.misspell("misspelt built-in tag", n.Child(syntax.Keyword))
	case syntax.Include:
		if n.Expr(0).Exists() {
			f.add("include left out", withBrackets(n))
			f.misspell("misspelt include", n.Expr(0))
		}
	case syntax.Def:
		other := map[string]string{"def": "defenv", "defenv": "def"}[n.Keyword()]
		f.add("def for defenv, or the reverse", replace(n.Child(syntax.Keyword), other), replace(n.Child(syntax.EndTag).Child(syntax.Keyword), other))
	case syntax.Param:
		f.misspell("misspelt parameter", n.Child(syntax.Name))
	case syntax.DBQuery, syntax.DBUpdate:
		for text := range n.Body().All(syntax.Text) {
			f.inSQL(text)
		}
	default:
	}
}

func isAlone(n syntax.Node) bool {
	text := n.Tree().Text()
	return strings.HasSuffix(text[:n.Start()], "<") && strings.HasPrefix(text[n.End():], ">")
}

func withBrackets(n syntax.Node) source.Edit {
	return source.Edit{Start: n.Start() - 1, End: n.End() + 1}
}

var sqlToken = regexp.MustCompile(`[a-z_]+|[,()]`)

func (f *finder) inSQL(text syntax.Node) {
	for _, at := range sqlToken.FindAllStringIndex(text.Text(), -1) {
		edit := source.Edit{Start: text.Start() + at[0], End: text.Start() + at[1]}
		if token := text.Text()[at[0]:at[1]]; len(token) > 1 {
			edit.Text = slip(token)
			f.add("misspelt word of SQL", edit)
		} else {
			f.add("mark of SQL left out", edit)
		}
	}
}
