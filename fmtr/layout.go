package fmtr

// This file walks the tree once and decides every gap between two tokens and
// every line break in text.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/syntax"
)

// maxAnchor bounds what a line in a tag copies of the indentation above it.
const maxAnchor = 200

type span struct{ start, end int }

type layout struct {
	text      string
	unit      string // one level of indentation
	levels    string // maxLevel of them
	edits     []Edit
	firstOnly bool
	nesting   nesting
	verbatim  htmltext.Spans // text that must stay
	unknown   htmltext.Spans // statements that must stay
	pins      map[int]string // see findPins

	inTag     bool
	previous  token
	entering  syntax.Node // the statement that the next token starts
	fenced    bool        // after "heitmlfmt off"
	moved     move        // of the current line
	lineKept  bool        // the current line starts in text that must stay
	sqlEnd    int         // where the SQL of the latest dbquery ends, if the section after it may move
	statement int         // the level of the latest statement

	// Lines in a tag are indented relative to the line of text on which the tag
	// opened, if the indentation of that line had to stay.
	anchor      string
	anchorLevel int
}

// layOut returns the edits that format a file, or only the first few.
func layOut(tree *syntax.Tree, loader syntax.Loader, opts Options, firstOnly bool) []Edit {
	text := tree.Text()
	unknown := findUnknownTags(tree)
	tags := htmltext.Scan(tree).Tags
	l := layout{
		text: text, unit: opts.Indent, levels: strings.Repeat(opts.Indent, maxLevel),
		nesting: newNesting(tree, tags), unknown: unknown.statements, pins: findPins(tree, tags),
		verbatim: htmltext.Spans{{End: len(text)}}, firstOnly: firstOnly,
	}
	if !opts.KeepText {
		styles := htmltext.NewStyles(spaceSelectors(tree, loader))
		l.verbatim = htmltext.StyledVerbatim(tree, styles, func(file *syntax.Tree) htmltext.Spans {
			if file == tree {
				return unknown.text
			}
			return findUnknownTags(file).text
		})
	}
	l.lineKept = opts.KeepText
	l.setAnchor(text[:skipBlanks(text, 0)], 0)
	l.children(tree.Root())
	return l.edits
}

func (l *layout) children(parent syntax.Node) {
	for n := range parent.Children() {
		switch kind := n.Kind(); {
		case l.firstOnly && len(l.edits) > 0:
			return
		case !n.IsLeaf():
			if kind.IsStatement() || kind == syntax.Clause || kind == syntax.EndTag {
				l.entering = n
			}
			if kind == syntax.DBQuery && !l.lineKept && n.Child(syntax.Clause).Exists() {
				l.sqlEnd = n.Body().End()
			}
			l.children(n)
		case kind == syntax.Text:
			l.inTag = false // the parser gives up on the bracket of an unknown tag at a "<"
			l.textLeaf(n.Start(), n.End())
		case kind == syntax.EditorEscape:
			l.inTag = false
		case kind == syntax.Open:
			l.inTag, l.previous = true, token{kind: kind, text: "<", end: n.End()}
		case kind == syntax.Space:
		case l.inTag:
			l.token(n, parent)
		case kind == syntax.Comment:
			l.comment(n, !l.verbatim.Overlaps(n.Start(), n.End()))
		}
	}
}

func (l *layout) textLeaf(start, end int) {
	for gap := nextBreak(l.text[:end], start); gap.start < end; gap = nextBreak(l.text[:end], gap.end) {
		level := l.nesting.startLine(gap.end)
		kept := l.fenced || l.verbatim.Overlaps(gap.start, gap.end)
		l.lineKept = kept
		if kept && !l.fenced && gap.end == end && l.endsSQL(end) {
			l.lineKept = false
			l.setAnchor("", 0)
			l.indent(gap.end, level)
			continue
		}
		if kept {
			old, _ := indentationBefore(l.text, gap.end)
			l.setAnchor(old, level)
			l.moved = move{}
			continue
		}
		l.setAnchor("", 0)
		if gap.start == 0 || gap.end == len(l.text) {
			l.lineBreak(gap, 1, level)
		} else {
			l.lineBreak(gap, 2, level)
		}
		if pinned, ok := l.pins[gap.end]; ok {
			l.setAnchor(pinned, level)
		}
	}
}

// endsSQL reports whether the tag at an offset starts the first section of a
// dbquery. The blanks before it belong to the SQL, but mean nothing there.
func (l *layout) endsSQL(offset int) bool {
	return offset < l.sqlEnd && skipBracket(l.text, offset) == l.sqlEnd
}

