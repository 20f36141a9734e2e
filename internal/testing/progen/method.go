package progen

type methodKind uint8

const (
	procedure   methodKind = iota + 1 // <name n [word]>
	function                          // name(n)
	output                            // <name variable>, which it assigns
	environment                       // <name n> … </name>
	class                             // name(n).grown()
)

type method struct {
	name string
	kind methodKind
	cost int
}

// maxCost keeps calls from multiplying into a slow program.
const maxCost = 300

// callable picks a method defined earlier, so nothing recurses.
func (g *generator) callable(kind methodKind) (method, bool) {
	for _, i := range g.rand.Perm(min(len(g.methods), 12)) {
		if m := g.methods[len(g.methods)-1-i]; m.kind == kind && m.cost*g.weight <= maxCost {
			g.cost += m.cost * g.weight
			return m, true
		}
	}
	return method{}, false
}

func (g *generator) definition() {
	m := method{kind: []methodKind{procedure, procedure, function, output, environment, environment, class}[g.rand.IntN(7)]}
	outer := g.declared
	g.declared, g.within, g.cost = []string{"n"}, m.kind, 1
	if g.chance(30) {
		g.text("\n" + g.comment() + "\n")
	}
	switch m.kind {
	case procedure:
		m.name = g.newName("show")
		g.code("def~" + m.name + "~n" + g.pick("~", " , ") + `word = "cup"`)
		g.block("word")
		g.code("/def")
	case function:
		m.name = g.newName("calc")
		g.code("def~" + m.name + "~n")
		g.block()
		g.code("return~" + g.intExpr(2))
		g.code("/def")
	case output:
		m.name = g.newName("fetch")
		g.code("def~" + m.name + "~n = 1~*total")
		g.code("let~total = " + g.intExpr(2))
		g.code("/def")
	case environment:
		m.name = g.newName("box")
		g.environment(m.name)
	case class:
		m.name = g.newName("tally")
		g.class(m.name)
	}
	m.cost = g.cost
	g.methods = append(g.methods, m)
	g.declared, g.within = outer, 0
}

func (g *generator) environment(name string) {
	g.code("defenv~" + name + "~n")
	around := [][2]string{{"", ""}, {"<div>\n", "\n</div>"}, {"<div>\n", "\n</div>"}, {"<pre>", "</pre>"}}[g.rand.IntN(4)]
	g.text(around[0])
	g.block()
	if g.chance(75) {
		g.code("defbody")
	}
	g.text(around[1])
	g.code("/defenv")
}

func (g *generator) class(name string) {
	for _, statement := range []string{
		"def~" + name + "~n", "inherit~Object",
		"def~grown", "return~this.size + 1", "/def",
		"let~this.size = " + g.intExpr(1), "return~this", "/def",
	} {
		g.code(statement)
	}
}

func (g *generator) call() {
	if m, ok := g.callable(output); ok && g.chance(30) {
		name := g.pick(intNames...)
		g.code(g.respell(m.name) + "~total = " + name)
		g.declared = append(g.declared, name)
		return
	}
	m, ok := g.callable(procedure)
	if !ok {
		g.print()
		return
	}
	n, word := g.intExpr(1), g.stringExpr(1)
	g.code(g.respell(m.name) + g.pick("~"+n, "~"+n+"~"+word, "~"+n+" , "+word, "~word = "+word+"~n = "+n, " ( "+n+" , "+word+" )"))
	if g.chance(20) {
		g.out.WriteString(g.gap(false) + "/>")
		g.inCode = false
	}
}

func (g *generator) environmentCall() {
	m, ok := g.callable(environment)
	if !ok {
		g.element()
		return
	}
	g.code(g.respell(m.name) + g.pick("~", "~n = ") + g.intExpr(1))
	g.weight *= 3
	g.block()
	g.weight /= 3
	g.code("/" + g.respell(m.name))
}
