package ide

// This file completes tags, end tags and functions.

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// A tagShape is what it takes to write a call.
type tagShape struct {
	name     string
	required []string // the names of the operands
	hasEnd   bool
	isHTML   bool // the operands are attributes
}

func shapeOf(m *link.Method) tagShape {
	shape := tagShape{name: m.Name, hasEnd: m.IsEnv()}
	shape.isHTML = m.Constructor() != nil && m.Constructor().HasModifier("defhtml")
	for i, param := range m.Signature().Params {
		if !param.Optional {
			// Positions would bind the optional parameter that stands before this one.
			shape.isHTML = shape.isHTML || i > len(shape.required)
			shape.required = append(shape.required, param.Name)
		}
	}
	return shape
}

func (c *completer) tags(ctx context.Context) {
	c.isWrittenOut = c.hasOperands()
	c.endTags("/")
	for entry := range builtin.Tags() {
		if entry.Kind != builtin.Tag && c.admits(entry) {
			c.builtinTag(entry)
		}
	}
	for _, m := range c.visibleMethods() {
		if m.Constructor() != nil {
			item := c.tagCompletion(shapeOf(m))
			item.Kind, item.Detail = kindOf(m), header(m)
			c.add(item, func() string { return describeMethod(c.snap, m) })
		}
	}
	for entry := range builtin.Tags() {
		if entry.Kind == builtin.Tag && c.admits(entry) {
			c.builtinTag(entry)
		}
	}
	for _, export := range c.exports(ctx) {
		c.addExport(export, c.tagCompletion(export.shape))
	}
	c.elements()
}

func (c *completer) builtinTag(entry *builtin.Entry) {
	shape := tagShape{name: entry.Name, hasEnd: entry.End == builtin.NeedsEnd}
	for i, param := range entry.Params {
		// The first operand is the usual form wherever it is optional, but for return.
		if !param.Optional || i == 0 && entry.Name != "return" {
			shape.required = append(shape.required, param.Name)
		}
	}
	item := c.tagCompletion(shape)
	item.Kind, item.Detail = KindKeyword, entry.Signature()
	c.add(item, entry.Markdown)
}

