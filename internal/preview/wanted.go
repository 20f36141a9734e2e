package preview

// This file finds the form fields that a page reads, and values to offer for them.

import (
	"errors"
	"slices"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/syntax"
)

// A fieldRead is a place where a page reads a field of ff.
type fieldRead struct {
	name  string // as a form would send it
	file  string
	start int
}

// fieldReads returns the reads of a page, of its includes and of the file that err is in.
func fieldReads(snap *project.Snapshot, page string, err *interp.Error) (reads []fieldRead) {
	var trees []*syntax.Tree
	if root := snap.Page(page); root != nil {
		trees = slices.Collect(root.WithIncludes())
	}
	if !slices.ContainsFunc(trees, func(tree *syntax.Tree) bool { return tree.Name() == err.File }) {
		if dynamic, _ := snap.TreeOf(err.File); dynamic != nil {
			trees = append(trees, dynamic)
		}
	}
	for _, tree := range trees {
		// The fields of the bundled libraries are their own affair.
		if !project.IsBundled(tree.Name()) {
			reads = appendReads(reads, tree.Root())
		}
	}
	return reads
}

func appendReads(reads []fieldRead, within syntax.Node) []fieldRead {
	within.Walk(func(n syntax.Node) bool {
		if n.Kind() == syntax.Assignment && formName(n.Expr(0)) != "" {
			reads = appendReads(reads, n.Expr(1))
			return false
		}
		name := formName(n)
		if name != "" {
			reads = append(reads, fieldRead{name, n.Tree().Name(), n.Start()})
		}
		return name == ""
	})
	return reads
}

// formName returns "a.b" for ff.a.b, and "" for what is no field of ff.
func formName(n syntax.Node) string {
	var parts []string
	for ; flow.FieldName(n) != ""; n = n.Expr(0) {
		parts = slices.Insert(parts, 0, flow.FieldName(n))
	}
	if flow.GlobalName(n) != "ff" {
		return ""
	}
	return strings.Join(parts, ".")
}

// missingField returns the form field for want of which a request ended in err, or "".
func missingField(snap *project.Snapshot, request host.Request, err error) string {
	e, ok := errors.AsType[*interp.Error](err)
	if !ok || e.Unwrap() != nil { // then it is one of syntax, a limit, the database or the like
		return ""
	}
	for _, read := range fieldReads(snap, request.Page, e) {
		if read.file == e.File && read.start == e.At.Start && !hasField(request.Fields, read.name) {
			return read.name
		}
	}
	return ""
}

// hasField reports whether a request gives a field, an object that it is part of, or a part of it.
func hasField(fields []interp.Field, name string) bool {
	name = syntax.Fold(name) + "."
	return slices.ContainsFunc(fields, func(f interp.Field) bool {
		given := syntax.Fold(f.Name) + "."
		return strings.HasPrefix(given, name) || strings.HasPrefix(name, given)
	})
}

// wantedFields returns the fields that a view's page reads and its last run was not given.
func (s *Server) wantedFields(snap *project.Snapshot, v view, err *interp.Error) (wanted []pair) {
	known := slices.Clone(v.last.fields)
	for _, read := range fieldReads(snap, v.request.Page, err) {
		if !hasField(known, read.name) {
			known = append(known, interp.Field{Name: read.name})
			wanted = append(wanted, pair{read.name, s.submitted.value(v.request.Page, read.name)})
		}
	}
	return wanted
}

// Visitors choose the names, so what is remembered is bounded.
const (
	maxSubmissions    = 5000
	maxSubmittedBytes = 8 << 10
)

// submissions remembers the last value of each form field, for each page and for the whole site.
type submissions struct {
	mu     sync.Mutex
	values map[submissionKey]string
}

type submissionKey struct{ page, name string }

func (s *submissions) note(page string, fields []interp.Field) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, f := range fields {
		if s.values == nil || len(s.values) >= maxSubmissions {
			s.values = map[submissionKey]string{}
		}
		if f.Upload == nil && len(f.Name)+len(f.Value) <= maxSubmittedBytes {
			name := syntax.Fold(f.Name)
			s.values[submissionKey{page, name}], s.values[submissionKey{"", name}] = f.Value, f.Value
		}
	}
}

func (s *submissions) value(page, name string) string {
	s.mu.Lock()
	defer s.mu.Unlock()
	if value, ok := s.values[submissionKey{page, syntax.Fold(name)}]; ok {
		return value
	}
	return s.values[submissionKey{"", syntax.Fold(name)}]
}
