package interp

// This file serves basic.hei, which adds the session to the links of a page.
// It works on the finished output, so that the page's <a> stays plain text.

import (
	"io"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/interp/internal/printtag"
	"github.com/heitml-tools/heitml/interp/internal/relink"
	"github.com/heitml-tools/heitml/interp/internal/value"
)

// A linkKeeper stands before the page's writer. Once it has a query, it holds the output back.
type linkKeeper struct {
	page io.Writer
	sent int
	// query prints the session's fields.
	query *keptContent
	held  strings.Builder
}

func (k *linkKeeper) Write(p []byte) (int, error) {
	if k.query != nil {
		return k.held.Write(p)
	}
	k.sent += len(p)
	return k.page.Write(p)
}

// release sends what is held, with the edits made.
func (k *linkKeeper) release(edits []source.Edit) error {
	text := source.Apply(k.held.String(), edits)
	k.query = nil
	k.held.Reset()
	if text == "" {
		return nil
	}
	_, err := io.WriteString(k.page, text)
	return err
}

func linksCarry(m *machine, args []value.Value) value.Value {
	m.library.links.query = new(m.keptContent(args[0]))
	return value.Null()
}

// finishOutput sends the rest of a page that has run to its end in f.
func (m *machine) finishOutput(f *frame) {
	err := m.out.Flush()
	if links := &m.library.links; err == nil && links.query != nil {
		query, _ := f.capture(f.at, links.query.run)
		edits := relink.Edits(links.held.String(), strings.TrimSpace(query.Text()))
		slices.SortStableFunc(edits, func(a, b source.Edit) int { return a.Start - b.Start })
		m.moveSpans(edits)
		err = links.release(edits)
	}
	if err != nil {
		panic(printtag.WriteError{Err: err})
	}
}

// moveSpans gives each of the sorted insertions to the span that ends at or after it.
func (m *machine) moveSpans(insertions []source.Edit) {
	added := make([]int, len(insertions)+1)
	for i, insertion := range insertions {
		m.keep(len(insertion.Text))
		added[i+1] = added[i] + len(insertion.Text)
	}
	moved := func(offset int) int {
		upTo, _ := slices.BinarySearchFunc(insertions, offset+1-m.library.links.sent, func(e source.Edit, offset int) int { return e.Start - offset })
		return offset + added[upTo]
	}
	for _, spans := range [][]Span{m.result.Spans, m.result.Calls} {
		for i, span := range spans {
			start, end := moved(span.Start), moved(span.End)
			spans[i] = Span{start, end, span.At, span.Verbatim && end-start == span.End-span.Start}
		}
	}
}
