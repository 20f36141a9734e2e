package ide

// This file completes HTML, for editors that have nothing of their own for it.

import (
	"cmp"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/htmltext"
	"github.com/heitml-tools/heitml/syntax"
)

// typedTag returns the HTML of the file with the placeholder, and the tag that
// this names. The tag is nil where HTML has no tags, as in a script or in SQL.
func (c *completer) typedTag() (*htmltext.Document, *htmltext.Tag) {
	if c.NoHTML || !c.isFirstReading || c.at.kind() != syntax.Text {
		return nil, nil
	}
	if c.html == nil {
		c.html = htmltext.Scan(c.at.node().Tree())
	}
	i := slices.IndexFunc(c.html.Tags, func(tag htmltext.Tag) bool { return tag.NameStart == c.word.Start })
	if i < 0 {
		return c.html, nil
	}
	return c.html, &c.html.Tags[i]
}

func (c *completer) elements() {
	html, tag := c.typedTag()
	if tag == nil {
		return
	}
	spell, scope := c.letterCase(html).ofElements, c.at.scope()
	add := func(names []string, detail string) {
		for _, name := range names {
			// A page's own tag of that name is on the list already, and <server> is heitml's.
			if own, _ := scope.Lookup(name); (own == nil || !c.at.page.Before(own.Node, c.at.node())) && name != "server" {
				c.add(Completion{Label: spell(name), Kind: KindElement, Detail: detail}, nil)
			}
		}
	}
	current, old := htmltext.HTMLElements()
	add(current, "HTML element")
	add(old, "old HTML element")
}

// dueElements returns the open elements that have no end tag further down.
func (c *completer) dueElements() (due []dueTag) {
	html, tag := c.typedTag()
	if html == nil {
		return nil
	}
	var open []*htmltext.Tag
	for i := c.innermostElement(html, tag); i >= 0; i = html.Tags[i].Parent {
		open = append(open, &html.Tags[i])
	}
	// An element may have taken the end tag of one round it, so the name decides.
	lacking := map[string]bool{}
	for _, start := range open {
		if start.Partner < 0 || c.swallowsItsLike(html, start) {
			lacking[strings.ToLower(start.Name)] = true
		}
	}
	for _, start := range open {
		if lacking[strings.ToLower(start.Name)] && !start.NameCut {
			due = append(due, dueTag{start.Name, oneLine(c.text[start.Start:min(start.End, c.word.Start)]), KindElement, start.Start})
		}
		if htmltext.IsRawText(start.Name) {
			break // nothing else can end in it
		}
	}
	return due
}

// swallowsItsLike reports whether an element of raw text runs on to the end tag of the next of its name.
func (c *completer) swallowsItsLike(html *htmltext.Document, start *htmltext.Tag) bool {
	if !htmltext.IsRawText(start.Name) {
		return false
	}
	content := c.at.node().Tree().Text()[c.word.Start:max(html.Tags[start.Partner].Start, c.word.Start)]
	return strings.Contains(strings.ToLower(content), "<"+strings.ToLower(start.Name))
}

// innermostElement returns the index of the start tag of the element that the cursor is in, or -1.
func (c *completer) innermostElement(html *htmltext.Document, typed *htmltext.Tag) int {
	if typed != nil {
		return typed.Parent
	}
	for i, tag := range slices.Backward(html.Tags) {
		if tag.End > c.word.Start {
			continue
		}
		if !tag.Closing && htmltext.IsRawText(tag.Name) {
			return i
		}
		break
	}
	return -1
}

// inHTMLTag offers attributes or their values if the cursor is in a start tag.
func (c *completer) inHTMLTag() {
	html := htmltext.Scan(c.original.node().Tree())
	tag := startTagAt(html, c.offset)
	if tag == nil {
		return
	}
	for _, attr := range tag.Attrs {
		if attr.Value != (htmltext.Span{}) && Span(attr.Value).touches(c.offset) {
			c.attributeValue(tag.Name, attr.Name, Span(attr.Value))
			return
		}
	}
	if name, ok := strings.CutSuffix(c.text[:c.offset], "="); ok {
		c.attributeValue(tag.Name, name[wordAt(name, len(name)).Start:], Span{c.offset, c.offset})
		return
	}
	c.attributes(html, tag)
}

