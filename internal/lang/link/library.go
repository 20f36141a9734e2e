package link

// This file holds what is special about the definitions of the bundled library.

import (
	"strings"

	"github.com/heitml-tools/heitml/syntax"
)

// BundledPrefix starts the names of the bundled files. A user's file is named by
// an absolute path or a URI, so the two cannot collide.
const BundledPrefix = "<bundled>/"

// IsBundled reports whether a name, such as "<bundled>/ses.hei", is that of a
// file of the bundled library.
func IsBundled(name string) bool { return strings.HasPrefix(name, BundledPrefix) }

// yieldsTo reports whether m leaves an earlier definition of its name in force.
// The bundled files include each other, and must not undo a site's own copy of one.
func (m *Method) yieldsTo(earlier *Method) bool {
	return earlier != nil && IsBundled(m.Node.Tree().Name()) && !IsBundled(earlier.Node.Tree().Name())
}

// A Timing says when the content of an environment call runs. Content that does
// not run in its place is detached: it has local variables of its own.
type Timing uint8

// The timings.
const (
	InPlace Timing = iota
	First          // once, before the page starts, as that of stdinit
	Later          // whenever the library says, as that of stdins
)

// timingOf looks for the system function that an environment starts with.
func timingOf(def syntax.Node) Timing {
	if def.Keyword() != "defenv" {
		return InPlace
	}
	start := def.Body().Child(syntax.Let).Expr(0)
	if start.Kind() == syntax.Assignment {
		start = start.Expr(1)
	}
	switch name := start.Name(); {
	case start.Kind() != syntax.FuncCall:
	case name == "_contentRunsFirst":
		return First
	case name == "_contentRunsLater":
		return Later
	}
	return InPlace
}
