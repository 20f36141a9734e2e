package dialect

// This file compares text as the servers' collations do.

import (
	"cmp"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/collate"
	"golang.org/x/text/language"
	"golang.org/x/text/unicode/norm"
)

// A collator is one of SQLite's collations. Several of a server's may share one.
// Database files hold these names.
const (
	bytewise        = "binary"
	decimalOrder    = "server_decimal"
	intervalOrder   = "server_interval"
	mysqlBinary     = "mysql_bin"
	mysqlGeneral    = "mysql_general"
	mysqlSwedish    = "mysql_swedish"
	mysqlDictionary = "mysql_german1"
	mysqlPhoneBook  = "mysql_german2"
	mysqlAccented   = "mysql_accented"
	mysqlOldUnicode = "mysql_unicode_4"
	mysqlUnicode    = "mysql_unicode_" // and a language
	postgresLocale  = "postgres_"      // and a language
)

// languages maps MySQL's names of the languages with an order of their own to their tags.
var languages = map[string]string{
	"unicode": "und", "croatian": "hr", "czech": "cs", "danish": "da", "estonian": "et", "finnish": "fi", "hungarian": "hu",
	"icelandic": "is", "latvian": "lv", "lithuanian": "lt", "norwegian": "nb", "polish": "pl", "romanian": "ro",
	"slovak": "sk", "slovenian": "sl", "spanish": "es", "swedish": "sv", "turkish": "tr",
}

// Collations returns the collations that translated SQL needs, by name.
func Collations() map[string]func(a, b string) int { return collators() }

var collators = sync.OnceValue(func() map[string]func(a, b string) int {
	all := map[string]func(a, b string) int{
		decimalOrder:    compareDecimals,
		intervalOrder:   compareIntervals,
		mysqlBinary:     byWeight(func(r rune) rune { return r }),
		mysqlGeneral:    byWeight(generalWeight),
		mysqlSwedish:    byWeight(swedishWeight),
		mysqlDictionary: byWeight(dictionaryWeight),
		mysqlPhoneBook:  comparePhoneBook,
		mysqlAccented:   byWeight(accentedWeight),
	}
	for _, tag := range languages {
		loose, exact := byLanguage(tag+"-u-ks-level1"), byLanguage(tag)
		all[mysqlUnicode+tag] = func(a, b string) int { return loose(strings.TrimRight(a, " "), strings.TrimRight(b, " ")) }
		all[postgresLocale+tag] = func(a, b string) int { return cmp.Or(exact(a, b), strings.Compare(a, b)) }
	}
	all[mysqlOldUnicode] = withOwnLetters(all[mysqlUnicode+"und"])
	return all
})

func comparer(name string) func(a, b string) int {
	if compare, ok := collators()[name]; ok {
		return compare
	}
	return strings.Compare
}

// collationFor returns the collation that MySQL uses when only a character set is named.
func collationFor(charset string) string {
	charset = strings.ToLower(charset)
	switch charset {
	case "":
		return ""
	case "latin1":
		return "latin1_swedish_ci"
	case "binary":
		return "utf8mb4_bin"
	}
	return charset + "_general_ci"
}

// collator returns the collator for values of t, which is empty if they need
// none. With ordering unset, it only has to tell which of them are equal.
func (t Type) collator(ordering bool) (name string, known bool) {
	switch {
	case t.Kind == Decimal:
		return decimalOrder, true
	case t.Kind == Interval, t.Kind == Time && ordering:
		return intervalOrder, true
	case t.Kind == Text && t.isMySQL():
		name = mysqlCollator(t.Collation)
	case t.Kind == Text && ordering:
		name = postgresCollator(t.Collation)
	case t.Kind == Bool, t.Kind == Int, t.Kind == Float:
		return "", true
	default:
		return bytewise, true
	}
	return name, name != ""
}

func mysqlCollator(collation string) string {
	charset, order, _ := strings.Cut(cmp.Or(collation, "utf8mb4_general_ci"), "_")
	isUnicode := strings.HasPrefix(charset, "utf") || charset == "ucs2"
	switch {
	case order == "bin":
		return mysqlBinary
	case collation == "latin1_swedish_ci":
		return mysqlSwedish
	case collation == "latin1_german1_ci":
		return mysqlDictionary
	case collation == "latin1_german2_ci":
		return mysqlPhoneBook
	case order == "general_ci" && (isUnicode || charset == "ascii"):
		return mysqlGeneral
	case order == "general_ci" && hasWord(" latin1 latin2 cp1250 cp1251 koi8r ", charset):
		return mysqlAccented
	case isUnicode && order == "unicode_ci":
		return mysqlOldUnicode
	case isUnicode && hasWord(" unicode_520_ci 0900_ai_ci uca1400_ai_ci ", order):
		return mysqlUnicode + "und"
	}
	if tag, ok := languages[strings.TrimSuffix(order, "_ci")]; ok && isUnicode {
		return mysqlUnicode + tag
	}
	return ""
}

