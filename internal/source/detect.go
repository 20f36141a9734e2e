package source

import (
	"strings"
	"unicode/utf8"
)

// Detect returns the encoding that a file tells by itself: by its byte-order
// mark, by being valid UTF-8, or by its first declaration. ASCII reads alike in
// all encodings, so it counts as UTF-8 and is searched for no declaration.
func Detect(data string) (enc Encoding, known bool) {
	switch {
	case strings.HasPrefix(data, markUTF8):
		return UTF8WithMark, true
	case strings.HasPrefix(data, markUTF16LE):
		return UTF16LE, true
	case strings.HasPrefix(data, markUTF16BE):
		return UTF16BE, true
	case IsUTF8(data):
		return UTF8, true
	}
	if declared := Declarations(data); len(declared) > 0 && declared[0].Encoding.Fits(data) {
		return declared[0].Encoding, true
	}
	return UTF8, false
}

// IsUTF8 reports whether data is ASCII or UTF-8. ISO-2022-JP is neither,
// although all its bytes are below 128.
func IsUTF8(data string) bool {
	return utf8.ValidString(data) && (!hasJapaneseEscape(data) || !IsASCII(data))
}

// IsASCII reports whether all bytes of data are below 128.
func IsASCII[T string | []byte](data T) bool {
	for i := range len(data) {
		if data[i] >= utf8.RuneSelf {
			return false
		}
	}
	return true
}

func hasJapaneseEscape(data string) bool {
	for {
		_, rest, found := strings.Cut(data, "\x1b")
		if !found {
			return false
		}
		switch rest[:min(len(rest), 2)] {
		case "$B", "$@", "$(", "(I", "(J":
			return true
		}
		data = rest
	}
}

// Fits reports whether data, which is said to be in e, can be. Only a claim of
// UTF-8 is ever refuted: by more stray bytes than well-formed characters beyond
// ASCII. That is an old file which was left behind when its site was converted.
func (e Encoding) Fits(data string) bool {
	if e != UTF8 {
		return true
	}
	balance := 0
	for data != "" {
		r, size := utf8.DecodeRuneInString(data)
		if size > 1 {
			balance++
		} else if r == utf8.RuneError {
			balance--
		}
		data = data[size:]
	}
	return balance >= 0
}
