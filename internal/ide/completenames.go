package ide

// This file completes variables, and the fields and methods of objects.

import (
	"context"
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/flow"
	"github.com/heitml-tools/heitml/syntax"
)

// variablesIn returns the occurrences of all variables of a frame, in reading order.
func variablesIn(frame cursor) (found []occurrence) {
	local := variableKey{frame.node()}
	frame.walkFrame(func(c cursor) bool {
		if c.kind() == syntax.Variable || c.kind() == syntax.Name && c.up().kind() == syntax.Param {
			if o := occurrenceAt(c); slices.Contains(o.keys, any(local)) {
				o.cursor = o.kept()
				found = append(found, o)
			}
		}
		return true
	})
	return found
}

// variables offers those that may be assigned by now, the nearest first.
func (c *completer) variables() {
	loop := outermostLoop(c.at) // its later statements may have run already
	all := variablesIn(c.at.frame())
	split := slices.IndexFunc(all, func(o occurrence) bool { return o.node() == c.at.node() })
	if split < 0 {
		split = len(all)
	}
	slices.Reverse(all[:split])
	for i, o := range all {
		isOwnAssignment := o.up().kind() == syntax.Assignment && o.up().holds(c.at)
		if o.role.writes() && !isOwnAssignment && !c.isHidden(o.name, o.File) && (i < split || loop.exists() && loop.holds(o.cursor)) {
			c.add(Completion{Label: o.name, Kind: KindVariable}, func() string { return codeBlock(headerText(statementOf(o.cursor))) })
		}
	}
}

var variableKinds = map[builtin.Kind]Kind{builtin.Global: KindVariable, builtin.Word: KindKeyword, builtin.ServerVariable: KindConstant}

func (c *completer) builtinVariables() {
	for entry := range builtin.Variables() {
		isInside := func(n syntax.Node) bool {
			return n.Kind() == syntax.Clause && slices.Contains(entry.Inside, n.Keyword())
		}
		if len(entry.Inside) == 0 || slices.ContainsFunc(c.at.path, isInside) {
			c.add(Completion{Label: entry.Name, Kind: variableKinds[entry.Kind], Detail: entry.Result.String()}, entry.Markdown)
		}
	}
}

func (c *completer) databases() {
	for _, name := range slices.Sorted(maps.Keys(c.snap.Config().Databases)) {
		if syntax.IsName(name) {
			c.add(Completion{Label: name, Kind: KindConstant, Detail: "database"}, nil)
		}
	}
}

// members offers what may follow the dot after an object.
func (c *completer) members(ctx context.Context, object cursor) {
	root, trail := flow.RootOf(object.node())
	global := flow.GlobalName(root)
	var sentElsewhere []input
	if global == "ff" {
		var sentHere []input
		sentHere, sentElsewhere = siteInputs(ctx, object.page)
		c.addInputs(sentHere, trail)
		c.previewFields(trail)
	}
	for _, member := range object.page.inferred.Members(object.node()) {
		c.addMember(object.page, member)
	}
	c.addInputs(sentElsewhere, trail)
	if global == "se" && c.isFirstReading {
		c.addInputs(gather(ctx, c.snap, &sessionFields, siteFiles(c.snap), c.sessionFieldsIn), trail)
	}
}

func (c *completer) addMember(p *page, member flow.Member) {
	switch column := member.Column; {
	case member.Method != nil:
		if !c.isHidden(member.Name, member.Method.Node.Tree().Name()) {
			c.addMethodCall(member.Method)
		}
	case column != nil:
		c.addField(member.Name, strings.TrimSpace("column "+column.Type), func() string { return describeColumn(c.snap, *column) })
	default:
		if mention := (cursor{p, member.Mention()}); !c.isHidden(member.Name, mention.node().Tree().Name()) {
			c.addField(member.Name, "field", func() string { return codeBlock(headerText(statementOf(mention))) })
		}
	}
}

// addField writes a name that is no identifier as an index, in place of the dot.
func (c *completer) addField(name, detail string, document func() string) {
	item := Completion{Label: name, Kind: KindField, Detail: detail}
	if name != "" && (wordAt(name, 0).End < len(name) || isDigit(name[0])) {
		if c.text[c.word.Start-1] != '.' {
			return
		}
		item.Edit, item.Filter = Edit{Span{c.word.Start - 1, c.word.End}, "[" + quoted(name, `"`) + "]"}, "."+name
	}
	c.add(item, document)
}

// fieldAfter returns the part of a dotted name that follows a folded trail, or "".
func fieldAfter(trail, dotted string) string {
	parts, depth := strings.Split(dotted, "."), strings.Count(trail, ".")
	if len(parts) <= depth || depth > 0 && "."+syntax.Fold(strings.Join(parts[:depth], ".")) != trail {
		return ""
	}
	return parts[depth]
}

func (c *completer) addInputs(inputs []input, trail string) {
	for _, in := range inputs {
		if name := fieldAfter(trail, in.name); name != "" && !c.isHidden(name, in.File) && !c.seen[offerKey{label: syntax.Fold(name), kind: KindField}] {
			c.addField(name, "from "+fileName(c.snap, in.File), nil)
		}
	}
}

func (c *completer) previewFields(trail string) {
	rel, _ := c.snap.Rel(c.at.page.Root.Name())
	fields, _ := url.ParseQuery(c.snap.Config().PreviewFields[rel])
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		c.addField(fieldAfter(trail, name), "from the preview's fields", nil)
	}
}

var sessionFields sourceCache[[]input]

// sessionFieldsIn returns the fields of se that a file assigns.
func (c *completer) sessionFieldsIn(src *syntax.Source) (fields []input) {
	if len(wordOffsets(src.Text(), "se")) == 0 {
		return nil
	}
	for _, field := range openPage(c.at.page.ctx, c.snap, src.Name()).inferred.SessionFields() {
		fields = append(fields, input{Location: locationOf(field.Node), name: field.Name})
	}
	return fields
}
