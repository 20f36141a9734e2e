package ide

import (
	"context"
	"fmt"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// A Description is what a hover shows for the name or string at Span.
type Description struct {
	Span
	Markdown string
}

// Hover describes the tag, function, variable, field, include or format string
// at offset.
func Hover(ctx context.Context, snap *project.Snapshot, file string, offset int) (*Description, error) {
	if early := hoverBeforeIndex(ctx, snap, file, offset); early != nil {
		return early, nil
	}
	token := pointAt(ctx, snap, file, offset)
	if !token.exists() {
		return nil, ctx.Err()
	}
	span, text := spanOf(token.node()), ""
	switch o := occurrenceAt(token); {
	case isIncludeName(token):
		text = describeInclude(token)
	case token.kind() == syntax.String && isFormat(token):
		text = describeFormat(token.node().StringValue())
	case o.sort != noSort:
		span, text = o.Span, describe(ctx, o)
		if text != "" {
			text = paragraphs(text, describeObject(o.page, valueAt(o)))
		}
	}
	if text == "" {
		span, text = describeVendorTag(token.node(), offset)
	}
	if text == "" || ctx.Err() != nil {
		return nil, ctx.Err()
	}
	return &Description{span, text}, nil
}

// hoverBeforeIndex answers for tags while the site is still being read, from the file alone.
func hoverBeforeIndex(ctx context.Context, snap *project.Snapshot, file string, offset int) *Description {
	if snap.Indexed() || offset < 0 {
		return nil
	}
	p := openPage(ctx, snap, file)
	if p == nil {
		return nil
	}
	token := tokenAt(p.top(), offset)
	if token.up().kind() != syntax.Call && token.kind() != syntax.Keyword {
		return nil
	}
	switch o := occurrenceAt(token); {
	case o.entry != nil:
		return &Description{o.Span, o.entry.Markdown()}
	case len(o.methods) > 0:
		return &Description{o.Span, describeMethods(snap, o.methods)}
	}
	return nil
}

func describe(ctx context.Context, o occurrence) string {
	switch o.sort {
	case builtinName:
		return o.entry.Markdown()
	case methodName:
		if o.role == inherits && len(o.methods) == 0 {
			return predefinedClasses[syntax.Fold(o.name)]
		}
		return describeMethods(o.page.snap, o.methods)
	case parameterName:
		if len(o.methods) > 0 {
			return describeParameter(o, o.methods[0])
		}
	case variableName:
		return describeVariable(ctx, o)
	case fieldName:
		return describeField(ctx, o)
	}
	return ""
}

var predefinedClasses = map[string]string{
	"object": "`Object` is the predefined class of plain objects. It has no methods.",
	"page":   "`Page` is the predefined class that the top-level methods belong to.",
}

func describeMethods(snap *project.Snapshot, methods []*link.Method) string {
	const most = 4
	var parts []string
	for _, m := range methods[:min(len(methods), most)] {
		parts = append(parts, describeMethod(snap, m))
	}
	if len(methods) > most {
		parts = append(parts, fmt.Sprintf("%d more classes have a method of this name.", len(methods)-most))
	}
	return strings.Join(parts, "\n\n---\n\n")
}

// typeName puts the type of an expression or a parameter's Name into words. It is "" if that may be any.
func (p *page) typeName(n syntax.Node) string {
	types, class := p.inferred.Types().Of(n)
	switch {
	case types == builtin.Any:
		return ""
	case class != nil:
		return types.String() + " (class " + code(class.Name) + ")"
	}
	return types.String()
}

// typed shows the name of o with the type that is inferred for n.
func typed(o occurrence, name string, n syntax.Node) string {
	if t := o.page.typeName(n); t != "" {
		return code(name) + ": " + t
	}
	return code(name)
}

func describeParameter(o occurrence, m *link.Method) string {
	param := m.Signature().Param(o.name)
	switch {
	case param != nil:
		return paragraphs(typed(o, param.Name, param.Node.Child(syntax.Name)), parameterPhrase(o.page.snap, m, param))
	case m.Signature().TakesAsLocal(o.name):
		return paragraphs(code(o.name), "Becomes a variable of "+code(m.Name)+", which takes any keyword argument.")
	case m.Signature().FieldTarget(o.name).Exists():
		return paragraphs(code(o.name), "Becomes a field of "+code(m.Signature().FieldTarget(o.name).Text())+" in "+code(m.Name)+".")
	}
	return ""
}

func parameterPhrase(snap *project.Snapshot, m *link.Method, param *link.Param) string {
	kind := [...]string{link.Input: "Parameter", link.Output: "Output parameter", link.ID: "Id parameter"}[param.Mode]
	text := fmt.Sprintf("%s of %s, declared in %s.", kind, code(m.Name), code(placeName(snap, locationOf(param.Node))))
	if param.Default.Exists() {
		text += " Its default is " + code(oneLine(param.Default.Text())) + "."
	}
	if param.Target.Exists() {
		text += " It is stored as a field of " + code(param.Target.Text()) + "."
	}
	return text
}

func describeVariable(ctx context.Context, o occurrence) string {
	title := typed(o, o.name, o.node())
	declarations := declarationsOf(ctx, o, 1)
	if len(declarations) == 0 {
		if word := printfmt.LookupWord(o.name); word != printfmt.NoWord && isFormat(o.cursor) {
			return paragraphs(code(word.String())+" (format)", word.Doc())
		}
		if isBareDatabase(o.cursor) {
			return paragraphs(code(o.name), "The name of a database.")
		}
		return paragraphs(title, "Variable of "+ownerOf(o.cursor)+". No assignment to it was found.")
	}
	first := declarations[0]
	if first.up().kind() == syntax.Param && first.sort == parameterName {
		return paragraphs(title, parameterPhrase(o.page.snap, first.methods[0], first.methods[0].Signature().Param(o.name)))
	}
	where := fmt.Sprintf("Variable of %s, declared in %s:", ownerOf(o.cursor), code(placeName(o.page.snap, first.Location)))
	return paragraphs(title, where, codeBlock(headerText(statementOf(first.cursor))))
}

func ownerOf(c cursor) string {
	if def := c.frame().node(); def.Kind() == syntax.Def {
		return code(def.Name())
	}
	return "the page"
}

func describeField(ctx context.Context, o occurrence) string {
	member := o.up().node()
	title := typed(o, oneLine(member.Text()), member)
	if column, ok := columnAt(o); ok {
		return paragraphs(title, describeColumn(o.page.snap, column))
	}
	if inputs := inputsFor(ctx, o); len(inputs) > 0 {
		return paragraphs(title, "Request field, sent from "+code(placeName(o.page.snap, inputs[0]))+".")
	}
	if declarations := declarationsOf(ctx, o, 1); len(declarations) > 0 {
		first := declarations[0]
		where := "Field, assigned in " + code(placeName(o.page.snap, first.Location)) + ":"
		return paragraphs(title, where, codeBlock(headerText(statementOf(first.cursor))))
	}
	if root, _ := flow.RootOf(o.up().node()); flow.GlobalName(root) != "" {
		return paragraphs(title, builtin.LookupVariable(root.Text()).Doc)
	}
	return paragraphs(title, "Field.")
}

// statementOf returns the innermost statement that holds c.
func statementOf(c cursor) syntax.Node {
	for at := range c.outward() {
		if at.kind().IsStatement() || at.kind() == syntax.Clause {
			return at.node()
		}
	}
	return c.node()
}

// headerSpan is a statement without its content and end tag.
func headerSpan(statement syntax.Node) Span {
	if body := statement.Body(); body.Exists() {
		return Span{statement.Start(), body.Start()}
	}
	return spanOf(statement)
}

func headerText(statement syntax.Node) string {
	span := headerSpan(statement)
	text := oneLine(statement.Tree().Text()[span.Start:span.End])
	if statement.Kind() == syntax.Let && statement.Keyword() == "" {
		text = "let " + text
	}
	return "<" + text + ">"
}

func isIncludeName(c cursor) bool {
	return c.up().kind() == syntax.Include && c.kind().IsExpr()
}

func describeInclude(name cursor) string {
	file := name.up().node().IncludedName()
	if file == "" {
		return ""
	}
	var names []string
	for _, m := range name.page.Top.Class.Methods() {
		if m.Node.Tree().Name() == file && m.Name != "" {
			names = append(names, code(m.Name))
		}
	}
	return paragraphs("Includes "+code(fileName(name.page.snap, file))+".", listed("It defines ", names))
}

// isFormat reports whether c is the second operand of a "?" tag.
func isFormat(c cursor) bool {
	return c.up().kind() == syntax.Print && c.up().node().Expr(1) == c.node()
}

// isBareDatabase reports whether c is the word in <dbdatabase word>.
func isBareDatabase(c cursor) bool {
	return c.kind() == syntax.Variable && c.up().kind() == syntax.DBDatabase
}

func describeFormat(format string) string {
	var lines []string
	for _, part := range printfmt.Explain(format) {
		shown := strings.NewReplacer("\t", `\t`, "\n", `\n`, "\r", `\r`).Replace(part.Text)
		lines = append(lines, fmt.Sprintf("- %s (%s): %s", code(shown), part.Role, escapeMarkup(part.Meaning)))
	}
	verdict := ""
	if _, err := printfmt.Parse(format); err != nil {
		verdict = "Not a valid format: " + escapeMarkup(err.Error()) + "."
	} else if format == "" {
		verdict = "The empty format prints the value for an HTML page."
	}
	return paragraphs("Format string", strings.Join(lines, "\n"), verdict)
}
