package flow

// This file recognises the checks by which a site makes request data harmless:
// allow-lists, validators and escaping functions of its own.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// A check is an operation that tells harmful text from harmless.
type check struct {
	of     origin
	clears Sink
	node   syntax.Node
	reach  reach
}

// reach says which uses of the text a check protects.
type reach uint8

const (
	// oneSide: those that depend on its result through a flag or a list. In a
	// condition of its own it is plain which side is safe, and assume trusts that one.
	oneSide reach = iota
	// eitherSide: those that depend on its result at all.
	eitherSide
	// onward: all later ones, since a loop has looked at each character.
	onward
)

// maxChecks bounds those of one frame.
const maxChecks = 512

// checked returns what a check of the text is a check of: not one of its characters, but all of it.
func (o origin) checked() origin {
	o.safe = 0
	if whole := strings.TrimRight(o.field, "."+anyPart); whole != "" || o.slot >= firstLocalSlot {
		o.field = whole
	}
	return o
}

// noteCheck records that the operation n checks subject.
func (w *walker) noteCheck(n syntax.Node, subject typed, clears Sink, r reach) {
	if clears == 0 || len(subject.data.all()) == 0 {
		return
	}
	if w.isCharacter(subject.node) {
		r = eitherSide
		if w.counting > 0 {
			r = onward
		}
	}
	for _, t := range subject.data.all() {
		w.addCheck(check{t.checked(), clears, n, r})
	}
}

func (w *walker) addCheck(c check) {
	if len(w.checks) < maxChecks && !slices.Contains(w.checks, c) {
		w.checks = append(w.checks, c)
	}
}

// isCharacter reports whether n cuts a piece from a text, or has just been assigned one.
func (w *walker) isCharacter(n syntax.Node) bool {
	if n = link.Unparen(n); n.Kind() == syntax.Variable {
		changes := w.history.changesOf(syntax.Fold(n.Text()))
		if len(changes) == 0 {
			return false
		}
		n = w.history.changes[changes[len(changes)-1]].cause
	}
	name, args := w.builtinCall(n)
	if name == "tolower" || name == "toupper" {
		n = argument(args, 0)
		name, _ = w.builtinCall(n)
	}
	isElement := n.Kind() == syntax.Index && FieldName(n) == "" && subjectOf(n).root != "ff"
	return name == "substring" || isElement
}

// dangers lists the marks that one looks for to keep text from a sink.
var dangers = []struct {
	mark  string
	sinks Sink
}{
	{"'", SQL | Shell | Script | Handler},
	{`"`, Shell | Script | Handler},
	{"<", RawHTML | Code | Script},
	{";", Shell},
	{"/", IncludeName | FileName | Address},
	{"..", IncludeName | FileName},
	{":", Address},
	{"http", Address},
}

// soughtFor returns the sinks that looking for the constant n protects.
func soughtFor(n syntax.Node) (sinks Sink) {
	if n.Kind() != syntax.String {
		return 0
	}
	for _, danger := range dangers {
		if strings.Contains(n.StringValue(), danger.mark) {
			sinks |= danger.sinks
		}
	}
	return sinks
}

// noteComparison records the check in comparing subject with other.
func (w *walker) noteComparison(operator syntax.Node, subject, other typed) {
	if subject.data == nil {
		return
	}
	isOrder := operator.Kind() != syntax.Equal && operator.Kind() != syntax.NotEqual
	isWord := other.node.Kind() == syntax.String && strings.ContainsFunc(other.node.StringValue(), syntax.IsNamePart)
	switch sought := soughtFor(other.node); {
	case isOrder && other.node.Kind() == syntax.String && len(other.node.StringValue()) == 1:
		w.noteCheck(operator, subject, allSinks, eitherSide)
	case isOrder:
	case sought != 0:
		w.noteCheck(operator, subject, sought, eitherSide)
	case isWord || link.Place(other.node).Exists() && !other.data.isForeign() && !w.isCharacter(subject.node):
		w.noteCheck(operator, subject, allSinks, oneSide)
	}
}

