package dap

// This file is the wire: messages, and the client's way to name files and places.

import (
	"bufio"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"strings"
	"sync"
	"unicode/utf8"

	protocol "github.com/google/go-dap"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// threadID is that of the only thread.
const threadID = 1

// A request has its arguments undecoded, so that bad ones get an error reply.
type request struct {
	protocol.Request
	Arguments json.RawMessage `json:"arguments"`
}

type response struct {
	protocol.Response
	Body any `json:"body,omitempty"`
}

type event struct {
	protocol.Event
	Body any `json:"body,omitempty"`
}

// A client is safe for concurrent use once it has been initialized.
type client struct {
	rw io.ReadWriter

	firstLine, firstColumn int
	usesURIs               bool
	spellings              sync.Map // the client's own name for a file, by ours

	mu  sync.Mutex
	seq int
}

func newClient(rw io.ReadWriter) *client { return &client{rw: rw, firstLine: 1, firstColumn: 1} }

// read passes on requests until the input ends.
func (c *client) read(ctx context.Context, requests chan<- request) error {
	in := bufio.NewReader(c.rw)
	for {
		if _, err := in.Peek(1); errors.Is(err, io.EOF) {
			return nil
		}
		data, err := protocol.ReadBaseMessage(in)
		if errors.Is(err, io.EOF) {
			return errors.New("the input ends inside a header")
		}
		if err != nil {
			return err
		}
		var req request
		if err := json.Unmarshal(data, &req); err != nil {
			return err
		}
		if req.Type != "request" {
			continue
		}
		select {
		case requests <- req:
		case <-ctx.Done():
			return nil
		}
	}
}

// send numbers a message, whose head is given too, and writes it.
func (c *client) send(kind string, head *protocol.ProtocolMessage, message protocol.Message) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.seq++
	head.Seq, head.Type = c.seq, kind
	_ = protocol.WriteProtocolMessage(c.rw, message) // reading notices that the client has gone
}

func (c *client) respond(req request, body any, err error) {
	r := &response{protocol.Response{RequestSeq: req.Seq, Command: req.Command, Success: err == nil}, body}
	if err != nil {
		r.Message = err.Error()
		showUser := req.Command == "launch" || req.Command == "attach"
		r.Body = protocol.ErrorResponseBody{Error: &protocol.ErrorMessage{Id: 1, Format: r.Message, ShowUser: showUser}}
	}
	c.send("response", &r.ProtocolMessage, r)
}

func (c *client) notify(name string, body any) {
	e := &event{protocol.Event{Event: name}, body}
	c.send("event", &e.ProtocolMessage, e)
}

// maxOutputBytes keeps a message well within what clients read.
const maxOutputBytes = 64 << 10

func (c *client) print(category, text string) {
	for text != "" {
		end := min(len(text), maxOutputBytes)
		for end < len(text) && end > maxOutputBytes-utf8.UTFMax && !utf8.RuneStart(text[end]) {
			end--
		}
		c.notify("output", protocol.OutputEventBody{Category: category, Output: text[:end]})
		text = text[end:]
	}
}

// tell prints a line of the debugger's own to the console.
func (c *client) tell(format string, args ...any) {
	c.print("console", fmt.Sprintf(format, args...)+"\n")
}

// fileNamed returns the name by which snapshots know the client's file.
func (c *client) fileNamed(spelling string) (name string, err error) {
	if strings.HasPrefix(spelling, "untitled:") {
		return spelling, nil
	}
	name = spelling
	if path, isURI := source.PathOf(spelling); isURI {
		name = path
	}
	isAbsolute := filepath.IsAbs(name)
	if name, err = source.Abs(name); err != nil {
		return "", err
	}
	if bundled, isCopy := project.BundledName(name); isCopy {
		name = bundled
	}
	if isAbsolute {
		c.spellings.Store(name, spelling)
	}
	return name, nil
}

func (c *client) sourceOf(name string) *protocol.Source {
	s := &protocol.Source{Name: filepath.Base(name), Path: name}
	if project.IsBundled(name) {
		s.Origin = "bundled library"
		s.Path, _ = project.BundledCopy(name) // without a copy the frame has a name only
	}
	if spelling, ok := c.spellings.Load(name); ok {
		s.Path = spelling.(string)
	} else if c.usesURIs && filepath.IsAbs(s.Path) {
		s.Path = source.URIOf(s.Path)
	}
	return s
}

func (c *client) position(src *syntax.Source, offset int) (line, column int) {
	at := source.MapperOf(src).Position(offset, source.UTF16Units)
	return at.Line + c.firstLine, at.Column + c.firstColumn
}

// describePlace returns "file:line", for a message.
func describePlace(src *syntax.Source, offset int) string {
	return fmt.Sprintf("%s:%d", filepath.Base(src.Name()), source.MapperOf(src).Position(offset, source.Chars).Line+1)
}
