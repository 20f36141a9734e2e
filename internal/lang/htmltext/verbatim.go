package htmltext

// This file finds the text whose white space may matter. It follows the page's
// output through branches, loops, includes and calls, as the set of places in
// the HTML that each piece of text may land in. When in doubt, it keeps.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/syntax"
)

type tracer struct {
	file        *syntax.Tree
	kept        Spans
	findUnknown func(*syntax.Tree) Spans
	unknown     map[*syntax.Tree]Spans // the results of findUnknown
	methods     map[string]*method
	frame       *frame
	depth       int  // of calls
	again       bool // in the second round of a loop
}

// A frame collects what happens in one method, or in the page.
type frame struct {
	start             int    // of its body in the traced file
	inUnknown         bool   // in a statement that was also followed as an unknown tag's content
	content           places // at its defbody tags
	returned, escaped places // at its return tags, and at break tags not caught yet
}

// Verbatim returns the bytes of a file's text in which white space may matter.
// It sees the file and what that includes, but no includer.
//
// findUnknown, which may be nil, returns for one of these files the normalized
// spans of tags that an includer may define. They may capture their content.
func Verbatim(file *syntax.Tree, findUnknown func(*syntax.Tree) Spans) Spans {
	return StyledVerbatim(file, nil, findUnknown)
}

// StyledVerbatim is [Verbatim] for a page to which styles apply.
func StyledVerbatim(file *syntax.Tree, styles *Styles, findUnknown func(*syntax.Tree) Spans) Spans {
	if styles != nil && styles.everywhere {
		return Spans{{End: len(file.Text())}}
	}
	t := tracer{
		file: file, findUnknown: findUnknown, frame: &frame{},
		unknown: map[*syntax.Tree]Spans{}, methods: map[string]*method{},
	}
	t.kept = slices.Clone(t.unknownIn(file))
	own := t.collectMethods()
	t.block(file.Root(), places{{styles: styles}})
	for _, m := range own { // each may also be called from ordinary text elsewhere
		t.summarize(m, place{styles: styles})
	}
	return t.kept.Normalized()
}

func (t *tracer) block(block syntax.Node, at places) places {
	for n := range block.Children() {
		switch kind := n.Kind(); {
		case kind == syntax.Text:
			at = t.text(n, at)
		case kind == syntax.Def || !kind.IsStatement():
		case !at[0].frozen && !t.frame.inUnknown && t.inUnknownTag(n):
			// The tag may capture its content, or be only HTML after all.
			t.captured(at, func(at places) places { return t.statement(n, at) })
			t.frame.inUnknown = true
			at = t.statement(n, at)
			t.frame.inUnknown = false
		default:
			at = t.statement(n, at)
		}
	}
	return at
}

func (t *tracer) inUnknownTag(n syntax.Node) bool {
	return t.unknownIn(n.Tree()).Overlaps(n.Start(), n.Start()+1)
}

func (t *tracer) unknownIn(tree *syntax.Tree) Spans {
	unknown, ok := t.unknown[tree]
	if !ok && t.findUnknown != nil {
		unknown = t.findUnknown(tree)
		t.unknown[tree] = unknown
	}
	return unknown
}

func (t *tracer) text(n syntax.Node, at places) places {
	keep := func(start, end int) {
		if n.Tree() == t.file {
			t.kept.Add(n.Start()+start, n.Start()+end)
		}
	}
	strayEnd := len(n.Text())
	at = at.changed(func(p place) place {
		strayEnd = min(strayEnd, p.print(n.Text(), keep))
		return p
	})
	if strayEnd > 0 { // a caller or an includer must have opened the element
		keep(t.frame.start-n.Start(), strayEnd)
	}
	return at
}

func (t *tracer) statement(n syntax.Node, at places) places {
	if n.Kind() != syntax.CallEnv {
		at = t.header(n, at)
	}
	if body := n.Body(); body.Exists() && builtin.CaptureOf(n.Keyword()) != builtin.NoCapture {
		t.capturedBlock(body, at)
	}
	switch n.Kind() {
	case syntax.Print:
		return t.print(n, at)
	case syntax.If:
		return t.branches(n, at)
	case syntax.While, syntax.For, syntax.Forin:
		return t.loop(at, func(at places) places { return t.clauses(n, t.header(n, t.block(n.Body(), at))) })
	case syntax.DBQuery:
		return t.loop(at, func(at places) places { return t.clauses(n, at) })
	case syntax.Include, syntax.IncludeBlock:
		return t.include(n, at)
	case syntax.Call:
		return t.callWithContent(t.methods[syntax.Fold(n.Name())], n.Body(), at)
	case syntax.CallEnv:
		return t.callWithContent(t.callee(n.Expr(0)), n.Body(), t.expression(n.Expr(0).Child(syntax.Args), at))
	case syntax.Defbody:
		t.frame.content = t.frame.content.with(at.unguarded()...)
		return at.changed(place.afterUnknown)
	case syntax.Return:
		t.frame.returned = t.frame.returned.with(at...)
	case syntax.Break:
		t.frame.escaped = t.frame.escaped.with(at...)
	default:
	}
	return at
}

// header follows the functions that a tag calls, since they may print.
func (t *tracer) header(n syntax.Node, at places) places {
	for child := range n.Children() {
		if kind := child.Kind(); kind == syntax.Block {
			break
		} else if !child.IsLeaf() {
			at = t.expression(child, at)
		}
	}
	return at
}

