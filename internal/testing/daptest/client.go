// Package daptest is a client of the Debug Adapter Protocol for tests. It decodes
// all that it gets with the protocol's own types, and ends the test at a surprise.
package daptest

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	protocol "github.com/google/go-dap"
)

// patience only ends a test that hangs.
const patience = time.Minute

// Args holds the arguments of a request.
type Args map[string]any

// A Client is one session.
type Client struct {
	// Stop and Frames describe the last stop.
	Stop   protocol.StoppedEventBody
	Frames []protocol.StackFrame

	// Printed holds the output events by category.
	Printed map[string]string

	t      testing.TB
	conn   io.ReadWriteCloser
	inbox  chan protocol.Message
	events []protocol.EventMessage
	seq    int
}

// Serve returns an initialized client of the adapter that serve runs.
func Serve(t testing.TB, serve func(io.ReadWriter) error) *Client {
	t.Helper()
	ours, theirs := net.Pipe()
	ended := make(chan error, 1)
	go func() {
		defer theirs.Close()
		ended <- serve(theirs)
	}()
	t.Cleanup(func() {
		ours.Close()
		if err := <-ended; err != nil {
			t.Error(err)
		}
	})
	return New(t, ours)
}

// New returns an initialized client of the adapter at the other end of conn.
func New(t testing.TB, conn io.ReadWriteCloser) *Client {
	t.Helper()
	c := &Client{t: t, conn: conn, inbox: make(chan protocol.Message, 1<<12), Printed: map[string]string{}}
	go func() {
		defer close(c.inbox)
		for in := bufio.NewReader(conn); ; {
			message, err := protocol.ReadProtocolMessage(in)
			if err != nil {
				return
			}
			c.inbox <- message
		}
	}()
	c.Call("initialize", Args{"adapterID": "heitml"})
	c.Event("initialized")
	return c
}

// receive returns the next message if it is a reply, and files it if it is an event.
func (c *Client) receive() protocol.ResponseMessage {
	c.t.Helper()
	select {
	case message := <-c.inbox:
		switch message := message.(type) {
		case *protocol.OutputEvent:
			c.Printed[message.Body.Category] += message.Body.Output
		case protocol.EventMessage:
			c.events = append(c.events, message)
		case protocol.ResponseMessage:
			return message
		default:
			c.t.Fatalf("the adapter has ended, or sent what cannot be read; it printed %q", c.Printed)
		}
	case <-time.After(patience):
		c.t.Fatalf("the adapter is silent; it printed %q", c.Printed)
	}
	return nil
}

func (c *Client) ask(command string, args Args) protocol.ResponseMessage {
	c.t.Helper()
	c.seq++
	data, err := json.Marshal(Args{"seq": c.seq, "type": "request", "command": command, "arguments": args})
	if err == nil {
		err = protocol.WriteBaseMessage(c.conn, data)
	}
	if err != nil {
		c.t.Fatal(err)
	}
	for {
		if reply := c.receive(); reply != nil {
			return reply
		}
	}
}

// Call makes a request that must succeed.
func (c *Client) Call(command string, args Args) protocol.ResponseMessage {
	c.t.Helper()
	reply := c.ask(command, args)
	if !reply.GetResponse().Success {
		c.t.Fatalf("%s %v: %s", command, args, reply.GetResponse().Message)
	}
	return reply
}

// Refused makes a request that must fail with a message that contains part.
func (c *Client) Refused(command string, args Args, part string) {
	c.t.Helper()
	if reply := c.ask(command, args).GetResponse(); reply.Success || !strings.Contains(reply.Message, part) {
		c.t.Errorf("%s %v: success is %v with %q, want an error with %q", command, args, reply.Success, reply.Message, part)
	}
}

// Event takes the first event that has one of the names.
func (c *Client) Event(names ...string) protocol.EventMessage {
	c.t.Helper()
	for {
		i := slices.IndexFunc(c.events, func(e protocol.EventMessage) bool { return slices.Contains(names, e.GetEvent().Event) })
		if i >= 0 {
			found := c.events[i]
			c.events = slices.Delete(c.events, i, i+1)
			return found
		}
		c.receive()
	}
}

// Break sets the breakpoints of a file and returns them as the adapter has them.
func (c *Client) Break(path string, points ...Args) []protocol.Breakpoint {
	c.t.Helper()
	return c.Call("setBreakpoints", Args{"source": Args{"path": path}, "breakpoints": points}).(*protocol.SetBreakpointsResponse).Body.Breakpoints
}

// Ended is the place of a session that has ended.
const Ended = "ended"

// Wait returns the place of the next stop as "file:line", or [Ended].
func (c *Client) Wait() string {
	c.t.Helper()
	stopped, ok := c.Event("stopped", "terminated").(*protocol.StoppedEvent)
	if !ok {
		return Ended
	}
	c.Stop = stopped.Body
	c.Frames = c.Call("stackTrace", Args{"threadId": c.Stop.ThreadId}).(*protocol.StackTraceResponse).Body.StackFrames
	return fmt.Sprintf("%s:%d", filepath.Base(c.Frames[0].Source.Path), c.Frames[0].Line)
}

// Move makes a request that lets the page run, and waits.
func (c *Client) Move(command string) string {
	c.t.Helper()
	c.Call(command, Args{"threadId": c.Stop.ThreadId})
	return c.Wait()
}

// Evaluate returns the value of an expression in the innermost frame.
func (c *Client) Evaluate(context, expression string) string {
	c.t.Helper()
	return c.Call("evaluate", Args{"expression": expression, "frameId": c.Frames[0].Id, "context": context}).(*protocol.EvaluateResponse).Body.Result
}

// Scope returns the reference of one of the innermost frame's scopes.
func (c *Client) Scope(name string) int {
	c.t.Helper()
	for _, scope := range c.Call("scopes", Args{"frameId": c.Frames[0].Id}).(*protocol.ScopesResponse).Body.Scopes {
		if scope.Name == name {
			return scope.VariablesReference
		}
	}
	c.t.Fatalf("there is no scope %s", name)
	return 0
}

// Variables returns what a variables request gives.
func (c *Client) Variables(args Args) []protocol.Variable {
	c.t.Helper()
	return c.Call("variables", args).(*protocol.VariablesResponse).Body.Variables
}

// Show returns a scope as "a=1 b=2".
func (c *Client) Show(scope string) string {
	c.t.Helper()
	var shown []string
	for _, v := range c.Variables(Args{"variablesReference": c.Scope(scope)}) {
		shown = append(shown, v.Name+"="+v.Value)
	}
	return strings.Join(shown, " ")
}
