package dap

// This file finds the handler of each request.

import (
	"encoding/json"
	"errors"
	"fmt"

	protocol "github.com/google/go-dap"
)

// A sequel is the body of a reply, with what must not happen before that is sent.
type sequel struct {
	body any
	then func()
}

func (d *Debugger) answer(req request) {
	d.mu.Lock()
	defer d.mu.Unlock()
	body, err := d.handle(req)
	if next, ok := body.(sequel); ok && err == nil {
		defer next.then()
		body = next.body
	}
	d.client.respond(req, body, err)
}

func (d *Debugger) handle(req request) (body any, err error) {
	defer recoverAs(&err)
	switch args := req.Arguments; req.Command {
	case "initialize":
		return call(d.initialize, args)
	case "launch":
		return call(d.launch, args)
	case "attach":
		return d.attach(args)
	case "configurationDone":
		d.isConfigured = true
		return sequel{then: d.startWhenReady}, nil
	case "setBreakpoints":
		return call(d.setBreakpoints, args)
	case "setFunctionBreakpoints":
		return call(d.setFunctionBreakpoints, args)
	case "setExceptionBreakpoints":
		return call(d.setExceptionBreakpoints, args)
	case "threads":
		return protocol.ThreadsResponseBody{Threads: []protocol.Thread{{Id: threadID, Name: "page"}}}, nil
	case "pause":
		return sequel{then: func() { d.wantsPause.Store(d.paused == nil) }}, nil
	}
	handler := handlerWhilePaused(d.paused, req.Command)
	if handler == nil {
		return nil, fmt.Errorf("the heitml debugger does not support the request %q", req.Command)
	}
	if d.paused == nil {
		return nil, errors.New("no page is paused")
	}
	return handler(req.Arguments)
}

type handler func(arguments json.RawMessage) (body any, err error)

func handlerWhilePaused(p *pause, command string) handler {
	switch command {
	case "continue":
		return p.mover(onward)
	case "next":
		return p.mover(over)
	case "stepIn":
		return p.mover(into)
	case "stepOut":
		return p.mover(out)
	case "stepBack":
		return p.mover(seeking)
	case "reverseContinue":
		return p.mover(searching)
	case "stackTrace":
		return decoding(p.stackTrace)
	case "exceptionInfo":
		return decoding(p.exceptionInfo)
	case "scopes":
		return decoding(p.scopes)
	case "variables":
		return decoding(p.variables)
	case "setVariable":
		return decoding(p.setVariable)
	case "setExpression":
		return decoding(p.setExpression)
	case "evaluate":
		return decoding(p.evaluate)
	}
	return nil
}

func decoding[Arguments any](handle func(Arguments) (any, error)) handler {
	return func(raw json.RawMessage) (any, error) { return call(handle, raw) }
}

func call[Arguments any](handle func(Arguments) (any, error), raw json.RawMessage) (any, error) {
	var args Arguments
	if len(raw) > 0 {
		if err := json.Unmarshal(raw, &args); err != nil {
			if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok && wrong.Field != "" {
				return nil, fmt.Errorf("%q cannot be a JSON %s", wrong.Field, wrong.Value)
			}
			return nil, fmt.Errorf("cannot read the arguments: %w", err)
		}
	}
	return handle(args)
}

// recoverAs keeps a panic from taking a language server down with the debugger.
func recoverAs(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("internal error: %v", cause)
	}
}
