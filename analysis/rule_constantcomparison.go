package analysis

import (
	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "constant-comparison", Severity: Warning,
		Summary: "An `==` or `!=` whose operands never have the same type.",
		Doc: "`==` converts nothing: `6`, `6.0` and `\"6\"` all differ. A form field is never a number, and never null: " +
			"reading one that was not sent is an error, so test it with `isnull`.",
		Example: "<if ff.step == 2>Almost done.</if>",
		checks:  checks{frame: checkComparisons},
	})
}

func checkComparisons(p *pass, frame *flow.Frame) {
	for _, c := range frame.Comparisons {
		subject, subjectType, other := c.Left, c.LeftType, c.Right
		if c.RightType == formFieldType {
			subject, subjectType, other = c.Right, c.RightType, c.Left
		}
		isFormField := subjectType == formFieldType && subject.Kind() == syntax.Field
		// A needless test for null is a precaution, and no mistake.
		if (c.LeftType == builtin.Null || c.RightType == builtin.Null) && !isFormField {
			continue
		}
		result := "never"
		if c.Operator.Kind() == syntax.NotEqual {
			result = "always"
		}
		f := findingAt(Location{c.Left.Tree().Source(), c.Left.Start(), c.Right.End()}, "this is %s true: %s is %s and %s is %s",
			result, excerpt(c.Left), describeOperand(c.LeftType), excerpt(c.Right), describeOperand(c.RightType))
		switch {
		case other.Kind() == syntax.Null:
			f.Message += "; test for a missing field with isnull(" + excerpt(subject) + ")"
		case subjectType.Has(builtin.String) && other.Kind() == syntax.Integer:
			f.Message += `; compare with "` + excerpt(other) + `", or convert with integer()`
			f.offer(`Compare with "`+excerpt(other)+`"`, Edit{locate(other), `"` + other.Text() + `"`})
		}
		p.report(f)
	}
}

func describeOperand(t builtin.Type) string {
	if t == formFieldType {
		return "text from the request"
	}
	return describe(t)
}
