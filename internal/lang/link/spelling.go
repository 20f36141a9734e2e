package link

// This file lists the spellings of a dynamic include: the texts that its content may print.

import (
	"strings"
	"unicode"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/syntax"
)

// computed stands in a spelling for text that is known only at run time. No file name holds it.
const computed = "\x00"

// maxSpellings bounds what a row of ifs multiplies to.
const maxSpellings = 64

// spellingsOf returns the texts that a block may print.
func spellingsOf(block syntax.Node) []string {
	spellings := []string{""}
	for n := range block.Children() {
		endings := printedBy(n)
		if len(spellings)*len(endings) > maxSpellings {
			endings = []string{computed}
		}
		var longer []string
		for _, start := range spellings {
			for _, ending := range endings {
				longer = append(longer, start+ending)
			}
		}
		spellings = longer
	}
	return spellings
}

func printedBy(n syntax.Node) []string {
	switch kind := n.Kind(); {
	case kind == syntax.Text:
		return []string{n.Text()}
	case kind == syntax.If && !hasCall(n):
		return branchSpellings(n)
	case kind == syntax.Print && isPlainString(n.Expr(0)) && !n.Expr(1).Exists():
		return []string{n.Expr(0).StringValue()}
	case kind == syntax.Let && !hasCall(n), !kind.IsStatement():
		return []string{""}
	}
	return []string{computed}
}

func branchSpellings(n syntax.Node) []string {
	spellings := spellingsOf(n.Body())
	hasElse := false
	for clause := range n.All(syntax.Clause) {
		spellings = append(spellings, spellingsOf(clause.Body())...)
		hasElse = clause.Keyword() == "else"
	}
	if !hasElse {
		spellings = append(spellings, "")
	}
	return spellings
}

// isPlainString reports whether n is a string that prints as it is, whatever is escaped.
func isPlainString(n syntax.Node) bool {
	return n.Kind() == syntax.String && !strings.ContainsFunc(n.StringValue(), func(r rune) bool {
		return r < ' ' || r > '~' || strings.ContainsRune(`<>&"'`, r)
	})
}

// hasCall reports whether a statement, outside its blocks, calls a function
// that is not built in, and may therefore print.
func hasCall(statement syntax.Node) (found bool) {
	statement.Walk(func(n syntax.Node) bool {
		if n.Kind() == syntax.FuncCall && builtin.LookupFunction(n.Name()) == nil {
			found = true
		}
		return !found && n.Kind() != syntax.Block
	})
	return found
}

// trimSpelling drops the white space that the interpreter drops. A computed
// part at either end may be empty, so it takes in the space beside it.
func trimSpelling(spelling string) string {
	mayVanish := func(r rune) bool { return unicode.IsSpace(r) || string(r) == computed }
	core := strings.TrimFunc(spelling, mayVanish)
	if core == "" && strings.Contains(spelling, computed) {
		return computed
	}
	before, after, _ := strings.Cut(spelling, core)
	if strings.Contains(before, computed) {
		core = computed + core
	}
	if strings.Contains(after, computed) {
		core += computed
	}
	return core
}
