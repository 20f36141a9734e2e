package dialect

// Text is stored as UTF-8. This file gives its bytes in the character set of its column.

import (
	"strings"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/internal/source"
)

// EncodingNamed returns the encoding of one of the servers' character sets.
func EncodingNamed(charset string) (source.Encoding, bool) {
	label := strings.NewReplacer("_", "", "-", "").Replace(strings.ToLower(charset))
	if number, ok := strings.CutPrefix(label, "win"); ok {
		label = "windows-" + strings.TrimPrefix(number, "dows")
	}
	if other, ok := charsetLabels[label]; ok {
		label = other
	}
	return source.LookupEncoding(label)
}

// charsetLabels has the names that a browser does not know, or takes for something else.
var charsetLabels = map[string]string{
	"utf8mb3": "utf-8", "utf8mb4": "utf-8", "unicode": "utf-8",
	"latin7": "iso-8859-13", "latin8": "iso-8859-14", "latin9": "iso-8859-15", "latin10": "iso-8859-16",
	"koi8r": "koi8-r", "koi8u": "koi8-u", "windows-866": "ibm866", "tis620": "windows-874", "macroman": "macintosh",
	"cp932": "shift_jis", "shiftjis": "shift_jis", "ujis": "euc-jp", "eucjp": "euc-jp", "eucjpms": "euc-jp", "euckr": "euc-kr", "uhc": "euc-kr",
}

func legacyEncoding(collation string) (source.Encoding, bool) {
	if collation == "" || strings.HasPrefix(collation, "utf") {
		return source.UTF8, false
	}
	charset, _, _ := strings.Cut(collation, "_")
	encoding, known := EncodingNamed(charset)
	return encoding, known && encoding.IsLegacy()
}

// encodeText puts "?" for what the collation's character set lacks, as MySQL does.
func encodeText(text, collation string) []byte {
	encoding, isLegacy := legacyEncoding(collation)
	if !isLegacy {
		return []byte(text)
	}
	if data, err := source.Encode(text, encoding); err == nil {
		return data
	}
	var data []byte
	for _, r := range text {
		code, err := source.Encode(string(r), encoding)
		if err != nil {
			code = []byte("?")
		}
		data = append(data, code...)
	}
	return data
}

func decodeText(data []byte, collation string) string {
	if encoding, isLegacy := legacyEncoding(collation); isLegacy {
		return encoding.Decode(string(data))
	}
	return string(data)
}

// widen makes a letter of each byte, so that the routines for text serve binary strings too.
func widen(data []byte) string {
	text := make([]byte, 0, len(data))
	for _, b := range data {
		text = utf8.AppendRune(text, rune(b))
	}
	return string(text)
}

// narrow undoes widen.
func narrow(text string) []byte {
	data := make([]byte, 0, len(text))
	for _, r := range text {
		data = append(data, byte(r))
	}
	return data
}
