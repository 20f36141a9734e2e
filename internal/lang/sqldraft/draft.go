// Package sqldraft lists the statements that a dbquery or dbupdate may send,
// without running the page.
//
// A piece is some of what a block prints: text, a gap for what is known only at
// run time, or a choice between the branches of an if. The pieces of a method
// that the block calls, and of a variable that has been put together before it,
// stand in the place of the call or print. A draft is the text that results
// from taking one branch of each choice.
//
// Conditions are not related to each other, so the drafts include some that no
// run sends. What is wrong with only some of them proves nothing by itself.
package sqldraft

import (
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

// A Branch is one side of a choice.
type Branch struct {
	choice *piece
	index  int
	// IsFree is set if nothing suggests that the condition is decided already, as one on a flag may be.
	IsFree bool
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
		for earlier, branch := range old {
			next[earlier] = branch
		}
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
	w.Text = w.text.String()
	lower := strings.ToLower(w.Text)
	// A variable that is named like a column holds that column's value.
	w.MayList = slices.ContainsFunc(w.variables, func(name string) bool { return !strings.Contains(lower, name) })
	return w.Draft
}

type writer struct {
	Draft
	choose    func(*piece) int
	text      strings.Builder
	shift     sqltext.Shift
	variables []string // those printed whole and quoted
}

func (w *writer) write(pieces []*piece) {
	for _, p := range pieces {
		switch p.kind {
		case textPiece:
			w.parts = append(w.parts, part{w.text.Len(), w.text.Len() + len(p.text), p})
			w.add(p.text)
		case choicePiece:
			index := w.choose(p)
			w.Branches = append(w.Branches, Branch{p, index, index < p.free})
			w.write(p.branches[index])
		default:
			w.fill(p)
		}
	}
}

func (w *writer) add(text string) {
	w.text.WriteString(text)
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
	case context == sqltext.Code && gap.kind == rawPiece && needsValue(w.text.String()):
		w.add("1")
	default:
		w.Gaps = append(w.Gaps, w.text.Len())
		w.add("?")
	}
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
