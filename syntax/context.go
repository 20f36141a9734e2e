package syntax

// A context is the part of a parser's state, apart from its open blocks, that
// decides how the next statement is read.
type context struct {
	page  *page
	words *wordSet // of this file
	// outerClasses counts the class scopes that the includers have opened.
	outerClasses int
	// globalHash sums the meanings of the page's tags that this file may name.
	globalHash  uint64
	changesSeen int
	percentOpen bool // an editor escape "<%" waits for its "%>"
	effects     []effect
}

// An effect is a change to the context. A reused statement repeats its effects.
type effect struct {
	offset      int
	tag         *shape // defined here; nil if percentOpen changes instead
	depth       int    // of the tag's scope, among those that the file has opened
	percentOpen bool
}

func newContext(pg *page, words *wordSet) context {
	c := context{page: pg, words: words, outerClasses: len(pg.classes), changesSeen: len(pg.changes), globalHash: pg.global.hash}
	if words != nil {
		for _, tag := range pg.global.tags {
			if !words.mayHold(tag.nameHash) {
				c.globalHash -= tag.meaning
			}
		}
	}
	return c
}

// classDepth counts the class scopes that this file has open.
func (c *context) classDepth() int { return len(c.page.classes) - c.outerClasses }

func (c *context) apply(e effect) {
	c.effects = append(c.effects, e)
	switch {
	case e.tag == nil:
		c.percentOpen = e.percentOpen
	case e.depth <= c.classDepth(): // a deeper scope is one of a reused statement, and closed again
		c.page.define(c.outerClasses+e.depth, e.tag)
		c.catchUp()
	}
}

// replay applies effects of an earlier parse, whose text has moved by shift.
func (c *context) replay(effects []effect, shift int) {
	for _, e := range effects {
		e.offset += shift
		c.apply(e)
	}
}

// catchUp brings globalHash up to date with the page's definitions.
func (c *context) catchUp() {
	for _, change := range c.page.changes[c.changesSeen:] {
		if c.words.mayHold(change.nameHash) {
			c.globalHash += change.amount
		}
	}
	c.changesSeen = len(c.page.changes)
}

// contextHash identifies the state at the start of a statement. The same text
// under the same hash is read the same way.
func (p *parser) contextHash() uint64 {
	hash := p.globalHash
	if p.percentOpen {
		hash++
	}
	for _, class := range p.page.classes {
		hash = mix(hash, class.hash)
	}
	if len(p.frames) > 0 {
		hash = mix(hash, p.innermost().hash())
	}
	return hash
}
