package sqldump

// This file finds the end of a statement.

import (
	"errors"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// pieceSize is the length beyond which an INSERT is cut between two rows.
const pieceSize = 8 << 20

// An ending is where in the window a statement ends.
type ending struct {
	statement   int // after its last token
	next        int // after its delimiter
	inVersioned bool
	hasOnlyRows bool // VALUES is followed by rows and nothing else

	// head, if the statement is only a piece of a long INSERT, makes a statement of the rest.
	head string
}

func (r *Reader) findEnd(verb string) (ending, error) {
	w := &r.window
	s := r.scanner(w.text)
	var (
		body   blockCounter
		rows   rowCounter
		length int
	)
	for {
		t := s.Next()
		if t.End()+len(r.delimiter) > len(w.text) && !w.atEnd {
			if len(w.text) > pieceSize && rows.lastComma > 0 {
				return r.endOfPiece(rows), nil
			}
			return ending{}, errNeedMore
		}
		switch {
		case t.Unclosed && t.Kind != sqltext.End:
			return ending{}, &Error{w.line + countLines(w.text[:t.Start]), errors.New("a quote is not closed; is the file cut short?")}
		case t.Kind == sqltext.End:
			return ending{statement: length, next: len(w.text), hasOnlyRows: rows.isComplete()}, nil
		case r.delimiter != ";":
			if at := r.delimiterIn(t); at >= 0 {
				return ending{statement: max(length, at), next: at + len(r.delimiter), hasOnlyRows: at == t.Start && rows.isComplete()}, nil
			}
		case verb == "create" && body.endsAt(t), verb != "create" && t.Text == ";":
			return ending{statement: length, next: t.End(), inVersioned: s.InVersioned, hasOnlyRows: rows.isComplete()}, nil
		}
		if verb == "insert" || verb == "replace" {
			rows.see(t)
		}
		length = t.End()
	}
}

func (r *Reader) endOfPiece(rows rowCounter) ending {
	var head strings.Builder
	s := r.scanner(r.window.text[:rows.start])
	for t := s.Next(); t.Kind != sqltext.End; t = s.Next() {
		head.WriteString(t.Text + " ")
	}
	return ending{statement: rows.lastComma, next: rows.lastComma + 1, hasOnlyRows: true, head: head.String()}
}

// delimiterIn finds a delimiter such as $$, which may be part of a word.
func (r *Reader) delimiterIn(t sqltext.Token) (offset int) {
	if t.Kind == sqltext.String || t.Kind == sqltext.QuotedName {
		return -1
	}
	text := r.window.text
	i := strings.Index(text[t.Start:min(len(text), t.End()+len(r.delimiter)-1)], r.delimiter)
	if i < 0 {
		return -1
	}
	return t.Start + i
}

// A blockCounter follows BEGIN and END in a trigger or routine, whose body has
// semicolons of its own, and the parentheses round the actions of a rule.
type blockCounter struct {
	hasBody, isOther     bool
	blocks, parentheses  int
	previous, beforeThat sqltext.Token
}

func (c *blockCounter) see(t sqltext.Token) {
	// A column may be called begin or end. The END of a block starts a statement.
	endsBlock := c.previous.Is("end") && isAny(c.beforeThat, ";", "begin", "atomic")
	switch {
	case c.isOther:
	case !c.hasBody:
		c.hasBody = isAny(t, "trigger", "procedure", "function", "event", "rule")
		c.isOther = isAny(t, "table", "view", "index")
	case t.Is("("):
		c.parentheses++
	case t.Is(")"):
		c.parentheses--
	case endsBlock && !isAny(t, "if", "loop", "while", "repeat", "case"):
		c.blocks--
	case t.Is("begin") && c.parentheses == 0 && !isAny(c.previous, ".", ",", "set", "of", "select", "where", "and", "or", "by", "="):
		c.blocks++
	}
	c.previous, c.beforeThat = t, c.previous
}

// endsAt takes the next token, and tells whether it is the semicolon that ends the statement.
func (c *blockCounter) endsAt(t sqltext.Token) bool {
	c.see(t)
	return t.Text == ";" && c.blocks <= 0 && c.parentheses <= 0
}

func isAny(t sqltext.Token, texts ...string) bool {
	return slices.ContainsFunc(texts, t.Is)
}

// A rowCounter follows the list of rows in an INSERT.
type rowCounter struct {
	start     int // after VALUES
	lastComma int // between two rows
	depth     int
	previous  byte // the last token, if that is a mark
	isOther   bool // the statement has more than rows
}

func (c *rowCounter) see(t sqltext.Token) {
	var mark byte
	if t.Kind == sqltext.Mark {
		mark = t.Text[0]
	}
	switch {
	case c.isOther:
	case c.start == 0:
		if t.Is("values") {
			c.start, mark = t.End(), ','
		}
	case mark == '(':
		c.isOther = c.depth == 0 && c.previous != ','
		c.depth++
	case c.depth == 0 && mark == ',' && c.previous == ')':
		c.lastComma = t.Start
	case c.depth == 0, c.previous == ',' && (mark == ',' || mark == ')'), c.previous == '(' && mark == ',':
		c.isOther = true
	case mark == ')':
		c.depth--
	}
	c.previous = mark
}

func (c *rowCounter) isComplete() bool {
	return c.start > 0 && !c.isOther && c.depth == 0 && c.previous == ')'
}
