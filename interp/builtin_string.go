package interp

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/interp/internal/crypt"
	"github.com/heitml-tools/heitml/interp/internal/value"
)

// bounds returns the arguments from and to, of which the second is optional.
func bounds(args []value.Value, length int) (from, to int) {
	to = length
	if len(args) > 1 {
		to = min(max(int(args[1].Int()), 0), length)
	}
	return min(max(int(args[0].Int()), 0), to), to
}

func substring(m *machine, args []value.Value) value.Value {
	from, to := bounds(args[1:], args[0].Len())
	return m.heap.Substring(args[0], from, to)
}

func leftOf(m *machine, args []value.Value) value.Value {
	if at := strings.Index(args[0].Text(), args[1].Text()); at >= 0 {
		return m.heap.Slice(args[0], 0, at)
	}
	return args[0]
}

func rightOf(m *machine, args []value.Value) value.Value {
	if at := strings.LastIndex(args[0].Text(), args[1].Text()); at >= 0 {
		return m.heap.Slice(args[0], at+args[1].Size(), args[0].Size())
	}
	return args[0]
}

// search returns the text before the first occurrence of args[1] in args[0].
func search(m *machine, args []value.Value, ignoreCase bool) (before string, found bool) {
	text, part := args[0].Text(), args[1].Text()
	if ignoreCase {
		// One character maps to one, so positions stay the same.
		fold := func(r rune) rune { return unicode.ToLower(unicode.ToUpper(r)) }
		m.heap.Charge(len(text) + len(part))
		text, part = strings.Map(fold, text), strings.Map(fold, part)
	}
	before, _, found = strings.Cut(text, part)
	return before, found
}

func indexOf(ignoreCase bool) function {
	return func(m *machine, args []value.Value) value.Value {
		if before, found := search(m, args, ignoreCase); found {
			return value.Int(int32(utf8.RuneCountInString(before)))
		}
		return value.Null()
	}
}

func contains(ignoreCase bool) function {
	return func(m *machine, args []value.Value) value.Value {
		_, found := search(m, args, ignoreCase)
		return value.Bool(found)
	}
}

func recase(convert func(string) string) function {
	return func(m *machine, args []value.Value) value.Value {
		if args[0].IsNull() {
			return args[0]
		}
		m.heap.Charge(args[0].Size())
		return m.heap.Adopt(convert(args[0].Text()))
	}
}

func trim(left, right bool) function {
	const blanks = " \t"
	return func(m *machine, args []value.Value) value.Value {
		if args[0].IsNull() {
			return args[0]
		}
		text, start := args[0].Text(), 0
		if right {
			text = strings.TrimRight(text, blanks)
		}
		if left {
			start = len(text) - len(strings.TrimLeft(text, blanks))
		}
		return m.heap.Slice(args[0], start, len(text))
	}
}

func codeOf(_ *machine, args []value.Value) value.Value {
	text := args[0].Text()
	switch r, size := utf8.DecodeRuneInString(text); size {
	case 0:
		return value.Int(0)
	case 1:
		return value.Int(int32(text[0])) // also a stray byte of binary data
	default:
		return value.Int(r)
	}
}

func characterOf(m *machine, args []value.Value) value.Value {
	code := args[0].Int()
	if !utf8.ValidRune(code) {
		m.fail("chr: %d is not the code of a character", code)
	}
	return m.heap.String(string(code))
}

func hashPassword(m *machine, args []value.Value) value.Value {
	salt := "xx"
	if len(args) > 1 {
		salt = args[1].Text()
	}
	hash, err := crypt.Hash(args[0].Text(), salt)
	if err != nil {
		m.fail("crypt: %v", err)
	}
	return m.heap.Adopt(hash)
}
