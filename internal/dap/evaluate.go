package dap

// This file serves watches, hover and the console, and sets variables.

import (
	"errors"
	"fmt"
	"strings"

	protocol "github.com/google/go-dap"

	"github.com/heitml-tools/heitml/internal/lang/probe"
)

func (p *pause) evaluate(args protocol.EvaluateArguments) (any, error) {
	call, err := p.callOf(args.FrameId)
	if err != nil {
		return nil, err
	}
	var v probe.Value
	var printed string
	if args.Context == "repl" {
		v, printed, err = p.runInConsole(call, args.Expression)
	} else {
		v, err = p.run.Evaluate(call, args.Expression)
	}
	if v == nil && err == nil {
		return protocol.EvaluateResponseBody{Result: shortened(printed)}, nil
	}
	if printed != "" {
		p.page.d.client.tell("%s", printed)
	}
	if err != nil {
		return nil, err
	}
	shown := p.describe(call, "", p.pathFor(call, args.Expression), v)
	if _, isString := v.Text(); args.Context == "clipboard" {
		shown.Value = plainText(v)
	} else if args.Context == "repl" && isString {
		shown.Value = v.Describe(fullLength)
	}
	return protocol.EvaluateResponseBody{
		Result: shown.Value, Type: shown.Type,
		VariablesReference: shown.VariablesReference, NamedVariables: shown.NamedVariables, IndexedVariables: shown.IndexedVariables,
	}, nil
}

// pathFor returns expression as a container's path, unless evaluating it again may change something.
func (p *pause) pathFor(call int, expression string) string {
	if command, err := p.run.Prepare(call, expression); err != nil || command.Changes() {
		return ""
	}
	return strings.TrimSpace(expression)
}

// runInConsole runs code for good. Where nothing can be changed, a call is still evaluated as in a watch.
func (p *pause) runInConsole(call int, code string) (v probe.Value, printed string, err error) {
	command, err := p.run.Prepare(call, code)
	if err != nil {
		return nil, "", err
	}
	if !command.Changes() {
		return command.Run()
	}
	refusal := p.noteChange(call, code)
	if refusal == nil {
		return command.Run()
	}
	if v, err = p.run.Evaluate(call, code); err != nil {
		return nil, "", refusal
	}
	return v, fmt.Sprintf("Evaluated as a watch, which keeps no change: %v", refusal), nil
}

func (p *pause) noteChange(call int, code string) error {
	if p.failure != nil {
		return errors.New("the page has failed; step back first, and make the change there")
	}
	return p.page.noteChange(change{p.step.Number, call, code})
}

func (p *pause) setVariable(args protocol.SetVariableArguments) (any, error) {
	c, err := p.containerOf(args.VariablesReference)
	if err != nil {
		return nil, err
	}
	path := ""
	if c.isLocals {
		path = args.Name
	}
	for i := 0; c.object != nil && i < c.object.Len() && path == ""; i++ {
		if field := c.object.Field(i); fieldLabel(field, i) == args.Name {
			path = c.pathOf(field, i)
		}
	}
	if path == "" {
		return nil, fmt.Errorf("%s cannot be set here; set it through a variable that holds it", args.Name)
	}
	return p.assign(c.call, path, args.Value)
}

func (p *pause) setExpression(args protocol.SetExpressionArguments) (any, error) {
	call, err := p.callOf(args.FrameId)
	if err != nil {
		return nil, err
	}
	return p.assign(call, args.Expression, args.Value)
}

// assign tries the value out first, so that a mistake in it leaves the run's future alone.
func (p *pause) assign(call int, path, value string) (any, error) {
	if _, err := p.run.Evaluate(call, value); err != nil {
		return nil, err
	}
	code := path + " = " + value
	command, err := p.run.Prepare(call, code)
	if err != nil {
		return nil, err
	}
	if err := p.noteChange(call, code); err != nil {
		return nil, err
	}
	v, _, err := command.Run()
	if err != nil {
		return nil, err
	}
	if v == nil {
		return nil, fmt.Errorf("%s is no variable or field", path)
	}
	shown := p.describe(call, "", path, v)
	return protocol.SetVariableResponseBody{
		Value: shown.Value, Type: shown.Type,
		VariablesReference: shown.VariablesReference, NamedVariables: shown.NamedVariables, IndexedVariables: shown.IndexedVariables,
	}, nil
}
