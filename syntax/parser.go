package syntax

// This file holds the parser's state and the steps that build the tree.

import (
	"fmt"
	"slices"
)

// maxNesting limits blocks, and expressions, so that no tool overflows its stack.
const maxNesting = 1000

// A parser reads one file by recursive descent.
type parser struct {
	lexer
	context
	recovery
	reuser

	source *Source
	pos    int   // the end of the last leaf
	next   token // the token after pos, if its kind is not None
	inText bool
	// chained reports whether the current bracket already holds a statement.
	chained bool
	frames  []frame // the open blocks, the innermost last
	expr    exprState

	arena arena
	built []element // finished elements that wait for their parent

	errors        []Error
	includeErrors []Error
	inclusions    []inclusion
	trace         uint64
	once          bool
}

func newParser(pg *page, src *Source, words *wordSet) *parser {
	return &parser{lexer: newLexer(src.text), context: newContext(pg, words), source: src, inText: true}
}

func (p *parser) file() *Tree {
	entry := p.contextHash()
	old := p.source.closestParse(entry)
	if old.parse != nil && !old.damage.exists && old.entry == entry && old.root.flags&hasInclude == 0 {
		p.replay(old.effects, 0)
		return &Tree{source: p.source, parse: old.parse, errors: old.errors}
	}
	if old.parse == nil {
		p.arena = newArena(len(p.text))
	}
	p.reuser = newReuser(old)
	p.built = takeStack()
	defer func() { returnStack(p.built) }()
	p.block()

	sortErrors(p.errors)
	tree := &Tree{source: p.source, inclusions: p.inclusions, reparsed: len(p.text) - p.reused}
	tree.parse = p.source.remember(&parse{
		root: p.built[0], effects: p.effects, entry: entry, trace: p.trace, errors: p.errors, once: p.once,
	}, len(p.page.reading) > 1)
	tree.errors = slices.Concat(p.errors, p.includeErrors)
	sortErrors(tree.errors)
	return tree
}

func sortErrors(errors []Error) {
	slices.SortStableFunc(errors, func(a, b Error) int { return a.Start - b.Start })
}

// peek returns the next token of a tag without taking it.
func (p *parser) peek() token {
	if p.next.kind == None {
		p.next = p.tokenAfter(p.pos)
	}
	return p.next
}

func (p *parser) at(kind Kind) bool { return p.peek().kind == kind }

// leaf adds the text up to end as one leaf, unless that is empty.
func (p *parser) leaf(kind Kind, end int) {
	if end > p.pos {
		p.built = append(p.built, element{kind: kind, width: uint32(end - p.pos)})
		p.pos = end
	}
}

// trivia adds the white space and comments that reach up to end.
func (p *parser) trivia(end int) {
	for p.pos < end {
		if p.text[p.pos] == '/' {
			p.leaf(Comment, p.commentEnd(p.pos))
		} else {
			p.leaf(Space, spaceEnd(p.text, p.pos))
		}
	}
}

// take adds the next token as a leaf of the given kind.
func (p *parser) take(kind Kind) { p.takeUpTo(kind, p.peek().end) }

// takeUpTo adds a leaf from the start of the next token to end.
func (p *parser) takeUpTo(kind Kind, end int) {
	p.trivia(p.peek().start)
	p.leaf(kind, end)
	p.seen = max(p.seen, end)
	p.next.kind = None
}

// accept takes the next token if it is of the given kind.
func (p *parser) accept(kind Kind) bool {
	if !p.at(kind) {
		return false
	}
	p.take(kind)
	return true
}

// A mark is the start of a node that is being built.
type mark struct{ built, pos, faults int }

// here starts a node at the end of the last leaf.
func (p *parser) here() mark { return mark{len(p.built), p.pos, p.faults} }

// begin starts a node at the next token.
func (p *parser) begin() mark {
	p.trivia(p.peek().start)
	return p.here()
}

// finish makes one node of all that was added since m. The result is valid
// until the next element is added.
func (p *parser) finish(m mark, kind Kind) *element {
	children := p.built[m.built:]
	node := element{kind: kind, width: uint32(p.pos - m.pos), branch: p.arena.newBranch(children)}
	for i := range children {
		node.flags |= children[i].flags & inheritedFlags
	}
	if p.faults > m.faults {
		node.flags |= hasError
	}
	p.built = append(p.built[:m.built], node)
	return p.last()
}

func (p *parser) last() *element { return &p.built[len(p.built)-1] }

// report records an error, and marks the open nodes as holding one.
func (p *parser) report(kind ErrorKind, start, end int, format string, args ...any) {
	p.faults++
	if !p.abandoned {
		p.errors = append(p.errors, Error{kind, start, end, fmt.Sprintf(format, args...)})
	}
}

// abandon gives up on the rest of the file, which is nested too deeply.
func (p *parser) abandon(what string, start, end int) {
	p.report(Malformed, start, end, "%s are nested deeper than the limit of %d; the rest of the file is not read", what, maxNesting)
	p.abandoned, p.broken = true, true
	p.leaf(Skipped, len(p.text))
	p.next.kind = None
}
