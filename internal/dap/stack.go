package dap

// This file shows the stack of a paused page, and the scopes of each call.

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	protocol "github.com/google/go-dap"

	"github.com/heitml-tools/heitml/internal/lang/probe"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/syntax"
)

// callOf returns the call that has a frame's id. Without an id it is the innermost.
func (p *pause) callOf(frameID int) (int, error) {
	if frameID < 0 || frameID > p.run.Depth() {
		return 0, fmt.Errorf("there is no frame %d", frameID)
	}
	return max(frameID-1, 0), nil
}

// window returns the part of total items that a client asks for. A count of 0 means all.
func window(start, count, total int) (from, to int) {
	from = min(max(start, 0), total)
	if count <= 0 {
		return from, total
	}
	return from, from + min(count, total-from)
}

func (p *pause) stackTrace(args protocol.StackTraceArguments) (any, error) {
	client := p.page.d.client
	frames := []protocol.StackFrame{}
	from, to := window(args.StartFrame, args.Levels, p.run.Depth())
	for i := from; i < to; i++ {
		call := p.run.Call(i)
		frame := protocol.StackFrame{Id: i + 1, Name: call.Title, Source: client.sourceOf(call.Source.Name())}
		frame.Line, frame.Column = client.position(call.Source, call.Start)
		frame.EndLine, frame.EndColumn = client.position(call.Source, call.End)
		if project.IsBundled(call.Source.Name()) {
			frame.PresentationHint = "subtle"
		}
		frames = append(frames, frame)
	}
	return protocol.StackTraceResponseBody{StackFrames: frames, TotalFrames: p.run.Depth()}, nil
}

func (p *pause) exceptionInfo(struct{}) (any, error) {
	if p.failure == nil {
		return nil, errors.New("the page has not failed")
	}
	info := protocol.ExceptionInfoResponseBody{ExceptionId: "Runtime error", Description: p.failure.Message, BreakMode: "unhandled"}
	if p.failure.SQL != "" {
		info.Description += "\n" + p.failure.SQL
	}
	return info, nil
}

func (p *pause) scopes(args protocol.ScopesArguments) (any, error) {
	call, err := p.callOf(args.FrameId)
	if err != nil {
		return nil, err
	}
	scopes := []protocol.Scope{{Name: "Locals", PresentationHint: "locals", VariablesReference: p.refer(container{call: call, isLocals: true})}}
	add := func(name, path string, v probe.Value) {
		scope := protocol.Scope{Name: name, VariablesReference: p.refer(container{call: call, path: path, object: v})}
		scope.NamedVariables, scope.IndexedVariables = countsOf(v.Len())
		scopes = append(scopes, scope)
	}
	if this, ok := p.run.Lookup(call, "this"); ok {
		add("this", "this", this)
	}
	if row, ok := p.run.Row(); ok {
		add("Row", "", row)
	}
	locals := p.run.Locals(call)
	for _, global := range p.run.Globals() {
		path := global.Name
		if slices.ContainsFunc(locals, func(v probe.Variable) bool { return syntax.Fold(v.Name) == path }) {
			path = "" // a parameter hides it
		}
		add(global.Name, path, global.Value)
	}
	scopes = append(scopes, protocol.Scope{Name: "Response", VariablesReference: p.refer(container{list: p.response})})
	return protocol.ScopesResponseBody{Scopes: scopes}, nil
}

// response lists the output so far and the last SQL.
func (p *pause) response() []protocol.Variable {
	list := []protocol.Variable{p.describeText("output", p.output())}
	if last := p.page.tape.lastSQL; last != nil {
		list = append(list, p.describeText("last SQL", last.asked.Text))
		if last.asked.Kind == interp.EffectQuery && last.err == nil {
			list = append(list, readOnly("rows", strconv.Itoa(len(last.rows))))
		}
	}
	return list
}

// textLength bounds the end of a text that is shown without unfolding it.
const textLength = 2000

// describeText shows the end of a text, which unfolds into all its lines.
func (p *pause) describeText(name, text string) protocol.Variable {
	v := readOnly(name, text)
	if len(text) > textLength {
		v.Value = "…" + strings.ToValidUTF8(text[len(text)-textLength:], "")
	}
	if len(text) > textLength || strings.Contains(text, "\n") {
		v.NamedVariables, v.IndexedVariables = countsOf(strings.Count(strings.TrimSuffix(text, "\n"), "\n") + 1)
		v.VariablesReference = p.refer(container{list: func() (lines []protocol.Variable) {
			for line := range strings.Lines(text) {
				lines = append(lines, readOnly(strconv.Itoa(len(lines)+1), shortened(strings.TrimRight(line, "\r\n"))))
			}
			return lines
		}})
	}
	return v
}

func readOnly(name, value string) protocol.Variable {
	return protocol.Variable{Name: name, Value: value, PresentationHint: readOnlyHint()}
}

func readOnlyHint() *protocol.VariablePresentationHint {
	return &protocol.VariablePresentationHint{Attributes: []string{"readOnly"}}
}