// noteBuiltinCheck records the check in a call of a built-in function with one or two arguments.
func (w *walker) noteBuiltinCheck(n syntax.Node, name string, first, second typed) {
	switch name {
	case "integer", "real":
		w.noteCheck(n, first, allSinks, oneSide)
	case "asc":
		w.noteCheck(n, first, allSinks, eitherSide)
	case "ArSearch", "contains", "ContainsCase", "index", "IndexCase":
		w.noteCheck(n, first, soughtFor(second.node), eitherSide)
		w.noteLookup(n, first.data, second)
	}
}

// noteLookup records that key is sought in a list, which allows it unless a visitor wrote the list.
func (w *walker) noteLookup(n syntax.Node, list *data, key typed) {
	if key.data != nil && !list.isForeign() {
		w.noteCheck(n, key, allSinks, oneSide)
	}
}

// adoptChecks takes over the checks that a method makes of its inputs.
func (w *walker) adoptChecks(call syntax.Node, callee *summary, passed inputs) {
	for _, c := range callee.checks {
		for _, t := range passed.resolve(taint{origin: c.of}).all() {
			w.addCheck(check{t.namedBy(call).checked(), c.clears, call, eitherSide})
		}
	}
}

// namedBy takes a computed field of ff, in a call such as param("id"), to be the one that the call names.
func (t taint) namedBy(call syntax.Node) taint {
	if t.field != anyPart || t.slot != fromRequest && t.slot != ffSlot {
		return t
	}
	if name := argument(call.Child(syntax.Args), 0); name.Kind() == syntax.String {
		t.field = syntax.Fold(name.StringValue())
	}
	return t
}

// replaced returns the result of a call such as replace(s, "'", "&#39;"), which is taken to remove the mark.
func replaced(result *data, args []typed) *data {
	if len(args) != 3 || args[2].node.Kind() != syntax.String || len(args[1].node.StringValue()) > 2 {
		return result
	}
	sought := soughtFor(args[1].node)
	return result.mapped(func(t taint) taint {
		t.safe |= sought
		return t
	})
}

// vetted returns d, the data of the expression n, as safe as the checks on the
// way here make it. Without an n, only the route counts.
func (w *walker) vetted(d *data, n syntax.Node) *data {
	if d == nil || len(w.checks) == 0 {
		return d
	}
	var relevant []check
	for _, t := range d.all() {
		of := t.checked()
		for _, c := range w.checks {
			if c.of == of && c.clears&^t.safe != 0 {
				relevant = append(relevant, c)
			}
		}
	}
	if len(relevant) == 0 {
		return d
	}
	turns := w.turnsDeciding(n)
	relevant = slices.DeleteFunc(relevant, func(c check) bool { return !w.protects(c, turns) })
	return d.mapped(func(t taint) taint {
		for _, c := range relevant {
			if c.of == t.checked() {
				t.safe |= c.clears
			}
		}
		return t
	})
}

// turnsDeciding returns the turns that lead here, and those that chose the value of n.
func (w *walker) turnsDeciding(n syntax.Node) []*turn {
	t := w.newTracer()
	t.isShallow = true
	t.cause(n, len(w.history.changes), w.state.route)
	turns := t.deciders
	for at, count := w.state.route, 0; at != nil && count < maxTurns; at, count = at.before, count+1 {
		turns = append(turns, at)
	}
	return turns
}

func (w *walker) protects(c check, turns []*turn) bool {
	holdsCheck := func(n syntax.Node) bool { return n == c.node || encloses(n, c.node) }
	return c.reach == onward || slices.ContainsFunc(turns, func(at *turn) bool {
		if !at.fork.Kind().IsExpr() {
			return false
		}
		if holdsCheck(at.fork) {
			return c.reach == eitherSide
		}
		return slices.ContainsFunc(w.groundsOf(at).causes, holdsCheck)
	})
}

// exportedChecks returns the checks of a method's inputs, one for each origin.
func (w *walker) exportedChecks() (checks []check) {
	for _, c := range w.checks {
		i := slices.IndexFunc(checks, func(other check) bool { return other.of == c.of })
		if i >= 0 {
			checks[i].clears |= c.clears
		} else if len(checks) < maxFields {
			checks = append(checks, c)
		}
	}
	return checks
}
