package interp

// This file runs the content of environment calls.

import "github.com/heitml-tools/heitml/syntax"

// An exit is a break or return in the content of an environment call. It belongs
// to the method that holds the content, so it passes through the environment's
// own loops and calls, as the flow exiting, until it reaches the call.
type exit struct {
	call *frame // of the environment
	how  flow
}

// runEnvironment runs the body of a defenv and returns how its call ends.
func (f *frame) runEnvironment(body, content stmt) flow {
	f.content = content
	how := body(f)
	f.content = nil
	switch {
	case how != exiting:
		return proceed
	case f.m.exit.call == f:
		return f.m.exit.how.afterLoop()
	}
	return exiting
}

func (c *compiler) defbody(n syntax.Node) stmt {
	at, weight := c.place(n), c.depth+callOverhead
	return func(f *frame) flow {
		m, call := f.m, f.owner()
		if call.content == nil {
			f.fail(at, "defbody runs the content of an environment call, so it belongs in a defenv")
		}
		f.at = at
		enclosing, calledAt := m.enclosing, call.caller.at
		call.copyOutputs()
		if call.constructs {
			m.enclosing = call.this
		}
		m.stackLeft -= weight
		if m.stackLeft < 0 || m.attention.Load() {
			f.checkLimits()
		}
		how := call.content(call.caller)
		m.stackLeft += weight
		m.enclosing, call.caller.at = enclosing, calledAt
		if how == breaking || how == returning {
			m.exit = exit{call, how}
			return exiting
		}
		return how
	}
}
