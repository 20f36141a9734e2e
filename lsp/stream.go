package lsp

import (
	"bufio"
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/go-json-experiment/json"
	"go.lsp.dev/jsonrpc2"

	"github.com/heitml-tools/heitml/internal/source"
)

// maxMessage leaves room for the largest source file with every byte escaped.
const maxMessage = 7 * source.MaxSize

// A stream frames the messages of one client. It reads them itself because the
// library ends the connection at the first malformed one, and drops the replies
// that are still due when the input ends.
type stream struct {
	in       *bufio.Reader
	out      jsonrpc2.Stream
	due      sync.WaitGroup // calls that were read and are not yet answered
	finished atomic.Bool

	closeOnce sync.Once
	closed    chan struct{} // once the conversation is over
	cause     error         // set before that
}

func newStream(in io.Reader, out io.Writer) *stream {
	return &stream{in: bufio.NewReader(in), out: jsonrpc2.NewHeaderStream(writeOnly{out}), closed: make(chan struct{})}
}

// finish makes the input end after the message that is being handled.
func (s *stream) finish() { s.finished.Store(true) }

// Read returns the next well-formed message and answers the others with errors.
func (s *stream) Read(ctx context.Context) (jsonrpc2.Message, int64, error) {
	for !s.finished.Load() {
		body, err := s.readBody()
		if refusal, ok := errors.AsType[*jsonrpc2.Error](err); ok {
			s.refuse(ctx, nil, refusal)
			continue
		} else if err != nil {
			return nil, 0, s.drain(err)
		}
		message, err := jsonrpc2.DecodeMessage(body)
		if err != nil {
			s.refuse(ctx, body, err)
			continue
		}
		if _, ok := message.(*jsonrpc2.Call); ok {
			s.due.Add(1)
		}
		return message, int64(len(body)), nil
	}
	return nil, 0, s.drain(io.EOF)
}

// drain ends the conversation once the replies that are due are written, and returns cause.
func (s *stream) drain(cause error) error {
	wait(&s.due, s.closed)
	s.end(cause)
	return cause
}

func (s *stream) end(cause error) {
	s.closeOnce.Do(func() {
		s.cause = cause
		close(s.closed)
	})
}

// readBody returns a *jsonrpc2.Error if reading can go on.
func (s *stream) readBody() ([]byte, error) {
	length, err := s.readHeader()
	switch {
	case err != nil:
		return nil, err
	case length < 0:
		return nil, jsonrpc2.NewError(jsonrpc2.ParseError, "the header has no valid Content-Length")
	case length > maxMessage:
		if _, err := s.in.Discard(length); err != nil {
			return nil, err
		}
		return nil, jsonrpc2.Errorf(jsonrpc2.InvalidRequest, "the message is larger than %d MiB", maxMessage>>20)
	}
	body := make([]byte, length)
	if _, err := io.ReadFull(s.in, body); err != nil {
		return nil, fmt.Errorf("the input ends inside a message: %w", err)
	}
	return body, nil
}

// readHeader returns the length of the next body, or -1. The field is found
// anywhere in a line, so that the rest of a body whose length was wrong costs
// no further message.
func (s *stream) readHeader() (length int, err error) {
	length = -1
	started := false
	for {
		line, err := s.in.ReadBytes('\n')
		if err != nil {
			return 0, err
		}
		line = bytes.TrimSpace(line)
		if len(line) == 0 {
			if started {
				return length, nil
			}
			continue
		}
		started = true
		colon := bytes.LastIndexByte(line, ':')
		const field = "content-length"
		if colon >= len(field) && bytes.EqualFold(line[colon-len(field):colon], []byte(field)) {
			length, err = strconv.Atoi(string(bytes.TrimSpace(line[colon+1:])))
			if err != nil {
				length = -1
			}
		}
	}
}

// refuse answers a malformed message, under its id if it has one.
func (s *stream) refuse(ctx context.Context, body []byte, cause error) {
	var head withID
	_ = json.Unmarshal(body, &head) // without an id, the reply's is null
	// A failed write shows again at the next reply, which ends the connection.
	_, _ = s.out.Write(ctx, jsonrpc2.NewResponse(head.id(), nil, cause))
}

// unprompted marks the context of a message that is no reply.
type unprompted struct{}

func (s *stream) Write(ctx context.Context, message jsonrpc2.Message) (int64, error) {
	if ctx.Value(unprompted{}) == nil {
		defer s.due.Done()
	}
	n, err := s.out.Write(ctx, message)
	if err != nil && ctx.Err() == nil {
		s.end(err)
	}
	return n, err
}

// Close leaves the reader and the writer to their owner.
func (s *stream) Close() error {
	s.end(io.EOF)
	return nil
}

type writeOnly struct{ io.Writer }

func (writeOnly) Read([]byte) (int, error) { return 0, io.EOF }
func (writeOnly) Close() error             { return nil }