func (t *tracer) expression(n syntax.Node, at places) places {
	at = t.header(n, at)
	switch n.Kind() {
	case syntax.FuncCall:
		if m := t.callee(n); m != nil {
			return t.call(m, at).exit
		}
	case syntax.Assignment:
		if at.anyKeeps() {
			target := spelling(n.Expr(0))
			return at.changed(func(p place) place {
				if strings.Contains(p.guard.condition, target) {
					return p.under(branch{})
				}
				return p
			})
		}
	default:
	}
	return at
}

func (t *tracer) print(n syntax.Node, at places) places {
	format := n.Expr(1)
	word := printfmt.LookupWord(format.Text())
	if word == printfmt.WordHeitml {
		t.unseenCode(at)
	}
	raw := word == printfmt.WordHTML || word == printfmt.WordHeitml
	if format.Kind() == syntax.String {
		spec, err := printfmt.Parse(format.StringValue())
		raw = err == nil && spec.Context == printfmt.ASCII
	}
	if !raw {
		return at.changed(place.afterUnknown)
	}
	return printLiterals(n.Expr(0), at)
}

// printLiterals follows the markup in the strings that an expression joins.
func printLiterals(n syntax.Node, at places) places {
	switch n.Kind() {
	case syntax.String:
		return at.changed(func(p place) place {
			p.print(n.StringValue(), func(int, int) {})
			return p
		})
	case syntax.Paren:
		return printLiterals(n.Expr(0), at)
	case syntax.Binary:
		for _, operand := range n.Operands() {
			at = printLiterals(operand, at)
		}
		return at
	default:
		return at.changed(place.afterUnknown)
	}
}

func (t *tracer) include(n syntax.Node, at places) places {
	if included := n.Included(); included != nil {
		return t.block(included.Root(), at)
	}
	if n.IncludedName() == "" {
		t.unseenCode(at)
	}
	return at.changed(place.afterUnknown)
}

func (t *tracer) capturedBlock(body syntax.Node, around places) {
	t.captured(around, func(at places) places { return t.block(body, at) })
}

// captured follows code whose output does not go to the page, or may not.
func (t *tracer) captured(around places, follow func(places) places) {
	returned, escaped := t.frame.returned, t.frame.escaped
	t.frame.returned, t.frame.escaped = nil, nil
	follow(places{frozen})
	if t.frame.returned != nil {
		returned = returned.with(around...)
	}
	if t.frame.escaped != nil {
		escaped = escaped.with(around...)
	}
	t.frame.returned, t.frame.escaped = returned, escaped
}

// clauses follows sections that may each run or not.
func (t *tracer) clauses(n syntax.Node, at places) places {
	for clause := range n.All(syntax.Clause) {
		at = at.with(t.block(clause.Body(), at)...)
	}
	return at
}

func (t *tracer) loop(at places, round func(places) places) places {
	at, broken := t.repeat(at, round)
	return at.with(broken...)
}

// repeat follows a body that may run any number of times, and returns the places
// at its end and at its break tags. One that keeps reaching new places is frozen,
// which bounds the rounds, also of nested loops.
func (t *tracer) repeat(at places, round func(places) places) (end, broken places) {
	outerEscaped, wasAgain := t.frame.escaped, t.again
	t.frame.escaped = nil
	for {
		next := round(at)
		if at.covers(next) || at.covers(next.unguarded()) {
			break
		}
		at = at.with(next.unguarded()...)
		if t.again {
			at = places{frozen}
		}
		t.again = true
	}
	broken = t.frame.escaped
	t.frame.escaped, t.again = outerEscaped, wasAgain
	return at, broken
}

// branches follows an if. A place that is only reached under some condition
// takes only the same side of a later if with that condition.
func (t *tracer) branches(n syntax.Node, at places) places {
	var condition string
	if at.anyKeeps() {
		condition = spelling(n.Expr(0))
	}
	taken, others := at.agreeing(branch{condition, true}), at.agreeing(branch{condition, false})
	result := guarded(n, true, taken, t.block(n.Body(), taken))
	for clause := range n.All(syntax.Clause) {
		others = t.header(clause, others)
		result = result.with(guarded(n, false, others, t.block(clause.Body(), others))...)
		if clause.Keyword() == "else" {
			return result
		}
	}
	return result.with(others...)
}

// agreeing returns the places that can take a branch; all, if none can.
func (s places) agreeing(b branch) places {
	if b.condition == "" {
		return s
	}
	b.taken = !b.taken
	if rest := slices.DeleteFunc(slices.Clone(s), func(p place) bool { return p.guard == b }); len(rest) > 0 {
		return rest
	}
	return s
}

// guarded marks the places that one side of an if has led to.
func guarded(n syntax.Node, taken bool, before, after places) places {
	if !after.anyKeeps() || after[0].frozen {
		return after
	}
	return after.changed(func(p place) place {
		if p.keeps() && !slices.ContainsFunc(before, func(q place) bool { return p.sameElements(&q) }) {
			return p.under(branch{spelling(n.Expr(0)), taken})
		}
		return p
	})
}

// spelling returns an expression's text without what formatting may change.
func spelling(n syntax.Node) string {
	var b strings.Builder
	n.Walk(func(n syntax.Node) bool {
		if kind := n.Kind(); kind == syntax.String {
			b.WriteString(n.Text())
		} else if n.IsLeaf() && !kind.IsTrivia() {
			b.WriteString(syntax.Fold(n.Text()))
		}
		return true
	})
	return b.String()
}
