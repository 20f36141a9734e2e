package analysis

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "def-mismatch", Severity: Error,
		Summary: "A tag used or ended in a way that does not fit its `def` or `defenv`.",
		Doc: "A tag made with `def` has no end tag, and one made with `defenv` needs one (or `/>`). " +
			"The rule also finds a definition that ends with the other kind's end tag, a redefinition of the other kind, " +
			"`defbody` outside a `defenv`, a `defenv` called as a function, and the call of a `defclass` without a constructor. The finding points to the definition too. " +
			"Where the calls and the body agree that the definition is of the wrong kind, that alone is reported.",
		Example: "<def line><hr></def>\n<line></line>",
		checks:  checks{parseError: checkEndTags, page: checkDefinitions, frame: checkEnvironmentUse},
	})
}

func checkEndTags(p *pass, e parseError) {
	if e.kind != syntax.EndTagForDef && e.kind != syntax.UnclosedEnvironment && e.kind != syntax.WrongDefEnd || !p.wants(e.Location) {
		return
	}
	f := e.finding()
	if at := p.placeOf(e); e.kind == syntax.WrongDefEnd && at.Exists() {
		adviseOnDefEnd(&f, p.Program.Method(at.parent), at.Node)
	} else if !p.blameComment(&f, e) && at.Exists() {
		if m, _ := at.scope.Lookup(at.Name()); m != nil {
			adviseOnCall(&f, m, at.Node)
		}
	}
	p.report(f)
}

func adviseOnDefEnd(f *Finding, m *link.Method, endTag syntax.Node) {
	opener, closer := m.Node.Child(syntax.Keyword), endTag.Child(syntax.Keyword)
	if hasDefbody(m) && closer.Text() == "defenv" {
		f.Location = locate(opener)
		f.Message = m.Name + " runs its content and ends with </defenv>, so it must start with defenv"
		f.relate(endTag, "the definition ends here")
		f.offerSafe("Turn "+opener.Text()+" into defenv", Edit{locate(opener), "defenv"})
		return
	}
	f.relateDefinition(m)
	f.Fixes = append(f.Fixes, Fix{"End with </" + opener.Text() + ">", []Edit{{locate(closer), opener.Text()}}, true})
	f.offer("Turn "+opener.Text()+" into "+closer.Text(), Edit{locate(opener), closer.Text()})
}

// adviseOnCall takes the EndTag of a def, or the unclosed Call of a defenv.
func adviseOnCall(f *Finding, m *link.Method, n syntax.Node) {
	f.relateDefinition(m)
	keyword := m.Node.Keyword()
	if n.Kind() == syntax.EndTag {
		f.offer("Remove </"+n.Name()+">", removeTag(locate(n)))
		if keyword == "def" {
			edits := changeKind(m, "defenv")
			if !hasDefbody(m) {
				edits = append(edits, appendTag(m.Node, "defbody")) // or the content would vanish
			}
			f.offer("Turn def "+m.Name+" into defenv", edits...)
		}
		return
	}
	f.offer("Add </"+n.Name()+">", addEndTag(n, n.Name()))
	if keyword == "defenv" && !hasDefbody(m) {
		f.offer("Turn defenv "+m.Name+" into def", changeKind(m, "def")...)
	}
	if closer := firstSeparator(n.Body()); closer.Kind() == syntax.Close && !n.Child(syntax.EndTag).Exists() {
		f.offer("Call <"+n.Name()+"/> without content", Edit{locate(closer).atStart(), " /"})
	}
}

func firstSeparator(block syntax.Node) syntax.Node {
	for n := range block.Children() {
		if !n.Kind().IsTrivia() {
			return n
		}
	}
	return syntax.Node{}
}

func hasDefbody(m *link.Method) bool { return len(defbodiesOf(m)) > 0 }

func checkDefinitions(p *pass) {
	p.checkKinds()
	for _, m := range p.Program.Methods {
		earlier := m.Previous
		if earlier == nil || m.Name == "" || m.IsEnv() == earlier.IsEnv() || m.Constructor() == nil || earlier.Constructor() == nil {
			continue
		}
		f := findingAt(locate(nameOf(m.Node)), "%s was defined with %s, and a redefinition must be of the same kind; use %[2]s here too, or another name",
			m.Name, earlier.Node.Keyword())
		f.relateDefinition(earlier)
		if kind, other := m.Node.Keyword(), earlier.Node.Keyword(); kind != "defclass" && other != "defclass" && p.mayAdvise() {
			f.offer("Define "+m.Name+" with "+other+" everywhere", changeKind(m, other)...)
			f.offer("Define "+m.Name+" with "+kind+" everywhere", changeKind(m, kind)...)
		}
		p.report(f)
	}
}

func checkEnvironmentUse(p *pass, frame *flow.Frame) {
	for _, defbody := range frame.Defbodies {
		m := frame.Method
		f := findingAt(locate(defbody), "<defbody> runs the content of a call, so it belongs in a defenv")
		switch {
		case m == nil && p.isLent("defbody"):
			continue
		case m != nil && m.Node.Child(syntax.EndTag).Keyword() == "defenv":
			continue // the end tag is reported
		case m != nil && p.mayAdvise():
			f.Message += ", but " + m.Name + " is defined with " + m.Node.Keyword()
			f.relateDefinition(m)
			f.offer("Turn "+m.Node.Keyword()+" "+m.Name+" into defenv", changeKind(m, "defenv")...)
		}
		p.report(f)
	}
	for _, call := range frame.Facts.Calls {
		if m := call.Method; call.Abstract && !p.Survey.Incomplete && !slices.ContainsFunc(m.Class.Inherits, link.Inherit.IsUnknown) {
			f := findingAt(locate(nameOf(call.Node)), "%s is defined with defclass and inherits no constructor, so it cannot be called; define it with def", m.Name)
			f.relateDefinition(m)
			p.report(f)
		} else if call.EnvAsFunction {
			f := findingAt(locate(nameOf(call.Node)), "%s is defined with defenv and cannot be called as a function; call it as a tag with content, or define it with def", m.Name)
			f.relateDefinition(m)
			if p.mayAdvise() && m.Node.Keyword() == "defenv" && !hasDefbody(m) {
				f.offer("Turn defenv "+m.Name+" into def", changeKind(m, "def")...)
			}
			p.report(f)
		}
	}
}
