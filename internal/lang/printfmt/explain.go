package printfmt

import "fmt"

// Explanation says what one part of a format string does.
type Explanation struct {
	Offset  int    // of Text in the format
	Text    string // "P", "Nv", ".2"
	Role    string // separator, context, width, precision, null mode, conversion or option
	Meaning string // a plain phrase
}

// Explain takes a format string apart, as far as its parts can be read. Parse
// tells whether it is valid.
func Explain(format string) []Explanation {
	var parts []Explanation
	for at := 0; at < len(format); {
		p, err := nextPart(format, at)
		if err != nil {
			break
		}
		parts = append(parts, Explanation{at, p.text, roleNames[p.role], p.meaning()})
		at += len(p.text)
	}
	return parts
}

// Letters explains every context, option, null mode and conversion, for
// completion.
func Letters() []Explanation {
	var all []Explanation
	for c := range contexts {
		all = append(all, Explain(contexts[c].letters)...)
	}
	for _, table := range []struct {
		prefix   string
		meanings *[256]string
	}{{"", &flagMeanings}, {"N", &nullMeanings}, {"", &conversionMeanings}} {
		for c, meaning := range table.meanings {
			if meaning != "" {
				all = append(all, Explain(table.prefix+string(rune(c)))...)
			}
		}
	}
	return all
}

func (p part) meaning() string {
	switch p.role {
	case roleSeparator:
		return fmt.Sprintf("%q between the fields of an object", p.text[:len(p.text)-1])
	case roleContext:
		return contexts[p.value].meaning
	case roleWidth:
		return fmt.Sprintf("padded to a width of %d; also the size of a form field", p.value)
	case rolePrecision:
		return fmt.Sprintf("digits after the point of a real (significant ones with g), or least digits of an integer: %d", p.value)
	case roleConversion:
		return conversionMeanings[p.text[0]]
	}
	if p.text[0] == 'N' {
		return nullMeanings[p.text[1]]
	}
	return flagMeanings[p.text[0]]
}

var flagMeanings = [256]string{
	'n': "with the name of the variable or field",
	'D': "an undeclared variable or field counts as null",
	'h': "a hidden form field (contexts F and TF)",
	'-': "aligned the other way: numbers left, strings right",
	'0': "padded with zeros",
	'+': "a plus sign before a number that is not negative",
	' ': "a blank before a number that is not negative",
	'#': "0 before octal, 0x before hexadecimal, always a decimal point in a real",
}

var nullMeanings = [256]string{
	NullZero:     "null is shown as 0",
	NullRealZero: "null is shown as the real 0.0",
	NullEmpty:    "null is shown as an empty string",
	NullFalse:    "null is shown as false",
	NullSpace:    "null is shown as one space",
	NullLower:    "null is shown as null",
	NullUpper:    "null is shown as NULL",
	NullNbsp:     "null is shown as a no-break space",
	NullOmit:     "null is left out, with its name and separator",
	'V':          "names only, no values",
}

var conversionMeanings = [256]string{
	's': "a string",
	'i': "an integer in decimal",
	'x': "an integer in lower-case hexadecimal",
	'X': "an integer in upper-case hexadecimal",
	'o': "an integer in octal",
	'c': "an integer as the character of that code",
	'f': "a real with a fixed number of decimals",
	'e': "a real with an exponent, written e",
	'E': "a real with an exponent, written E",
	'g': "a real, with an exponent (e) only if it is very large or small",
	'G': "a real, with an exponent (E) only if it is very large or small",
	't': "an object field by field, each in this format",
}
