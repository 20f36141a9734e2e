package flow

// This file is the entrance to the questions about single expressions.

import (
	"context"
	"slices"
	"sync"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/sqldraft"
	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

// An Inference answers questions about the expressions of one page. Each part
// of the work is done when a question first needs it. It is not safe for
// concurrent use.
type Inference struct {
	program *link.Program
	schemas Schemas
	// These are nil unless the inference is that of an [Analysis].
	walk *Analysis
	site *Site

	hasClasses       func() bool
	types            func() *Types
	mentions         func() *mentions
	globalFields     func() map[Holder][]int
	localFields      func() map[Holder][]int
	pageEscapes      func() bool
	shaped           func() *shaping
	switchesDatabase func() bool

	drafter *sqldraft.Drafter
	rows    map[syntax.Node]row // by DBQuery
}

// Schemas returns the tables that a query sees after a dbdatabase tag with that
// name, which is "" if there is none.
type Schemas func(database string) sqltext.Schema

// Infer prepares for questions about a page. With nil schemas, no table is known.
func Infer(ctx context.Context, program *link.Program, schemas Schemas) *Inference {
	in := &Inference{program: program, schemas: schemas, rows: map[syntax.Node]row{}}
	in.hasClasses = sync.OnceValue(func() bool {
		return slices.ContainsFunc(program.Methods, func(m *link.Method) bool { return m.Class != nil })
	})
	in.types = sync.OnceValue(func() *Types { return InferTypes(ctx, program) })
	in.mentions = sync.OnceValue(func() *mentions { return mentionsOf(program) })
	in.globalFields = sync.OnceValue(func() map[Holder][]int { return in.fieldsByHolder(true) })
	in.localFields = sync.OnceValue(func() map[Holder][]int { return in.fieldsByHolder(false) })
	in.pageEscapes = sync.OnceValue(in.handsOutPage)
	in.shaped = sync.OnceValue(in.findShapes)
	in.switchesDatabase = sync.OnceValue(in.mentionsDatabaseTag)
	return in
}

// Types returns the types of the page's expressions.
func (in *Inference) Types() *Types { return in.types() }

// ClassOf returns the class that the value of expr belongs to or inherits from, or nil.
func (in *Inference) ClassOf(expr syntax.Node) *link.Class {
	expr = link.Unparen(expr)
	switch {
	case expr.Kind() == syntax.This:
		return in.program.ClassOfThis(in.program.MethodAt(expr))
	case expr.Kind() == syntax.Name || GlobalName(expr) != "" || !in.hasClasses():
		return nil
	case in.walk != nil:
		return in.walk.receivers[expr]
	}
	_, class := in.Types().Of(expr)
	return class
}

// Callees returns the methods that the Call or FuncCall at the end of path may
// name. There are several only if the class of its receiver is not known.
func (in *Inference) Callees(path Path) []*link.Method {
	call := path.node()
	if call.Kind() != syntax.Call && call.Kind() != syntax.FuncCall {
		return nil
	}
	if call.Name() != "" {
		if m, _ := in.program.ScopeAt(path).Resolve(call); m != nil {
			return []*link.Method{m}
		}
		return nil
	}
	name := FieldName(call.Expr(0))
	if name == "" {
		return nil
	}
	candidates := in.program.MethodsNamed(name)
	if len(candidates) < 2 {
		return candidates
	}
	if class := in.ClassOf(call.Expr(0).Expr(0)); class != nil {
		return in.program.MethodsOn(class, name)
	}
	return slices.DeleteFunc(slices.Clone(candidates), func(m *link.Method) bool {
		return m.Owner == in.program.Top.Class && !in.pageEscapes()
	})
}

// handsOutPage reports whether the page's own object may get into a variable.
func (in *Inference) handsOutPage() bool {
	return slices.ContainsFunc(in.mentions().this, func(this *spot) bool {
		return this.up.Kind() != syntax.Field && in.ClassOf(this.Node) == in.program.Top.Class
	})
}

// Access says what is done to a variable or field.
type Access uint8

const (
	// Reads is any use of the value.
	Reads Access = iota
	// Assigns is the target of an assignment, a loop, a query or assign.
	Assigns
	// Passes is an output or id argument, which may be read and assigned.
	Passes
)

// AccessOf says what is done to the Variable, Field or Index at the end of path.
func (in *Inference) AccessOf(path Path) Access {
	for path.up().node().Kind() == syntax.Paren {
		path = path.up()
	}
	switch parent := path.up(); parent.node().Kind() {
	case syntax.Assignment, syntax.For, syntax.Forin, syntax.Assign, syntax.DBQuery:
		if parent.node().Expr(0) == path.node() {
			return Assigns
		}
	case syntax.Arg:
		args := parent.up()
		for _, m := range in.mayRun(args.up()) {
			if m.Signature().MayAssign(args.node(), parent.node()) {
				return Passes
			}
		}
	}
	return Reads
}

// mayRun returns the callees of a call together with their overrides.
func (in *Inference) mayRun(call Path) (methods []*link.Method) {
	for _, callee := range in.Callees(call) {
		methods = append(methods, in.program.WithOverrides(callee)...)
	}
	return methods
}

// GlobalName returns the folded name if n is gl, ff, se or page, else "".
func GlobalName(n syntax.Node) string {
	if n.Kind() == syntax.Variable || n.Kind() == syntax.Name {
		if entry := builtin.LookupVariable(n.Text()); entry != nil && entry.Kind == builtin.Global {
			return entry.Name
		}
	}
	return ""
}

// FieldName returns the name that a Field, or an Index with a string, selects. Of anything else it is "".
func FieldName(access syntax.Node) string {
	switch access.Kind() {
	case syntax.Field:
		return access.Name()
	case syntax.Index:
		if key := access.Expr(1); key.Kind() == syntax.String {
			return key.StringValue()
		}
	}
	return ""
}
