// Package sqldraft lists the statements that a dbquery or dbupdate may send,
// without running the page.
//
// A piece is some of what a block prints: text, a gap for what is known only at
// run time, or a choice between the branches of an if. The pieces of a method
// that the block calls, and of a variable that has been put together before it,
// stand in the place of the call or print. A draft is the text that results
// from taking one branch of each choice.
//
// A branch is free if nothing suggests that its condition is decided already, as
// one on a flag, or on what an earlier if has tested, may be.
//
// Conditions are not related to each other, so the drafts include some that no
// run sends. What is wrong with only some of them proves nothing by itself.
package sqldraft

import (
	"maps"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
	"github.com/heitml-tools/heitml/syntax"
)

// A Draft is one text that a statement may have. A constant stands for each
// printed value, and a "?" for each gap that may hold anything else.
type Draft struct {
	Text string
	// Gaps holds the offset of each such "?".
	Gaps []int
	// MayList is set if a value may be an object, which prints as a list of values.
	MayList bool
	// Branches holds those taken.
	Branches []Branch

	parts []part
}

// A Branch is one side of a choice. The zero Branch is that which every draft takes.
type Branch struct {
	choice *piece
	index  int
}

// Proves reports whether a fault at an offset of a file can occur, if all the
// drafts that take b have it. The value of a variable may be tested or replaced
// before it is used, so there the fault must be in the branch's own text. And
// the drafts of a branch that is not free may be cut up wrongly.
func (b Branch) Proves(src *syntax.Source, offset int, isSyntax bool) bool {
	if b.choice == nil {
		return true
	}
	isOwn := slices.ContainsFunc(b.choice.branches[b.index], func(p *piece) bool {
		return p.kind == textPiece && p.node.Tree().Source() == src && p.offset <= offset && offset < p.offset+len(p.text)
	})
	isFree := b.index < b.choice.free
	return (isOwn || isFree && !b.choice.ofVariable) && (isFree || !isSyntax)
}

// A part says where some of a draft's text is written.
type part struct {
	start, end int
	origin     *piece
}

// Locate returns the node and the offset in its file of the text from start up
// to end. It fails unless the text is written in one place.
func (d *Draft) Locate(start, end int) (n syntax.Node, offset int, ok bool) {
	for _, p := range d.parts {
		if p.start <= start && end <= p.end {
			return p.origin.node, p.origin.offset + start - p.start, true
		}
	}
	return n, 0, false
}

// maxDrafts bounds the combinations of branches. Past it, each branch is tried
// with the first and with the last branches of all the other choices.
const maxDrafts = 32

// draftsOf also reports whether the drafts are all that there are.
func draftsOf(pieces []*piece) (drafts []Draft, isAll bool) {
	if plans := allPlans(pieces, []plan{{}}); plans != nil {
		for _, p := range plans {
			drafts = append(drafts, render(pieces, func(choice *piece) int { return p[choice] }))
		}
		return drafts, true
	}
	seen := map[string]bool{}
	choices := choicesIn(pieces, nil)
	for _, varied := range choices[:min(len(choices), maxDrafts)] {
		for index := range varied.branches {
			for _, takesLast := range []bool{true, false} {
				draft := render(pieces, func(choice *piece) int {
					if choice == varied {
						return index
					} else if takesLast {
						return len(choice.branches) - 1
					}
					return 0
				})
				if !seen[draft.Text] {
					seen[draft.Text], drafts = true, append(drafts, draft)
				}
			}
		}
	}
	return drafts, false
}

// A plan holds the branch that is taken at each choice.
type plan map[*piece]int

// allPlans continues each plan in every way through the pieces. It returns nil if there are too many.
func allPlans(pieces []*piece, plans []plan) []plan {
	for _, choice := range pieces {
		if choice.kind != choicePiece {
			continue
		}
		var longer []plan
		for index, branch := range choice.branches {
			taken := allPlans(branch, taking(plans, choice, index))
			if longer = append(longer, taken...); taken == nil || len(longer) > maxDrafts {
				return nil
			}
		}
		plans = longer
	}
	return plans
}

func taking(plans []plan, choice *piece, index int) (taken []plan) {
	for _, old := range plans {
		next := plan{choice: index}
		maps.Copy(next, old)
		taken = append(taken, next)
	}
	return taken
}

func choicesIn(pieces, found []*piece) []*piece {
	for _, p := range pieces {
		if p.kind == choicePiece {
			found = append(found, p)
			for _, branch := range p.branches {
				found = choicesIn(branch, found)
			}
		}
	}
	return found
}

func render(pieces []*piece, choose func(*piece) int) Draft {
	w := writer{choose: choose}
	w.write(pieces)
	w.Text = string(w.text)
	lower := strings.ToLower(w.Text)
	// A variable that is named like a column holds that column's value.
	w.MayList = slices.ContainsFunc(w.variables, func(name string) bool { return !strings.Contains(lower, name) })
	return w.Draft
}

type writer struct {
	Draft
	choose func(*piece) int
	text   []byte
	// valueEnd is the length of text just after the last value that was not quoted.
	valueEnd  int
	shift     sqltext.Shift
	variables []string // those printed whole and quoted
}

func (w *writer) write(pieces []*piece) {
	for _, p := range pieces {
		switch p.kind {
		case textPiece:
			w.parts = append(w.parts, part{len(w.text), len(w.text) + len(p.text), p})
			w.add(p.text)
		case choicePiece:
			index := w.choose(p)
			w.Branches = append(w.Branches, Branch{p, index})
			w.write(p.branches[index])
		default:
			w.fill(p)
		}
	}
}

func (w *writer) add(text string) {
	if text != "" && w.valueEnd > 0 && w.valueEnd == len(w.text) && (text[0] == '.' || syntax.NameEnd("a"+text[:1], 0) > 1) {
		w.text[w.valueEnd-1] = '?' // it was the start of a name
		w.Gaps = append(w.Gaps, w.valueEnd-1)
	}
	w.text = append(w.text, text...)
	w.shift = w.shift.Then(sqltext.ShiftOf(text))
}

func (w *writer) fill(gap *piece) {
	switch context := w.shift.Context(); {
	case context == sqltext.InComment:
	case context == sqltext.InString:
		w.add("1")
	case context == sqltext.Code && gap.kind == quotedPiece:
		if gap.text != "" {
			w.variables = append(w.variables, gap.text)
		}
		w.add(" '1' ")
	case context == sqltext.Code && isOneValue(gap, string(w.text[max(len(w.text)-200, 0):])):
		w.add("1")
		w.valueEnd = len(w.text)
	default:
		w.Gaps = append(w.Gaps, len(w.text))
		w.add("?")
	}
}

// isOneValue reports whether a gap after some SQL can be neither a list nor a name.
func isOneValue(gap *piece, sql string) bool {
	trimmed := strings.TrimRight(sql, " \t\r\n")
	if gap.kind == numberPiece && (strings.HasSuffix(trimmed, "(") || strings.HasSuffix(trimmed, ",")) {
		return true
	}
	return gap.kind != opaquePiece && needsValue(sql)
}

// needsValue reports whether nothing but a value can follow some SQL.
func needsValue(sql string) bool {
	trimmed := strings.TrimRight(sql, " \t\r\n")
	word := trimmed[strings.LastIndexAny(trimmed, " \t\r\n")+1:]
	if slices.Contains([]string{"like", "limit", "offset", "between"}, strings.ToLower(word)) {
		return len(trimmed) < len(sql)
	}
	return trimmed != "" && strings.IndexByte("=<>+-/%", trimmed[len(trimmed)-1]) >= 0
}
