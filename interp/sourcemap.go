package interp

// The source map is kept by wrappers round the statements that print. Only the
// mapped variant of a program has them, so a plain run pays nothing.

import "unsafe"

const spanCost = 2 * int(unsafe.Sizeof(Span{})) // with the slack of a growing slice

// attribute gives the page's output since the last span to the given place.
func (m *machine) attribute(at *Place, verbatim bool) {
	start, end := 0, m.out.Offset()
	if spans := m.result.Spans; len(spans) > 0 {
		start = spans[len(spans)-1].End
	}
	if start < end {
		m.result.Spans = append(m.result.Spans, Span{start, end, *at, verbatim})
	}
}

//go:noinline
func attributed(at *Place, verbatim bool, s stmt) stmt {
	return func(f *frame) flow {
		how, before := s(f), len(f.m.result.Spans)
		f.m.attribute(at, verbatim)
		f.mark(at)
		f.m.keep(spanCost * (len(f.m.result.Spans) - before))
		return how
	}
}

// printing marks s as a statement that prints.
func (c *compiler) printing(at *Place, s stmt) stmt {
	if !c.mapped {
		return s
	}
	return attributed(at, false, s)
}

// enclosing marks s as a statement that runs others, which may print.
//
//go:noinline
func (c *compiler) enclosing(at *Place, s stmt) stmt {
	if !c.mapped {
		return s
	}
	return func(f *frame) flow {
		m := f.m
		start := m.out.Offset()
		how := s(f)
		if end := m.out.Offset(); start < end {
			f.mark(at)
			m.keep(spanCost)
			m.result.Calls = append(m.result.Calls, Span{Start: start, End: end, At: *at})
		}
		return how
	}
}
