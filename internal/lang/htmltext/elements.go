package htmltext

import (
	"maps"
	"slices"
	"strings"
	"sync"
)

const (
	htmlNames = `a abbr address article aside audio b bdi bdo blockquote body button canvas caption cite code colgroup
		data datalist dd del details dfn dialog div dl dt em fencedframe fieldset figcaption figure footer form h1 h2 h3
		h4 h5 h6 head header hgroup html i iframe ins kbd label legend li main map mark menu meter nav noscript object ol
		optgroup option output p picture pre progress q rp rt ruby s samp script search section select selectedcontent
		slot small span strong style sub summary sup table tbody td template textarea tfoot th thead time title tr u ul
		var video`
	voidNames    = `area base br col embed hr img input link meta source track wbr`
	oldVoidNames = `audioscope basefont bgsound frame isindex keygen nextid param spacer`
	// HTML 2 to 4, the HTML 3.0 draft, and what Netscape, Microsoft and WebTV added.
	oldNames = `abbrev acronym app applet au banner big blackface blink bq center command comment content credit dir
		fig fn font frameset h hp1 hp2 hype ilayer lang layer lh listing marquee menuitem multicol nobr noembed noframe
		noframes noindex nolayer nosmartquotes note overlay person plaintext rb rbc rtc server shadow sidebar sound
		strike tab tt xml xmp`
	svgNames = `altglyph altglyphdef altglyphitem animate animatecolor animatemotion animatetransform circle clippath
		cursor defs desc discard ellipse feblend fecolormatrix fecomponenttransfer fecomposite feconvolvematrix
		fediffuselighting fedisplacementmap fedistantlight fedropshadow feflood fefunca fefuncb fefuncg fefuncr
		fegaussianblur feimage femerge femergenode femorphology feoffset fepointlight fespecularlighting fespotlight
		fetile feturbulence filter foreignobject g glyph glyphref hkern image line lineargradient marker mask metadata
		mpath path pattern polygon polyline radialgradient rect set stop svg switch symbol text textpath tref tspan use
		view vkern`
	mathNames = `annotation maction maligngroup malignmark math menclose merror mfenced mfrac mglyph mi mlabeledtr
		mlongdiv mmultiscripts mn mo mover mpadded mphantom mprescripts mroot mrow ms mscarries mscarry msgroup msline
		mspace msqrt msrow mstack mstyle msub msubsup msup mtable mtd mtext mtr munder munderover none semantics`
)

// A class is a set of roles that an element has in lexing and pairing.
type class uint32

const (
	known class = 1 << iota
	void
	rawText // its content holds no tags
	preformatted
	block // holds paragraphs; an inline element's end tag does not reach past it
	document
	paragraph
	list
	item
	table
	rowGroup
	row
	cell
	choiceList
	choiceGroup
	choice
	rubyText

	optionalEnd = document | paragraph | item | rowGroup | row | cell | choiceGroup | choice | rubyText
	tablePart   = table | rowGroup | row | cell
)

var classes = sync.OnceValue(func() map[string]class {
	m := map[string]class{}
	for c, names := range map[class]string{
		known:        htmlNames + " " + oldNames + " " + svgNames + " " + mathNames,
		void:         voidNames + " " + oldVoidNames,
		rawText:      "plaintext script style textarea title xmp",
		preformatted: "listing plaintext pre script style textarea xmp",
		block: `address article aside blockquote body center details dialog dir div dl fieldset figure footer form
			frameset head header html main menu nav ol pre section select table ul`,
		document:    "body head html",
		paragraph:   "p",
		list:        "dir dl menu ol ul",
		item:        "dd dt li",
		table:       "table",
		rowGroup:    "caption colgroup tbody tfoot thead",
		row:         "tr",
		cell:        "td th",
		choiceList:  "datalist select",
		choiceGroup: "optgroup",
		choice:      "option",
		rubyText:    "rb rp rt",
	} {
		for name := range strings.FieldsSeq(names) {
			m[name] |= c | known
		}
	}
	return m
})

const slotCount = 2048

type slot struct {
	name  string
	class class
}

