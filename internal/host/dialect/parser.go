package dialect

// This file holds the parser's position, and reads names.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// maxNesting bounds the depth of a tree, and so all recursion over it.
const maxNesting = 400

// A parser reads statements. A copy of it is a position to come back to.
type parser struct {
	dialect sqltext.Dialect
	scanner sqltext.Scanner
	token   sqltext.Token // the next one
	end     int           // of the token before it
	depth   int
}

func newParser(scanner sqltext.Scanner) *parser {
	p := &parser{dialect: scanner.Dialect, scanner: scanner}
	p.token = p.scanner.Next()
	return p
}

func (p *parser) isMySQL() bool { return p.dialect == sqltext.MySQL }

// peekSecond returns the token after the next.
func (p *parser) peekSecond() sqltext.Token {
	scanner := p.scanner
	return scanner.Next()
}

func (p *parser) next() sqltext.Token {
	t := p.token
	if t.Unclosed {
		p.unexpected()
	}
	p.end, p.token = t.End(), p.scanner.Next()
	return t
}

// at reports whether the next token is one of the keywords or marks.
func (p *parser) at(words ...string) bool {
	return slices.ContainsFunc(words, p.token.Is)
}

func (p *parser) atEnd() bool { return p.token.Kind == sqltext.End || p.at(";") }

// accept takes the words if all of them come next, in this order.
func (p *parser) accept(words ...string) bool {
	if !p.token.Is(words[0]) {
		return false
	}
	start := *p
	for _, word := range words {
		if !p.next().Is(word) {
			*p = start
			return false
		}
	}
	return true
}

// acceptAny takes one of the words, and returns it or else "".
func (p *parser) acceptAny(words ...string) string {
	for _, word := range words {
		if p.accept(word) {
			return word
		}
	}
	return ""
}

func (p *parser) expect(words ...string) {
	for _, word := range words {
		if !p.accept(word) {
			p.unexpected()
		}
	}
}

// unexpected fails at the next token. Only where the text breaks off is it sure
// that the server's larger grammar has no use for it either.
func (p *parser) unexpected() {
	switch t := p.token; {
	case t.Unclosed:
		refuse(t, "syntax error: a quote or comment is not closed")
	case p.atEnd():
		refuse(t, "syntax error: the statement ends too soon")
	default:
		p.unsupported(t, fmt.Sprintf("the syntax at %.40q", t.Text))
	}
}

func (p *parser) unsupported(at sqltext.Token, what string) { giveUp(p.dialect, at, what) }

func (p *parser) invalid(at sqltext.Token, message string) { refuse(at, "%s", message) }

// descend counts a level of the tree. The caller restores p.depth.
func (p *parser) descend() {
	p.depth++
	if p.depth > maxNesting {
		p.unsupported(p.token, fmt.Sprintf("nesting beyond the limit of %d", maxNesting))
	}
}

func (p *parser) restoreDepth(depth int) { p.depth = depth }

// skipGroup passes over a parenthesis with its content, if one comes next.
func (p *parser) skipGroup() {
	if !p.accept("(") {
		return
	}
	for open := 1; open > 0; p.next() {
		switch {
		case p.token.Kind == sqltext.End:
			p.unexpected()
		case p.at("("):
			open++
		case p.at(")"):
			open--
		}
	}
}

// name reads a name, which in PostgreSQL is in lower case unless it is quoted.
func (p *parser) name() string {
	if p.token.Kind != sqltext.Word && p.token.Kind != sqltext.QuotedName {
		p.unexpected()
	}
	t := p.next()
	if strings.Contains(t.Text, "\x00") {
		p.invalid(t, "a name cannot hold a NUL")
	}
	if t.Kind == sqltext.Word && !p.isMySQL() {
		return lowerASCII(t.Text)
	}
	return t.Value()
}

// tableName reads a name that may have a schema before it, and returns the last part.
func (p *parser) tableName() string {
	name := p.name()
	for p.accept(".") {
		name = p.name()
	}
	return name
}

func lowerASCII(text string) string {
	lower := []byte(text)
	for i, c := range lower {
		if 'A' <= c && c <= 'Z' {
			lower[i] = c + 'a' - 'A'
		}
	}
	return string(lower)
}

// The words that are no column or alias unless they are quoted.
const (
	reservedInBoth = " all and as asc between by case collate cross default desc distinct else except fetch for from group having" +
		" in inner intersect into is join left like limit natural not null on or order outer returning right select set" +
		" then union using when where window with "
	reservedInMySQL    = " div force ignore lock mod partition procedure regexp rlike straight_join use values xor "
	reservedInPostgres = " end full ilike isnull lateral notnull offset only similar tablesample "
)

func (p *parser) atName() bool {
	if p.token.Kind != sqltext.Word {
		return p.token.Kind == sqltext.QuotedName
	}
	own := reservedInPostgres
	if p.isMySQL() {
		own = reservedInMySQL
	}
	return !hasWord(reservedInBoth, p.token.Text) && !hasWord(own, p.token.Text)
}

// hasWord looks for word in a list that has a blank on each side of every word.
func hasWord(list, word string) bool { return strings.Contains(list, " "+lowerASCII(word)+" ") }

// commaList reads one or more things with commas between them.
func commaList[T any](p *parser, read func() T) []T {
	list := []T{read()}
	for p.accept(",") {
		list = append(list, read())
	}
	return list
}

// parenthesized reads a list in parentheses, which may be empty.
func parenthesized[T any](p *parser, read func() T) (list []T) {
	p.expect("(")
	if !p.at(")") {
		list = commaList(p, read)
	}
	p.expect(")")
	return list
}
