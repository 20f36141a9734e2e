// Package printtag writes values in the formats of the ? tag.
//
// Package printfmt reads a format; a [Printer] applies it to a value and writes
// to its [Output]. That is one buffer, which holds the part of the page that has
// not been sent and then the text of each open capture. A capture collects the
// content of a tag that uses it as a string, such as dbquery or mail; without a
// format, a value is escaped for HTML in the page but not in a capture.
//
// The buffer is charged to the run's heap. Nothing here returns an error: a
// failing writer is a panic with [WriteError], which ends the run.
package printtag

import (
	"io"

	"github.com/heitml-tools/heitml/interp/internal/value"
)

// An Output is where a run's text goes: to the page, through a buffer, or to
// the innermost capture. Page output counts as live memory for good, since the
// receiver may well keep it.
type Output struct {
	buf []byte // unsent page output, then the text of each open capture

	heap     *value.Heap
	page     io.Writer
	sent     int
	captures int
	pageEnd  int // where the outermost capture starts
}

// A WriteError is what an [Output] panics with when the page's writer fails.
type WriteError struct{ Err error }

const (
	firstBufferSize = 2 << 10
	pageBufferSize  = 64 << 10
)

// NewOutput returns an output that sends the page to w.
func NewOutput(w io.Writer, heap *value.Heap) Output {
	return Output{page: w, heap: heap, buf: make([]byte, 0, firstBufferSize)}
}

// Text writes s as it is.
func (o *Output) Text(s string) {
	if len(s) > cap(o.buf)-len(o.buf) {
		s = o.makeRoom(s)
	}
	o.buf = append(o.buf, s...)
}

// TryText writes s if that needs neither memory nor the page's writer.
func (o *Output) TryText(s string) bool {
	if len(s) > cap(o.buf)-len(o.buf) {
		return false
	}
	o.buf = append(o.buf, s...)
	return true
}

// makeRoom flushes or grows the buffer, and returns the rest of s, which fits.
func (o *Output) makeRoom(s string) string {
	if o.captures > 0 || cap(o.buf) < pageBufferSize && len(s) < pageBufferSize {
		size := max(len(o.buf)+len(s), o.heap.Roomy(cap(o.buf)))
		o.heap.Charge(size)
		o.buf = append(value.Allocate[byte](size), o.buf...)
		return s
	}
	for len(s) > cap(o.buf)-len(o.buf) {
		n := copy(o.buf[len(o.buf):cap(o.buf)], s)
		o.buf, s = o.buf[:cap(o.buf)], s[n:]
		o.heap.Charge(len(o.buf))
		if err := o.Flush(); err != nil {
			panic(WriteError{err})
		}
	}
	return s
}

// Flush abandons any open capture and sends what the page has printed.
func (o *Output) Flush() error {
	data := o.buf[:o.Offset()-o.sent]
	o.sent += len(data)
	o.buf, o.captures = o.buf[:0], 0
	if len(data) == 0 {
		return nil
	}
	_, err := o.page.Write(data)
	return err
}

// Unsent returns the page's output since the last flush. It is valid until the next write.
func (o *Output) Unsent() string { return value.Borrow(o.buf[:o.Offset()-o.sent]) }

// Offset returns the number of bytes printed to the page.
func (o *Output) Offset() int {
	if o.captures > 0 {
		return o.sent + o.pageEnd
	}
	return o.sent + len(o.buf)
}

// InPage reports whether text goes to the page, and not to a capture.
func (o *Output) InPage() bool { return o.captures == 0 }

// Size returns the memory that the output accounts for.
func (o *Output) Size() int { return o.sent + cap(o.buf) }

// Capture diverts text until [Output.Release] is called with the result.
func (o *Output) Capture() (start int) {
	if o.captures++; o.captures == 1 {
		o.pageEnd = len(o.buf)
	}
	return len(o.buf)
}

// Release ends the innermost capture and returns its text.
func (o *Output) Release(start int) value.Value {
	text := o.heap.String(value.Borrow(o.buf[start:]))
	o.buf = o.buf[:start]
	if o.captures--; o.captures == 0 && cap(o.buf) > 16*pageBufferSize {
		o.buf = append(make([]byte, 0, max(start, pageBufferSize)), o.buf...)
	}
	return text
}

func (o *Output) endsWith(c byte) bool { return len(o.buf) > 0 && o.buf[len(o.buf)-1] == c }
