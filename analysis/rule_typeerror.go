package analysis

import (
	"fmt"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "type-error", Severity: Error,
		Summary: "An operand whose type must make the operation fail.",
		Doc: "Types are inferred through assignments, built-in functions and calls, and only an operand that fails with every type it can have is reported. " +
			"Conditions and `&&`, `||` and `!` take Booleans only. A form field is text, so convert it with `integer` or `real` before arithmetic. " +
			"An argument is reported if the method cannot get past its first use. " +
			"A type that is known only from what is assigned to a field, a list or `se` gives a warning.",
		Example: "<? ff.quantity * 2>",
		checks:  checks{frame: checkTypes},
	})
}

// formFieldType is that of ff.x, which is an object only if the form has dotted names.
const formFieldType = builtin.String | builtin.Object

func checkTypes(p *pass, frame *flow.Frame) {
	for _, fault := range frame.TypeFaults {
		if _, ok := strayGreater(fault.Node, fault.Got); ok && fault.Want == builtin.Bool {
			continue
		}
		if fault.Left != 0 {
			p.report(findingAt(locate(fault.Node), "type error: %q cannot compare %s with %s", fault.Node.Text(), describe(fault.Left), describe(fault.Got)))
			continue
		}
		p.report(wrongOperand(fault))
	}
	for _, operand := range frame.Demands {
		if operand.Want == 0 || !p.wants(locate(operand.Node)) || p.mayBeForOthers(frame, operand) && operand.Conditional || frame.Uncalled {
			continue
		}
		got, fails := p.inference().Fails(operand)
		if _, isStray := strayGreater(operand.Node, builtin.Any); !fails || isStray && operand.Want == builtin.Bool {
			continue
		}
		f := wrongOperand(flow.TypeFault{Node: operand.Node, Role: operand.Role, Got: got, Want: operand.Want})
		f.Severity = p.atMostWarning()
		p.report(f)
	}
}

func wrongOperand(fault flow.TypeFault) Finding {
	at := locate(fault.Node)
	f := findingAt(at, "type error: %s must be %s, but is %s%s", fault.Role, describe(fault.Want), describe(fault.Got), typeAdvice(fault))
	if fault.Node.Kind() == syntax.Assignment && fault.Want == builtin.Bool {
		f.Message = fmt.Sprintf(`type error: %s must be a boolean, but "=" assigns; write "==" to compare`, fault.Role)
		f.offer("Compare with ==", Edit{locate(fault.Node.Child(syntax.Equals)), "=="})
	}
	if fault.Use.Exists() {
		f.relate(fault.Use, "it is used as %s here", describe(fault.Want))
	}
	if fault.Got == formFieldType && fault.Want.Has(builtin.Int) && fault.Node.Kind().IsExpr() {
		f.offer("Convert with integer()", Edit{at.atStart(), "integer("}, Edit{at.atEnd(), ")"})
	}
	return f
}

func typeAdvice(fault flow.TypeFault) string {
	switch {
	case fault.Want == builtin.Bool && fault.Got.Has(builtin.String):
		return fmt.Sprintf("; test it, as in !isempty(%s)", excerpt(fault.Node))
	case fault.Want == builtin.Bool:
		return `; compare it with "=="`
	case fault.Got.Has(builtin.String) && fault.Want.Has(builtin.Int):
		return "; convert it with integer() or real()"
	}
	return ""
}

// describe names a set of types with its article.
func describe(t builtin.Type) string {
	switch name := t.String(); {
	case t == formFieldType:
		return "a string or object"
	case t == builtin.Number:
		return "a number"
	case t == builtin.Null:
		return name
	case name[0] == 'i' || name[0] == 'o':
		return "an " + name
	default:
		return "a " + name
	}
}