// startTagAt returns the start tag in which offset lies behind the name, or nil.
func startTagAt(html *htmltext.Document, offset int) *htmltext.Tag {
	for i, tag := range slices.Backward(html.Tags) {
		isInside := tag.NameStart+len(tag.Name) < offset && (offset < tag.End || offset == tag.End && !tag.Complete)
		if isInside && !tag.Closing {
			return &html.Tags[i]
		}
	}
	return nil
}

func (c *completer) attributes(html *htmltext.Document, tag *htmltext.Tag) {
	c.word = c.dashedWord()
	if c.NoHTML || !htmltext.IsElement(tag.Name) || strings.IndexByte(" \t\r\n>", c.text[c.word.Start-1]) < 0 {
		return
	}
	spell := c.letterCase(html).ofAttributes
	for _, name := range htmltext.Attributes(tag.Name) {
		// A tag without its ">" seems to have the attributes of the next.
		if given := tag.Attr(name); given != nil && given.NameStart != c.word.Start && !c.isPastNextTag(given.NameStart) {
			continue
		}
		item := Completion{Label: spell(name), Kind: KindAttribute, Detail: "HTML attribute"}
		if !htmltext.IsFlag(name) && c.next() != '=' {
			item.Snippet = item.Label + `="$1"`
		}
		c.add(item, nil)
	}
}

func (c *completer) isPastNextTag(offset int) bool {
	return offset > c.word.End && startsTag(c.text[c.word.End:])
}

// dashedWord returns the name at the cursor, of a kind that may hold "-".
func (c *completer) dashedWord() Span {
	isPart := func(r rune) bool { return r == '-' || syntax.IsNamePart(r) }
	word := Span{len(strings.TrimRightFunc(c.text[:c.offset], isPart)), c.offset}
	if word.Start < c.offset {
		word.End = len(c.text) - len(strings.TrimLeftFunc(c.text[c.offset:], isPart))
	}
	return word
}

func (c *completer) attributeValue(element, attribute string, value Span) {
	if htmltext.HoldsAddress(attribute) {
		c.addresses(attribute, value)
		return
	}
	typed := c.text[value.Start:c.offset]
	if c.NoHTML || strings.ContainsAny(typed, "<> \t\r\n") {
		return
	}
	for _, word := range htmltext.Values(element, attribute) {
		c.add(Completion{Label: word, Kind: KindValue, Edit: Edit{Span: Span{value.Start, c.word.End}}}, nil)
	}
}

// A letterCase spells names as a file does. Old pages often differ between the two.
type letterCase struct{ ofElements, ofAttributes func(string) string }

// letterCase goes by the majority of a file's names or, without one, by what is being typed.
func (c *completer) letterCase(html *htmltext.Document) letterCase {
	elements, attributes := 0, 0
	for _, tag := range html.Tags {
		if tag.NameStart == c.word.Start || !htmltext.IsElement(tag.Name) {
			continue
		}
		elements += caseVote(tag.Name)
		for _, attr := range tag.Attrs {
			if attr.NameStart != c.word.Start && !strings.HasPrefix(attr.Name, "<") {
				attributes += caseVote(attr.Name)
			}
		}
	}
	typed := caseVote(c.text[c.word.Start:c.offset])
	return letterCase{speller(cmp.Or(elements, typed)), speller(cmp.Or(attributes, elements, typed))}
}

// caseVote is 1 for a name in capitals, -1 for one with a small letter, and else 0.
func caseVote(name string) int {
	switch {
	case name != strings.ToUpper(name):
		return -1
	case name != strings.ToLower(name):
		return 1
	}
	return 0
}

func speller(votes int) func(string) string {
	if votes > 0 {
		return strings.ToUpper
	}
	return strings.ToLower
}
