package progen

import "strings"

func (g *generator) prose() {
	for range 1 + g.rand.IntN(3) {
		g.text(g.pick("Tea", "two  words", "grün", "<br>", "<HR noshade>", "<p>", "<li>one", "<font size=2>", "</b>",
			"a &amp; b", "1 < 2", "http://example.org/", `<\if x>`, "<!-- old\n     remark -->", " "+g.comment(),
			"<img src=a.gif\n alt=\"two\n   lines\">"))
		g.text(g.pick("", " ", g.lineBreak()))
	}
}

func (g *generator) element() {
	name := g.pick("div", "b", "center", "ul", "table", "span")
	if g.chance(25) {
		name = strings.ToUpper(name)
	}
	g.text("<" + name)
	if g.chance(25) {
		g.text(g.pick(" ", g.lineBreak()))
		g.code("if~" + g.condition(0))
		g.text(g.pick(" ", g.lineBreak()) + "class=on ")
		g.code("/if")
	}
	g.text(">")
	for range 1 + g.rand.IntN(2) {
		g.text(g.lineBreak() + map[string]string{"ul": "<li>", "table": "<tr><td>"}[strings.ToLower(name)])
		g.block()
	}
	g.text(g.pick("", g.lineBreak()) + "</" + name + ">")
}

// verbatim writes a block in a place where white space matters.
func (g *generator) verbatim() {
	around := [][2]string{
		{"<pre>", "</pre>"}, {"<PRE>\n", "</Pre>"}, {"<textarea name=t>", "</textarea>"}, {"<script>", "</script>"},
		{`<div style="white-space: pre">`, "</div>"}, {`<a title='`, `'></a>`},
	}[g.rand.IntN(6)]
	g.text(around[0] + g.lineBreak())
	g.block()
	g.text(g.lineBreak() + around[1])
}

// splitElement opens an element in one branch and closes it in another.
func (g *generator) splitElement() {
	name, condition := g.pick("div", "pre", "b"), g.pick("true", "false", "1 < 2")
	g.code("if~" + condition)
	g.text(g.lineBreak() + "<" + name + ">" + g.lineBreak())
	if g.chance(50) {
		g.code("else")
		g.text("<" + name + " class=other>")
		g.code("/if")
		g.block()
		g.text("</" + name + ">")
		return
	}
	g.code("/if")
	g.block()
	g.code("if~" + condition)
	g.text(g.lineBreak() + "</" + name + ">")
	g.code("/if")
}
