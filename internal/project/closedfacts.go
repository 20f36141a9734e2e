package project

import "strings"

type closedFactKey struct{ question, buffers string }

// AboutClosedFiles returns a fact about the files that are not open as buffers,
// and keeps it from keystroke to keystroke. The question names the fact.
func AboutClosedFiles[Fact any](s *Snapshot, question string, compute func() Fact) Fact {
	key := closedFactKey{question, strings.Join(s.Buffers(), "\x00")}
	fact, _ := s.layout.closedFacts.get(key, func() any { return compute() }).(Fact)
	return fact
}
