package flow

// This file finds what the text of a page may do to gl and ff, whether or not
// a path leads there.

import (
	"cmp"
	"slices"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/syntax"
)

// Surveys remembers what each file does, and the summaries of its methods, so
// that a library is read once for all pages. The zero value is ready, and safe for concurrent use.
type Surveys struct {
	mu       sync.Mutex
	bySource map[*syntax.Source][]*fileSurvey
}

type fileSurvey struct {
	tree *syntax.Tree
	once sync.Once

	assigned, tested map[globalField]bool
	written          map[globalField]string // how an assignment spells each
	// passed holds the names of the methods that get each field as an argument.
	passed  map[globalField][]string
	dynamic bool

	summaries sharedSummaries
	html      func() *htmltext.Document
}

// A globalField is a field of gl or ff. Without a name it is every field.
type globalField struct{ object, name string }

// A PageSurvey covers a page with its includes.
type PageSurvey struct {
	// Incomplete is set if an include is missing.
	Incomplete bool

	program  *link.Program
	surveys  *Surveys
	size     int
	files    []*fileSurvey // nil until needed
	assigned map[globalField]bool
}

func (s *Surveys) page(program *link.Program) *PageSurvey {
	page := &PageSurvey{program: program, surveys: s, assigned: map[globalField]bool{}}
	for tree := range program.Root.WithIncludes() {
		page.size += len(tree.Text())
		for _, err := range tree.Errors() {
			page.Incomplete = page.Incomplete || err.Kind == syntax.MissingInclude
		}
	}
	return page
}

func (s *Surveys) file(tree *syntax.Tree) *fileSurvey {
	s.mu.Lock()
	defer s.mu.Unlock()
	for _, file := range s.bySource[tree.Source()] {
		if file.tree.ReadsLike(tree) {
			return file
		}
	}
	if s.bySource == nil {
		s.bySource = map[*syntax.Source][]*fileSurvey{}
	}
	file := &fileSurvey{tree: tree, html: sync.OnceValue(func() *htmltext.Document { return htmltext.Scan(tree) })}
	s.bySource[tree.Source()] = append(s.bySource[tree.Source()], file)
	return file
}

func (p *PageSurvey) anyFile(matches func(*fileSurvey) bool) bool {
	if p.files == nil {
		seen := map[*fileSurvey]bool{}
		for tree := range p.program.Root.WithIncludes() {
			if file := p.surveys.file(tree); !seen[file] {
				file.once.Do(file.read)
				seen[file], p.files = true, append(p.files, file)
			}
		}
	}
	return slices.ContainsFunc(p.files, matches)
}

// Dynamic reports whether the page may run code that cannot be seen: a missing
// or dynamic include, or the heitml format.
func (p *PageSurvey) Dynamic() bool {
	return p.Incomplete || p.anyFile(func(f *fileSurvey) bool { return f.dynamic })
}

// MayAssign reports whether the page may assign a field of "gl" or "ff". The name is folded.
func (p *PageSurvey) MayAssign(object, name string) bool {
	field := globalField{object, name}
	may, known := p.assigned[field]
	if !known {
		may = p.Dynamic() || p.anyFile(func(f *fileSurvey) bool {
			return f.assigned[field] || f.assigned[globalField{object: object}] || p.anyHasOutput(f.passed[field])
		})
		p.assigned[field] = may
	}
	return may
}

// Tests reports whether the page asks anywhere whether the field exists.
func (p *PageSurvey) Tests(object, name string) bool {
	return p.anyFile(func(f *fileSurvey) bool { return f.tested[globalField{object, name}] })
}

// AssignedFields returns the names, as written, of the object's fields that the page assigns.
func (p *PageSurvey) AssignedFields(object string) (names []string) {
	p.anyFile(func(f *fileSurvey) bool {
		for field, written := range f.written {
			if field.object == object {
				names = append(names, written)
			}
		}
		return false
	})
	return names
}

