package interp

// This file compiles blocks and the statements that steer them.

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/probe"
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

func (c *compiler) block(n syntax.Node) stmt {
	c.descend()
	defer func() { c.depth-- }()
	return sequence(c.statements(actions(n)))
}

// actions returns the children of a block that do something when it runs.
func actions(block syntax.Node) (nodes []syntax.Node) {
	for n := range block.Children() {
		if probe.IsAction(n) {
			nodes = append(nodes, n)
		}
	}
	return nodes
}

func (c *compiler) statements(nodes []syntax.Node) (list []stmt) {
	for len(nodes) > 0 {
		texts := 0
		for texts < len(nodes) && nodes[texts].Kind() == syntax.Text && (texts == 0 || c.variant == variant{}) {
			texts++
		}
		c.descend()
		var s stmt
		switch {
		case texts > 0:
			s = c.text(nodes[:texts])
		case c.faults != nil:
			s = c.partialStatement(nodes[0])
		default:
			s = c.statement(nodes[0])
		}
		list, nodes = append(list, c.stepped(nodes[0], s)), nodes[max(texts, 1):]
		c.depth--
	}
	return list
}

func sequence(list []stmt) stmt {
	switch len(list) {
	case 0:
		return doNothing
	case 1:
		return list[0]
	case 2:
		first, second := list[0], list[1]
		return func(f *frame) flow {
			if how := first(f); how != proceed {
				return how
			}
			return second(f)
		}
	}
	return func(f *frame) flow {
		for _, s := range list {
			if how := s(f); how != proceed {
				return how
			}
		}
		return proceed
	}
}

func (c *compiler) statement(n syntax.Node) stmt {
	switch n.Kind() {
	case syntax.Print:
		return c.print(n)
	case syntax.Let:
		return c.let(n.Expr(0))
	case syntax.Return:
		return c.leave(n)
	case syntax.Break:
		return func(*frame) flow { return breaking }
	case syntax.If:
		return c.choice(n)
	case syntax.While:
		return c.while(n)
	case syntax.For:
		return c.count(n)
	case syntax.Forin:
		return c.visit(n)
	case syntax.Assign:
		return c.assignOutput(n)
	case syntax.Call:
		return c.enclosing(c.header(n), c.tagCall(n))
	case syntax.CallEnv:
		return c.enclosing(c.header(n), c.callEnv(n))
	case syntax.Defbody:
		return c.defbody(n)
	case syntax.Include:
		return c.staticInclude(n)
	case syntax.IncludeBlock:
		return c.dynamicInclude(n)
	case syntax.Mail:
		return c.mail(n)
	case syntax.Shell:
		return c.effect(n, EffectShell)
	case syntax.WriteFile:
		return c.writeFile(n)
	case syntax.DBQuery:
		return c.query(n)
	case syntax.DBUpdate:
		return c.update(n)
	case syntax.DBDatabase:
		return c.switchDatabase(n)
	}
	return discard(failure(c.place(n), "this tag cannot be run"))
}

// text compiles neighbouring pieces of text, which comments and escapes divide.
func (c *compiler) text(pieces []syntax.Node) stmt {
	at, text := c.place(pieces[0]), pieces[0].Text()
	if len(pieces) > 1 {
		var joined strings.Builder
		for _, piece := range pieces {
			joined.WriteString(piece.Text())
		}
		text = joined.String()
	}
	write := func(f *frame) flow {
		if out := &f.m.out; !out.TryText(text) {
			f.mark(at)
			out.Text(text)
		}
		return proceed
	}
	if !c.mapped {
		return write
	}
	return attributed(at, c.origin == nil, write)
}

func (c *compiler) leave(n syntax.Node) stmt {
	result := c.returned(n)
	return func(f *frame) flow {
		f.result = result(f)
		return returning
	}
}

func (c *compiler) returned(n syntax.Node) expr {
	if !n.Expr(0).Exists() {
		return constant(value.Null())
	}
	return c.expr(n.Expr(0))
}