// slots is classes as a hash table that ignores letter case. Every tag is looked
// up several times, and folding its name for a map took a tenth of formatting.
var slots = sync.OnceValue(func() *[slotCount]slot {
	table := new([slotCount]slot)
	for name, c := range classes() {
		*slotFor(table, name) = slot{name, c}
	}
	return table
})

func slotFor(table *[slotCount]slot, name string) *slot {
	var hash uint
	for i := range len(name) {
		hash = hash*37 + uint(name[i]|0x20)
	}
	for ; ; hash++ {
		if s := &table[hash%slotCount]; s.name == name || s.name == "" || strings.EqualFold(s.name, name) {
			return s
		}
	}
}

func classOf(name string) class { return slotFor(slots(), name).class }

// IsElement reports whether name, in any letter case, is an element of current
// or 1990s HTML, of SVG or of MathML, a custom element (my-menu) or an element
// of a namespace (o:p).
func IsElement(name string) bool {
	if classOf(name) != 0 {
		return true
	}
	i := strings.IndexAny(name, "-:")
	return i > 0 && i < len(name)-1 && isLetter(name[0])
}

// Elements lists the known elements, in lower case and sorted.
func Elements() []string { return slices.Sorted(maps.Keys(classes())) }

// HTMLElements lists those of Elements that can stand in a page outside svg and
// math: the ones of today's HTML, and the ones that it has dropped.
func HTMLElements() (current, old []string) {
	return strings.Fields(htmlNames + " " + voidNames + " svg math"), strings.Fields(oldNames + " " + oldVoidNames)
}

// IsVoid reports whether the element never has content or an end tag, as br.
func IsVoid(name string) bool { return classOf(name)&void != 0 }

// IsRawText reports whether the element's content holds no tags, as that of script.
func IsRawText(name string) bool { return classOf(name)&rawText != 0 }

// HasOptionalEnd reports whether the element's end tag may be left out, as li's.
func HasOptionalEnd(name string) bool { return classOf(name)&optionalEnd != 0 }

// KeepsSpace reports whether white space in the element matters, as in pre,
// textarea and script.
func KeepsSpace(name string) bool { return classOf(name)&preformatted != 0 }

// implies returns what a start tag of class c closes, and where the search for
// that stops.
func (c class) implies() (closes, stops class) {
	switch {
	case c&paragraph != 0:
		return paragraph, block | item | cell
	case c&item != 0:
		return item, list | tablePart
	case c&cell != 0:
		return cell, table | row
	case c&row != 0:
		return cell | row, table | rowGroup
	case c&rowGroup != 0:
		return cell | row | rowGroup, table
	case c&choice != 0:
		return choice, choiceList | choiceGroup | block
	case c&choiceGroup != 0:
		return choice | choiceGroup, choiceList | block
	case c&rubyText != 0:
		return rubyText, ^rubyText
	}
	return 0, 0
}

// reach returns the elements past which an end tag of class c closes nothing.
func (c class) reach() class {
	switch {
	case c&document != 0:
		return 0
	case c&tablePart != 0:
		return table
	case c&item != 0:
		return list | tablePart
	case c&block != 0:
		return tablePart
	}
	return block | tablePart
}

// Ends reports whether a tag surely ends an open element whose end tag is
// optional, given that no element that [Shields] it is open.
func Ends(open, tag string, closing bool) bool {
	o, t := classOf(open), classOf(tag)
	closes, _ := t.implies()
	switch {
	case o&optionalEnd == 0 || o&document != 0:
		return false
	case !closing:
		return o&closes != 0
	case strings.EqualFold(open, tag) || t&table != 0:
		return true
	}
	return o&item != 0 && t&list != 0 || o&cell != 0 && t&row != 0 || o&(choice|choiceGroup) != 0 && t&choiceList != 0
}

// Shields reports whether an element inside an open one, whose end tag is
// optional, keeps the tags in it from ending that: a table in a cell, a list in
// an item.
func Shields(open, inner string) bool {
	i := classOf(inner)
	return i&table != 0 || classOf(open)&item != 0 && i&list != 0
}
