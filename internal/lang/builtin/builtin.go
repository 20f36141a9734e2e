// Package builtin is the catalogue of everything heitml knows without a
// definition: tags, functions, server variables, globals and reserved words.
// The linter, hover, completion, the interpreter and docs/builtins.md all
// derive from it.
//
// Entries are static data, shared by all callers, who must not change them.
package builtin

import (
	"iter"
	"slices"
	"strings"
)

// Kind says what sort of name an entry is.
type Kind uint8

// The kinds of entries. The first three are all written as tags.
const (
	Tag      Kind = iota + 1 // a statement, or the start of a block
	Section                  // divides a block: else, forsep, dbrow
	Modifier                 // follows a definition's header: inherit, defhtml
	Function
	ServerVariable
	Global // gl, ff, se, page
	Word   // a reserved word of expressions: true, this, emptytuple
)

func (k Kind) String() string {
	return [...]string{"", "tag", "section tag", "modifier", "function", "server variable", "global", "reserved word"}[k]
}

// End says whether a tag has an end tag.
type End uint8

// The answers to that.
const (
	NoEnd       End = iota
	NeedsEnd        // always a block
	EndIfNoArgs     // a block only when written without an argument: include, dbdatabase
)

// Mode says how an argument is handed over.
type Mode uint8

// The ways to hand over an argument.
const (
	Value    Mode = iota // evaluated before the call
	Guarded              // unevaluated; an undeclared variable or missing field is no error
	FieldRef             // unevaluated; denotes a field such as o.k or o[2], not its value
	Assigned             // a variable or field that the tag assigns
	Literal              // a bare name, not an expression
)

// Param is one parameter of a function or tag.
type Param struct {
	Name     string
	Type     Type // the values it accepts; any other is a runtime error
	Mode     Mode
	Optional bool
	Variadic bool // the last parameter, which may be repeated
}

// Entry describes one built-in name.
type Entry struct {
	Name string // in its usual spelling
	Kind Kind

	// Params lists the parameters of a function or tag. Those of mail may also
	// be passed by keyword.
	Params []Param
	// Result holds the types that a function returns or a variable holds. It is
	// zero for a function without a result, whose call yields null.
	Result Type

	End      End
	Captures Capture
	Inside   []string // the blocks in which a section, modifier or server variable has its place

	WriteOnly   bool   // a server variable that is assigned and cannot be read
	RequestData bool   // a visitor controls the value
	SameAs      string // the server variable of which this is a second name
	Mutates     bool   // a function that changes the object its first argument denotes

	// GuessedSignature is set where the vendor's manual does not give the
	// arguments. A call that disagrees with Params is then no certain error.
	GuessedSignature bool

	// Doc is Markdown and states documented behaviour. Reading states what is
	// our reading, and is empty if everything is the vendor's.
	Doc, Reading string
	// Example is a heitml page. Output is what it prints; it is empty if that
	// depends on a request, a database or another file.
	Example, Output string

	usage string // how a tag is written
}

// Hidden reports whether e is a system function, meant for the bundled
// library alone: lookups find it, lists and documentation leave it out.
func (e *Entry) Hidden() bool { return strings.HasPrefix(e.Name, "_") }

// Signature shows how e is written: "<while condition> … </while>",
// "integer(value [, base])", or a variable's name.
func (e *Entry) Signature() string {
	if e.usage != "" {
		return e.usage
	}
	if e.Kind != Function {
		return e.Name
	}
	var b strings.Builder
	b.WriteString(e.Name + "(")
	for i, p := range e.Params {
		text := p.Name
		if i > 0 {
			text = ", " + text
		}
		switch {
		case p.Variadic:
			text += ", ..."
		case p.Optional && i > 0:
			text = " [" + text + "]"
		case p.Optional:
			text = "[" + text + "]"
		}
		b.WriteString(text)
	}
	return b.String() + ")"
}

// ParamsFor returns one parameter for each of n arguments, and false if e
// cannot take n. A leading FieldRef may be given as two arguments instead, an
// object and an index or name; the count tells the two forms apart.
func (e *Entry) ParamsFor(n int) ([]Param, bool) {
	least, most := e.Arity()
	switch {
	case n < least || most >= 0 && n > most:
		return nil, false
	case n <= len(e.Params):
		return e.Params[:n:n], true
	case e.Params[0].Mode == FieldRef:
		return append([]Param{{Name: "object", Type: Object}, {Name: "key", Type: Int | String}}, e.Params[1:]...), true
	}
	last := e.Params[len(e.Params)-1:]
	return slices.Concat(e.Params, slices.Repeat(last, n-len(e.Params))), true
}

// Arity returns the least and the greatest number of arguments; most is -1 if
// there is no limit.
func (e *Entry) Arity() (least, most int) {
	for _, p := range e.Params {
		if !p.Optional {
			least++
		}
		switch {
		case p.Variadic:
			return least, -1
		case p.Mode == FieldRef:
			most++
		}
		most++
	}
	return least, most
}

// Tags lists the tags, sections and modifiers.
func Tags() iter.Seq[*Entry] { return listed(tagTables) }

// Functions lists the functions that are not hidden.
func Functions() iter.Seq[*Entry] { return listed(functionTables) }

// Variables lists the globals, reserved words and server variables.
func Variables() iter.Seq[*Entry] { return listed(variableTables) }

func listed(tables [][]Entry) iter.Seq[*Entry] {
	return func(yield func(*Entry) bool) {
		for _, table := range tables {
			for i := range table {
				if !table[i].Hidden() && !yield(&table[i]) {
					return
				}
			}
		}
	}
}
