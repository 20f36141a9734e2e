package sqldump

// This file follows the encoding of a seed, and decodes its names and values.

import (
	"strings"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/internal/source"
)

// charsetLabels has the servers' names of encodings that are no labels of a
// browser, or mean something else there. The key has no "_" or "-".
var charsetLabels = map[string]string{
	"utf8mb3": "utf-8", "utf8mb4": "utf-8", "unicode": "utf-8",
	"latin7": "iso-8859-13", "latin8": "iso-8859-14", "latin9": "iso-8859-15", "latin10": "iso-8859-16",
	"win": "windows-1251", "alt": "ibm866", "win866": "ibm866", "koi8r": "koi8-r", "koi8u": "koi8-u",
	"ujis": "euc-jp", "eucjp": "euc-jp", "eucjpms": "euc-jp", "cp932": "shift_jis", "shiftjis": "shift_jis",
	"euckr": "euc-kr", "uhc": "euc-kr", "euccn": "gbk", "tis620": "windows-874", "macroman": "macintosh",
}

// A declaration is what a seed says of its encoding.
type declaration struct {
	encoding source.Encoding
	known    bool
	// unsupported is the name of an encoding that cannot be decoded.
	unsupported string
}

func declarationOf(name string) declaration {
	key := strings.NewReplacer("_", "", "-", "").Replace(strings.ToLower(name))
	switch key {
	case "sqlascii", "ascii", "binary", "default", "": // bytes of any kind
		return declaration{}
	}
	for _, label := range []string{charsetLabels[key], key, strings.Replace(key, "win", "windows-", 1)} {
		if enc, ok := source.LookupEncoding(label); ok && !enc.HasMark() {
			return declaration{encoding: enc, known: true}
		}
	}
	return declaration{unsupported: name}
}

// A coding is the state that decides how bytes are read.
type coding struct {
	// names is the seed's declaration, and client the one in force. mysqldump
	// changes the latter round each CREATE TABLE.
	names, client declaration

	// hasLegacy means that some of the bytes read so far are not UTF-8. Until
	// then the seed is UTF-8, whatever it declares.
	hasLegacy bool

	// site returns the encoding of what does not tell its own.
	site func() source.Encoding
}

// legacy returns the encoding of bytes that are not UTF-8, and whether it is declared.
func (c coding) legacy() (enc source.Encoding, declared bool) {
	for _, d := range []declaration{c.client, c.names} {
		if d.encoding.IsLegacy() {
			return d.encoding, d == c.client
		}
	}
	if enc := c.site(); enc.IsLegacy() {
		return enc, false
	}
	return source.Windows1252, false
}

// keeps reports whether data needs no decoding.
func (c coding) keeps(data string) bool {
	if c.hasLegacy && c.client.encoding.IsLegacy() {
		return source.IsASCII(data)
	}
	return utf8.ValidString(data)
}

func (c coding) decode(data string) string {
	if c.keeps(data) {
		return data
	}
	enc, _ := c.legacy()
	return enc.Decode(data)
}

// protect doubles each backslash that is the second byte of a character, so that
// it survives being read as an escape. A character that data cuts short is left
// for the next call, which starts at done.
func (c coding) protect(data string) (protected string, done int) {
	if !c.hasLegacy {
		return data, 0
	}
	enc, declared := c.legacy()
	isLead := leadBytes[enc.Label()]
	if isLead == nil {
		return data, 0
	}
	out := make([]byte, 0, len(data))
	i := 0
	for ; i < len(data); i++ {
		first := data[i]
		if first != '\\' && !isLead(first) {
			out = append(out, first)
			continue
		}
		if i+2 >= len(data) {
			break
		}
		i++
		out = append(out, first, data[i])
		// A server that did not know the encoding has doubled it already.
		if first != '\\' && data[i] == '\\' && (declared || data[i+1] != '\\') {
			out = append(out, '\\')
		}
	}
	return string(out) + data[i:], len(out)
}

// leadBytes tells, for the encodings in which a second byte may be ASCII, what a first byte is.
var leadBytes = map[string]func(byte) bool{
	"shift_jis": func(b byte) bool { return 0x81 <= b && b <= 0x9f || 0xe0 <= b && b <= 0xfc },
	"gbk":       func(b byte) bool { return 0x81 <= b && b <= 0xfe },
	"gb18030":   func(b byte) bool { return 0x81 <= b && b <= 0xfe },
	"big5":      func(b byte) bool { return 0xa1 <= b && b <= 0xf9 },
}
