package builtin

import "strings"

// Type is a set of heitml's six value types. Sets combine with | and &; the
// zero Type holds no type and is the result of a function that gives no value.
type Type uint8

// The six value types and their common unions.
const (
	Bool Type = 1 << iota
	Int
	Real
	String
	Object
	Null

	Number = Int | Real
	Any    = Bool | Number | String | Object | Null
)

var typeNames = [...]string{"boolean", "integer", "real", "string", "object", "null"}

// Has reports whether t and u have a type in common.
func (t Type) Has(u Type) bool { return t&u != 0 }

// String names the set in prose: "integer, string or null", "any", "nothing".
func (t Type) String() string {
	switch t & Any {
	case 0:
		return "nothing"
	case Any:
		return "any"
	}
	var names []string
	for i, name := range typeNames {
		if t.Has(1 << i) {
			names = append(names, name)
		}
	}
	last := len(names) - 1
	if last == 0 {
		return names[0]
	}
	return strings.Join(names[:last], ", ") + " or " + names[last]
}
