package structure

import (
	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/syntax"
)

// A Token is a name, number or comment of heitml. HTML has none, which is how a
// user tag looks different from an element.
type Token struct {
	Span
	Kind     Kind
	Declares bool
	BuiltIn  bool
}

// Tokens returns, in order, the tokens of a file that overlap within. Only a
// comment can span lines. page is the tree of the page that reads the file.
func Tokens(tree, page *syntax.Tree, within Span) []Token {
	t := tokenizer{program: link.New(page), within: within}
	t.visit(tree.Root(), syntax.Node{}, setting{scope: t.program.Top})
	return t.tokens
}

type tokenizer struct {
	program *link.Program
	within  Span
	tokens  []Token
}

// A setting is what the names at a place can mean.
type setting struct {
	scope  *link.Scope
	method *link.Method // nil outside every definition
}

func (t *tokenizer) visit(n, parent syntax.Node, at setting) {
	if n.Kind() == syntax.Def {
		at.method = t.program.Method(n)
	}
	for child := range n.Children() {
		switch {
		case child.Start() >= t.within.End:
			return
		case child.End() <= t.within.Start:
		case child.Kind() == syntax.Block:
			t.visit(child, n, setting{t.program.Inside(at.scope, n), at.method})
		case !child.IsLeaf():
			t.visit(child, n, at)
		default:
			if token, ok := at.classify(child, n, parent); ok {
				token.Span = spanOf(child)
				t.tokens = append(t.tokens, token)
			}
		}
	}
}

func (at setting) classify(leaf, parent, grandparent syntax.Node) (Token, bool) {
	switch leaf.Kind() {
	case syntax.Comment:
		return Token{Kind: Comment}, true
	case syntax.Integer, syntax.Real:
		return Token{Kind: Number}, true
	case syntax.Keyword, syntax.True, syntax.False, syntax.Null, syntax.EmptyTuple, syntax.This, syntax.Parent, syntax.Creator:
		return Token{Kind: Keyword}, true
	case syntax.Variable:
		return at.variable(leaf, parent), true
	case syntax.Name:
		return at.name(leaf, parent, grandparent)
	}
	return Token{}, false
}

func (at setting) variable(leaf, parent syntax.Node) Token {
	if at.method != nil {
		if signature := at.method.Signature(); signature != nil {
			if i := signature.Index(leaf.Text()); i >= 0 && !signature.Params[i].Target.Exists() {
				return Token{Kind: Parameter}
			}
		}
	}
	if parent.Kind() == syntax.Print && parent.Expr(1) == leaf && printfmt.LookupWord(leaf.Text()) != printfmt.NoWord {
		return Token{Kind: Keyword}
	}
	return Token{Kind: Variable, BuiltIn: builtin.LookupVariable(leaf.Text()) != nil}
}

func (at setting) name(leaf, parent, grandparent syntax.Node) (Token, bool) {
	switch parent.Kind() {
	case syntax.Call:
		return Token{Kind: Tag}, true
	case syntax.EndTag:
		return Token{Kind: Tag}, grandparent.Kind() == syntax.Call
	case syntax.Def:
		return Token{Kind: at.defined(), Declares: true}, true
	case syntax.Inherit:
		return Token{Kind: Class}, true
	case syntax.Param:
		return Token{Kind: Parameter, Declares: true}, true
	case syntax.Field:
		if grandparent.Kind() == syntax.FuncCall {
			return Token{Kind: Method}, true
		}
		return Token{Kind: Field}, true
	case syntax.FuncCall:
		method, _ := at.scope.Lookup(leaf.Text())
		if method == nil {
			return Token{Kind: Function, BuiltIn: builtin.LookupFunction(leaf.Text()) != nil}, true
		}
		return Token{Kind: kindOf(method, Function)}, true
	}
	return Token{Kind: Parameter}, true // the keyword of an argument
}

func (at setting) defined() Kind {
	if at.method == nil {
		return Tag
	}
	return kindOf(at.method, Tag)
}

// kindOf returns plain for a method that is no class and belongs to none.
func kindOf(method *link.Method, plain Kind) Kind {
	switch {
	case method.Class != nil:
		return Class
	case method.Scope.Outer != nil:
		return Method
	}
	return plain
}
