package sqldraft

// This file finds the pieces that a block prints.

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/syntax"
)

type pieceKind uint8

const (
	textPiece   pieceKind = iota
	quotedPiece           // a value, quoted for the database
	rawPiece              // a value as it is, which may be SQL
	numberPiece           // a value that is sure to be one number
	opaquePiece           // any output
	choicePiece
)

type piece struct {
	kind pieceKind
	// text is that of a textPiece, which stands at offset in the file of node.
	// Of a quotedPiece it is the folded name, if the value is a variable.
	text   string
	node   syntax.Node
	offset int

	branches   [][]*piece
	free       int // how many of the first branches are free
	ofVariable bool
	size       int // counts the pieces in the branches
}

var opaque = []*piece{{kind: opaquePiece}}

// These bound the work on methods that call each other and variables that double.
const (
	maxPieces      = 400
	maxCallDepth   = 3
	maxMethodBytes = 4000
	maxCalls       = 50 // for one statement of a frame
)

func sizeOf(pieces []*piece) (size int) {
	for _, p := range pieces {
		size += 1 + p.size
	}
	return size
}

// A Drafter drafts the statements of one page. It is not safe for concurrent use.
type Drafter struct {
	program *link.Program
	frames  map[syntax.Node]*frame // by block
}

// NewDrafter does no work yet.
func NewDrafter(program *link.Program) *Drafter {
	return &Drafter{program: program, frames: map[syntax.Node]*frame{}}
}

// Drafts returns those of a DBQuery or DBUpdate, and whether they cover every combination of branches.
func (d *Drafter) Drafts(statement syntax.Node) (drafts []Draft, isAll bool) {
	block, scope := statement.Tree().Root(), d.program.Top
	if m := d.program.MethodAt(statement); m != nil {
		scope = m.Scope
		if m.Node.Tree() == statement.Tree() {
			block = m.Node.Body()
		}
	}
	f := d.frames[block]
	if f == nil {
		f = d.newFrame(block, scope)
		f.print(block, false)
		d.frames[block] = f
	}
	pieces, ok := f.statements[statement]
	if !ok {
		pieces = opaque
	}
	return draftsOf(pieces)
}

// A frame follows the variables of a method, or of the code of one file, in the order of the text.
type frame struct {
	program *link.Program
	scope   *link.Scope
	depth   int  // of the calls that lead here
	calls   *int // counts those that have been followed
	// values holds the pieces of the variables that are known, by folded name.
	values map[string][]*piece
	// followed are the variables that may get into SQL, and flags those that are somewhere given a constant.
	followed, flags map[string]bool
	tested          map[string]bool // the variables and fields in the conditions outside SQL so far
	statements      map[syntax.Node][]*piece
}

func (d *Drafter) newFrame(block syntax.Node, scope *link.Scope) *frame {
	f := &frame{
		program: d.program, scope: scope, calls: new(int), values: map[string][]*piece{},
		followed: map[string]bool{}, flags: map[string]bool{}, tested: map[string]bool{}, statements: map[syntax.Node][]*piece{},
	}
	follow := func(n syntax.Node) bool {
		if n.Kind() == syntax.Variable {
			f.followed[keyOf(n)] = true
		}
		return n.Kind() != syntax.Print || kindOfPrint(n) == rawPiece
	}
	var assignments []syntax.Node
	var markers []string // variables of which a value may only stand for "none"
	block.Walk(func(n syntax.Node) bool {
		switch n.Kind() {
		case syntax.DBQuery, syntax.DBUpdate:
			n.Body().Walk(follow)
		case syntax.Binary:
			if isComparedWithWord(n) {
				markers = append(markers, keyOf(n.Expr(0)), keyOf(n.Expr(1)))
			}
		case syntax.Assign, syntax.Assignment:
			assignments = append(assignments, n)
			if value := n.Expr(1); value.IsLeaf() && value.Kind() != syntax.Variable {
				f.flags[keyOf(n.Expr(0))] = true
			}
		}
		return n.Kind() != syntax.Def
	})
	for _, n := range slices.Backward(assignments) {
		if f.followed[keyOf(n.Expr(0))] {
			n.Walk(follow)
		}
	}
	for _, key := range markers {
		delete(f.followed, key)
	}
	return f
}

