package syntax

// This file makes a parse incremental. The parser always starts at the top,
// but at each statement, at any depth, it asks whether the earlier tree has one
// that began at the same text in the same context. If so it takes that and the
// siblings after it as they are, up to the edit.
//
// A statement with an error or an include is read again, so errors are never
// copied and includes are always loaded afresh.

import "slices"

type reuser struct {
	old editedParse
	// cursor is a path into the old tree. It only moves forward.
	cursor []siblings
	reused int // bytes
}

// siblings are the elements of one parent that the cursor has not passed.
type siblings struct {
	rest  []element
	start int // of rest[0], in the old text
}

func (s *siblings) advance() {
	s.start += int(s.rest[0].width)
	s.rest = s.rest[1:]
}

func newReuser(old editedParse) reuser {
	if old.parse == nil {
		return reuser{}
	}
	return reuser{old: old, cursor: []siblings{{rest: old.root.children()}}}
}

// seek returns the old statement that starts at offset, with its later siblings.
func (r *reuser) seek(offset int) []element {
	for len(r.cursor) > 0 {
		top := &r.cursor[len(r.cursor)-1]
		if len(top.rest) == 0 {
			r.cursor = r.cursor[:len(r.cursor)-1]
			continue
		}
		first, start := &top.rest[0], top.start
		if start == offset && first.kind.IsStatement() {
			return top.rest
		}
		if start > offset {
			return nil
		}
		top.advance()
		if offset < start+int(first.width) {
			r.cursor = append(r.cursor, siblings{first.children(), start})
		}
	}
	return nil
}

// reuse takes the statements from pos on from the old tree, if it can.
func (p *parser) reuse(context uint64) bool {
	if len(p.cursor) == 0 {
		return false
	}
	damage := p.old.damage
	start, limit := p.pos, int(p.old.root.width)+lookaheadMargin
	switch {
	case !damage.exists:
	case p.pos >= damage.newEnd:
		start += damage.oldEnd - damage.newEnd
	case p.pos < damage.start:
		limit = damage.start
	default:
		return false
	}
	candidates := p.seek(start)
	if len(candidates) == 0 || candidates[0].branch.context != context {
		return false
	}
	count, width, reach := reusableRun(candidates, limit-start-lookaheadMargin)
	if count == 0 {
		return false
	}
	p.replay(effectsWithin(p.old.effects, start, start+width), p.pos-start)
	// Room for the rest of the siblings too, which usually follow after the edit.
	p.built = append(slices.Grow(p.built, len(candidates)+32), candidates[:count]...)
	top := &p.cursor[len(p.cursor)-1]
	top.rest, top.start = candidates[count:], start+width

	p.seen = max(p.seen, p.pos+reach)
	p.pos += width
	p.reused += width
	p.next.kind = None
	return true
}

// reusableRun measures the longest run of elements that ends in a statement and
// has looked at no more than limit bytes.
func reusableRun(elements []element, limit int) (count, width, reach int) {
	end := 0
	for i := range elements {
		e := &elements[i]
		end += int(e.width)
		if e.flags&(hasError|hasInclude|pinned) != 0 || end+int(e.reach) > limit {
			break
		}
		if e.kind.IsStatement() {
			count, width, reach = i+1, end, max(reach, end+int(e.reach))
		}
	}
	return count, width, reach
}

func effectsWithin(effects []effect, start, end int) []effect {
	firstFrom := func(offset int) int {
		i, _ := slices.BinarySearchFunc(effects, offset, func(e effect, offset int) int { return e.offset - offset })
		return i
	}
	return effects[firstFrom(start):firstFrom(end)]
}
