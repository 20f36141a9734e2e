package ide

// This file completes the keywords of arguments, and the formats of the "?" tag.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/syntax"
)

// parameters offers the keywords that a call does not have yet; arg is the one being typed.
func (c *completer) parameters(arg cursor) {
	to := calleeAt(arg.up().up())
	if to.signature == nil {
		return
	}
	add := func(name, detail string, document func() string) {
		item := Completion{Label: name, Kind: KindParameter, Detail: detail, Edit: Edit{Text: name + "="}}
		if c.next() == '=' {
			item.Text = name
		}
		c.add(item, document)
	}
	given := givenParameters(to.signature, arg)
	for i, param := range to.signature.Params {
		switch {
		case given[param.Key]:
		case to.method == nil:
			add(param.Name, "parameter of mail", nil)
		default:
			add(param.Name, "parameter "+oneLine(param.Node.Text()), func() string { return parameterPhrase(c.snap, to.method, &to.signature.Params[i]) })
		}
	}
	if to.method != nil && to.signature.Open {
		for _, name := range unassignedVariables(c.at.page, to.method) {
			if !given[syntax.Fold(name)] && !c.isHidden(name, to.method.Node.Tree().Name()) {
				add(name, "read by "+to.method.Name, nil)
			}
		}
	}
}

// givenParameters returns the folded names that the other arguments of a call bind.
func givenParameters(s *link.Signature, arg cursor) map[string]bool {
	given := map[string]bool{}
	shift := 0 // as a keyword, arg will not take a position from those after it
	for _, other := range link.Bind(s, arg.up().node()).Arguments {
		switch {
		case other.Name != "":
			given[syntax.Fold(other.Name)] = true
		case other.Node == arg.node():
			shift = 1
		case other.Param >= 0:
			given[s.Params[other.Param-shift].Key] = true
		}
	}
	return given
}

// unassignedVariables returns those that a method reads and never assigns.
func unassignedVariables(p *page, m *link.Method) (names []string) {
	assigned := map[string]bool{}
	for _, o := range variablesIn(p.cursorAt(m.Node)) {
		if o.role.writes() {
			assigned[syntax.Fold(o.name)] = true
		} else if !isFormat(o.cursor) {
			names = append(names, o.name)
		}
	}
	return slices.DeleteFunc(names, func(name string) bool { return assigned[syntax.Fold(name)] })
}

// formats offers whole formats where a "?" tag has none yet.
func (c *completer) formats() {
	for _, letter := range printfmt.Letters() {
		if letter.Role == "context" {
			c.add(Completion{Label: `"` + letter.Text + `"`, Kind: KindFormat, Detail: letter.Meaning, Filter: letter.Text}, nil)
		}
	}
	for _, word := range printfmt.Words() {
		c.add(Completion{Label: word.String(), Kind: KindFormat, Detail: "format"}, word.Doc)
	}
}

// formatLetters offers each way to go on with the format string that is being typed.
func (c *completer) formatLetters() {
	start := c.at.node().Start() + 1
	typed := c.text[start:c.offset]
	if strings.ContainsAny(typed, "\r\n") {
		return
	}
	// The separator may hold escapes, and has no say in what may follow.
	options := typed[strings.IndexByte(typed, '%')+1:]
	for _, letter := range printfmt.Letters() {
		text := letter.Text
		if strings.HasSuffix(options, "N") && letter.Role == "null mode" {
			text = strings.TrimPrefix(text, "N")
		}
		_, err := printfmt.Parse(options + text)
		parts := printfmt.Explain(options + text)
		if err != nil || len(parts) == 0 || parts[len(parts)-1].Text != letter.Text ||
			slices.ContainsFunc(parts[:len(parts)-1], func(part printfmt.Explanation) bool { return part.Text == letter.Text }) {
			continue
		}
		item := Completion{Label: typed + text, Kind: KindFormat, Detail: letter.Meaning, Edit: Edit{Span: Span{start, c.offset}}}
		c.add(item, func() string { return describeFormat(options + text) })
	}
}