func isComparedWithWord(binary syntax.Node) bool {
	compares := binary.Child(syntax.Equal).Exists() || binary.Child(syntax.NotEqual).Exists()
	return compares && binary.Child(syntax.String).StringValue() != ""
}

// keyOf returns the folded name of a Variable, and "" for anything else.
func keyOf(n syntax.Node) string {
	if n.Kind() != syntax.Variable {
		return ""
	}
	return syntax.Fold(n.Text())
}

// print follows a block, and returns what it prints if that is wanted.
func (f *frame) print(block syntax.Node, isWanted bool) (pieces []*piece) {
	for n := range block.Children() {
		switch {
		case n.Kind() == syntax.Text && isWanted:
			pieces = append(pieces, &piece{text: n.Text(), node: n, offset: n.Start()})
		case n.Kind().IsStatement() && isWanted:
			pieces = append(pieces, f.statement(n, true)...)
		case n.Kind().IsStatement():
			if f.depth == 0 {
				*f.calls = 0
			}
			f.statement(n, false)
		}
	}
	if sizeOf(pieces) > maxPieces {
		return opaque
	}
	return pieces
}

func (f *frame) statement(n syntax.Node, isWanted bool) []*piece {
	switch n.Kind() {
	case syntax.Def, syntax.Modifier, syntax.Inherit:
		return nil
	case syntax.Let:
		return f.let(n.Expr(0))
	case syntax.Assign:
		f.set(n.Expr(0), f.print(n.Body(), f.followed[keyOf(n.Expr(0))]))
		return nil
	case syntax.If:
		return f.choose(n, isWanted)
	case syntax.Print:
		f.forget(n)
		if isWanted {
			return f.printed(n)
		}
	case syntax.DBQuery, syntax.DBUpdate:
		f.statements[n] = f.print(n.Body(), true)
		f.repeat(n, syntax.Node{})
	default:
		f.repeat(n, n.Body())
		if n.Kind() == syntax.Call && isWanted {
			return f.called(n)
		}
	}
	return opaque
}

// repeat follows a body and the clauses of a statement, which may run any number of times.
func (f *frame) repeat(n, body syntax.Node) {
	f.forget(n)
	f.print(body, false)
	for clause := range n.All(syntax.Clause) {
		f.forget(n)
		f.print(clause.Body(), false)
	}
	f.forget(n)
}

// forget drops the variables that may be assigned in n.
func (f *frame) forget(n syntax.Node) {
	n.Walk(func(inner syntax.Node) bool {
		switch inner.Kind() {
		case syntax.Assignment, syntax.Assign, syntax.For, syntax.Forin, syntax.DBQuery:
			delete(f.values, keyOf(inner.Expr(0)))
		case syntax.Call, syntax.FuncCall:
			f.forgetPassed(inner)
		case syntax.Include, syntax.IncludeBlock:
			clear(f.values)
		case syntax.Print:
			if printfmt.LookupWord(inner.Expr(1).Text()) == printfmt.WordHeitml {
				clear(f.values)
			}
		}
		return len(f.values) > 0 && inner.Kind() != syntax.Def
	})
}

func (f *frame) forgetPassed(call syntax.Node) {
	m, _ := f.scope.Resolve(call)
	args := call.Child(syntax.Args)
	for arg := range args.All(syntax.Arg) {
		if m != nil && m.Signature().MayAssign(args, arg) || m == nil && builtin.LookupFunction(call.Name()) == nil {
			delete(f.values, keyOf(arg.Expr(0)))
		}
	}
}

func (f *frame) set(target syntax.Node, value []*piece) {
	if key := keyOf(target); f.followed[key] && sizeOf(value) <= maxPieces {
		f.values[key] = value
	} else {
		delete(f.values, key)
	}
}

func (f *frame) let(expr syntax.Node) []*piece {
	if expr.Kind() == syntax.Assignment && f.followed[keyOf(expr.Expr(0))] {
		f.forget(expr.Expr(1))
		f.set(expr.Expr(0), f.valueOf(expr.Expr(1)))
		return nil
	}
	f.forget(expr)
	if expr.Kind() == syntax.FuncCall {
		return opaque // it is called for what it does, which may be to print
	}
	return nil
}

