package htmltext

// This file tells the places where printed text means more to a browser than text.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/syntax"
)

// A Position says what printed text is part of. Positions combine with |, and
// the zero Position is text or an ordinary value in quotes.
type Position uint8

// The positions.
const (
	Unquoted  Position = 1 << iota // in a tag, outside quotes
	InScript                       // in a script element, outside its strings
	InHandler                      // in an attribute whose value is a script
	StartsURL                      // at the start of a URL that the browser follows or runs
)

// followed names, for each element, the attribute with such a URL.
var followed = map[string]string{
	"a": "href", "area": "href", "base": "href", "form": "action", "button": "formaction", "input": "formaction",
	"frame": "src", "iframe": "src", "script": "src", "embed": "src", "object": "data",
}

// PositionOf returns the position of what a statement of the document's file prints.
func (d *Document) PositionOf(statement syntax.Node) Position {
	text, at := statement.Tree().Text(), statement.Start()
	after, _ := slices.BinarySearchFunc(d.Tags, at, func(t Tag, offset int) int { return t.Start - offset })
	if after == 0 {
		return 0
	}
	tag := &d.Tags[after-1]
	switch {
	case tag.Closing || !tag.Complete:
		return 0
	case at < tag.End:
		return tag.positionOf(text, at)
	case strings.EqualFold(tag.Name, "script") && tag.Partner > 0 && tag.holdsCode(text) && !endsInString(text[tag.End:at]):
		return InScript
	}
	return 0
}

func (t *Tag) positionOf(text string, at int) (p Position) {
	i := slices.IndexFunc(t.Attrs, func(a Attr) bool { return a.Value.Start <= at && at < a.Value.End })
	if i < 0 {
		return Unquoted
	}
	attr := t.Attrs[i]
	if attr.Quote == 0 {
		p |= Unquoted
	}
	name, before := strings.ToLower(attr.Name), strings.ToLower(text[attr.Value.Start:at])
	isURL := followed[strings.ToLower(t.Name)] == name
	switch {
	case strings.HasPrefix(name, "on"), isURL && strings.HasPrefix(before, "javascript:"):
		p |= InHandler
	case isURL && strings.Trim(before, "< \t\r\n") == "":
		p |= StartsURL
	}
	return p
}

// holdsCode is false for a script element that holds a template.
func (t *Tag) holdsCode(text string) bool {
	kind := t.Attr("type")
	return kind == nil || !strings.Contains(text[kind.Value.Start:kind.Value.End], "template") && !strings.Contains(text[kind.Value.Start:kind.Value.End], "html")
}

// endsInString goes by the last line of a script, since a string has only one.
func endsInString(script string) bool {
	const longestLine = 4096
	script = script[max(len(script)-longestLine, 0):]
	line := script[strings.LastIndexAny(script, "\r\n")+1:]
	var quote byte
	for i := 0; i < len(line); i++ {
		switch c := line[i]; {
		case c == '\\':
			i++
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		}
	}
	return quote != 0
}