// token sets the gap before a token in a tag, and opens what the token starts.
func (l *layout) token(n, parent syntax.Node) {
	t := token{kind: n.Kind(), parent: parent.Kind(), text: n.Text(), end: n.End()}
	gap := span{l.previous.end, n.Start()}
	t.glued, t.after = gap.start == gap.end, l.previous.kind
	mayChange := !l.fenced && !l.unknown.Overlaps(gap.start, gap.start+1)
	switch old := l.text[gap.start:gap.end]; {
	case strings.ContainsAny(old, lineEnds):
		if level := l.startLine(n); mayChange {
			l.lineBreak(gap, 2, level)
		} else {
			l.moved = move{}
		}
	case !mayChange:
	case wantsSpace(l.previous, t):
		l.replace(gap.start, gap.end, " ")
	default:
		l.replace(gap.start, gap.end, "")
	}
	l.previous, l.inTag = t, t.kind != syntax.Close
	if t.kind == syntax.Comment {
		l.comment(n, mayChange)
	}
	if l.entering.Exists() {
		l.enter(l.entering)
		l.entering = syntax.Node{}
	}
	if t.kind == syntax.LeftParen || t.kind == syntax.LeftBracket {
		l.nesting.open(level{span: span{n.Start(), parent.End() - 1}, hasCloser: true})
	}
}

func (l *layout) startLine(first syntax.Node) int {
	if first.Kind() != syntax.Close {
		return l.nesting.startLine(first.Start())
	}
	next := skipBlanks(l.text, first.End())
	if next < len(l.text) && !isLineEnd(l.text[next]) {
		return l.nesting.startLine(next) // the inside-out style: ">text<" is a statement
	}
	l.nesting.advance(first.Start())
	l.nesting.line = l.statement
	return l.statement
}

// enter opens the level of a statement, clause or end tag.
func (l *layout) enter(n syntax.Node) {
	inner := level{span: span{n.Start(), n.End()}}
	if body := n.Body(); body.Exists() {
		inner.end = body.End()
		inner.hasCloser = n.Kind() != syntax.Call || n.Child(syntax.EndTag).Exists()
		inner.loose = !inner.hasCloser
	} else if n.Child(syntax.SelfClose).Exists() {
		inner.end, inner.hasCloser = n.End()-1, true
	}
	l.statement = l.nesting.open(inner)
}

func (l *layout) comment(n syntax.Node, mayChange bool) {
	text := n.Text()
	if fence := fenceOf(text); fence != "" {
		l.fenced = fence == fenceOff
	} else if mayChange && !l.fenced {
		l.moveComment(span{n.Start(), n.End()})
	}
	// A bare "//" keeps its blank, which is what makes it a comment.
	if trimmed := strings.TrimRight(text, blanks); mayChange && !l.fenced && trimmed != "//" {
		l.replace(n.Start()+len(trimmed), n.End(), "")
	}
}

// lineBreak keeps the first line ends of a gap, as they are, drops its other
// white space and indents the line that follows. Each edit stays in its line,
// so that a range can be formatted alone.
func (l *layout) lineBreak(gap span, keptLineEnds, level int) {
	at := gap.start
	for {
		i := strings.IndexAny(l.text[at:gap.end], lineEnds)
		if i < 0 {
			break
		}
		next := at + i + lineEndLength(l.text[at+i:gap.end])
		if keptLineEnds > 0 {
			l.replace(at, at+i, "")
		} else {
			l.replace(at, next, "")
		}
		at, keptLineEnds = next, keptLineEnds-1
	}
	if gap.end == len(l.text) {
		level = 0
	}
	l.indent(gap.end, level)
}

// indent sets the indentation of the line whose content starts at an offset.
func (l *layout) indent(offset, level int) {
	old, _ := indentationBefore(l.text, offset)
	next, pinned := l.pins[offset]
	if !pinned {
		next = l.indentation(level)
	}
	l.moved = move{old, next}
	l.replace(offset-len(old), offset, next)
}

func (l *layout) setAnchor(indentation string, level int) {
	l.anchor, l.anchorLevel = indentation[:min(len(indentation), maxAnchor)], level
}

func (l *layout) indentation(level int) string {
	width := (level - l.anchorLevel) * len(l.unit)
	if width < 0 {
		return l.anchor[:max(len(l.anchor)+width, 0)]
	}
	return l.anchor + l.levels[:width]
}

func (l *layout) replace(start, end int, text string) {
	if l.text[start:end] != text {
		if len(l.edits) == cap(l.edits) { // doubling copies less than append's gentler growth
			l.edits = slices.Grow(l.edits, len(l.edits)+64)
		}
		l.edits = append(l.edits, Edit{start, end, text})
	}
}