func (f *frame) valueOf(expr syntax.Node) []*piece {
	switch expr = link.Unparen(expr); expr.Kind() {
	case syntax.String:
		if text := expr.StringValue(); len(text) == len(expr.Text())-2 {
			return []*piece{{text: text, node: expr, offset: expr.Start() + 1}}
		}
	case syntax.Variable:
		if known, ok := f.values[keyOf(expr)]; ok {
			return known
		}
	case syntax.Binary:
		if pieces, ok := f.joined(expr); ok {
			return pieces
		}
	}
	if f.isNumber(expr) {
		return []*piece{{kind: numberPiece}}
	}
	return []*piece{{kind: rawPiece}}
}

// isNumber knows the expressions whose own text tells that they are numbers.
func (f *frame) isNumber(expr syntax.Node) bool {
	var entry *builtin.Entry
	switch expr = link.Unparen(expr); expr.Kind() {
	case syntax.Integer, syntax.Real:
		return true
	case syntax.Binary:
		for _, operand := range expr.Operands() {
			if !f.isNumber(operand) {
				return false
			}
		}
		return true // or a Boolean, which is one value too
	case syntax.Variable:
		entry = builtin.LookupVariable(expr.Text())
	case syntax.FuncCall:
		if m, _ := f.scope.Resolve(expr); m == nil {
			entry = builtin.LookupFunction(expr.Name())
		}
	}
	return entry != nil && !entry.GuessedSignature && entry.Result.Has(builtin.Number) && entry.Result&^(builtin.Number|builtin.Null) == 0
}

// joined reads a chain of "+" of which some operand is known to be text.
func (f *frame) joined(chain syntax.Node) (pieces []*piece, isText bool) {
	for operator, operand := range chain.Operands() {
		if operator.Exists() && operator.Kind() != syntax.Plus {
			return nil, false
		}
		pieces = append(pieces, f.valueOf(operand)...)
	}
	return pieces, slices.ContainsFunc(pieces, func(p *piece) bool { return p.kind == textPiece })
}

func kindOfPrint(n syntax.Node) pieceKind {
	var spec printfmt.Spec
	switch format := n.Expr(1); {
	case !format.Exists():
		return rawPiece
	case format.Kind() == syntax.String:
		spec, _ = printfmt.Parse(format.StringValue())
	case printfmt.LookupWord(format.Text()) == printfmt.WordHTML, printfmt.LookupWord(format.Text()) == printfmt.WordQuoted:
		spec = printfmt.LookupWord(format.Text()).Spec(false)
	default:
		return opaquePiece
	}
	switch {
	case spec.Name || spec.NamesOnly:
		return opaquePiece
	case spec.Context == printfmt.Query:
		return quotedPiece
	}
	return rawPiece
}

func (f *frame) printed(n syntax.Node) []*piece {
	switch kind := kindOfPrint(n); kind {
	case rawPiece:
		return f.valueOf(n.Expr(0))
	case quotedPiece:
		return []*piece{{kind: kind, text: keyOf(n.Expr(0))}}
	}
	return opaque
}

// called returns what a tag prints. Its arguments are not known there.
func (f *frame) called(call syntax.Node) []*piece {
	m, _ := f.scope.Resolve(call)
	if m == nil || m.Class != nil || m.IsEnv() || f.depth == maxCallDepth || len(f.program.WithOverrides(m)) > 1 {
		return opaque
	}
	if *f.calls++; *f.calls > maxCalls || len(m.Node.Text()) > maxMethodBytes {
		return opaque
	}
	leavesEarly := false
	m.Node.Body().Walk(func(n syntax.Node) bool {
		leavesEarly = leavesEarly || n.Kind() == syntax.Return || n.Kind() == syntax.Break
		return !leavesEarly
	})
	if leavesEarly {
		return opaque
	}
	callee := frame{program: f.program, scope: m.Scope, depth: f.depth + 1, calls: f.calls, statements: map[syntax.Node][]*piece{}}
	return callee.print(m.Node.Body(), true)
}
