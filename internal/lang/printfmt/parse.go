package printfmt

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"
)

// MaxSize is the greatest width and precision.
const MaxSize = 1_000_000

// Error is a fault in a format string, at the bytes Offset to End of it.
type Error struct {
	Offset, End int
	Message     string
}

func (e *Error) Error() string { return e.Message }

// Parse reads a format string, given as its value, with escapes decoded. After
// the separator its parts may come in any order, but context, width, precision,
// null mode and conversion only once each. The error is an *Error.
func Parse(format string) (Spec, error) {
	var spec Spec
	var seen [numRoles]bool
	for at := 0; at < len(format); {
		p, err := nextPart(format, at)
		if err != nil {
			return Spec{}, err
		}
		if seen[p.role] && p.role != roleFlag {
			return Spec{}, &Error{at, at + len(p.text), fmt.Sprintf("%q is a second %s; a format takes only one", p.text, roleNames[p.role])}
		}
		seen[p.role] = true
		spec.apply(p)
		at += len(p.text)
	}
	defaults := In(spec.Context)
	if spec.NamesOnly && spec.Context == HTML {
		defaults.Separator = ","
	}
	if !seen[roleSeparator] {
		spec.Separator = defaults.Separator
	}
	if !seen[roleNull] {
		spec.Null = defaults.Null
	}
	if !seen[rolePrecision] {
		spec.Precision = defaults.Precision
	}
	return spec, nil
}

// A role is what a part of a format string sets.
type role uint8

const (
	roleSeparator role = iota
	roleContext
	roleWidth
	rolePrecision
	roleNull
	roleConversion
	roleFlag
	numRoles
)

var roleNames = [numRoles]string{"separator", "context", "width", "precision", "null mode", "conversion", "option"}

type part struct {
	role  role
	text  string
	value int // the Context, width or precision
}

func nextPart(format string, at int) (part, error) {
	rest := format[at:]
	if at == 0 {
		if i := strings.IndexByte(rest, '%'); i >= 0 {
			return part{role: roleSeparator, text: rest[:i+1]}, nil
		}
	}
	if strings.HasPrefix(rest, "TF") || strings.HasPrefix(rest, "FT") {
		return part{roleContext, rest[:2], int(FormTable)}, nil
	}
	letter := rest[:1]
	for c := range contexts {
		if contexts[c].letters == letter {
			return part{roleContext, letter, c}, nil
		}
	}
	switch c := rest[0]; {
	case c == '.':
		return number(rolePrecision, rest, 1, at)
	case '1' <= c && c <= '9':
		return number(roleWidth, rest, 0, at)
	case strings.HasPrefix(rest, "NV"):
		return part{role: roleFlag, text: "NV"}, nil
	case c == 'N':
		if len(rest) < 2 || nullMeanings[rest[1]] == "" {
			return part{}, &Error{at, at + 1, `"N" must be followed by one of 0 r e b s n N S v V, which says how null is shown`}
		}
		return part{role: roleNull, text: rest[:2]}, nil
	case flagMeanings[c] != "":
		return part{role: roleFlag, text: letter}, nil
	case conversionMeanings[c] != "":
		return part{role: roleConversion, text: letter}, nil
	}
	return part{}, unknownLetter(format, at)
}

// number reads the digits that follow the first skip bytes of rest.
func number(r role, rest string, skip, at int) (part, error) {
	end := len(rest) - len(strings.TrimLeft(rest[skip:], "0123456789"))
	if end == skip {
		return part{}, &Error{at, at + end, `"." must be followed by the number of digits, as in ".2"`}
	}
	n, err := strconv.Atoi(rest[skip:end])
	if err != nil || n > MaxSize {
		return part{}, &Error{at, at + end, fmt.Sprintf("the %s is over the limit of %d", roleNames[r], MaxSize)}
	}
	return part{r, rest[:end], n}, nil
}

func unknownLetter(format string, at int) *Error {
	r, size := utf8.DecodeRuneInString(format[at:])
	if w := LookupWord(format); w != NoWord {
		return &Error{0, len(format), fmt.Sprintf("%s is a format word; write it without quotes", w)}
	}
	advice := "contexts are H A P U Q T F TF, options n D h N - 0 + # and blank, conversions s i x X o c f e E g G t"
	switch {
	case r == 'd':
		advice = `a decimal integer is "i"`
	case r == '%':
		advice = "only the first % ends the separator"
	case strings.ContainsRune("apuq", r):
		advice = fmt.Sprintf("the context is written %q", strings.ToUpper(string(r)))
	}
	return &Error{at, at + size, fmt.Sprintf("%q means nothing in a format: %s", string(r), advice)}
}

func (s *Spec) apply(p part) {
	switch p.role {
	case roleSeparator:
		s.Separator = p.text[:len(p.text)-1]
	case roleContext:
		s.Context = Context(p.value)
	case roleWidth:
		s.Width = p.value
	case rolePrecision:
		s.Precision = p.value
	case roleNull:
		s.Null = NullMode(p.text[1])
	case roleConversion:
		s.Conversion = p.text[0]
	default:
		s.setFlag(p.text)
	}
}

func (s *Spec) setFlag(flag string) {
	switch flag {
	case "n":
		s.Name = true
	case "NV":
		s.NamesOnly = true
	case "D":
		s.Default = true
	case "h":
		s.Hidden = true
	case "-":
		s.OtherSide = true
	case "0":
		s.ZeroPad = true
	case "+":
		s.Plus = true
	case " ":
		s.Space = true
	case "#":
		s.Alternate = true
	}
}
