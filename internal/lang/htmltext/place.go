package htmltext

// This file models where output lands in the HTML that a page has printed so far.

import (
	"slices"
	"strings"
)

// A place is one possible state of the output. The zero place is ordinary text.
type place struct {
	// frozen stands for every place that is not the page or is not understood.
	// All white space matters there, and nothing printed changes it.
	frozen bool

	styles   *Styles // the same in all places that are not frozen
	lexer    Lexer
	inRemark bool   // in an HTML comment
	tag      string // the name of the tag being printed
	style    styleState
	markSign string // "." or "#" in a class or id that styles heed
	markName string // as much of it as is printed
	tagKeeps bool   // that tag has an attribute that keeps white space
	keepers  [3]keeper

	// guard is the branch that opened the latest keeper or comment, so that
	// <if a><pre></if> … <if a></pre></if> is seen to end it.
	guard branch
}

type styleState uint8

const (
	outsideStyle styleState = iota
	atProperty
	inPropertyValue
)

// A keeper is an open element in which white space matters.
type keeper struct {
	name    string
	nested  int // open elements of the same name inside it
	shields int // open tables and lists inside it
}

type branch struct {
	condition string
	taken     bool
}

var frozen = place{frozen: true}

// keeps reports whether white space would matter in text printed here.
func (p *place) keeps() bool {
	return p.frozen || p.keepers[0].name != "" || p.inRemark || p.lexer.InValue()
}

// sameElements reports whether the same keepers and comments are open in both.
func (p *place) sameElements(q *place) bool {
	return p.keepers == q.keepers && p.inRemark == q.inRemark && p.frozen == q.frozen
}

// print moves p over text, and calls keep for each piece whose white space
// matters. It returns the end of the last end tag, such as </pre>, of an element
// that would have kept white space but was not open; or 0.
func (p *place) print(text string, keep func(start, end int)) (strayEnd int) {
	for at := 0; at < len(text); {
		if p.frozen {
			keep(at, len(text))
			break
		}
		closing := p.lexer.Closing()
		kind, n := p.lexer.Next(text[at:])
		if kind == RawData || kind == Comment || kind == AttrValue || p.keepers[0].name != "" {
			keep(at, at+n)
		}
		token := text[at : at+n]
		at += n
		if p.markName != "" && kind != AttrValue {
			p.endMark()
		}
		p.inRemark = kind == Comment && p.lexer != Lexer{}
		switch kind {
		case TagName:
			p.tag = token
		case AttrName:
			p.attribute(token)
		case AttrValue:
			p.value(token)
		case TagEnd:
			if stray := p.endTag(closing); stray {
				strayEnd = at
			}
		default:
		}
	}
	if !p.keeps() {
		p.guard = branch{}
	}
	return strayEnd
}

func (p place) under(guard branch) place {
	p.guard = guard
	return p
}

// afterUnknown returns the place after output that is taken to hold no markup.
func (p place) afterUnknown() place {
	p.lexer.Printed()
	if p.style == atProperty && p.lexer.InValue() {
		p.tagKeeps = true
	}
	// It may be a class or an id, or among the attributes a whole one.
	if (p.markSign != "" && p.lexer.InValue()) || (p.lexer.mode == inTag && p.tag != "" && !p.lexer.closing && p.styles.heedMarks(p.tag)) {
		p.tagKeeps = true
	}
	return p
}

func (p *place) attribute(name string) {
	p.style = outsideStyle
	if strings.EqualFold(name, "style") {
		p.style = atProperty
	}
	p.tagKeeps = p.tagKeeps || strings.EqualFold(name, "xml:space")
	p.markSign = ""
	if !p.styles.heedMarks(p.tag) {
		return
	}
	p.tagKeeps = p.tagKeeps || p.styles.keepMarked(p.tag, "[", name)
	if strings.EqualFold(name, "class") {
		p.markSign = "."
	} else if strings.EqualFold(name, "id") {
		p.markSign = "#"
	}
}

