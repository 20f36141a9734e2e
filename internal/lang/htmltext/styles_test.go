package htmltext

import (
	"slices"
	"strings"
	"testing"

	"github.com/andybalholm/cascadia"
	"golang.org/x/net/html"

	"github.com/heitml-tools/heitml/syntax"
)

// keptBy asks about the "§" in a page with a style sheet.
func keptBy(sheet, page string) bool {
	at := strings.Index(page, "§")
	tree := syntax.Parse(syntax.NewSource("page.hei", page), nil)
	return StyledVerbatim(tree, NewStyles(SpaceSelectors(sheet)), nil).Overlaps(at, at+1)
}

var sheets = map[string][]string{
	"a{white-space:pre} b{white-space:nowrap} i{WHITE-SPACE : Pre-Line !important}":      {"a", "i"},
	"a,\n b { color: red; white-space: -moz-pre-wrap; white-space: pre-wrap }":           {"a, b"},
	"a{white-space:normal!important} b{white-space-collapse:preserve}":                   {"b"},
	"@media print { a { white-space: var(--w) } } b { @media x { white-space: pre":       {"a", "b"},
	"/* a{white-space:pre} */ b{content:'};';background:url(x/*;});white-space:pre}":     {"b"},
	"<title>Bob's /*</title><STYLE><!--\na{white-space:pre}--></style>":                  {"a"},
	"<def css>a { white-space: <? mode> }</def>":                                         {"a"},
	"<style><if x>a<else>b</if> { <if y>white-space: pre</if> }</style>":                 {"a,b"},
	"<style><chosen> { white-space: pre }</style>":                                       {"*"},
	"<p style='white-space: pre'>Set white-space: pre; <script>f(){s='white-space:pre'}": nil,
}

func TestSpaceSelectors(t *testing.T) {
	for sheet, want := range sheets {
		if got := SpaceSelectors(sheet); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", sheet, got, want)
		}
	}
}

func TestWhatASelectorMightMatch(t *testing.T) {
	for _, test := range []struct {
		selector   string
		kept, free []string
	}{
		{"code", []string{"<CODE><b>§", "§</code>"}, []string{"<code></code>§", "<kbd>§"}},
		{"div > .Raw", []string{"<b class='x raw'>§", "<b class=<? c>>§", "<b <? attributes>>§", `<b class="r<if a>aw</if>">§`},
			[]string{"<b class=rawer>§", "<b id=raw>§", "<b title=<? t>>§", `<b class="<if a>x<else>y</if>">§`, "<img class=raw>§", "<b class=raw></b>§"}},
		{"td.raw, #log", []string{"<td class=raw>§", "<ol id=log>§"}, []string{"<b class=raw>§", "<td class=raw><td>§"}},
		{"[data-raw='a, b']", []string{"<b data-raw>§"}, []string{"<b>§"}},
		{".raw > :first-child, .log *", []string{"<b class=raw>§", "<b class=log>§"}, []string{"<b>§"}},
		{"p:not(.x):hover", []string{"<p>§"}, []string{"<b class=x>§"}},
		{":is(kbd, .a)", []string{"<kbd>§", "<b class=a>§"}, []string{"<b>§"}},
		{`.sm\:pre, .\31 0`, []string{"<b class=sm:pre>§", "<b class=10>§"}, []string{"<b class=sm>§"}},
		{".row<? n>", []string{"<b class=row1>§"}, []string{"<b>§"}},
		{"pre span, a:after, b::before", nil, []string{"<span><a><b>§"}},
		{"pre + span", []string{"<span>§"}, nil},
		{"tbody", []string{"<table><tr><td>§"}, []string{"§"}},
		{"body", []string{"§"}, nil},
		{":root", []string{"§"}, nil},
		{"h1 + *", []string{"§"}, nil},
		{".raw", []string{"<defenv e><b class=raw><defbody></b></defenv><e>§</e>", "<def f>§</def><b class=raw><f></b>"}, nil},
	} {
		for _, page := range slices.Concat(test.kept, test.free) {
			if got := keptBy(test.selector+"{white-space:pre}", page); got != slices.Contains(test.kept, page) {
				t.Errorf("%s in %s: kept is %v", test.selector, page, got)
			}
		}
	}
}

func TestSheetLinks(t *testing.T) {
	for text, want := range map[string][]string{
		`<LINK HREF="a.css" REL="alternate StyleSheet"><link rel=icon href=b.ico>`: {"a.css"},
		`@import url( "a.css" ) print; @IMPORT 'b.css'; @import url(c.css);`:       {"a.css", "b.css", "c.css"},
		`<link href="<? skin>.css" rel=stylesheet><link rel=next href=<? next>>`:   {""},
		`document.write('<link rel=stylesheet href="' + name + '.css">')`:          {""},
		`@import "<? skin>.css";`: {""},
	} {
		if got := SheetLinks(text); !slices.Equal(got, want) {
			t.Errorf("%s: got %q, want %q", text, got, want)
		}
	}
}

// FuzzStyles holds the guess to a real selector engine: text in an element that
// a selector does match is kept.
func FuzzStyles(f *testing.F) {
	for sheet := range sheets {
		f.Add(sheet)
	}
	for _, selector := range []string{"div .a", "#b>*", "ul li:first-child", "[lang|=de]", "p+p", "b.a.c", `.\61`, "li:not(.a)"} {
		f.Add(selector + "{white-space:pre}")
	}
	const page = `<div id=b>§<p lang=de>§<b class="a c">§</b></p><p>§</p><ul><li>§<li class=a>§</ul><table><td>§</table></div>§`
	document, _ := html.Parse(strings.NewReader(page))
	tree := syntax.Parse(syntax.NewSource("page.hei", page), nil)
	f.Fuzz(func(t *testing.T, sheet string) {
		SheetLinks(sheet)
		selectors := SpaceSelectors(sheet)
		kept := StyledVerbatim(tree, NewStyles(SpaceSelectors(SpaceSheet(selectors))), nil)
		var group cascadia.SelectorGroup
		for _, list := range selectors {
			parsed, _ := cascadia.ParseGroup(list)
			group = append(group, parsed...)
		}
		at := 0
		for n := range document.Descendants() {
			if n.Type != html.TextNode {
				continue
			}
			at += strings.Index(page[at:], "§") + len("§")
			for around := range n.Ancestors() {
				if around.Type == html.ElementNode && group.Match(around) && !kept.Overlaps(at-1, at) {
					t.Fatalf("%q matches the %s around offset %d", selectors, around.Data, at)
				}
			}
		}
	})
}

func TestPrintsDocument(t *testing.T) {
	const layout = "<defenv layout><HTML><defbody></HTML></defenv>"
	for page, want := range map[string]bool{
		"<body>a</body>":                                true,
		layout + "<layout>a</layout>":                   true,
		"<def a><html></def><def z></html></def><a><z>": true,
		layout + "a":                                    false,
		layout + "<if a><layout></layout></if>":         false,
		"<html><body>":                                  false,
		"<def f><f></def><f></body>":                    false,
	} {
		if got := PrintsDocument(syntax.Parse(syntax.NewSource("page.hei", page), nil)); got != want {
			t.Errorf("%s: got %v", page, got)
		}
	}
}
