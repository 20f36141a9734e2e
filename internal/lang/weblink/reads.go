package weblink

// This file finds the request fields that a page reads.

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/syntax"
)

// Reads is what a page with its includes does with ff. The keys are folded names.
type Reads struct {
	// ByName holds the first read of each field: a Field, or the String that names it.
	ByName map[string]syntax.Node
	// Needed holds the first Field of those that the page never tests for.
	Needed map[string]syntax.Node
	// Strings holds the constant strings, if the page computes names, since any of them may be one.
	Strings map[string][]syntax.Node
	// Open is set if code that cannot be seen may read further fields.
	Open bool
}

// ReadsOf goes by the text, whether or not a path leads there.
func ReadsOf(page *syntax.Tree) *Reads {
	f := readFinder{Reads: Reads{ByName: map[string]syntax.Node{}, Needed: map[string]syntax.Node{}, Strings: map[string][]syntax.Node{}}}
	f.tested, f.getters = map[string]bool{}, map[string]bool{}
	for tree := range page.WithIncludes() {
		f.walk(tree.Root(), false)
	}
	for _, call := range f.calls {
		if name := call.Child(syntax.Args).Child(syntax.Arg).Expr(0); f.getters[syntax.Fold(call.Name())] {
			f.add(name.StringValue(), name, true)
		}
	}
	for name := range f.Needed {
		if f.tested[name] || f.computes && f.Strings[name] != nil {
			delete(f.Needed, name)
		}
	}
	if !f.computes {
		f.Strings = nil
	}
	return &f.Reads
}

type readFinder struct {
	Reads
	tested   map[string]bool
	computes bool
	// getters are the methods that read the field which their first parameter
	// names, and calls are the functions that are called with a string first.
	getters map[string]bool
	calls   []syntax.Node
	method  syntax.Node
}

func (f *readFinder) walk(n syntax.Node, isGuarded bool) {
	switch n.Kind() {
	case syntax.Def:
		outer := f.method
		f.method = n
		defer func() { f.method = outer }()
	case syntax.Field, syntax.Index:
		if isFF(n.Expr(0)) {
			f.access(n, isGuarded)
			return
		}
	case syntax.Variable:
		f.computes = f.computes || isFF(n)
	case syntax.String:
		key := syntax.Fold(n.StringValue())
		f.Strings[key] = append(f.Strings[key], n)
	case syntax.FuncCall:
		entry := builtin.LookupFunction(n.Name())
		isGuarded = isGuarded || entry != nil && len(entry.Params) > 0 && entry.Params[0].Mode == builtin.Guarded
		if n.Child(syntax.Args).Child(syntax.Arg).Expr(0).Kind() == syntax.String {
			f.calls = append(f.calls, n)
		}
	case syntax.Print:
		format := n.Expr(1)
		spec, _ := printfmt.Parse(format.StringValue())
		isGuarded = spec.Default
		f.Open = f.Open || printfmt.LookupWord(format.Text()) == printfmt.WordHeitml
	case syntax.IncludeBlock:
		f.Open = true
	case syntax.Include:
		f.Open = f.Open || n.Expr(0).Exists() && n.IncludedName() == ""
	}
	for child := range n.Children() {
		if !child.IsLeaf() || child.Kind().IsExpr() {
			f.walk(child, isGuarded)
		}
	}
}

func isFF(n syntax.Node) bool { return len(n.Text()) == 2 && flow.GlobalName(n) == "ff" }

func (f *readFinder) access(n syntax.Node, isGuarded bool) {
	switch name, key := flow.FieldName(n), n.Expr(1); {
	case n.Kind() == syntax.Field:
		f.add(name, n, isGuarded)
	case name != "":
		f.add(name, key, true)
	default:
		f.computes = true
		if first := f.method.Child(syntax.Params).Child(syntax.Param); first.Exists() && strings.EqualFold(first.Name(), key.Text()) {
			f.getters[syntax.Fold(f.method.Name())] = true
		}
		f.walk(key, false)
	}
}

func (f *readFinder) add(name string, read syntax.Node, isGuarded bool) {
	key := syntax.Fold(name)
	if key == "" {
		return
	}
	if !f.ByName[key].Exists() {
		f.ByName[key] = read
	}
	if isGuarded {
		f.tested[key] = true
	} else if !f.Needed[key].Exists() {
		f.Needed[key] = read
	}
}
