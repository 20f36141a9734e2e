package analysis

import (
	"slices"
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "bad-argument", Severity: Error,
		Summary: "An argument that is missing, surplus, unknown or given twice, or an output argument that is no variable or field.",
		Doc: "The n-th argument without a keyword goes to the n-th parameter. A call is checked against the last definition of its name, " +
			"which is the one that runs. If the class of an object is not known, a call that fits no method of that name gives a warning. " +
			"Only a class can have an id parameter. The arguments of a built-in function are counted only where the vendor documents them.",
		Example: "<def link href label><a href=<? href \"P\">><? label></a></def>\n<link \"index.hei\">",
		checks:  checks{frame: checkArguments},
	})
}

func checkArguments(p *pass, frame *flow.Frame) {
	if m := frame.Method; m != nil && m.Class == nil && m.Next == nil {
		for _, param := range m.Signature().Params {
			if param.Mode == link.ID {
				p.report(findingAt(locate(param.Node), "only a class can have an id parameter; begin %s with inherit Object, or write *%s", m.Name, param.Name))
			}
		}
	}
	for _, call := range frame.Facts.Calls {
		if entry := call.Builtin; entry != nil && !entry.GuessedSignature {
			p.report(findingAt(locate(nameOf(call.Node)), "wrong number of arguments: the form is %s", entry.Signature()))
		}
		if call.ByName && (frame.Uncalled || p.inference().MayDefine(call.Method.Name) || p.isLent(call.Method.Name)) {
			continue
		}
		if len(call.Problems) > 0 && !call.EnvAsFunction {
			p.checkBinding(call)
		}
	}
}

func (p *pass) checkBinding(call flow.Call) {
	signature := link.MailSignature()
	if call.Method != nil {
		signature = call.Method.Signature()
	}
	var missing []link.Param
	isExplained := false // a misspelt keyword, say, also leaves its parameter without an argument
	for _, problem := range call.Problems {
		if problem.Kind == link.Missing {
			missing = append(missing, signature.Params[problem.Param])
			continue
		}
		isExplained = isExplained || problem.Kind != link.NotAssignable
		f := Finding{Location: locate(problem.Node), Message: problem.Message}
		if problem.Kind == link.Unknown {
			f.Location = locate(problem.Node.Child(syntax.Name))
			p.suggest(&f, slices.Values(namesOf(signature.Params)), f.Location)
		}
		p.reportForCall(call, f)
	}
	if len(missing) > 0 && !isExplained {
		p.reportForCall(call, missingArguments(call.Node, signature, missing))
	}
}

func (p *pass) reportForCall(call flow.Call, f Finding) {
	if call.Method != nil {
		f.relateDefinition(call.Method)
	}
	if call.ByName {
		f.Severity = p.atMostWarning()
	}
	p.report(f)
}

func namesOf(params []link.Param) (names []string) {
	for _, param := range params {
		names = append(names, param.Name)
	}
	return names
}

func missingArguments(call syntax.Node, signature *link.Signature, missing []link.Param) Finding {
	list := (&link.Signature{Params: missing}).Names()
	f := findingAt(locate(nameOf(call)), "%s needs arguments for its parameters %s", signature.Name, list)
	if len(missing) == 1 {
		f.Message = signature.Name + " needs an argument for its parameter " + strconv.Quote(list)
	}
	var added []string
	for _, param := range missing {
		if param.Mode == link.Output {
			added = append(added, param.Name+"="+param.Name)
		} else {
			added = append(added, param.Name+`=""`)
		}
	}
	args := call.Child(syntax.Args)
	edit := Edit{locate(args).atEnd(), " " + strings.Join(added, " ")}
	if closer := args.Child(syntax.RightParen); closer.Exists() {
		edit = Edit{locate(closer).atStart(), strings.Join(added, ", ")}
		if args.Child(syntax.Arg).Exists() {
			edit.Text = ", " + edit.Text
		}
	}
	f.offer("Add "+list, edit)
	return f
}
