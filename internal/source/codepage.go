package source

import (
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/transform"
)

// A codePage decodes a single-byte encoding as browsers do. Package charmap
// differs from them in the bytes that a code page leaves undefined.
type codePage struct {
	transform.NopResetter
	page *charmap.Charmap
}

// codePageRune maps an undefined byte below 0xA0 to the control character of the same number.
func codePageRune(page *charmap.Charmap, b byte) rune {
	r := page.DecodeByte(b)
	if r == utf8.RuneError && b < 0xa0 {
		return rune(b)
	}
	return r
}

func (c codePage) Transform(dst, src []byte, _ bool) (written, read int, err error) {
	for ; read < len(src); read++ {
		r := rune(src[read])
		if r >= utf8.RuneSelf {
			r = codePageRune(c.page, src[read])
		}
		if written+utf8.RuneLen(r) > len(dst) {
			return written, read, transform.ErrShortDst
		}
		written += utf8.EncodeRune(dst[written:], r)
	}
	return written, read, nil
}

// A codePageEncoder is the inverse of a codePage.
type codePageEncoder codePage

type lackingError struct{}

func (lackingError) Error() string { return "the code page lacks a character" }

// Replacement is how package encoding tells this error from others.
func (lackingError) Replacement() byte { return '?' }

func (c codePageEncoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if written == len(dst) {
			return written, read, transform.ErrShortDst
		}
		if !atEOF && !utf8.FullRune(src[read:]) {
			return written, read, transform.ErrShortSrc
		}
		r, size := utf8.DecodeRune(src[read:])
		b, ok := byte(r), r < 0x100 && codePageRune(c.page, byte(r)) == r
		if !ok {
			b, ok = c.page.EncodeRune(r)
		}
		if !ok || r == utf8.RuneError {
			return written, read, lackingError{}
		}
		dst[written] = b
		written++
		read += size
	}
	return written, read, nil
}
