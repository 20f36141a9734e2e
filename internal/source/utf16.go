package source

import (
	"encoding/binary"
	"unicode/utf16"
	"unicode/utf8"
)

func decodeUTF16(data string, order binary.ByteOrder) (string, error) {
	if len(data)%2 != 0 {
		return "", ErrTruncated
	}
	text := make([]byte, 0, len(data)/2)
	for i := 0; i < len(data); i += 2 {
		r := rune(order.Uint16([]byte(data[i : i+2])))
		if utf16.IsSurrogate(r) && i+2 < len(data) {
			if pair := utf16.DecodeRune(r, rune(order.Uint16([]byte(data[i+2:i+4])))); pair != utf8.RuneError {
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
