package interp

// This file compiles mail, shell and writefile.

import (
	"unsafe"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

func (m *machine) record(e Effect) {
	m.keep(2*int(unsafe.Sizeof(e)) + len(e.Text) + len(e.Name) + len(e.To) + len(e.From) + len(e.Cc) + len(e.Bcc) + len(e.Subject))
	m.result.Effects = append(m.result.Effects, e)
}

// An effectArgument fills one field of an Effect.
type effectArgument struct {
	at    *Place
	param builtin.Param
	value expr
}

func (a *effectArgument) fill(f *frame, e *Effect) {
	v := a.value(f)
	f.checkType(a.at, v, &a.param, string(e.Kind))
	f.mark(a.at)
	start := f.m.out.Capture()
	f.m.out.Bare(v)
	text := f.m.out.Release(start)
	f.m.hold(text)
	fields := map[string]*string{"name": &e.Name, "to": &e.To, "from": &e.From, "cc": &e.Cc, "bcc": &e.Bcc, "subject": &e.Subject}
	*fields[a.param.Name] = text.Text()
}

func (c *compiler) effect(n syntax.Node, kind EffectKind, args ...effectArgument) stmt {
	at, body := c.header(n), c.block(n.Body())
	return c.printing(at, func(f *frame) flow {
		m, e := f.m, Effect{Kind: kind, At: *at}
		height := len(m.held)
		for i := range args {
			args[i].fill(f, &e)
		}
		text, how := f.capture(at, body)
		m.release(height)
		if how != proceed {
			return how
		}
		e.Text = text.Text()
		m.record(e)
		if m.opts.Effects != nil {
			output, err := m.opts.Effects.Perform(m.ctx, e)
			m.check(err, string(kind)+" failed")
			m.out.Text(output)
		}
		return proceed
	})
}

func (c *compiler) writeFile(n syntax.Node) stmt {
	name := n.Expr(0)
	return c.effect(n, EffectWriteFile, effectArgument{c.place(name), builtin.LookupTag("writefile").Params[0], c.expr(name)})
}

func (c *compiler) mail(n syntax.Node) stmt {
	binding := link.Bind(link.MailSignature(), n.Child(syntax.Args))
	if len(binding.Problems) > 0 {
		return discard(failure(c.header(n), "%s", binding.Problems[0].Message))
	}
	var args []effectArgument
	for _, arg := range binding.Arguments {
		args = append(args, effectArgument{c.place(arg.Node), builtin.LookupTag("mail").Params[arg.Param], c.expr(arg.Value)})
	}
	return c.effect(n, EffectMail, args...)
}
