package flow

// This file lets the pages of a site share the walk of a library's method. A
// summary serves another page if all that its walk asked of the page gets the
// same answer there.

import (
	"slices"
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// A basis is what the walk of a method has asked of its page.
type basis struct {
	def        syntax.Node
	incomplete bool
	calls      map[callee]*summary // nil for a built-in function
	absent     []string            // the methods that it calls on objects, which no class has
	formFields map[string]bool     // whether the page may assign each
}

type callee struct {
	key        string
	isFunction bool
}

// sharedSummaries holds those of one file's methods, by the offset of the definition.
type sharedSummaries struct {
	mu    sync.RWMutex
	byDef map[int][]*summary
}

// maxVariants bounds the summaries kept for one method.
const maxVariants = 4

// newBasis returns nil if the walk of m cannot be shared.
func (a *Analysis) newBasis(m *link.Method) *basis {
	if a.types != nil || a.pageIsDone || m.Scope != a.Program.Top || m.Node.Tree() == a.Program.Root ||
		m.Node.HasError() || m.Node.Body().HasDefinitions() {
		return nil
	}
	return &basis{m.Node, a.Survey.Incomplete, map[callee]*summary{}, nil, map[string]bool{}}
}

// dependOn notes that a call reaches m, or no method if m is nil.
func (w *walker) dependOn(call syntax.Node, m *link.Method) {
	if w.basis == nil {
		return
	}
	var s *summary
	if m != nil && m.Class == nil {
		s = w.summaryOf(m)
	}
	if m != nil && (s == nil || s.basis == nil) {
		w.basis = nil
		return
	}
	w.basis.calls[callee{syntax.Fold(call.Name()), call.Kind() == syntax.FuncCall}] = s
}

// dependOnNoClassHaving notes a call on an object, which reaches nothing only in a page without such a method.
func (w *walker) dependOnNoClassHaving(method string) {
	if w.basis == nil || len(w.Program.MethodsNamed(method)) > 0 {
		w.basis = nil
	} else {
		w.basis.absent = append(w.basis.absent, method)
	}
}

// share offers the finished summary to other pages, unless the frame has facts
// whose judgement depends on the page. It returns the summary to use.
func (w *walker) share() *summary {
	s := w.summary
	if w.basis == nil || len(w.Reads)+len(w.LateReads)+len(w.Facts.Calls)+len(s.idReads) > 0 || w.allowance < 0 {
		return s
	}
	if earlier := w.findShared(w.Method); earlier != nil {
		return earlier // another page was quicker, and its callers' summaries refer to that one
	}
	s.basis = w.basis
	shared, offset := w.sharedOf(w.Method), w.Method.Node.Start()
	shared.mu.Lock()
	defer shared.mu.Unlock()
	if shared.byDef == nil {
		shared.byDef = map[int][]*summary{}
	}
	if len(shared.byDef[offset]) < maxVariants {
		shared.byDef[offset] = append(slices.Clip(shared.byDef[offset]), s)
	}
	return s
}

func (a *Analysis) sharedOf(m *link.Method) *sharedSummaries {
	tree := m.Node.Tree()
	if a.shared[tree] == nil {
		a.shared[tree] = &a.Survey.surveys.file(tree).summaries
	}
	return a.shared[tree]
}

// findShared returns another page's summary of m that holds in this page, or nil.
func (a *Analysis) findShared(m *link.Method) *summary {
	shared := a.sharedOf(m)
	shared.mu.RLock()
	variants := shared.byDef[m.Node.Start()]
	shared.mu.RUnlock()
	for _, s := range variants {
		if a.holds(m, s.basis) {
			return s
		}
	}
	return nil
}

// holds reports whether the walk of m would get the answers in b. It adopts the callees that it confirms.
func (a *Analysis) holds(m *link.Method, b *basis) bool {
	if m.Node.Start() != b.def.Start() || !m.Node.Tree().ReadsLike(b.def.Tree()) || m.Scope != a.Program.Top || b.incomplete != a.Survey.Incomplete {
		return false
	}
	if slices.ContainsFunc(b.absent, func(name string) bool { return len(a.Program.MethodsNamed(name)) > 0 }) {
		return false
	}
	for name, assigned := range b.formFields {
		if a.Survey.MayAssign("ff", name) != assigned {
			return false
		}
	}
	for call, s := range b.calls {
		switch target := a.Program.Top.Class.Lookup(call.key); {
		case (target == nil) != (s == nil):
			return false
		case target == nil:
		case call.isFunction && a.Program.Before(m.Node, target.First.Node):
			return false
		case a.summaries[target] == nil && a.holds(target, s.basis):
			a.adopt(target, s)
		case a.summaries[target] != s:
			return false
		}
	}
	return true
}

// adopt takes over another page's summary. That page reports the facts, but for
// the reads of gl and the demands, which each page must satisfy, and the deposits, which each makes.
func (a *Analysis) adopt(m *link.Method, s *summary) {
	a.summaries[m] = s
	a.Frames = append(a.Frames, &Frame{Method: m, Uncalled: a.pageIsDone, Facts: Facts{GlobalReads: s.frame.GlobalReads, Demands: s.frame.Demands, Deposits: s.frame.Deposits}})
}
