package dialect

// This file has the functions of text that both servers know, and PostgreSQL's own.

import (
	"crypto/md5"
	"encoding/base64"
	"encoding/hex"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// optional returns an argument, or a default if it is left out.
func optional(args []any, index int, otherwise any) any {
	if index < len(args) {
		return args[index]
	}
	return otherwise
}

// ofText makes a routine of a function of one text.
func ofText[T any](f func(string) T) routine {
	return func(_ *Session, args []any) any { return f(textOf(args[0])) }
}

// letters returns those of text from start up to end, as far as it has them.
func letters(text string, start, end int) string {
	all := []rune(text)
	start = min(max(start, 0), len(all))
	return string(all[start:min(max(end, start), len(all))])
}

func commonTextFunctions() map[string]function {
	return map[string]function{
		"upper":                        {signature: "text > text", run: ofText(strings.ToUpper)},
		"lower":                        {signature: "text > text", run: ofText(strings.ToLower)},
		"char_length,character_length": {signature: "text > int", run: ofText(utf8.RuneCountInString)},
		"octet_length":                 {signature: "octets > int", run: ofText(func(text string) int { return len(text) })},
		"bit_length":                   {signature: "octets > int", run: ofText(func(text string) int { return 8 * len(text) })},
		"reverse":                      {signature: "text > text", run: ofText(reverse)},
		"replace":                      {signature: "text text text > text", run: replace},
		"repeat":                       {signature: "text int > text", run: repeat},
		"left":                         {signature: "text int > text", run: left},
		"right":                        {signature: "text int > text", run: right},
		"lpad":                         {signature: "text int text? > text", run: pad(true)},
		"rpad":                         {signature: "text int text? > text", run: pad(false)},
		"concat_ws":                    {signature: "text shown... > text", run: concatWithSeparator, traits: takesNull},
		"md5": {signature: "octets > ascii", run: ofText(func(text string) string {
			sum := md5.Sum([]byte(text))
			return hex.EncodeToString(sum[:])
		})},
	}
}

func reverse(text string) string {
	all := []rune(text)
	slices.Reverse(all)
	return string(all)
}

func replace(_ *Session, args []any) any {
	text, old, replacement := textOf(args[0]), textOf(args[1]), textOf(args[2])
	if old == "" {
		return text
	}
	checkLength(int64(strings.Count(text, old)) * int64(len(replacement)))
	return strings.ReplaceAll(text, old, replacement)
}

func repeat(_ *Session, args []any) any {
	text, count := textOf(args[0]), max(countOf(args[1]), 0)
	checkLength(int64(len(text)) * int64(count))
	return strings.Repeat(text, count)
}

// keptLetters returns how many LEFT and RIGHT keep. PostgreSQL drops a negative number.
func keptLetters(s *Session, args []any) (kept, total int) {
	kept, total = countOf(args[1]), utf8.RuneCountInString(textOf(args[0]))
	if kept < 0 && !s.isMySQL() {
		kept += total
	}
	return kept, total
}

func left(s *Session, args []any) any {
	kept, _ := keptLetters(s, args)
	return letters(textOf(args[0]), 0, kept)
}

func right(s *Session, args []any) any {
	kept, total := keptLetters(s, args)
	return letters(textOf(args[0]), total-kept, total)
}

func pad(atStart bool) routine {
	return func(s *Session, args []any) any {
		text, width, filler := textOf(args[0]), countOf(args[1]), textOf(optional(args, 2, " "))
		missing := width - utf8.RuneCountInString(text)
		switch {
		case s.isMySQL() && (width < 0 || missing > 0 && filler == ""):
			return nil
		case missing <= 0 || filler == "":
			return letters(text, 0, width)
		}
		checkLength(int64(missing) * utf8.UTFMax)
		filling := letters(strings.Repeat(filler, missing/utf8.RuneCountInString(filler)+1), 0, missing)
		if atStart {
			return filling + text
		}
		return text + filling
	}
}

func concatWithSeparator(_ *Session, args []any) any {
	if args[0] == nil {
		return nil
	}
	return joinValues(args[1:], textOf(args[0]))
}

// joinValues passes over nulls.
func joinValues(values []any, separator string) string {
	var texts []string
	var length int64
	for _, v := range values {
		if v != nil {
			texts = append(texts, textOf(v))
			length += int64(len(textOf(v)) + len(separator))
		}
	}
	checkLength(length)
	return strings.Join(texts, separator)
}

func postgresTextFunctions() map[string]function {
	trim := func(cut func(text, set string) string) function {
		return function{signature: "text text? > text", run: func(_ *Session, a []any) any { return cut(textOf(a[0]), textOf(optional(a, 1, " "))) }}
	}
	return map[string]function{
		"btrim": trim(strings.Trim), "ltrim": trim(strings.TrimLeft), "rtrim": trim(strings.TrimRight),

		"length":           {signature: "text > int", run: ofText(utf8.RuneCountInString)},
		"concat":           {signature: "shown... > text", traits: takesNull, run: func(_ *Session, a []any) any { return joinValues(a, "") }},
		"substring,substr": {signature: "text int int? > text", run: postgresSubstring},
		"regexp substring": {run: regexpSubstring},
		"regexp_replace":   {signature: "text text text text? > text", run: regexpReplace},
		"position":         {signature: "text text > int", run: func(_ *Session, a []any) any { return position(textOf(a[1]), textOf(a[0])) }},
		"strpos":           {signature: "text text > int", run: func(_ *Session, a []any) any { return position(textOf(a[0]), textOf(a[1])) }},
		"initcap":          {signature: "text > text", run: ofText(initcap)},
		"translate":        {signature: "text text text > text", run: translateLetters},
		"split_part":       {signature: "text text int > text", run: splitPart},
		"ascii":            {signature: "text > int", run: ofText(func(text string) int { return int([]rune(text + "\x00")[0]) })},
		"chr":              {signature: "int > text", run: chr},
		"to_hex":           {signature: "int > text", run: toHex},
		"encode":           {signature: "bytes text > ascii", run: encode},
		"decode":           {signature: "text text > bytes", run: decode},
		"quote_literal":    {signature: "shown > text", run: ofText(quoteLiteral)},
		"to_number":        {signature: "text text > decimal", run: toNumber},
		"number text":      {run: numberText},

		"nextval": {signature: "text > long", run: nextval, traits: varies | writes},
		"setval":  {signature: "text int bool? > long", run: setval, traits: varies | writes},
		"currval": {signature: "text > long", run: currval, traits: varies},
		"lastval": {signature: "> long", run: lastval, traits: varies},
	}
}

func postgresSubstring(_ *Session, args []any) any {
	text := textOf(args[0])
	start := countOf(args[1]) - 1
	if len(args) < 3 {
		return letters(text, start, len(text))
	}
	if countOf(args[2]) < 0 {
		refuse(nowhere, "negative substring length not allowed")
	}
	return letters(text, start, start+countOf(args[2]))
}

// position counts letters from 1, and is 0 if text lacks what is sought.
func position(text, sought string) int {
	before, _, found := strings.Cut(text, sought)
	if !found {
		return 0
	}
	return utf8.RuneCountInString(before) + 1
}

func initcap(text string) string {
	inWord := false
	return strings.Map(func(r rune) rune {
		change := unicode.ToUpper
		if inWord {
			change = unicode.ToLower
		}
		inWord = unicode.IsLetter(r) || unicode.IsDigit(r)
		return change(r)
	}, text)
}

func translateLetters(_ *Session, args []any) any {
	from, to := []rune(textOf(args[1])), []rune(textOf(args[2]))
	return strings.Map(func(r rune) rune {
		switch i := slices.Index(from, r); {
		case i < 0:
			return r
		case i < len(to):
			return to[i]
		}
		return -1
	}, textOf(args[0]))
}

func splitPart(_ *Session, args []any) any {
	parts, n := []string{textOf(args[0])}, countOf(args[2])
	if separator := textOf(args[1]); separator != "" {
		parts = strings.Split(parts[0], separator)
	}
	switch {
	case n == 0:
		refuse(nowhere, "field position must not be zero")
	case n < 0:
		n += len(parts) + 1
	}
	if n < 1 || n > len(parts) {
		return ""
	}
	return parts[n-1]
}

func chr(_ *Session, args []any) any {
	r := rune(countOf(args[0]))
	if r == 0 || !utf8.ValidRune(r) {
		refuse(nowhere, "there is no character %d", r)
	}
	return string(r)
}

func toHex(s *Session, args []any) any {
	if intOf(args[0]) < 0 {
		giveUp(s.settings.Dialect, nowhere, "to_hex of a negative number")
	}
	return strconv.FormatInt(intOf(args[0]), 16)
}

func encode(s *Session, args []any) any {
	data := []byte(textOf(args[0]))
	switch format := strings.ToLower(textOf(args[1])); format {
	case "hex":
		return hex.EncodeToString(data)
	case "base64":
		return base64Lines(data)
	default:
		giveUp(s.settings.Dialect, nowhere, "the encoding "+format)
		return nil
	}
}

func base64Lines(data []byte) string {
	const bytesPerLine = 57
	var lines []string
	for line := range slices.Chunk(data, bytesPerLine) {
		lines = append(lines, base64.StdEncoding.EncodeToString(line))
	}
	return strings.Join(lines, "\n")
}

func decode(_ *Session, args []any) any {
	text := textOf(args[0])
	switch strings.ToLower(textOf(args[1])) {
	case "hex":
		return parseHex(text)
	case "escape":
		return parseBytea(text)
	}
	data, err := base64.StdEncoding.DecodeString(text)
	if err != nil || !strings.EqualFold(textOf(args[1]), "base64") {
		refuse(nowhere, "invalid %s data", textOf(args[1]))
	}
	return data
}

func quoteLiteral(text string) string {
	if strings.Contains(text, `\`) {
		return "E" + quoteText(strings.ReplaceAll(text, `\`, `\\`))
	}
	return quoteText(text)
}