func (p *PageSurvey) anyHasOutput(methods []string) bool {
	for _, name := range methods {
		method := p.program.Top.Class.Lookup(name)
		if method == nil {
			return true // a class's method
		}
		for _, param := range method.Signature().Params {
			if param.Mode != link.Input {
				return true
			}
		}
	}
	return false
}

func (f *fileSurvey) read() {
	f.assigned, f.tested, f.passed = map[globalField]bool{}, map[globalField]bool{}, map[globalField][]string{}
	f.written = map[globalField]string{}
	f.tree.Root().Walk(func(n syntax.Node) bool {
		switch n.Kind() {
		case syntax.Assignment:
			if !needsOldValue(n.Expr(0), n.Expr(1)) {
				f.assigns(n.Expr(0))
			}
			f.escapes(n.Expr(1))
		case syntax.Assign, syntax.For, syntax.Forin:
			f.assigns(n.Expr(0))
		case syntax.Return, syntax.Param:
			f.escapes(n.Expr(0))
		case syntax.Call, syntax.FuncCall:
			f.call(n)
		case syntax.IncludeBlock:
			f.dynamic = true
		case syntax.Print:
			f.dynamic = f.dynamic || printfmt.LookupWord(n.Expr(1).Text()) == printfmt.WordHeitml
		}
		return true
	})
}

// surveyedName is GlobalName for gl and ff alone.
func surveyedName(n syntax.Node) string {
	n = link.Unparen(n)
	if n.Kind() == syntax.Variable && len(n.Text()) == 2 {
		if name := GlobalName(n); name == "gl" || name == "ff" {
			return name
		}
	}
	return ""
}

// globalFieldOf returns the field of gl or ff that n is, or is part of if nested is set.
func globalFieldOf(n syntax.Node, nested bool) (globalField, bool) {
	for n = link.Place(n); n.Expr(0).Exists(); n = link.Place(n.Expr(0)) {
		if object := surveyedName(n.Expr(0)); object != "" {
			name, _ := fieldName(n)
			return globalField{object, name}, true
		}
		if !nested {
			break
		}
	}
	return globalField{}, false
}

func (f *fileSurvey) assigns(target syntax.Node) {
	f.escapes(target)
	if field, ok := globalFieldOf(target, false); ok {
		f.assigned[field] = true
		f.written[field] = cmp.Or(f.written[field], FieldName(link.Place(target)))
	}
}

// escapes notes that n, if it is gl or ff itself, may be changed under another name.
func (f *fileSurvey) escapes(n syntax.Node) {
	if object := surveyedName(n); object != "" {
		f.assigned[globalField{object: object}] = true
	}
}

func (f *fileSurvey) call(n syntax.Node) {
	var entry *builtin.Entry
	if n.Kind() == syntax.FuncCall {
		entry = builtin.LookupFunction(n.Name())
	}
	isFirst := true
	for arg := range n.Child(syntax.Args).All(syntax.Arg) {
		expr := arg.Expr(0)
		switch field, isField := globalFieldOf(expr, entry != nil); {
		case entry == nil:
			f.escapes(expr)
			if isField {
				f.passed[field] = append(f.passed[field], n.Name())
			}
		case entry.Mutates && isFirst:
			f.escapes(expr)
			if len(entry.Params) > 0 && entry.Params[0].Mode == builtin.FieldRef {
				f.escapes(expr.Expr(0))
			}
		case isField && len(entry.Params) > 0 && entry.Params[0].Mode == builtin.Guarded:
			f.tested[field] = true
		}
		isFirst = false
	}
}

// HasForeignTag reports whether text holds what looks like a tag that HTML does not have.
func HasForeignTag(text string) bool {
	for _, after, found := strings.Cut(text, "<"); found; _, after, found = strings.Cut(after, "<") {
		name := strings.TrimLeft(after, " \t\r\n")
		if end := strings.IndexFunc(name, func(r rune) bool { return isPunctuation(r) && r != '-' }); end >= 0 {
			name = name[:end]
		}
		if syntax.IsName(name) && !htmltext.IsElement(name) {
			return true
		}
	}
	return false
}
