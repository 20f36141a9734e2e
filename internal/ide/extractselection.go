package ide

// This file finds what a selection covers, and whether that can leave its place.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// A selection is a run of a Block's children, or one expression. Text at its
// ends may be covered in part.
type selection struct {
	Span
	parent                   cursor
	nodes                    []syntax.Node
	startsInText, endsInText bool
	shared                   map[string]bool // folded names of the variables of a dynamic includer
}

var errNotWhole = refuse("select whole tags, with their end tags, or one whole expression")

func (s *selection) tree() *syntax.Tree { return s.parent.node().Tree() }

func (s *selection) isExpression() bool { return s.parent.kind() != syntax.Block }

// holds reports whether c lies in the selection.
func (s *selection) holds(c cursor) bool {
	return c.node().Tree() == s.tree() && s.covers(spanOf(c.node()))
}

func (s *selection) walk(visit func(cursor) bool) {
	for _, n := range s.nodes {
		s.parent.down(n).walk(visit)
	}
}

func selectIn(root cursor, span Span) (*selection, error) {
	selected := root.node().Text()[span.Start:span.End]
	span.Start += len(selected) - len(strings.TrimLeft(selected, " \t\r\n"))
	span.End -= len(selected) - len(strings.TrimRight(selected, " \t\r\n"))
	if span.Start >= span.End {
		return nil, errNotWhole
	}
	s := selectExpression(root, span)
	if s == nil {
		s = selectStatements(root, span)
	}
	if s == nil {
		return nil, errNotWhole
	}
	return s, s.checkMovable()
}

func selectExpression(root cursor, span Span) *selection {
	for at := range root.leafAt(span.Start).outward() {
		if at.node().Tree() != root.node().Tree() || spanOf(at.node()) != span || !at.kind().IsExpr() {
			continue
		}
		// A variable or field may be meant as a place, not as a value.
		kind, parent := link.Unparen(at.node()).Kind(), at.up()
		isComputed := kind == syntax.Binary || kind == syntax.Unary || kind == syntax.FuncCall
		isStatement := parent.kind() == syntax.Let && spanOf(parent.node()) == span
		inHeader := statementOf(at).Kind() == syntax.Def || parent.kind() == syntax.CallEnv || parent.up().node().HasHTMLArgs()
		if isComputed && !isStatement && !inHeader {
			return &selection{Span: span, parent: parent, nodes: []syntax.Node{at.node()}}
		}
	}
	return nil
}

func selectStatements(root cursor, span Span) *selection {
	block := root.leafAt(span.Start).enclosing(syntax.Block)
	for !spanOf(block.node()).covers(span) {
		block = block.up().enclosing(syntax.Block)
	}
	var nodes []syntax.Node
	for n := range block.node().Children() {
		if n.End() <= span.Start {
			continue
		}
		// "/>" is one mark.
		endsCall := n.Kind() == syntax.Close && n.Start() == span.End && strings.HasSuffix(n.Tree().Text()[:span.End], "/")
		if n.Start() >= span.End && !endsCall {
			break
		}
		if endsCall {
			span.End = n.End()
		} else if !span.covers(spanOf(n)) && n.Kind() != syntax.Text && n.Kind() != syntax.Space {
			return nil
		}
		nodes = append(nodes, n)
	}
	nodes = trimSeparators(block, nodes)
	if len(nodes) == 0 {
		return nil
	}
	span = Span{max(span.Start, nodes[0].Start()), min(span.End, nodes[len(nodes)-1].End())}
	return &selection{Span: span, parent: block, nodes: nodes, startsInText: isInText(block, span.Start), endsInText: isInText(block, span.End)}
}

func isSeparator(k syntax.Kind) bool {
	return k.IsTrivia() || k == syntax.Open || k == syntax.Close || k == syntax.Semicolon
}

