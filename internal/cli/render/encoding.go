package render

import (
	"errors"
	"fmt"
	"io"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

// headSize is how much of the output is searched for a meta element.
const headSize = 256 << 10

// An Encoding is the value of the flag -encoding. The zero value is UTF-8.
type Encoding struct {
	ofPage bool
	named  source.Encoding
}

func (e *Encoding) String() string {
	if e.ofPage {
		return "page"
	}
	return e.named.Label()
}

// Set implements flag.Value.
func (e *Encoding) Set(label string) error {
	named, known := source.LookupEncoding(label)
	if !known && label != "page" {
		return errors.New("write page, or the name of an encoding, such as utf-8, iso-8859-2 or shift_jis")
	}
	*e = Encoding{ofPage: !known, named: named}
	return nil
}

// An output passes a page on in the encoding that was asked for. If the page is
// to choose that, its head is held back until it is complete.
type output struct {
	to     io.Writer
	ofFile func() source.Encoding

	encoding source.Encoding
	encoder  io.WriteCloser // nil until the encoding is known
	head     []byte
	nonASCII bool
}

func newOutput(to io.Writer, asked Encoding, ofFile func() source.Encoding) *output {
	o := &output{to: to, ofFile: ofFile, encoding: asked.named}
	if !asked.ofPage {
		o.encoder = o.encoding.NewHTMLWriter(to)
	}
	return o
}

func (o *output) Write(p []byte) (int, error) {
	o.nonASCII = o.nonASCII || !source.IsASCII(p)
	if o.encoder != nil {
		o.head = append(o.head, p[:min(len(p), max(headSize-len(o.head), 0))]...)
		return o.encoder.Write(p)
	}
	o.head = append(o.head, p...)
	if len(o.head) < headSize {
		return len(p), nil
	}
	return len(p), o.releaseHead()
}

func (o *output) releaseHead() error {
	var declares bool
	if o.encoding, declares = o.declared(); !declares {
		o.encoding = o.ofFile()
	}
	o.encoder = o.encoding.NewHTMLWriter(o.to)
	_, err := o.encoder.Write(o.head)
	return err
}

func (o *output) Close() error {
	if o.encoder == nil {
		if err := o.releaseHead(); err != nil {
			return err
		}
	}
	return o.encoder.Close()
}

func (o *output) declared() (source.Encoding, bool) {
	if found := source.Declarations(string(o.head)); len(found) > 0 {
		return found[0].Encoding, true
	}
	return source.UTF8, false
}

// contradiction returns a note if a browser that trusts the meta element would
// show wrong letters, and otherwise "". A byte-order mark overrules the element.
func (o *output) contradiction() string {
	if !o.nonASCII || o.encoding.HasMark() {
		return ""
	}
	if declared, ok := o.declared(); ok && declared != o.encoding {
		return fmt.Sprintf(`the output is in %v, but its meta element says %v; "-encoding page" makes them agree`, o.encoding, declared)
	}
	return ""
}

// encodingOf returns the encoding of a page's file, or of input if that stands in for it.
func encodingOf(page string, input []byte) source.Encoding {
	snap := project.Open(project.FindRoot(page))
	enc, _ := snap.EncodingOf(page)
	if !source.IsASCII(input) || !source.IsUTF8(string(input)) {
		_, enc, _ = snap.Decode(string(input)) // the run has reported any error
	}
	return enc
}
