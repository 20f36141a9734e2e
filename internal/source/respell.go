package source

// Decoding can lose how a character was spelled: Shift_JIS has some twice,
// ISO-2022-JP has several escapes for one purpose, and all bytes that mean
// nothing become U+FFFD. This file keeps those spellings when a file is written.

import (
	"errors"
	"fmt"
	"iter"
	"strings"
	"unicode/utf8"
)

// EncodeLike returns the bytes for text, an edited version of the file that
// holds old in enc. Outside the edit they are those of old. It fails if that
// cannot be ensured, if enc lacks a character, or if the result would be read
// in another encoding.
func EncodeLike(old string, enc Encoding, text string) ([]byte, error) {
	if !enc.IsLegacy() {
		return Encode(text, enc)
	}
	oldText := enc.Decode(old)
	if text == oldText {
		return []byte(old), nil
	}
	data, err := Encode(text, enc)
	if again, _ := Encode(oldText, enc); string(again) != old {
		data, err = respell(old, enc, text)
	}
	if err != nil {
		return nil, err
	}
	readAs, known := Detect(string(data))
	if !known {
		readAs = enc
	}
	if readAs.Decode(string(data)) != text {
		return nil, fmt.Errorf("left alone: stored as %v, the new text would not read the same again", enc)
	}
	return data, nil
}

// A run is a stretch of a file that is not plain ASCII.
type run struct{ data, text string }

// respell encodes text with the bytes that old has for each run. The runs of
// both must be the same, as they are after an edit to ASCII alone.
func respell(old string, enc Encoding, text string) ([]byte, error) {
	refusal := fmt.Errorf("%w %v; convert the file to UTF-8, or edit it by hand", errRespelled, enc)
	var data []byte
	for r := range runs(old, enc) {
		plain := strings.IndexFunc(text, func(r rune) bool { return r >= utf8.RuneSelf })
		if r.text == "" || plain < 0 || !strings.HasPrefix(text[plain:], r.text) {
			return nil, refusal
		}
		data = append(append(data, text[:plain]...), r.data...)
		text = text[plain+len(r.text):]
	}
	if !IsASCII(text) {
		return nil, refusal
	}
	return append(data, text...), nil
}

var errRespelled = errors.New("left alone: bytes outside the edit would change when it is written as")

// runs yields the runs of a file. An escape belongs to the run that it touches.
func runs(data string, enc Encoding) iter.Seq[run] {
	return func(yield func(run) bool) {
		var text strings.Builder
		start, at := 0, 0
		for size, char := range characters(data, enc) {
			if size == 1 && char == data[at:at+1] {
				if start < at && !yield(run{data[start:at], text.String()}) {
					return
				}
				text.Reset()
				start = at + 1
			} else {
				text.WriteString(char)
			}
			at += size
		}
		if start < at {
			yield(run{data[start:at], text.String()})
		}
	}
}

// characters yields the size in bytes and the text of each character of data,
// which is in a legacy encoding. An escape has no text.
func characters(data string, enc Encoding) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		decoder, src := enc.decoder(), []byte(data)
		var dst [32]byte
		for offered := 1; offered <= len(src); {
			written, read, _ := decoder.Transform(dst[:], src[:offered], offered == len(src))
			if read == 0 {
				offered++
				continue
			}
			// A bad lead byte shows only with the ASCII after it, which is a character of its own.
			last := read - 1
			plainEnd := last > 0 && written > 1 && src[last] < utf8.RuneSelf && dst[written-1] == src[last]
			if plainEnd && (!yield(last, string(dst[:written-1])) || !yield(1, string(src[last:read]))) {
				return
			}
			if !plainEnd && !yield(read, string(dst[:written])) {
				return
			}
			src, offered = src[read:], 1
		}
	}
}

// RawOffsets returns, for each offset in the text of a file that holds data in
// a legacy encoding, and for its end, the offset in data. An escape counts as
// part of the character beyond ASCII that it touches.
func RawOffsets(data string, enc Encoding) []int {
	offsets := make([]int, 0, len(data)+1)
	at, escapes := 0, 0
	for size, char := range characters(data, enc) {
		start := at
		at += size
		if char == "" {
			escapes += size
			continue
		}
		if char[0] >= utf8.RuneSelf {
			start -= escapes
		}
		escapes = 0
		for range len(char) {
			offsets = append(offsets, start)
		}
	}
	return append(offsets, at)
}