// trimSeparators drops from both ends what belongs to the statements outside.
func trimSeparators(block cursor, nodes []syntax.Node) []syntax.Node {
	first := slices.IndexFunc(nodes, func(n syntax.Node) bool { return !isSeparator(n.Kind()) })
	if first < 0 {
		return nil
	}
	last := len(nodes) - 1
	for isSeparator(nodes[last].Kind()) {
		last--
	}
	// A bracket stays with the statement that it opens or closes, as does a comment before it.
	if open := slices.IndexFunc(nodes[:first], func(n syntax.Node) bool { return n.Kind() == syntax.Open }); open >= 0 {
		first = open
	}
	for first > 0 && nodes[first-1].Kind() == syntax.Comment && isInText(block, nodes[first-1].Start()) {
		first--
	}
	if closer := slices.IndexFunc(nodes[last:], func(n syntax.Node) bool { return n.Kind() == syntax.Close }); closer >= 0 {
		last += closer
	}
	return nodes[first : last+1]
}

// lastBefore returns the last child that starts before offset and is not trivia.
func lastBefore(block syntax.Node, offset int) (last syntax.Node) {
	for n := range block.Children() {
		if n.Start() >= offset {
			break
		}
		if !n.Kind().IsTrivia() {
			last = n
		}
	}
	return last
}

// isInText reports whether an offset among a Block's children lies outside the brackets.
func isInText(block cursor, offset int) bool {
	switch last := lastBefore(block.node(), offset); last.Kind() {
	case syntax.None:
		return block.node() == block.node().Tree().Root()
	case syntax.Close, syntax.Text, syntax.Escape, syntax.EditorEscape:
		return true
	}
	return false
}

func (s *selection) checkMovable() (err error) {
	s.walk(func(c cursor) bool {
		if err == nil {
			err = s.obstacleAt(c)
		}
		return err == nil
	})
	return err
}

func (s *selection) obstacleAt(c cursor) error {
	n := c.node()
	switch kind := n.Kind(); {
	case n.HasError():
		return refuse("the selection has a syntax error")
	case kind == syntax.Def || kind == syntax.Include || kind == syntax.Inherit || kind == syntax.Modifier:
		return refuse("<%s> cannot move into a def", n.Keyword())
	case kind == syntax.Return || kind == syntax.Defbody:
		return refuse("<%s> would belong to the new def, not to the code round it", n.Keyword())
	case kind == syntax.Break && !s.holds(leftByBreak(c)):
		return refuse("<break> would leave the new def, not what it leaves now")
	case runsCode(n):
		return refuse("the selection runs code that may use any variable")
	case s.isExpression() && kind == syntax.Variable && accessOf(c) != reads:
		return refuse("the expression assigns %s; select the whole statement", n.Text())
	case (kind == syntax.Call || kind == syntax.FuncCall) && n.Name() != "":
		if _, holder := c.scope().Resolve(n); holder != nil && holder.Node.Kind() == syntax.Call && s.leaves(holder.Node) {
			return refuse("%s is a local tag of <%s>, and a def would not see it", n.Name(), holder.Node.Name())
		}
	}
	return nil
}

// leaves reports whether a node stands round the selection and will not stand round the new def.
func (s *selection) leaves(n syntax.Node) bool {
	return slices.Contains(s.parent.path[len(s.parent.frame().path):], n)
}

// repeats reports whether what stands in a node's content may run more than once.
func repeats(k syntax.Kind) bool {
	switch k {
	case syntax.While, syntax.For, syntax.Forin, syntax.DBQuery, syntax.Call, syntax.CallEnv:
		return true
	}
	return false
}

func leftByBreak(c cursor) cursor {
	for c.exists() && !repeats(c.kind()) && c.kind() != syntax.Def {
		c = c.up()
	}
	return c
}

// outermostLoop returns the outermost node round c, in its frame, that may repeat it.
func outermostLoop(c cursor) (loop cursor) {
	for at := range c.outward() {
		if at.kind() == syntax.Def {
			break
		}
		if repeats(at.kind()) && at.node().Body().Exists() {
			loop = at
		}
	}
	return loop
}