// marks reads a piece of a class or id attribute. Its last name may go on in the next piece.
func (p *place) marks(text string) {
	for {
		end := indexAnyOrEnd(text, " \t\r\n\f")
		p.markName += text[:end]
		if end == len(text) {
			return
		}
		p.endMark()
		text = text[end+1:]
	}
}

func (p *place) endMark() {
	p.tagKeeps = p.tagKeeps || p.styles.keepMarked(p.tag, p.markSign, p.markName)
	p.markName = ""
}

func (p *place) value(text string) {
	if p.markSign != "" {
		p.marks(text)
	}
	if p.style == outsideStyle {
		return
	}
	p.tagKeeps = p.tagKeeps || strings.Contains(strings.ToLower(text), "white-space")
	if i := strings.LastIndexAny(text, ":;"); i >= 0 && text[i] == ':' {
		p.style = inPropertyValue
	} else if i >= 0 {
		p.style = atProperty
	}
}

func (p *place) endTag(closing bool) (stray bool) {
	name, keeps := p.tag, p.tagKeeps && !IsVoid(p.tag)
	p.tag, p.style, p.markSign, p.tagKeeps = "", outsideStyle, "", false
	always := KeepsSpace(name) || p.styles.keepElement(name) && !IsVoid(name)
	if p.keepers[0].name == "" && !keeps && !always {
		return false
	}
	var open []keeper
	wasOpen, stillOpen := false, false
	for _, k := range p.keepers {
		if k.name == "" {
			break
		}
		same := strings.EqualFold(k.name, name)
		wasOpen = wasOpen || same
		if k.survives(name, closing) {
			open, stillOpen = append(open, k), stillOpen || same
		}
	}
	if !closing && !stillOpen && (keeps || always) {
		open = append(open, keeper{name: strings.ToLower(name)})
	}
	p.keepers = [len(p.keepers)]keeper{}
	if copy(p.keepers[:], open) < len(open) || keeps && name == "" {
		*p = frozen
	}
	return closing && !wasOpen && always
}

// survives counts a tag inside the element and reports whether that stays open.
func (k *keeper) survives(tag string, closing bool) bool {
	shield := Shields(k.name, tag)
	switch {
	case shield && !closing:
		k.shields++
	case shield && k.shields > 0:
		k.shields--
	case k.shields > 0:
	case Ends(k.name, tag, closing):
		return false
	case !strings.EqualFold(k.name, tag):
	case closing:
		k.nested--
	default:
		k.nested++
	}
	return k.nested >= 0
}

// places is the set of places that the output may be in. It is never changed
// once shared.
type places []place

// maxPlaces is the size past which a set gives up and is frozen.
const maxPlaces = 8

func (s places) with(more ...place) places {
	for i := range more {
		switch p := &more[i]; {
		case len(s) > 0 && s[0].frozen, slices.Contains(s, *p):
		case p.frozen || len(s) == maxPlaces:
			s = places{frozen}
		default:
			s = append(slices.Clip(s), *p)
		}
	}
	return s
}

// changed returns the set after change was applied to each place.
func (s places) changed(change func(place) place) places {
	var result places
	for i := range s {
		p := change(s[i])
		if len(s) == 1 && p == s[0] {
			return s
		}
		result = result.with(p)
	}
	return result
}

func (s places) covers(other places) bool {
	return len(s) > 0 && s[0].frozen || !slices.ContainsFunc(other, func(p place) bool { return !slices.Contains(s, p) })
}

func (s places) anyKeeps() bool {
	return slices.ContainsFunc(s, func(p place) bool { return p.keeps() })
}

func (s places) unguarded() places {
	if !slices.ContainsFunc(s, func(p place) bool { return p.guard != branch{} }) {
		return s
	}
	return s.changed(func(p place) place { return p.under(branch{}) })
}