// admits reports whether a built-in tag has its place at the cursor.
func (c *completer) admits(entry *builtin.Entry) bool {
	block := innermostBlock(c.at).node()
	switch {
	case entry.Name == `\`:
		return false
	case entry.Name == "include" || entry.Name == "includeonce":
		return c.at.kind() == syntax.Text
	case len(entry.Inside) == 0:
		return true
	case entry.Kind == builtin.Tag:
		return slices.Contains(entry.Inside, c.at.frame().node().Keyword())
	}
	for clause := range block.All(syntax.Clause) {
		if clause.Keyword() == entry.Name && entry.Name != "elsif" || clause.Keyword() == "else" && clause.Start() < c.word.Start {
			return false
		}
	}
	return slices.Contains(entry.Inside, block.Keyword())
}

// innermostBlock returns the statement in c's file whose content holds c, or the zero cursor.
func innermostBlock(c cursor) cursor {
	owner := c.enclosing(syntax.Block).up()
	switch owner.kind() {
	case syntax.Clause:
		return owner.up()
	case syntax.Include:
		return cursor{}
	}
	return owner
}

// tagCompletion writes a whole tag, or only its name if the rest is there already.
func (c *completer) tagCompletion(shape tagShape) Completion {
	item := Completion{Label: shape.name, Edit: Edit{c.word, shape.name}}
	inText := c.at.kind() == syntax.Text
	if c.isWrittenOut || !inText && !shape.hasEnd && len(shape.required) == 0 {
		return item
	}
	name := snippetEscapes.Replace(shape.name)
	item.Snippet = name
	for i, operand := range shape.required {
		operand = snippetEscapes.Replace(operand)
		if shape.isHTML {
			item.Snippet += fmt.Sprintf(` %s="$%d"`, operand, i+1)
		} else {
			item.Snippet += fmt.Sprintf(" ${%d:%s}", i+1, operand)
		}
	}
	switch {
	case inText && shape.hasEnd:
		item.Text, item.Snippet = item.Text+"></"+shape.name+">", item.Snippet+">$0</"+name+">"
	case inText:
		item.Text, item.Snippet = item.Text+">", item.Snippet+">"
	case shape.hasEnd:
		item.Text, item.Snippet = item.Text+"; /"+shape.name, item.Snippet+"; $0; /"+name
	}
	if inText && !shape.hasEnd && len(shape.required) > 0 {
		item.Text = shape.name // without tab stops, the cursor must stay where the operands go
	}
	if inText && strings.HasPrefix(c.text[c.word.End:], ">") {
		item.Text, item.Snippet = strings.TrimSuffix(item.Text, ">"), strings.TrimSuffix(item.Snippet, ">")
	}
	return item
}

// hasOperands reports whether the word is the name of a tag that is written out already.
func (c *completer) hasOperands() bool {
	if c.offset < c.word.End {
		return true
	}
	// A tag that is typed anew may take the end tag of one round it.
	tag := c.original.leafAt(c.word.Start).up()
	if tag.node().Start() == c.word.Start && tag.node().Body().Exists() && !isDue(tag) {
		return true
	}
	rest := c.text[c.word.End:]
	end := strings.IndexAny(rest, "<>;\r\n")
	return end >= 0 && (rest[end] == '>' || rest[end] == ';' && c.at.kind() != syntax.Text) && strings.TrimSpace(rest[:end]) != ""
}

func lacksEndTag(block cursor) bool {
	return block.exists() && !block.node().Child(syntax.EndTag).Exists()
}

func tagName(statement syntax.Node) string {
	if statement.Kind() == syntax.Call {
		return statement.Name()
	}
	return statement.Keyword()
}

// endTags offers the end tags that are due, the innermost first, after a slash unless that is typed.
func (c *completer) endTags(slash string) {
	due := append(c.dueBlocks(), c.dueElements()...)
	slices.SortStableFunc(due, func(a, b dueTag) int { return b.start - a.start })
	for _, tag := range due {
		item := Completion{Label: "/" + tag.name, Kind: tag.kind, Detail: "ends " + tag.header}
		item.Edit, item.Filter, item.Preferred = Edit{c.word, slash + tag.name}, slash+tag.name, slash == ""
		if c.at.kind() == syntax.Text && c.next() != '>' && c.next() != ';' {
			item.Text += ">"
		}
		c.add(item, nil)
	}
}

// A dueTag is the start tag of a block or element that lacks its end tag.
type dueTag struct {
	name, header string
	kind         Kind
	start        int
}

func (c *completer) dueBlocks() (due []dueTag) {
	for block := innermostBlock(c.at); block.exists() && isDue(block); block = innermostBlock(block) {
		due = append(due, dueTag{tagName(block.node()), headerText(block.node()), KindKeyword, block.node().Start()})
		// The end tag of the next block would close this one too.
		if callees := calleesOf(block); len(callees) == 0 || !callees[0].IsEnv() || !callees[0].Constructor().HasModifier("defautoclose") {
			break
		}
	}
	return due
}

// isDue reports whether a block has no end tag, or has taken that of one round it.
func isDue(block cursor) bool {
	name := tagName(block.node())
	for ; block.exists(); block = innermostBlock(block) {
		if lacksEndTag(block) && strings.EqualFold(tagName(block.node()), name) {
			return true
		}
	}
	return false
}

// visibleMethods returns the methods that can be called at the cursor, those of the innermost class first.
func (c *completer) visibleMethods() (methods []*link.Method) {
	isEarlier := func(m *link.Method) bool { return c.at.page.Before(m.Node, c.at.node()) }
	innermost := c.at.scope()
	for scope := innermost; scope != nil; scope = scope.Outer {
		for _, m := range scope.Class.Methods() {
			if found, _ := innermost.Lookup(m.Key); found == m && slices.ContainsFunc(m.Definitions(), isEarlier) && !c.isHidden(m.Name, m.Node.Tree().Name()) {
				methods = append(methods, m)
			}
		}
	}
	return methods
}

func (c *completer) functions(ctx context.Context) {
	for _, m := range c.visibleMethods() {
		if m.Constructor() != nil && !m.IsEnv() && isFunction(m.Constructor()) {
			c.addMethodCall(m)
		}
	}
	for entry := range builtin.Functions() {
		item := c.callCompletion(entry.Name, len(entry.Params) > 0)
		item.Kind, item.Detail = KindFunction, entry.Signature()
		c.add(item, entry.Markdown)
	}
	for _, export := range c.exports(ctx) {
		if export.isFunction {
			c.addExport(export, c.callCompletion(export.shape.name, len(export.shape.required) > 0))
		}
	}
}

func (c *completer) addMethodCall(m *link.Method) {
	item := c.callCompletion(m.Name, len(m.Signature().Params) > 0)
	item.Kind, item.Detail = kindOf(m), methodSignature(m, true).Label
	c.add(item, func() string { return describeMethod(c.snap, m) })
}

func (c *completer) callCompletion(name string, hasParams bool) Completion {
	item := Completion{Label: name}
	switch {
	case c.next() == '(':
	case hasParams:
		item.Snippet = snippetEscapes.Replace(name) + "($1)"
	default:
		item.Text = name + "()"
	}
	return item
}

func (c *completer) classes() {
	own := c.at.page.Method(c.at.frame().node())
	for _, m := range c.visibleMethods() {
		if m.Class != nil && (own == nil || m != own.Final()) {
			c.add(Completion{Label: m.Name, Kind: KindClass, Detail: header(m)}, func() string { return describeMethod(c.snap, m) })
		}
	}
	c.add(Completion{Label: "Object", Kind: KindClass, Markdown: predefinedClasses["object"]}, nil)
}
