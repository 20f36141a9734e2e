package interp

// This file compiles the ? tag.

import (
	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/interp/internal/value"
	"github.com/heitml-tools/heitml/syntax"
)

func (c *compiler) print(n syntax.Node) stmt {
	at, operand, format := c.place(n), n.Expr(0), n.Expr(1)
	if !format.Exists() {
		e := c.expr(operand)
		return c.printing(at, func(f *frame) flow {
			v := e(f)
			f.mark(at)
			f.m.out.Bare(v)
			return proceed
		})
	}
	p := &formatted{at: at, formatAt: c.place(format)}
	if isAssignable(operand) {
		p.target = c.target(operand)
	} else {
		p.value = c.expr(operand)
	}
	if format.Kind() == syntax.String {
		if spec, err := printfmt.Parse(format.StringValue()); err == nil {
			return c.printing(at, func(f *frame) flow { return p.print(f, p.evaluate(f), &spec) })
		}
	}
	if word := printfmt.LookupWord(format.Text()); word != printfmt.NoWord {
		return c.printing(at, c.printWithWord(p, word, c.guarded(format)))
	}
	e := c.expr(format)
	return c.printing(at, func(f *frame) flow {
		s := p.evaluate(f)
		height := f.m.hold(s.value)
		format := e(f)
		f.m.release(height)
		return p.printComputed(f, s, format)
	})
}

// formatted is a ? with a format.
type formatted struct {
	at, formatAt *Place

	// What is printed: a variable or field, or else any other expression.
	target *target
	value  expr
}

// A subject is a value to print, with the name of its variable or field. It is
// Unset if that is undeclared, since only the format tells if this is an error.
type subject struct {
	value value.Value
	name  string
}

func (p *formatted) evaluate(f *frame) (s subject) {
	if p.target == nil {
		return subject{value: p.value(f)}
	}
	r := p.target.find(f, true)
	s.value, s.name = r.loadNamed()
	return s
}

// valueOf returns the subject's value. Looking again for one that is undeclared
// gives the error that names the missing link.
func (p *formatted) valueOf(f *frame, s subject, lenient bool) value.Value {
	switch {
	case !s.value.IsUnset():
		return s.value
	case lenient:
		return value.Null()
	}
	r := p.target.find(f, false)
	return r.mustLoad()
}

func (p *formatted) print(f *frame, s subject, spec *printfmt.Spec) flow {
	v := p.valueOf(f, s, spec.Default)
	f.mark(p.at)
	f.m.out.Format(v, s.name, spec)
	return proceed
}

func (p *formatted) printComputed(f *frame, s subject, format value.Value) flow {
	if !format.IsString() {
		f.typeError(p.formatAt, "a format must be a string, not %s", describe(format))
	}
	spec, err := printfmt.Parse(format.Text())
	if err != nil {
		f.fail(p.formatAt, "bad format: %v", err)
	}
	return p.print(f, s, &spec)
}

func (c *compiler) printWithWord(p *formatted, word printfmt.Word, variable expr) stmt {
	inPage, elsewhere := word.Spec(true), word.Spec(false)
	site := c.dynamicSite(p.at)
	return func(f *frame) flow {
		s := p.evaluate(f)
		switch format := variable(f); {
		case !format.IsUnset():
			return p.printComputed(f, s, format)
		case word == printfmt.WordHeitml:
			code := s.value
			if !code.IsString() {
				code, _ = f.capture(p.at, func(f *frame) flow { return p.print(f, s, &elsewhere) })
			}
			return site.runText(f, code.Text())
		case f.m.out.InPage():
			return p.print(f, s, &inPage)
		}
		return p.print(f, s, &elsewhere)
	}
}
