package structure

import (
	"strings"

	"github.com/heitml-tools/heitml/syntax"
)

// Kind says what a name is.
type Kind uint8

// The kinds of symbols and tokens.
const (
	Tag Kind = iota // a user tag
	Keyword
	Function
	Method
	Class
	Parameter
	Variable
	Field
	Comment
	Number
)

// A Symbol is a definition, or the first assignment to a page's variable or to a field of gl.
type Symbol struct {
	Name     string
	Detail   string // the keyword and the parameters of a definition
	Kind     Kind   // Function, Method, Class, Variable or Field
	Whole    Span
	NameSpan Span
	Children []Symbol
}

// Symbols returns the symbols of a file in order, those of a class below it.
func Symbols(tree *syntax.Tree) []Symbol {
	var symbols []Symbol
	seen := map[string]bool{}
	tree.Root().Walk(func(n syntax.Node) bool {
		if n.Kind() == syntax.Def {
			symbols = append(symbols, definitions(n, Function)...)
			return false
		}
		if symbol, ok := assigned(n); ok && !seen[syntax.Fold(symbol.Name)] {
			seen[syntax.Fold(symbol.Name)] = true
			symbols = append(symbols, symbol)
		}
		return true
	})
	return symbols
}

// Definitions is Symbols without the variables and fields, and much quicker.
func Definitions(tree *syntax.Tree) []Symbol { return definitions(tree.Root(), Function) }

// globalFields returns the first assignment of a file to each field of gl, in methods too.
func globalFields(tree *syntax.Tree) (symbols []Symbol) {
	seen := map[string]bool{}
	tree.Root().Walk(func(n syntax.Node) bool {
		if symbol, ok := assigned(n); ok && symbol.Kind == Field && !seen[syntax.Fold(symbol.Name)] {
			seen[syntax.Fold(symbol.Name)] = true
			symbols = append(symbols, symbol)
		}
		return true
	})
	return symbols
}

// definitions returns the outermost named definitions in or at n. Those that are no class are of the given kind.
func definitions(n syntax.Node, kind Kind) (symbols []Symbol) {
	n.Walk(func(def syntax.Node) bool {
		if def.Kind() != syntax.Def || def.Name() == "" {
			return def.HasDefinitions()
		}
		symbol := Symbol{
			Name:     def.Name(),
			Detail:   strings.Join(strings.Fields(def.Keyword()+" "+def.Child(syntax.Params).Text()), " "),
			Kind:     kind,
			Whole:    bracketed(def),
			NameSpan: spanOf(def.Child(syntax.Name)),
		}
		inner := kind
		if isClass(def) {
			symbol.Kind, inner = Class, Method
		}
		symbol.Children = definitions(def.Body(), inner)
		symbols = append(symbols, symbol)
		return false
	})
	return symbols
}

func isClass(def syntax.Node) bool {
	return def.Keyword() == "defclass" || def.Body().Child(syntax.Inherit).Exists()
}

func assigned(n syntax.Node) (Symbol, bool) {
	if n.Kind() != syntax.Assignment && n.Kind() != syntax.Assign && n.Kind() != syntax.DBQuery {
		return Symbol{}, false
	}
	target := n.Expr(0)
	symbol := Symbol{Name: target.Text(), Kind: Variable, Whole: bracketed(n), NameSpan: spanOf(target)}
	if owner := target.Expr(0); target.Kind() == syntax.Field && syntax.Fold(owner.Text()) == syntax.Fold("gl") {
		symbol.Name, symbol.Kind = owner.Text()+"."+target.Name(), Field
		return symbol, target.Name() != ""
	}
	return symbol, target.Kind() == syntax.Variable
}
