// Package printfmt reads and explains the formats of the ? tag:
//
//	[separator%] [context] [options] [conversion]
//
// Applying a format to a value is the interpreter's job.
package printfmt

import "strings"

// Context says where the output will stand, and so how it is escaped.
type Context uint8

// The contexts. HTML is the zero value, as it is the default.
const (
	HTML      Context = iota // H
	ASCII                    // A
	Table                    // T
	Form                     // F
	FormTable                // TF or FT
	Parameter                // P
	URL                      // U
	Query                    // Q
)

// String returns the context's letters.
func (c Context) String() string { return contexts[c].letters }

// NullMode says how null is shown. Its value is the letter that follows N.
type NullMode byte

// The null modes.
const (
	NullZero     NullMode = '0' // as the integer 0
	NullRealZero NullMode = 'r' // as the real 0.0
	NullEmpty    NullMode = 'e' // as the empty string
	NullFalse    NullMode = 'b' // as false
	NullSpace    NullMode = 's' // as a string of one space
	NullLower    NullMode = 'n' // the bare word null
	NullUpper    NullMode = 'N' // the bare word NULL
	NullNbsp     NullMode = 'S' // a no-break space entity
	NullOmit     NullMode = 'v' // nothing, not even name and separator
)

// Spec is a parsed format with its context's defaults filled in.
type Spec struct {
	Separator string // between the fields of an object
	Context   Context
	Null      NullMode

	Width     int // 0 if none is given
	Precision int // -1 if none is given

	// Conversion is one of s, i, x, X, o, c, f, e, E, g, G and t, or 0. A value
	// of a type that it does not suit gets that type's default.
	Conversion byte

	Name      bool // n: print the variable's or field's name
	NamesOnly bool // NV: print names and no values
	Default   bool // D: an undeclared value counts as null
	Hidden    bool // h: a hidden form field; without effect outside F and TF
	OtherSide bool // -: numbers to the left, strings to the right
	ZeroPad   bool // 0
	Plus      bool // +: a sign before numbers that are not negative
	Space     bool // a blank in place of that sign
	Alternate bool // #: 0 or 0x before octal and hexadecimal, always a decimal point
}

var contexts = [...]struct {
	letters, separator string
	null               NullMode
	meaning            string
}{
	HTML:      {"H", " ", NullOmit, "for HTML text: markup characters are escaped"},
	ASCII:     {"A", "\t", NullOmit, "as it is: nothing is escaped"},
	Table:     {"T", "\n", NullEmpty, "as a table cell"},
	Form:      {"F", "\n", NullEmpty, "as a form field named after the variable"},
	FormTable: {"TF", "\n", NullEmpty, "as a form field in a table cell"},
	Parameter: {"P", " ", NullOmit, "as an attribute value: escaped and in double quotes"},
	URL:       {"U", "&", NullOmit, "encoded for a URL"},
	Query:     {"Q", ",", NullUpper, "quoted for the database"},
}

// In returns the format that names the context and nothing else.
func In(c Context) Spec {
	return Spec{Context: c, Separator: contexts[c].separator, Null: contexts[c].null, Precision: -1}
}

// Word is a format written as a bare word, as in <? s html>. It is a format
// only where no variable has its name.
type Word uint8

// The format words.
const (
	NoWord     Word = iota
	WordHTML        // like "A"
	WordQuoted      // like "P" in the page and like "Q" where the output goes elsewhere
	WordFURL        // like "U"
	WordHeitml      // the value is run as heitml
)

var words = [...]struct{ name, meaning string }{
	WordHTML:   {"html", "Prints the value as it is, so the browser reads the tags in it."},
	WordQuoted: {"quoted", "Prints the value escaped and in double quotes; in SQL, `assign`, `mail`, `shell` and `writefile`, quoted for the database."},
	WordFURL:   {"furl", "Prints the value encoded for a URL."},
	WordHeitml: {"heitml", "Runs the value as heitml, with the current variables and all definitions so far."},
}

// Words lists the format words.
func Words() []Word { return []Word{WordHTML, WordQuoted, WordFURL, WordHeitml} }

// LookupWord returns the format word of that name in any letter case, or NoWord.
func LookupWord(name string) Word {
	for _, w := range Words() {
		if strings.EqualFold(name, w.String()) {
			return w
		}
	}
	return NoWord
}

// String returns the word in lower case.
func (w Word) String() string { return words[w].name }

// Doc says in Markdown what the word does.
func (w Word) Doc() string { return words[w].meaning }

// Spec returns the format that w stands for, in the page or (inPage false)
// where the output goes to a variable, a mail, a command, a file or SQL. For
// WordHeitml it is the format that gives the text to run.
func (w Word) Spec(inPage bool) Spec {
	switch {
	case w == WordFURL:
		return In(URL)
	case w == WordQuoted && inPage:
		return In(Parameter)
	case w == WordQuoted:
		return In(Query)
	}
	return In(ASCII)
}
