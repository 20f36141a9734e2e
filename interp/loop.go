package interp

// This file compiles while, for and forin.

import (
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

func (c *compiler) while(n syntax.Node) stmt {
	at, t, body := c.header(n), c.test(n.Expr(0)), c.steppedWhile(n, c.statements(actions(n.Body())))
	return func(f *frame) flow {
		for {
			if a, b, ok := t.operands(f); ok && !t.holds(a, b) || !ok && !t.slow(f) {
				return proceed
			}
			for _, s := range body {
				if how := s(f); how != proceed {
					return how.afterLoop()
				}
			}
			f.step(at)
		}
	}
}

// rounds is what for and forin have in common.
type rounds struct {
	at        *Place
	variable  *target
	body      stmt
	separator stmt // nil without forsep
}

func (c *compiler) rounds(n syntax.Node) *rounds {
	r := &rounds{at: c.header(n), variable: c.target(n.Expr(0)), body: c.steppedRound(n, c.block(n.Body()))}
	if clause := n.Child(syntax.Clause); clause.Exists() {
		r.separator = c.block(clause.Body())
	}
	return r
}

func (r *rounds) run(f *frame, first bool, v value.Value) flow {
	if !first && r.separator != nil {
		if how := r.separator(f); how != proceed {
			return how
		}
	}
	f.step(r.at)
	r.variable.assign(f, v)
	return r.body(f)
}

func (c *compiler) count(n syntax.Node) stmt {
	r, first, last := c.rounds(n), c.bound(n.Expr(1)), c.bound(n.Expr(2))
	return func(f *frame) flow {
		from, to := first(f), last(f).Real()
		start, end := from.Real(), to
		if from.IsInt() {
			end = min(to, 1<<31-1)
		}
		for x := start; x <= end; x++ {
			v := value.Int(int32(x))
			if !from.IsInt() {
				v = value.Real(x)
			}
			if how := r.run(f, x == start, v); how != proceed {
				return how.afterLoop()
			}
		}
		return proceed
	}
}

func (c *compiler) bound(n syntax.Node) expr {
	at, e := c.place(n), c.expr(n)
	return func(f *frame) value.Value {
		v := e(f)
		if !v.IsNumber() {
			f.typeError(at, "for counts with numbers, not with %s", describe(v))
		}
		return v
	}
}

func (c *compiler) visit(n syntax.Node) stmt {
	r, at, object := c.rounds(n), c.place(n.Expr(1)), c.expr(n.Expr(1))
	return func(f *frame) (how flow) {
		v := object(f)
		o := v.Object()
		if o == nil {
			f.typeError(at, "forin needs an object, not %s", describe(v))
		}
		height := f.m.hold(v)
		// Fields that the body adds are not visited, so such a loop still ends.
		for i, count := 0, o.Len(); i < min(count, o.Len()) && how == proceed; i++ {
			how = r.run(f, i == 0, o.Values()[i])
		}
		f.m.release(height)
		return how.afterLoop()
	}
}
