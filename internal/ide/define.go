package ide

// This file writes the definition that a call lacks.

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/project/fmtconfig"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// A Stub is a new definition with an empty body.
type Stub struct {
	Title string
	Edit  // to the file of the call
}

// Define returns the def or defenv that makes a call of the undefined name at span, or nil if none would.
func Define(ctx context.Context, snap *project.Snapshot, file string, span Span) *Stub {
	root := firstReading(ctx, snap, file)
	if !root.exists() || project.IsBundled(file) || span.Start < 0 || span.End > root.node().End() || span.Start >= span.End {
		return nil
	}
	name := root.node().Text()[span.Start:span.End]
	if !syntax.IsName(name) || syntax.IsKeyword(name) || builtin.LookupVariable(name) != nil || root.page.Top.Class.Lookup(name) != nil {
		return nil
	}
	form, call := bestForm(root, span)
	if !call.exists() {
		return nil
	}
	settings, _ := new(fmtconfig.Resolver).For(snap, file) // the default serves if they are faulty
	text := form.write(name, call.node(), cmp.Or(settings.Indent, "  "))
	lineEnd := source.LineEnd(root.node().Text())
	edit := lineBefore(root, span.Start, strings.ReplaceAll(text, "\n", lineEnd), syntax.Include, syntax.Def)
	return &Stub{fmt.Sprintf("Create <%s %s>", form.keyword, name), edit}
}

// A defForm is one way to define a tag. Each has its calls read differently.
type defForm struct {
	keyword string
	isHTML  bool
}

var defForms = []defForm{{"def", false}, {"defenv", false}, {"def", true}, {"defenv", true}}

// bestForm tries each form, and returns the one that leaves the fewest mistakes in the file, with the call as it reads then.
func bestForm(root cursor, name Span) (best defForm, call cursor) {
	src, fewest := root.node().Tree().Source(), len(root.node().Tree().Errors())+1
	for _, form := range defForms {
		trial := form.write(src.Text()[name.Start:name.End], syntax.Node{}, "")
		roots := root.page.with(map[string]*syntax.Source{src.Name(): src.Edit(0, 0, trial)}).roots(src.Name())
		if len(roots) == 0 {
			continue
		}
		at := roots[0].leafAt(name.Start + len(trial)).up()
		isCall := at.kind() == syntax.Call || at.kind() == syntax.FuncCall
		if errors := len(roots[0].node().Tree().Errors()); isCall && errors < fewest {
			best, call, fewest = form, at, errors
		}
	}
	return best, call
}

// write returns the definition for a call, which may be the zero Node.
func (f defForm) write(name string, call syntax.Node, indent string) string {
	header := strings.Join(append([]string{f.keyword, name}, parametersOf(call)...), " ")
	if f.isHTML {
		header += "; defhtml"
	}
	switch {
	case call.Kind() == syntax.FuncCall: // in one pair of brackets, so that it prints nothing
		return "<" + header + ";\n" + indent + "return null;\n/def>"
	case f.keyword == "defenv":
		return "<" + header + ">\n" + indent + "<defbody>\n</defenv>"
	}
	return "<" + header + ">\n</def>"
}

// parametersOf names a parameter for each argument: by its keyword, its variable or field, or else its position.
func parametersOf(call syntax.Node) []string {
	var positional, keywords []string
	taken := map[string]bool{}
	args := slices.Collect(call.Child(syntax.Args).All(syntax.Arg))
	isVariadic := false
	for _, arg := range args {
		switch keyword := arg.Name(); {
		case keyword == "" || taken[syntax.Fold(keyword)]:
		case syntax.IsName(keyword):
			keywords, taken[syntax.Fold(keyword)] = append(keywords, keyword), true
		default: // an attribute such as data-id
			isVariadic = true
		}
	}
	for _, arg := range args {
		if arg.Name() != "" {
			continue
		}
		name, _ := memberName(arg.Expr(0))
		if arg.Expr(0).Kind() == syntax.Variable {
			name = arg.Expr(0).Text()
		}
		for n := len(positional) + 1; !isFreeParameter(name, taken); n++ {
			name = fmt.Sprint("value", n)
		}
		positional, taken[syntax.Fold(name)] = append(positional, name), true
	}
	if isVariadic {
		keywords = append(keywords, "@attributes", "...")
	}
	return append(positional, keywords...)
}

func isFreeParameter(name string, taken map[string]bool) bool {
	return syntax.IsName(name) && !taken[syntax.Fold(name)] && !syntax.IsKeyword(name) && builtin.LookupVariable(name) == nil
}

// lineBefore puts text on a line of its own: after the last top-level statement of
// one of the kinds before offset, or else at the top of the file whose root is given.
func lineBefore(root cursor, offset int, text string, kinds ...syntax.Kind) Edit {
	lineEnd := source.LineEnd(root.node().Text())
	edit := Edit{Text: text + lineEnd}
	previous := syntax.None
	for n := range root.node().Children() {
		if n.End() > offset {
			break
		}
		if n.Kind() == syntax.Close && slices.Contains(kinds, previous) {
			edit = Edit{Span{n.End(), n.End()}, lineEnd + text}
		}
		if !n.Kind().IsTrivia() && n.Kind() != syntax.SelfClose && n.Kind() != syntax.Semicolon {
			previous = n.Kind()
		}
	}
	return edit
}
