package progen

import (
	"slices"
	"strconv"
)

type generator struct {
	writer
	opts     Options
	methods  []method
	names    int      // how many were made up
	declared []string // the variables that every path has assigned
	depth    int      // of blocks
	weight   int      // roughly how often the current place runs
	cost     int      // roughly how many steps the current method takes
	inLoop   bool
	within   methodKind // 0 in the page
}

const maxDepth = 4

func (g *generator) file() {
	g.weight = 1
	for range max(g.opts.Statements/5, 1) {
		if g.chance(50) {
			g.definition()
		}
		g.statement()
	}
}

func (g *generator) newName(prefix string) string {
	g.names++
	return prefix + strconv.Itoa(g.names)
}

// block writes a few statements. What they declare is forgotten after it.
func (g *generator) block(declares ...string) {
	outer := g.declared
	g.declared = slices.Concat(outer, declares)
	g.depth++
	for range 1 + g.rand.IntN(3) {
		g.statement()
	}
	g.depth--
	g.declared = outer
}

func (g *generator) statement() {
	g.cost += g.weight
	if g.chance(55) {
		g.text(g.lineBreak())
	}
	simple := []func(){g.assignment, g.assignment, g.print, g.print, g.prose, g.prose, g.call, g.call, g.jump}
	nested := []func(){g.conditional, g.guard, g.loop, g.element, g.element, g.verbatim, g.capture, g.environmentCall, g.splitElement}
	if g.depth < maxDepth && g.chance(65-10*g.depth) {
		simple = nested
	}
	simple[g.rand.IntN(len(simple))]()
	if g.chance(35) {
		g.text(g.lineBreak())
	}
}

func (g *generator) assignment() {
	name, value := g.pick(intNames...), g.intExpr(2)
	switch g.rand.IntN(5) {
	case 0:
		name, value = g.pick(stringNames...), g.stringExpr(2)
	case 1:
		name = "gl.hits"
	}
	g.code("let~" + g.respell(name) + " = " + value)
	g.declared = append(g.declared, name)
}

func (g *generator) print() {
	switch g.rand.IntN(6) {
	case 0:
		g.code("? " + g.pick(intNames...) + `~"D"`)
	case 1:
		g.code("? " + g.stringExpr(1) + "~" + g.pick("html", "furl", `"U"`, `"-8"`))
	case 2:
		g.code("? " + g.stringExpr(2))
	default:
		g.code("? " + g.intExpr(2))
	}
}

func (g *generator) conditional() {
	g.code("if~" + g.condition(2))
	g.block()
	for g.chance(20) {
		g.code("elsif~" + g.condition(1))
		g.block()
	}
	if g.chance(50) {
		g.code("else")
		g.block()
	}
	g.code("/if")
}

func (g *generator) guard() {
	name := g.pick(intNames...)
	g.code("if~" + g.pick("isdecl( ", "!isnull( ", "! isempty( ") + name + " )")
	g.block(name)
	g.code("/if")
}

func (g *generator) loop() {
	wasInLoop := g.inLoop
	g.inLoop, g.weight = true, g.weight*3
	rounds := strconv.Itoa(g.rand.IntN(4))
	if g.chance(50) {
		name := g.pick(intNames...)
		counter := g.newName("k")
		g.code("for~" + counter + g.pick("~1~", " , 1 , ") + rounds)
		g.code("let~" + name + " = " + counter)
		g.block(name)
		if g.chance(30) {
			g.code("forsep")
			g.prose()
		}
		g.code("/for")
	} else {
		counter := g.newName("k")
		g.code("let~" + counter + " = 0")
		g.code("while~" + counter + " < " + rounds)
		g.code("let~" + counter + " = " + counter + " + 1")
		g.block()
		g.code("/while")
	}
	g.inLoop, g.weight = wasInLoop, g.weight/3
}

// jump writes a break, a return or a defbody, where one may stand.
func (g *generator) jump() {
	var jump string
	switch {
	case g.within == environment && g.weight <= 3 && g.chance(50):
		g.code("defbody")
		return
	case g.inLoop:
		jump = "break"
	case g.within == function:
		jump = "return~" + g.intExpr(1)
	case g.within == procedure:
		jump = "return"
	default:
		g.prose()
		return
	}
	g.code("if~" + g.condition(0))
	g.code(jump)
	g.code("/if")
}

// capture writes a block whose output does not go to the page.
func (g *generator) capture() {
	tag := g.pick("assign", "assign", "mail", "shell", "dbupdate")
	name := g.pick(stringNames...)
	g.code(tag + map[string]string{"assign": "~" + name, "mail": `~to = "a@example.org"`}[tag])
	g.block()
	g.code("/" + tag)
	if tag == "assign" {
		g.declared = append(g.declared, name)
		g.code("? len( " + name + " )")
		// Cut short, so that it neither doubles in a loop nor holds half an HTML tag.
		g.code("let~" + name + ` = "len" + len( ` + name + " )")
	}
}
