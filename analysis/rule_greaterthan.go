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
		Summary: "A `>` in a condition that is meant as an operator but ends the tag.",
		Doc: "heitml has no `>` operator. In `<if n > 5>` the condition is `n`, and ` 5>` is text. " +
			"Write `5 < n` or `n &gt; 5`. The finding replaces the `type-error` that the mistake causes.",
		Example: "<let n = len(ff.name)>\n<if n > 20>That name is too long.</if>",
		checks:  checks{frame: checkGreaterThan},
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
	rest = rest[1:min(len(rest), 200)]
	if end := strings.IndexAny(rest, "\r\n"); end >= 0 {
		rest = rest[:end]
	}
	if end := strings.IndexAny(rest, "<>;"); end < 0 || rest[end] == '<' && !strings.HasPrefix(rest[end:], "< ") {
		return greater{}, false
	}
	// Read what follows as the author meant it.
	const opener = "<if "
	meant := syntax.Parse(syntax.NewSource("", opener+rest), nil).Root().Child(syntax.If)
	right := meant.Expr(0)
	if flow.HeaderHasError(meant) || !meant.Body().Exists() || !right.Exists() {
		return greater{}, false
	}
	for right.Kind() == syntax.Binary && isLooserThanSum(right) {
		right = right.Expr(0)
	}
	// Where the condition may be a Boolean, the text could be an attribute or a word before an arrow.
	isSpaced := start > left.End() && strings.HasPrefix(rest, " ") && !strings.HasPrefix(rest[right.End()-len(opener):], " >")
	isLiteral := right.Kind() == syntax.Integer || right.Kind() == syntax.Real
	if right.Kind() == syntax.Assignment || leftType.Has(builtin.Bool) && !isLiteral && !isSpaced && right.Kind() != syntax.Field && right.Kind() != syntax.FuncCall {
		return greater{}, false
	}
	shift := start + 1 - len(opener)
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
