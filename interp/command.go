package interp

// This file compiles what an observer asks of a run that stands still: a watch,
// a condition, a line of the console. It is dynamic code of the chosen call.

import (
	"errors"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/probe"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

// maxCommands bounds the compiled commands that a run remembers.
const maxCommands = 1000

// A command is compiled once for each place, as a condition runs at every hit.
type commandKey struct {
	code    string
	scope   *scope
	context *unit
}

type command struct {
	unit *unit // its main returns the value of an expression
	at   *Place

	isExpression bool
	assigns      bool
	changes      bool
}

// A boundCommand is a probe.Command.
type boundCommand struct {
	*command
	o *observation
	f *frame
}

func (o *observation) Prepare(call int, code string) (probe.Command, error) {
	return o.prepare(call, code, true)
}

func (o *observation) Evaluate(call int, expression string) (probe.Value, error) {
	c, err := o.prepare(call, expression, false)
	switch {
	case err != nil:
		return nil, err
	case !c.isExpression:
		return nil, errors.New("this is no expression; statements run in the console")
	case c.assigns:
		return nil, errors.New("= assigns, which only the console may do; compare with ==")
	case c.changes:
		defer o.m.isolate()()
	}
	v, _, err := c.Run()
	return v, err
}

func (o *observation) prepare(call int, code string, mayBeStatements bool) (boundCommand, error) {
	f := o.frameOf(call)
	key := commandKey{code, f.scope, o.m.dynamic.context}
	if o.commands[key] == nil {
		tree, isExpression, err := o.m.parseCommand(strings.TrimSpace(code), mayBeStatements)
		if err != nil {
			return boundCommand{}, err
		}
		if o.commands == nil || len(o.commands) == maxCommands {
			o.commands = map[commandKey]*command{}
		}
		o.commands[key] = compileCommand(f, tree, isExpression)
	}
	return boundCommand{o.commands[key], o, f}, nil
}

// parseCommand reads code as an expression, or else as tags or statements.
func (m *machine) parseCommand(code string, mayBeStatements bool) (tree *syntax.Tree, isExpression bool, err error) {
	if code == "" {
		return nil, false, errors.New("the expression is empty")
	}
	parse := func(text string) *syntax.Tree {
		return m.dynamic.context.linked.Root.Continue(syntax.NewSource(m.program.tree.Name()+" (debugger)", text), m.opts.Loader)
	}
	tree = parse(escapeGreater("return ("+code+"\n)", parse))
	mistake := firstSyntaxError(tree)
	if mistake == nil && len(actions(tree.Root())) == 1 {
		return tree, true, nil
	}
	if mayBeStatements {
		if strings.HasPrefix(code, "<") {
			tree = parse(code)
		} else {
			// Alone, "b = 0" would be an HTML tag.
			tree = parse(escapeGreater("let null; "+code+"\n", parse))
		}
		mistake = firstSyntaxError(tree)
	}
	switch {
	case mistake != nil:
		return nil, false, errors.New(mistake.Message)
	case tree.Root().HasDefinitions():
		return nil, false, errors.New("the debugger cannot define methods")
	}
	return tree, false, nil
}

// escapeGreater makes a tag of statements. With no tag to end, their > is the operator.
func escapeGreater(statements string, parse func(string) *syntax.Tree) string {
	const escaped, opening = "&gt;", "<"
	tag := opening + strings.ReplaceAll(statements, ">", escaped) + ">"
	if !strings.Contains(statements, ">") {
		return tag
	}
	tree, shift := parse(tag), len(opening)
	isString := func(n syntax.Node) bool { return n.Kind() == syntax.String }
	var inStrings []source.Edit
	for i := range len(statements) {
		if statements[i] != '>' {
			continue
		}
		if at := i + shift; slices.ContainsFunc(tree.Path(at), isString) {
			inStrings = append(inStrings, source.Edit{Start: at, End: at + len(escaped), Text: ">"})
		}
		shift += len(escaped) - 1
	}
	return source.Apply(tag, inStrings)
}

func compileCommand(f *frame, tree *syntax.Tree, isExpression bool) *command {
	context := f.m.dynamic.context
	cmd := &command{at: &Place{Source: tree.Source()}, isExpression: isExpression, changes: !isExpression}
	c := compiler{unit: newUnit(context.linked.Continue(tree), context, variant{observed: true}), origin: cmd.at, grow: func() {}}
	c.transient = true
	tree.Root().Walk(func(n syntax.Node) bool {
		switch n.Kind() {
		case syntax.Assignment:
			cmd.assigns, cmd.changes = true, true
		case syntax.FuncCall:
			def, _ := c.linked.Top.Resolve(n)
			entry := builtin.LookupFunction(n.Name())
			isSystem := strings.HasPrefix(n.Name(), "_")
			cmd.changes = cmd.changes || !n.Child(syntax.Name).Exists() || def != nil || entry == nil || entry.Mutates || isSystem
		case syntax.Variable:
			if name := value.ConstantName(n.Text()); !f.variable(name).IsUnset() {
				c.outerLocals = append(c.outerLocals, name)
			}
		}
		return true
	})
	c.compileUnit()
	cmd.unit = c.unit
	return cmd
}

func (c boundCommand) Changes() bool { return c.changes }

func (c boundCommand) Run() (v probe.Value, printed string, err error) {
	printed, err = c.o.runAside(c.f, func() {
		site := dynamicSite{c.at, callOverhead}
		site.run(c.f, c.unit)
		if c.isExpression {
			v = shownValue{c.f.result}
		}
	})
	return v, printed, err
}
