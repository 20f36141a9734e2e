package source

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
	"unsafe"

	"golang.org/x/text/encoding/charmap"
)

// MaxSize is the size in bytes of the largest file that is read.
const MaxSize = 16 << 20

// Reasons for which bytes are refused as text.
var (
	ErrTooLarge  = errors.New("larger than 16 MiB, the limit for a source file")
	ErrBinary    = errors.New("binary file, not text")
	ErrTruncated = errors.New("UTF-16 text that ends in the middle of a character")
)

// An Encoding is the way a file stores its text, byte-order mark included.
type Encoding uint8

// The encodings that Decode tells apart. Both kinds of UTF-16 have a mark.
const (
	UTF8 Encoding = iota
	UTF8WithMark
	UTF16LE
	UTF16BE
	Windows1252
)

const (
	markUTF8    = "\xef\xbb\xbf"
	markUTF16LE = "\xff\xfe"
	markUTF16BE = "\xfe\xff"

	// binaryProbe is how far into a file a NUL makes it binary. Old editors
	// leave NUL padding at the end of perfectly good pages.
	binaryProbe = 8000
)

func (e Encoding) String() string {
	return [...]string{"UTF-8", "UTF-8 with a byte-order mark", "UTF-16LE", "UTF-16BE", "Windows-1252"}[e]
}

// Decode returns the text of a file as UTF-8, without its byte-order mark and
// with its line ends unchanged. A file with no mark is UTF-8 if it is valid as
// such, else Windows-1252.
//
// Encode gives back data exactly. To that end, stray bytes after a UTF-8 mark
// and unpaired UTF-16 surrogates stay in the text as invalid UTF-8.
func Decode(data []byte) (text string, enc Encoding, err error) { return decode(bytes.Clone(data)) }

// decode takes data over: the text may share its memory.
func decode(data []byte) (text string, enc Encoding, err error) {
	if len(data) > MaxSize {
		return "", UTF8, ErrTooLarge
	}
	switch enc = detect(data); enc {
	case UTF8:
		text = unsafe.String(unsafe.SliceData(data), len(data))
	case UTF8WithMark:
		text = string(data[len(markUTF8):])
	case UTF16LE:
		text, err = decodeUTF16(data[len(markUTF16LE):], binary.LittleEndian)
	case UTF16BE:
		text, err = decodeUTF16(data[len(markUTF16BE):], binary.BigEndian)
	case Windows1252:
		text = decodeWindows1252(data)
	}
	if err != nil {
		return "", enc, err
	}
	if nul := strings.IndexByte(text[:min(len(text), binaryProbe)], 0); nul >= 0 {
		line := NewMapper(text[:nul]).LineCount()
		return "", enc, fmt.Errorf("%w: line %d has a NUL byte (UTF-16 needs a byte-order mark)", ErrBinary, line)
	}
	return text, enc, nil
}

func detect(data []byte) Encoding {
	switch {
	case bytes.HasPrefix(data, []byte(markUTF8)):
		return UTF8WithMark
	case bytes.HasPrefix(data, []byte(markUTF16LE)):
		return UTF16LE
	case bytes.HasPrefix(data, []byte(markUTF16BE)):
		return UTF16BE
	case utf8.Valid(data):
		return UTF8
	}
	return Windows1252
}

// Encode is the inverse of Decode. It fails only if text holds a character
// that enc cannot store.
func Encode(text string, enc Encoding) ([]byte, error) {
	switch enc {
	case UTF8WithMark:
		return append([]byte(markUTF8), text...), nil
	case UTF16LE:
		return appendUTF16([]byte(markUTF16LE), text, binary.LittleEndian), nil
	case UTF16BE:
		return appendUTF16([]byte(markUTF16BE), text, binary.BigEndian), nil
	case Windows1252:
		return encodeWindows1252(text)
	default:
		return []byte(text), nil
	}
}

// windows1252Rune maps the five bytes that the code page leaves undefined to
// the control characters of the same number, as browsers do.
func windows1252Rune(b byte) rune {
	if r := charmap.Windows1252.DecodeByte(b); r != utf8.RuneError {
		return r
	}
	return rune(b)
}

func decodeWindows1252(data []byte) string {
	var text strings.Builder
	text.Grow(len(data) + len(data)/16)
	for _, b := range data {
		if b < utf8.RuneSelf {
			text.WriteByte(b)
		} else {
			text.WriteRune(windows1252Rune(b))
		}
	}
	return text.String()
}

func encodeWindows1252(text string) ([]byte, error) {
	data := make([]byte, 0, len(text))
	for offset, r := range text {
		b, ok := byte(r), r < 0x100 && windows1252Rune(byte(r)) == r
		if !ok {
			b, ok = charmap.Windows1252.EncodeRune(r)
		}
		if !ok {
			line := NewMapper(text).Position(offset, Chars).Line + 1
			return nil, fmt.Errorf("%q on line %d cannot be stored in %v", r, line, Windows1252)
		}
		data = append(data, b)
	}
	return data, nil
}

func decodeUTF16(data []byte, order binary.ByteOrder) (string, error) {
	if len(data)%2 != 0 {
		return "", ErrTruncated
	}
	text := make([]byte, 0, len(data)/2)
	for i := 0; i < len(data); i += 2 {
		r := rune(order.Uint16(data[i:]))
		if utf16.IsSurrogate(r) && i+2 < len(data) {
			if pair := utf16.DecodeRune(r, rune(order.Uint16(data[i+2:]))); pair != utf8.RuneError {
				r, i = pair, i+2
			}
		}
		text = appendChar(text, r)
	}
	return string(text), nil
}

func appendUTF16(data []byte, text string, order binary.AppendByteOrder) []byte {
	for text != "" {
		r, size := nextChar(text)
		text = text[size:]
		if r > 0xffff {
			high, low := utf16.EncodeRune(r)
			data, r = order.AppendUint16(data, uint16(high)), low
		}
		data = order.AppendUint16(data, uint16(r))
	}
	return data
}

// appendChar is utf8.AppendRune, except that it keeps an unpaired surrogate.
func appendChar(text []byte, r rune) []byte {
	if utf16.IsSurrogate(r) {
		return append(text, 0xed, 0x80|byte(r>>6)&0x3f, 0x80|byte(r)&0x3f)
	}
	return utf8.AppendRune(text, r)
}

// nextChar reads back what appendChar wrote. Any other invalid byte is one
// replacement character.
func nextChar(text string) (r rune, size int) {
	if len(text) >= 3 && text[0] == 0xed && text[1]&0xe0 == 0xa0 && text[2]&0xc0 == 0x80 {
		return 0xd000 | rune(text[1]&0x3f)<<6 | rune(text[2]&0x3f), 3
	}
	return utf8.DecodeRuneInString(text)
}

// LineEnd returns the first line end of text ("\n", "\r\n" or "\r"), or "\n"
// if it has none. Text inserted into a file should use it.
func LineEnd(text string) string {
	i := strings.IndexAny(text, "\r\n")
	switch {
	case i < 0 || text[i] == '\n':
		return "\n"
	case strings.HasPrefix(text[i:], "\r\n"):
		return "\r\n"
	}
	return "\r"
}