func postgresCollator(locale string) string {
	name := strings.ToLower(locale)
	if end := strings.IndexAny(name, "_-."); end >= 0 {
		name = name[:end]
	}
	switch {
	case name == "" || hasWord(" c posix ucs default ", name):
		return bytewise
	case hasWord(" und en de fr it nl pt ru el ca ga id ", name):
		return postgresLocale + "und"
	case collators()[postgresLocale+name] != nil:
		return postgresLocale + name
	}
	return ""
}

// byWeight compares letter by letter, with the shorter text filled up with blanks.
func byWeight(weight func(rune) rune) func(a, b string) int {
	first := func(text string) (rune, string) {
		if text == "" {
			return weight(' '), ""
		}
		r, size := utf8.DecodeRuneInString(text)
		return weight(r), text[size:]
	}
	return func(a, b string) int {
		for a != "" || b != "" {
			var x, y rune
			x, a = first(a)
			y, b = first(b)
			if x != y {
				return cmp.Compare(x, y)
			}
		}
		return 0
	}
}

// splitAccent returns r's letter in upper case, and its first accent or else zero.
func splitAccent(r rune) (letter, accent rune) {
	r = unicode.ToUpper(r)
	if r < utf8.RuneSelf || r == 'Й' || !unicode.In(r, unicode.Latin, unicode.Greek, unicode.Cyrillic) {
		return r, 0
	}
	if parts := []rune(norm.NFD.String(string(r))); len(parts) > 1 {
		return parts[0], parts[1]
	}
	return r, 0
}

func generalWeight(r rune) rune {
	switch {
	case r == 'ß':
		return 'S'
	case r > 0xFFFF:
		return utf8.RuneError
	}
	letter, _ := splitAccent(r)
	return letter
}

// latin1Weight tells apart the letters that Latin-1 has beyond ISO 8859-1, and
// takes the accents off the rest.
func latin1Weight(r rune) rune {
	if r < 'À' || r == 'ÿ' || r == 'ß' {
		if 'a' <= r && r <= 'z' {
			return r - 'a' + 'A'
		}
		return r
	}
	if r > 0xFF {
		if code := encodeText(string(r), "latin1"); code[0] != '?' {
			return rune(code[0])
		}
	}
	return generalWeight(r)
}

func swedishWeight(r rune) rune {
	switch r {
	case 'Å', 'å':
		return 'Z' + 1
	case 'Ä', 'ä', 'Æ', 'æ':
		return 'Z' + 2
	case 'Ö', 'ö':
		return 'Z' + 3
	case 'Ü', 'ü':
		return 'Y'
	case 'Ð', 'ð':
		return 'D'
	}
	return latin1Weight(r)
}

func dictionaryWeight(r rune) rune {
	switch r {
	case 'ß':
		return 'S'
	case 'Æ', 'æ':
		return 'A'
	case 'Ø', 'ø':
		return 'O'
	}
	return latin1Weight(r)
}

var spellOutUmlauts = sync.OnceValue(func() *strings.Replacer {
	return strings.NewReplacer("ä", "ae", "Ä", "ae", "ö", "oe", "Ö", "oe", "ü", "ue", "Ü", "ue", "ß", "ss", "æ", `\`, "Æ", `\`)
})

func comparePhoneBook(a, b string) int {
	return byWeight(latin1Weight)(spellOutUmlauts().Replace(a), spellOutUmlauts().Replace(b))
}

// accentedWeight makes each accented letter one of its own, after the plain one.
func accentedWeight(r rune) rune {
	const accents = "\x00\u0300\u0301\u0302\u0303\u0306\u0308\u030a\u030b\u030c\u0327\u0328\u0307"
	const room = 32
	letter, accent := splitAccent(r)
	rank := rune(strings.IndexRune(accents, accent))
	switch letter {
	case 'ß':
		letter, rank = 'S', room-1
	case 'Æ':
		letter, rank = 'A', room-1
	case 'Ø':
		letter, rank = 'O', room-1
	case 'Ł':
		letter, rank = 'L', room-1
	case 'Ð', 'Đ':
		letter, rank = 'D', room-1
	}
	return letter*room + rank
}

// withOwnLetters sorts as version 4 of the algorithm does, where some letters
// come after the plain one that they later became variants of.
func withOwnLetters(compare func(a, b string) int) func(a, b string) int {
	const last = "\U0010FFFD"
	spell := strings.NewReplacer("æ", "a"+last, "Æ", "a"+last, "ø", "o"+last, "Ø", "o"+last, "ł", "l"+last, "Ł", "l"+last,
		"đ", "d"+last, "Đ", "d"+last, "ð", "d"+last+last, "Ð", "d"+last+last)
	return func(a, b string) int { return compare(spell.Replace(a), spell.Replace(b)) }
}

// byLanguage compares by the Unicode Collation Algorithm.
func byLanguage(tag string) func(a, b string) int {
	pool := sync.Pool{New: func() any { return collate.New(language.Make(tag)) }}
	return func(a, b string) int {
		collator, _ := pool.Get().(*collate.Collator)
		defer pool.Put(collator)
		return collator.CompareString(a, b)
	}
}
