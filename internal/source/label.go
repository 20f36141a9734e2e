package source

import (
	"slices"
	"strings"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/htmlindex"
)

// An Encoding is the way a file stores its text, byte-order mark included.
type Encoding uint8

// The encodings that code has to name; LookupEncoding gives the others. A file
// in either kind of UTF-16 has a mark.
const (
	UTF8 Encoding = iota
	UTF8WithMark
	UTF16LE
	UTF16BE
	Windows1252
	ISO2022JP
)

// encodingNames has the name of each Encoding. In lower case, it is the label
// that the Encoding Standard prefers.
var encodingNames = [...]string{
	UTF8: "UTF-8", UTF8WithMark: "UTF-8", UTF16LE: "UTF-16LE", UTF16BE: "UTF-16BE",
	Windows1252: "Windows-1252", ISO2022JP: "ISO-2022-JP",
	"ISO-8859-2", "ISO-8859-3", "ISO-8859-4", "ISO-8859-5", "ISO-8859-6", "ISO-8859-7", "ISO-8859-8",
	"ISO-8859-10", "ISO-8859-13", "ISO-8859-14", "ISO-8859-15", "ISO-8859-16",
	"Windows-874", "Windows-1250", "Windows-1251", "Windows-1253", "Windows-1254", "Windows-1255",
	"Windows-1256", "Windows-1257", "Windows-1258",
	"IBM866", "KOI8-R", "KOI8-U", "Macintosh", "x-mac-cyrillic",
	"GBK", "GB18030", "Big5", "EUC-JP", "Shift_JIS", "EUC-KR",
}

// LookupEncoding returns the encoding that a browser takes a label to mean:
// Windows-1252 for "latin1", say. It reports false for an unknown label, and
// for the few that browsers refuse to decode, such as "iso-2022-kr".
func LookupEncoding(label string) (Encoding, bool) {
	codec, err := htmlindex.Get(label)
	if err != nil {
		return UTF8, false
	}
	name, _ := htmlindex.Name(codec)
	switch name {
	case "x-user-defined":
		return Windows1252, true
	case "iso-8859-8-i": // differs only in the direction of display
		name = "iso-8859-8"
	}
	i := slices.IndexFunc(encodingNames[:], func(known string) bool { return strings.EqualFold(known, name) })
	return Encoding(max(i, 0)), i >= 0
}

// Labels returns the preferred label of every encoding.
func Labels() (labels []string) {
	for e := range encodingNames {
		labels = append(labels, Encoding(e).Label())
	}
	return slices.Compact(labels)
}

// Label returns the preferred label, in lower case, such as "iso-8859-2".
func (e Encoding) Label() string { return strings.ToLower(encodingNames[e]) }

func (e Encoding) String() string {
	if e == UTF8WithMark {
		return "UTF-8 with a byte-order mark"
	}
	return encodingNames[e]
}

// HasMark reports whether a file in e starts with a byte-order mark.
func (e Encoding) HasMark() bool { return e == UTF8WithMark || e == UTF16LE || e == UTF16BE }

// IsLegacy reports whether e is neither UTF-8 nor UTF-16.
func (e Encoding) IsLegacy() bool { return e >= Windows1252 }

func (e Encoding) codec() encoding.Encoding {
	codec, _ := htmlindex.Get(encodingNames[e])
	return codec
}
