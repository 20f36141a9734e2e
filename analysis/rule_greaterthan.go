package analysis

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/syntax"
)

func init() {
	register(Rule{
		ID: "greater-than", Severity: Warning,
		Summary: "A `>` or `>=` that is meant as an operator but ends the tag.",
		Doc: "heitml has no `>` operator. In `<if n > 5>` the condition is `n`, and ` 5>` is text. " +
			"Write `5 < n` or `n &gt; 5`. `>=` is an operator only in a condition and inside `( )` or `[ ]`; elsewhere write `&gt;=`. " +
			"The finding replaces the `type-error` that the mistake causes.",
		Example: "<let n = len(ff.name)>\n<if n > 20>That name is too long.</if>",
		checks:  checks{frame: checkGreaterThan, file: checkGreaterOrEqual},
	})
}

func checkGreaterThan(p *pass, frame *flow.Frame) {
	for _, condition := range frame.Conditions {
		left := condition.Node
		stray, ok := strayGreater(left, condition.Type)
		if !ok {
			continue
		}
		swapped := stray.right.text() + " < " + left.Text()
		f := findingAt(stray.operator, `this ">" ends the tag and compares nothing; write %s < %s`, excerpt(stray.rightNode), excerpt(left))
		f.Fixes = []Fix{
			{"Change to " + excerpt(stray.rightNode) + " < " + excerpt(left),
				[]Edit{{Location{f.Source, left.Start(), stray.right.End}, swapped}}, !condition.Type.Has(builtin.Bool) && stray.isSimple},
			{"Change to &gt;", []Edit{{stray.operator, "&gt;"}}, false},
		}
		p.report(f)
	}
}

// checkGreaterOrEqual finds a ">=" outside any condition and parenthesis.
func checkGreaterOrEqual(p *pass, tree *syntax.Tree) {
	text := tree.Text()
	if !strings.Contains(text, ">=") {
		return
	}
	tree.Root().Walk(func(n syntax.Node) bool {
		var last syntax.Node
		switch n.Kind() {
		case syntax.Let, syntax.Return, syntax.Print:
			last = n.Expr(0)
		case syntax.Call:
			last = n.Child(syntax.Args)
		default:
			return !n.Kind().IsExpr()
		}
		rest := strings.TrimLeft(text[last.End():], " \t")
		operator := Location{tree.Source(), len(text) - len(rest), len(text) - len(rest) + len(">=")}
		// What prints may be the name of an attribute or parameter: <? key>=1>.
		prints := n.Kind() == syntax.Print || n.Kind() == syntax.Call
		isSpaced := operator.Start > last.End() && strings.HasPrefix(rest, ">= ")
		if last.Text() == "" || !strings.HasPrefix(rest, ">=") || prints && !isSpaced {
			return true
		}
		if _, ok := operandAt(rest[len(">="):]); ok {
			f := findingAt(operator, `this ">=" ends the tag, since it is an operator only in a condition or in parentheses; write &gt;=`)
			f.offer("Change to &gt;=", Edit{operator, "&gt;="})
			p.report(f)
		}
		return true
	})
}

// operandOpener comes before the text that operandAt reads.
const operandOpener = "<if "

// operandAt reads the start of some text as the end of a tag, and returns the
// right side of a comparison there, in a tree of its own.
func operandAt(text string) (right syntax.Node, ok bool) {
	text = text[:min(len(text), 200)]
	if end := strings.IndexAny(text, "\r\n"); end >= 0 {
		text = text[:end]
	}
	switch end := strings.IndexAny(text, "<>;"); {
	case end < 0 || text[end] == '<' && !strings.HasPrefix(text[end:], "< "):
		return right, false
	case text[end] == ';' && !strings.Contains(text[:end], "&"):
		text = text[:end] + ">" // the tag goes on, perhaps on other lines
	}
	meant := syntax.Parse(syntax.NewSource("", operandOpener+text), nil).Root().Child(syntax.If)
	right = meant.Expr(0)
	if flow.HeaderHasError(meant) || !meant.Body().Exists() || !right.Exists() {
		return right, false
	}
	for right.Kind() == syntax.Binary && isLooserThanSum(right) {
		right = right.Expr(0)
	}
	return right, right.Kind() != syntax.Assignment
}

// A greater is the rest of a comparison that has become text.
type greater struct {
	operator, right Location
	rightNode       syntax.Node // in a tree of its own
	// isSimple is set if swapping the operands cannot change what they do.
	isSimple bool
}

// strayGreater reports whether the ">" after the condition left, of the given type, is meant as an operator.
func strayGreater(left syntax.Node, leftType builtin.Type) (greater, bool) {
	text := left.Tree().Text()
	rest := strings.TrimLeft(text[left.End():], " \t")
	if !strings.HasPrefix(rest, ">") {
		return greater{}, false
	}
	start := len(text) - len(rest)
	rest = rest[1:]
	right, ok := operandAt(rest)
	if !ok {
		return greater{}, false
	}
	// Where the condition may be a Boolean, the text could be an attribute or a word before an arrow.
	isSpaced := start > left.End() && strings.HasPrefix(rest, " ") && !strings.HasPrefix(rest[right.End()-len(operandOpener):], " >")
	isLiteral := right.Kind() == syntax.Integer || right.Kind() == syntax.Real
	if leftType.Has(builtin.Bool) && !isLiteral && !isSpaced && right.Kind() != syntax.Field && right.Kind() != syntax.FuncCall {
		return greater{}, false
	}
	shift := start + 1 - len(operandOpener)
	src := left.Tree().Source()
	return greater{
		Location{src, start, start + 1}, Location{src, right.Start() + shift, right.End() + shift}, right,
		right.IsLeaf() || left.IsLeaf() && !strings.ContainsAny(right.Text(), "(="),
	}, true
}

func isLooserThanSum(binary syntax.Node) bool {
	for operator := range binary.Operands() {
		if operator.Exists() {
			return operator.Kind() < syntax.Plus
		}
	}
	return false
}
