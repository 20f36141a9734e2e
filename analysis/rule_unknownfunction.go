package analysis

import (
	"slices"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "unknown-function", Severity: Warning,
		Summary: "A call of a function that is neither built in nor defined, or of a method that its object lacks.",
		Doc: "The message names the nearest known function, or the file of the site that defines it. " +
			"It is a warning because the original server may have had functions that the known part of its manual does not list.",
		Example: `<? toupperr("quiet")>`,
		checks:  checks{frame: checkFunctions},
	})
}

func checkFunctions(p *pass, frame *flow.Frame) {
	for _, call := range frame.Facts.Calls {
		if call.Node.Kind() != syntax.FuncCall || call.Method != nil || call.Builtin != nil {
			continue
		}
		if call.Node.Name() == "" {
			p.checkMethod(frame, call)
			continue
		}
		name := nameOf(call.Node)
		if !p.wants(locate(name)) || p.Survey.Incomplete || p.isLent(name.Text()) || frame.Uncalled && p.mayComeFromIncluder(name.Text()) {
			continue
		}
		f := findingAt(locate(name), "there is no function %q", name.Text())
		_ = p.suggestLibrary(&f, name.Tree(), name.Text()) || p.suggest(&f, p.methodsAnd(builtinFunctions), f.Location)
		p.report(f)
	}
}

// checkMethod reports the call of a method that the receiver's class lacks, or that all classes do.
func (p *pass) checkMethod(frame *flow.Frame, call flow.Call) {
	name := call.Node.Expr(0).Child(syntax.Name)
	if !name.Exists() || !p.wants(locate(name)) || p.inference().MayDefine(name.Text()) || p.isLent(name.Text()) {
		return
	}
	f := findingAt(locate(name), "no class of this page has a method %q", name.Text())
	methods := p.Program.Methods
	if call.Class != nil {
		f = findingAt(locate(name), "the class %s has no method %q", call.Class.Name, name.Text())
		methods = call.Class.Methods()
	}
	var names []string
	for _, m := range methods {
		if m.Owner != p.Program.Top.Class {
			names = append(names, m.Name)
		}
	}
	isSlip := p.suggest(&f, slices.Values(names), f.Location)
	// A library may ask an object what it is, and call what only other pages define.
	inLibrary := frame.Uncalled || name.Tree() != p.Program.Root && frame.Method != nil
	if call.Class != nil || isSlip || !inLibrary {
		p.report(f)
	}
}

func builtinFunctions() []string { return entryNames(builtin.Functions()) }
