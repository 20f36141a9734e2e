package progen

import (
	"slices"
	"strconv"
	"strings"
)

// A variable's name fixes its type, so that no expression is a type error.
var (
	intNames    = []string{"n", "total", "count", "price", "größe"}
	stringNames = []string{"word", "line", "name$"}
)

// respell now and then changes the letter case of a name.
func (g *generator) respell(name string) string {
	if g.chance(15) {
		return strings.ToUpper(name[:1]) + name[1:]
	}
	return name
}

// variable returns one of names that may be read here, or else the fallback.
func (g *generator) variable(names []string, fallback string) string {
	name := g.pick(names...)
	switch {
	case slices.Contains(g.declared, name), g.opts.Undeclared && g.chance(4):
		return g.respell(name)
	case g.chance(30):
		return "default( " + name + " , " + fallback + " )"
	}
	return fallback
}

func (g *generator) number() string { return strconv.Itoa(g.rand.IntN(20)) }

// intExpr never starts with "-" or "(", so it can follow another argument.
func (g *generator) intExpr(depth int) string {
	if depth <= 0 {
		return g.variable(intNames, g.number())
	}
	switch g.rand.IntN(9) {
	case 0:
		return g.intExpr(depth-1) + g.pick(" + ", " - ", " * ", " - -") + g.intExpr(depth-1)
	case 1:
		return g.intExpr(0) + " * ( " + g.intExpr(depth-1) + g.pick(" / ", " % ") + "7 )"
	case 2:
		return g.respell("len") + " ( " + g.stringExpr(depth-1) + " )"
	case 3:
		return "gl." + g.respell("hits")
	case 4:
		if m, ok := g.callable(function); ok {
			return g.respell(m.name) + "( " + g.intExpr(depth-1) + " )"
		}
	case 5:
		if m, ok := g.callable(class); ok {
			return g.respell(m.name) + "( " + g.intExpr(0) + " )." + g.respell("grown") + "( )"
		}
	}
	return g.intExpr(0)
}

func (g *generator) stringExpr(depth int) string {
	literal := g.pick(`"tea"`, `'a  b'`, `"x>y; // z"`, `""`, `"zwölf €"`, "\"two\n   lines\"", `"R&amp;D"`)
	switch n := g.rand.IntN(4); {
	case depth > 0 && n == 0:
		return g.stringExpr(depth-1) + " + " + g.intExpr(0)
	case depth > 0 && n == 1:
		return "toupper( " + g.stringExpr(depth-1) + " )"
	}
	return g.variable(stringNames, literal)
}

func (g *generator) condition(depth int) string {
	switch n := g.rand.IntN(8); {
	case depth > 0 && n == 0:
		return g.condition(depth-1) + g.pick(" && ", " || ", " &amp;&amp; ") + g.condition(depth-1)
	case depth > 0 && n == 1:
		return "! ( " + g.condition(depth-1) + " )"
	case n == 2:
		return g.pick("isdecl", "isnull", "isempty") + "( " + g.pick(intNames...) + " )"
	case n == 3:
		return g.pick("true", "false")
	}
	return g.intExpr(1) + g.pick(" < ", " <= ", " == ", " != ", " >= ", " &gt; ", " &le~") + g.intExpr(1)
}
