package interp

// This file compiles the ? tag.

import (
	"github.com/heitml-tools/heitml/internal/link"
	"github.com/heitml-tools/heitml/internal/printfmt"
	"github.com/heitml-tools/heitml/internal/value"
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
	p := &formatted{at: at, formatAt: c.place(format), subject: c.subject(operand)}
	if format.Kind() == syntax.String {
		if spec, err := printfmt.Parse(format.StringValue()); err == nil {
			return c.printing(at, func(f *frame) flow { return p.print(f, &spec) })
		}
	}
	if word := printfmt.LookupWord(format.Text()); word != printfmt.NoWord {
		return c.printing(at, c.printWithWord(p, word, c.guarded(format)))
	}
	e := c.expr(format)
	return c.printing(at, func(f *frame) flow { return p.printComputed(f, e(f)) })
}

// formatted is a ? with a format. The format is evaluated first, since its
// option D decides how the value is.
type formatted struct {
	at, formatAt *Place
	subject      subject
}

// A subject evaluates what is to be printed. The name is that of the variable or
// field it comes from. With lenient, one that is undeclared counts as null.
type subject func(f *frame, lenient bool) (v value.Value, name string)

func (c *compiler) subject(n syntax.Node) subject {
	n = link.Unparen(n)
	if !isAssignable(n) {
		e := c.expr(n)
		return func(f *frame, _ bool) (value.Value, string) { return e(f), "" }
	}
	t := c.target(n)
	return func(f *frame, lenient bool) (value.Value, string) {
		r := t.find(f, lenient)
		v, name := r.loadNamed()
		switch {
		case !v.IsUnset():
		case lenient:
			v = value.Null()
		default:
			r.failMissing()
		}
		return v, name
	}
}

func (p *formatted) print(f *frame, spec *printfmt.Spec) flow {
	v, name := p.subject(f, spec.Default)
	f.mark(p.at)
	f.m.out.Format(v, name, spec)
	return proceed
}

func (p *formatted) printComputed(f *frame, format value.Value) flow {
	if !format.IsString() {
		f.typeError(p.formatAt, "a format must be a string, not %s", describe(format))
	}
	spec, err := printfmt.Parse(format.Text())
	if err != nil {
		f.fail(p.formatAt, "bad format: %v", err)
	}
	return p.print(f, &spec)
}

func (c *compiler) printWithWord(p *formatted, word printfmt.Word, variable expr) stmt {
	inPage, elsewhere := word.Spec(true), word.Spec(false)
	site := c.dynamicSite(p.at)
	return func(f *frame) flow {
		switch format := variable(f); {
		case !format.IsUnset():
			return p.printComputed(f, format)
		case word == printfmt.WordHeitml:
			code, _ := p.subject(f, false)
			if !code.IsString() {
				code, _ = f.capture(p.at, func(f *frame) flow {
					f.m.out.Format(code, "", &elsewhere)
					return proceed
				})
			}
			return site.runText(f, code.Text())
		case f.m.out.InPage():
			return p.print(f, &inPage)
		}
		return p.print(f, &elsewhere)
	}
}
