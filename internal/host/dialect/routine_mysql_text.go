package dialect

import (
	"crypto/sha1"
	"encoding/hex"
	"hash/crc32"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

func mysqlTextFunctions() map[string]function {
	inBase := func(base int) function {
		return function{signature: "int > ascii", run: func(_ *Session, a []any) any { return unsignedText(intOf(a[0]), base) }}
	}
	return map[string]function{
		"btrim": mysqlTrim(true, true), "ltrim": mysqlTrim(true, false), "rtrim": mysqlTrim(false, true),
		"bin": inBase(2), "oct": inBase(8), "hex number": inBase(16),

		"concat":               {signature: "shown... > text", run: func(_ *Session, a []any) any { return joinValues(a, "") }},
		"length":               {signature: "octets > int", run: ofText(func(text string) int { return len(text) })},
		"substring,substr,mid": {signature: "text int int? > text", run: mysqlSubstring},
		"substring_index":      {signature: "text text int > text", run: substringIndex},
		"locate,position":      {signature: "collator text text int? > int", run: locate},
		"instr":                {signature: "collator text text > int", run: func(s *Session, a []any) any { return locate(s, []any{a[0], a[2], a[1]}) }},
		"strcmp":               {signature: "collator text text > int", run: func(_ *Session, a []any) any { return compareValues(a[1], a[2], textOf(a[0])) }},
		"find_in_set":          {signature: "collator text text > int", run: findInSet},
		"elt":                  {signature: "int text... > text", run: elt, traits: takesNull},
		"insert":               {signature: "text int int text > text", run: insertText},
		"space":                {signature: "int > text", run: func(s *Session, a []any) any { return repeat(s, []any{" ", a[0]}) }},
		"ascii":                {signature: "octets > int", run: ofText(func(text string) int { return int((text + "\x00")[0]) })},
		"char":                 {signature: "int... > bytes", run: charBytes, traits: takesNull},
		"hex":                  {signature: "octets > ascii", run: ofText(func(text string) string { return strings.ToUpper(hex.EncodeToString([]byte(text))) })},
		"unhex":                {signature: "octets > bytes", run: ofText(unhex)},
		"conv":                 {signature: "text int int > ascii", run: convertBase},
		"to_base64":            {signature: "octets > ascii", run: ofText(func(text string) string { return base64Lines([]byte(text)) })},
		"crc32":                {signature: "octets > int", run: ofText(func(text string) int64 { return int64(crc32.ChecksumIEEE([]byte(text))) })},
		"quote":                {signature: "text > text", run: mysqlQuote, traits: takesNull},
		"sha1,sha":             {signature: "octets > ascii", run: ofText(func(text string) string { return hex.EncodeToString(sha1Of([]byte(text))) })},
		"password":             {signature: "octets > ascii", run: password},
		"old_password":         {signature: "octets > ascii", run: ofText(oldPassword)},
		"inet_aton":            {signature: "text > int", run: ofText(addressNumber)},
		"inet_ntoa":            {signature: "int > ascii", run: addressText},
		"grouped number":       {run: groupedNumber},

		"found_rows": {signature: "> int", run: func(s *Session, _ []any) any { return s.foundRows }},
		"last_insert_id": {signature: "int? > int", traits: varies, run: func(s *Session, a []any) any {
			s.lastID = intOf(optional(a, 0, s.lastID))
			return s.lastID
		}},
	}
}

// mysqlTrim takes off a whole text, not single letters.
func mysqlTrim(start, end bool) function {
	return function{signature: "text text? > text", run: func(_ *Session, args []any) any {
		text, cut := textOf(args[0]), textOf(optional(args, 1, " "))
		for start && cut != "" && strings.HasPrefix(text, cut) {
			text = text[len(cut):]
		}
		for end && cut != "" && strings.HasSuffix(text, cut) {
			text = text[:len(text)-len(cut)]
		}
		return text
	}}
}

func mysqlSubstring(_ *Session, args []any) any {
	text, start := textOf(args[0]), countOf(args[1])
	if start < 0 {
		start += utf8.RuneCountInString(text) + 1
	}
	if start < 1 {
		return ""
	}
	return letters(text, start-1, start-1+countOf(optional(args, 2, int64(len(text)))))
}

func substringIndex(_ *Session, args []any) any {
	separator, count := textOf(args[1]), countOf(args[2])
	if separator == "" {
		return ""
	}
	parts := strings.Split(textOf(args[0]), separator)
	if count < 0 {
		return strings.Join(parts[max(0, len(parts)+count):], separator)
	}
	return strings.Join(parts[:min(count, len(parts))], separator)
}

// locate takes a collator, what is sought, a text and where to start.
func locate(_ *Session, args []any) any {
	sought, text := strings.Split(textOf(args[1]), ""), strings.Split(textOf(args[2]), "")
	same := sameLetter(textOf(args[0]))
	// The server compares stretches of equally many bytes, so in UTF-8 an accent counts.
	isUnicode := args[0] == mysqlGeneral || strings.HasPrefix(textOf(args[0]), mysqlUnicode)
	for i := countOf(optional(args, 3, int64(1))) - 1; 0 <= i && i+len(sought) <= len(text); i++ {
		stretch := text[i : i+len(sought)]
		if slices.EqualFunc(stretch, sought, same) && (!isUnicode || len(strings.Join(stretch, "")) == len(textOf(args[1]))) {
			return i + 1
		}
	}
	return 0
}

func findInSet(_ *Session, args []any) any {
	if args[2] == "" {
		return 0
	}
	isSought := func(member string) bool { return compareValues(member, args[1], textOf(args[0])) == 0 }
	return slices.IndexFunc(strings.Split(textOf(args[2]), ","), isSought) + 1
}

func elt(_ *Session, args []any) any {
	if n := countOf(args[0]); 0 < n && n < len(args) {
		return args[n]
	}
	return nil
}

func insertText(_ *Session, args []any) any {
	text, start, length := textOf(args[0]), countOf(args[1])-1, countOf(args[2])
	if start < 0 || start >= utf8.RuneCountInString(text) {
		return text
	}
	if length < 0 {
		length = len(text)
	}
	return letters(text, 0, start) + textOf(args[3]) + letters(text, start+length, len(text))
}

func charBytes(_ *Session, args []any) any {
	data := []byte{}
	for _, code := range args {
		if code != nil {
			digits := big.NewInt(int64(uint32(intOf(code)))).Bytes()
			data = append(data, make([]byte, max(0, 1-len(digits)))...)
			data = append(data, digits...)
		}
	}
	return data
}

func unhex(digits string) any {
	if data, err := hex.DecodeString(strings.Repeat("0", len(digits)%2) + digits); err == nil {
		return data
	}
	return nil
}

func unsignedText(n int64, base int) string {
	return strings.ToUpper(strconv.FormatUint(uint64(n), base))
}

func convertBase(s *Session, args []any) any {
	from, to := countOf(args[1]), countOf(args[2])
	n, err := strconv.ParseInt(textOf(args[0]), from, 64)
	if err != nil || min(from, to) < 2 || to > 36 {
		giveUp(s.settings.Dialect, nowhere, "CONV with these arguments")
	}
	return unsignedText(n, to)
}

func mysqlQuote(_ *Session, args []any) any {
	if args[0] == nil {
		return "NULL"
	}
	return "'" + strings.NewReplacer(`\`, `\\`, `'`, `\'`, "\x00", `\0`, "\x1a", `\Z`).Replace(textOf(args[0])) + "'"
}

func sha1Of(data []byte) []byte {
	sum := sha1.Sum(data)
	return sum[:]
}

func password(s *Session, args []any) any {
	if s.server.isEarlyMySQL {
		return oldPassword(textOf(args[0]))
	}
	if textOf(args[0]) == "" {
		return ""
	}
	return "*" + strings.ToUpper(hex.EncodeToString(sha1Of(sha1Of([]byte(textOf(args[0]))))))
}

// addressNumber reads an IPv4 address. In a short one, the last part is the last byte.
func addressNumber(text string) any {
	parts := strings.Split(text, ".")
	var address int64
	for i, part := range parts {
		n, err := strconv.ParseUint(part, 10, 8)
		if err != nil || len(parts) > 4 {
			return nil
		}
		if i == len(parts)-1 {
			i = 3
		}
		address |= int64(n) << (8 * (3 - i))
	}
	return address
}

func addressText(_ *Session, args []any) any {
	n := intOf(args[0])
	if int64(uint32(n)) != n {
		return nil
	}
	return joinValues([]any{n >> 24, n >> 16 & 0xff, n >> 8 & 0xff, n & 0xff}, ".")
}

// groupedNumber is FORMAT: it takes a number, the digits after the point, and the two marks.
func groupedNumber(s *Session, args []any) any {
	scale := min(max(countOf(args[1]), 0), mysqlMaxScale)
	rounded := decimalOf(rescale(s, []any{args[0], int64(scale), "round"})).rounded(scale)
	whole, fraction, hasFraction := strings.Cut(rounded.abs().String(), ".")
	for i := len(whole) - 3; i > 0; i -= 3 {
		whole = whole[:i] + textOf(args[2]) + whole[i:]
	}
	if rounded.sign() < 0 {
		whole = "-" + whole
	}
	if hasFraction {
		return whole + textOf(args[3]) + fraction
	}
	return whole
}
