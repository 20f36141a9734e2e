package ide

import (
	"context"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/syntax"
)

// SignatureTriggers are the characters after which an editor should ask for
// signature help unbidden.
const SignatureTriggers = "(, ="

// A Signature shows the parameters of the call that is being typed.
type Signature struct {
	Label    string
	Markdown string
	Params   []Span // byte spans in Label
	Active   int    // index in Params of the argument at the cursor, or -1
}

// SignatureHelp returns the signature of the innermost call round offset.
func SignatureHelp(ctx context.Context, snap *project.Snapshot, file string, offset int) (*Signature, error) {
	root := firstReading(ctx, snap, file)
	if !root.exists() || offset <= 0 || offset > root.node().End() {
		return nil, ctx.Err()
	}
	leaf := root.leafAt(offset - 1)
	switch k := leaf.kind(); {
	case isPlainText(root, offset) || k == syntax.Comment || k == syntax.Semicolon:
		return nil, nil
	case k == syntax.RightParen || k == syntax.RightBracket:
		leaf = leaf.up()
		if leaf.kind() == syntax.Args {
			leaf = leaf.up()
		}
	case !isToken(k):
		leaf = probe(root, wordAt(root.node().Text()[:offset], offset))
	}
	for at := range leaf.outward() {
		if signature := signatureAround(at); signature != nil || at.kind() == syntax.Block {
			return signature, nil
		}
	}
	return nil, nil
}

// signatureAround returns the signature that c is an argument of, or nil.
func signatureAround(c cursor) *Signature {
	switch parent := c.up(); {
	case c.kind() == syntax.Arg:
		return callSignature(parent.up(), c)
	case c.kind().IsExpr() && parent.kind().IsStatement() && parent.kind() != syntax.Let:
		// Tags such as if and while have nothing to tell.
		if entry := builtin.LookupTag(parent.node().Keyword()); entry != nil && len(entry.Params) > 1 {
			active := 0
			for parent.node().Expr(active) != c.node() {
				active++
			}
			return builtinSignature(entry, active)
		}
	}
	return nil
}

// A callee is what a node with Args passes them to.
type callee struct {
	method    *link.Method
	ambiguous bool // other classes have a method of the name too
	entry     *builtin.Entry
	signature *link.Signature // of method, or of mail
}

func calleeAt(call cursor) callee {
	if call.kind() == syntax.Mail {
		return callee{entry: builtin.LookupTag("mail"), signature: link.MailSignature()}
	}
	if methods := calleesOf(call); len(methods) > 0 {
		return callee{method: methods[0], ambiguous: len(methods) > 1, signature: methods[0].Signature()}
	}
	if call.kind() == syntax.FuncCall {
		return callee{entry: builtin.LookupFunction(call.node().Name())}
	}
	return callee{}
}

func callSignature(call, arg cursor) *Signature {
	to := calleeAt(call)
	switch {
	case to.method != nil:
		s := methodSignature(to.method, call.kind() == syntax.FuncCall)
		s.Active = activeParameter(to.signature, arg)
		if s.Active < 0 && to.signature.Variadic {
			s.Active = len(s.Params) - 1
		}
		return s
	case to.signature != nil:
		return builtinSignature(to.entry, activeParameter(to.signature, arg))
	case to.entry != nil:
		return builtinSignature(to.entry, slices.Index(slices.Collect(arg.up().node().All(syntax.Arg)), arg.node()))
	}
	return nil
}

// activeParameter returns the index of the parameter that an Arg binds or, if
// keywords have taken that, of the first that is still free.
func activeParameter(s *link.Signature, arg cursor) int {
	binding := link.Bind(s, arg.up().node())
	i := slices.IndexFunc(binding.Arguments, func(a link.Argument) bool { return a.Node == arg.node() })
	own := binding.Arguments[i]
	if own.Name == "" && own.Param >= 0 && binding.ByParam[own.Param] != i {
		return slices.Index(binding.ByParam, -1)
	}
	return own.Param
}

func methodSignature(m *link.Method, asFunction bool) *Signature {
	var labels []string
	for _, param := range m.Signature().Params {
		labels = append(labels, oneLine(param.Node.Text()))
	}
	if m.Signature().Variadic {
		labels = append(labels, "...")
	}
	s := &Signature{Label: "<" + m.Name, Markdown: documentation(m)}
	first, between, end := " ", " ", ">"
	if asFunction {
		s.Label, first, between, end = m.Name+"(", "", ", ", ")"
	}
	for _, label := range labels {
		s.Label += first
		s.Params = append(s.Params, Span{len(s.Label), len(s.Label) + len(label)})
		s.Label, first = s.Label+label, between
	}
	s.Label += end
	return s
}

func builtinSignature(entry *builtin.Entry, active int) *Signature {
	s := &Signature{Label: entry.Signature(), Markdown: entry.Doc, Active: active}
	from := strings.Index(s.Label, entry.Name) + len(entry.Name)
	for _, param := range entry.Params {
		if offsets := wordOffsets(s.Label[from:], param.Name); len(offsets) > 0 {
			start := from + offsets[0]
			from = start + len(param.Name)
			s.Params = append(s.Params, Span{start, from})
		}
	}
	if last := len(s.Params) - 1; active > last {
		s.Active = -1
		if last >= 0 && entry.Params[last].Variadic {
			s.Active = last
		}
	}
	return s
}