// maxGuards bounds how deep outcome nests its closures.
const maxGuards = 8

// outcome compiles the statements of a def as the expression that they return.
// A leading "if …; return …; /if" and a final return then need no flow.
func (c *compiler) outcome(nodes []syntax.Node) expr {
	c.descend()
	defer func() { c.depth-- }()
	last := len(nodes) - 1
	switch {
	case last < 0:
		return constant(value.Null())
	case c.faults != nil: // each statement must stay one, to be skipped
	case nodes[0].Kind() == syntax.Return:
		return c.returned(nodes[0])
	case nodes[0].Kind() == syntax.If && !nodes[0].Child(syntax.Clause).Exists() && c.depth < maxGuards:
		if inner := actions(nodes[0].Body()); len(inner) == 1 && inner[0].Kind() == syntax.Return {
			return either(c.test(nodes[0].Expr(0)), c.returned(inner[0]), c.outcome(nodes[1:]))
		}
	}
	final := constant(value.Null())
	if nodes[last].Kind() == syntax.Return && c.faults == nil {
		nodes, final = nodes[:last], c.returned(nodes[last])
	}
	list := c.statements(nodes)
	return func(f *frame) value.Value {
		for _, s := range list {
			if how := s(f); how == returning {
				return f.result
			} else if how != proceed {
				return value.Null()
			}
		}
		return final(f)
	}
}

//go:noinline
func either(t *test, yes, no expr) expr {
	return func(f *frame) value.Value {
		if a, b, ok := t.operands(f); ok && t.holds(a, b) || !ok && t.slow(f) {
			return yes(f)
		}
		return no(f)
	}
}

type branch struct {
	test cond
	body stmt
}

func (c *compiler) choice(n syntax.Node) stmt {
	t, then := c.test(n.Expr(0)), c.block(n.Body())
	var branches []branch
	var otherwise stmt
	for clause := range n.All(syntax.Clause) {
		if test := clause.Expr(0); test.Exists() {
			branches = append(branches, branch{c.steppedBranch(clause, c.cond(test)), c.block(clause.Body())})
		} else {
			otherwise = c.block(clause.Body())
		}
	}
	if len(branches) > 0 {
		otherwise = firstOf(branches, otherwise)
	}
	return func(f *frame) flow {
		switch a, b, ok := t.operands(f); {
		case ok && t.holds(a, b) || !ok && t.slow(f):
			return then(f)
		case otherwise != nil:
			return otherwise(f)
		}
		return proceed
	}
}

func firstOf(branches []branch, otherwise stmt) stmt {
	if otherwise == nil {
		otherwise = doNothing
	}
	return func(f *frame) flow {
		for _, b := range branches {
			if b.test(f) {
				return b.body(f)
			}
		}
		return otherwise(f)
	}
}

// capture runs body and returns what it printed.
func (f *frame) capture(at *Place, body stmt) (value.Value, flow) {
	start := f.m.out.Capture()
	how := body(f)
	f.mark(at)
	return f.m.out.Release(start), how
}

// capturing compiles a tag that uses what its content prints. A break or return
// in the content abandons the tag.
func (c *compiler) capturing(n syntax.Node, use func(*frame, value.Value) flow) stmt {
	at, body := c.header(n), c.block(n.Body())
	return func(f *frame) flow {
		text, how := f.capture(at, body)
		if how != proceed {
			return how
		}
		return use(f, text)
	}
}

func (c *compiler) assignOutput(n syntax.Node) stmt {
	to := c.target(n.Expr(0))
	return c.capturing(n, func(f *frame, text value.Value) flow {
		to.assign(f, text)
		return proceed
	})
}

func (c *compiler) staticInclude(n syntax.Node) stmt {
	if n.Included() == nil {
		return doNothing
	}
	return c.enclosing(c.place(n), c.calledFile(n.Included(), c.block(n.Included().Root())))
}
