package ide

import (
	"strings"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/syntax"
)

// ruleIDs offers the rules that a heitml-ignore comment does not name yet.
func (c *completer) ruleIDs(comment syntax.Node) {
	c.word = c.dashedWord()
	content := c.text[min(comment.Start()+len("//"), c.word.Start):c.word.Start]
	words := strings.FieldsFunc(content, func(r rune) bool { return strings.ContainsRune(" \t\r\n,:", r) })
	if len(words) == 0 || strings.TrimSuffix(words[0], "-file") != ignoreMark {
		return
	}
	named := map[string]bool{}
	for _, word := range words[1:] {
		named[word] = true
	}
	var rest []analysis.Rule
	for _, rule := range analysis.Rules() {
		if !named[rule.ID] {
			rest = append(rest, rule)
		}
		delete(named, rule.ID)
	}
	if len(named) > 0 {
		return // the reason has begun
	}
	for _, rule := range rest {
		c.add(Completion{Label: rule.ID, Kind: KindValue, Detail: "rule", Markdown: paragraphs(rule.Summary, rule.Doc)}, nil)
	}
}

const ignoreMark = "heitml-ignore"
