package source

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// MaxSize is the size in bytes of the largest file that is read.
const MaxSize = 16 << 20

// Reasons for which bytes are refused as text.
var (
	ErrTooLarge  = errors.New("larger than 16 MiB, the limit for a source file")
	ErrBinary    = errors.New("binary file, not text")
	ErrTruncated = errors.New("UTF-16 text that ends in the middle of a character")
)

const (
	markUTF8    = "\xef\xbb\xbf"
	markUTF16LE = "\xff\xfe"
	markUTF16BE = "\xfe\xff"

	// binaryProbe is how far into a file a NUL makes it binary. Old editors
	// leave NUL padding at the end of perfectly good pages.
	binaryProbe = 8000
)

// Decode is [DecodeFile] for a file that belongs to no site: one that does not
// tell its own encoding is Windows-1252.
func Decode(data []byte) (text string, enc Encoding, err error) { return decode(string(data)) }

func decode(data string) (text string, enc Encoding, err error) {
	enc, known := Detect(data)
	if !known {
		enc = Windows1252
	}
	text, err = DecodeFile(data, enc)
	return text, enc, err
}

// DecodeFile returns the text of a file as UTF-8, without its byte-order mark
// and with its line ends unchanged. It refuses what is too large or no text.
//
// Stray bytes in UTF-8 and unpaired UTF-16 surrogates stay in the text as
// invalid UTF-8, so that Encode gives them back.
func DecodeFile(data string, enc Encoding) (text string, err error) {
	if len(data) > MaxSize {
		return "", ErrTooLarge
	}
	switch enc {
	case UTF8WithMark:
		text = strings.TrimPrefix(data, markUTF8)
	case UTF16LE:
		text, err = decodeUTF16(strings.TrimPrefix(data, markUTF16LE), binary.LittleEndian)
	case UTF16BE:
		text, err = decodeUTF16(strings.TrimPrefix(data, markUTF16BE), binary.BigEndian)
	default:
		text = enc.Decode(data)
	}
	if err != nil {
		return "", err
	}
	if nul := strings.IndexByte(text[:min(len(text), binaryProbe)], 0); nul >= 0 {
		line := NewMapper(text[:nul]).LineCount()
		return "", fmt.Errorf("%w: line %d has a NUL byte (UTF-16 needs a byte-order mark)", ErrBinary, line)
	}
	return text, nil
}

// Decode returns a piece of text, which has no byte-order mark, as UTF-8. Bytes
// that mean nothing become U+FFFD, except in UTF-8 itself, where they stay.
func (e Encoding) Decode(data string) string {
	if e == UTF8 || e == UTF8WithMark {
		return data
	}
	text, _, _ := transform.String(e.decoder(), data) // decoders replace, and never fail
	return text
}

// NewReader is [Encoding.Decode] for a stream.
func (e Encoding) NewReader(r io.Reader) io.Reader {
	if e == UTF8 || e == UTF8WithMark {
		return r
	}
	return transform.NewReader(r, e.decoder())
}

func (e Encoding) decoder() transform.Transformer {
	if page, ok := e.codec().(*charmap.Charmap); ok {
		return codePage{page: page}
	}
	return e.codec().NewDecoder()
}

// Encode returns the bytes of a file that holds text. It fails only if enc
// cannot store one of the characters. To write a file back, see [EncodeLike].
func Encode(text string, enc Encoding) ([]byte, error) {
	switch enc {
	case UTF8:
		return []byte(text), nil
	case UTF8WithMark:
		return append([]byte(markUTF8), text...), nil
	case UTF16LE:
		return appendUTF16([]byte(markUTF16LE), text, binary.LittleEndian), nil
	case UTF16BE:
		return appendUTF16([]byte(markUTF16BE), text, binary.BigEndian), nil
	}
	data, done, err := transform.Bytes(enc.encoder(), []byte(text))
	if err != nil {
		r, _ := utf8.DecodeRuneInString(text[done:])
		line := NewMapper(text[:done]).LineCount()
		return nil, fmt.Errorf("%q on line %d cannot be stored in %v", r, line, enc)
	}
	return data, nil
}

// NewHTMLWriter returns a writer that takes UTF-8 and passes it on in e. For a
// character that e lacks it writes a reference, such as &#8364;. Close flushes it.
func (e Encoding) NewHTMLWriter(w io.Writer) io.WriteCloser {
	switch e {
	case UTF8, UTF8WithMark:
		return transform.NewWriter(w, transform.Nop)
	case UTF16LE:
		return transform.NewWriter(w, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder())
	case UTF16BE:
		return transform.NewWriter(w, unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder())
	}
	return transform.NewWriter(w, encoding.HTMLEscapeUnsupported(&encoding.Encoder{Transformer: e.encoder()}))
}

func (e Encoding) encoder() transform.Transformer {
	if page, ok := e.codec().(*charmap.Charmap); ok {
		return codePageEncoder{page: page}
	}
	return e.codec().NewEncoder()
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
