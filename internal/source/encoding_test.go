package source

import (
	"bytes"
	"errors"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestDecode(t *testing.T) {
	for _, test := range []struct {
		data, text string
		enc        Encoding
		err        error
	}{
		{"", "", UTF8, nil},
		{"grün\r\n", "grün\r\n", UTF8, nil},
		{"\xef\xbb\xbfgrün", "grün", UTF8WithMark, nil},
		{"gr\xfcn \x80 \x81", "grün € \u0081", Windows1252, nil},
		{"\xff\xfe\xfc\x00\x3d\xd8\x00\xde", "ü😀", UTF16LE, nil},
		{"\xfe\xff\x00\xfc\xd8\x3d\xde\x00", "ü😀", UTF16BE, nil},
		{"\xff\xfea\x00b", "", UTF16LE, ErrTruncated},
		{"a\x00b\x00", "", UTF8, ErrBinary},
		{"GIF89a\x01\x00\xff", "", Windows1252, ErrBinary},
		{"\xff\xfe\x00\x00a\x00\x00\x00", "", UTF16LE, ErrBinary},
	} {
		text, enc, err := Decode([]byte(test.data))
		if text != test.text || enc != test.enc || !errors.Is(err, test.err) {
			t.Errorf("Decode(%q) = %q, %v, %v; want %q, %v, %v", test.data, text, enc, err, test.text, test.enc, test.err)
		}
	}
}

func TestEncodeRestoresEveryByte(t *testing.T) {
	marks := rapid.SampledFrom([]string{"", markUTF8, markUTF16LE, markUTF16BE})
	surrogateRich := rapid.OneOf(rapid.ByteMin(1), rapid.ByteRange(0xd8, 0xdf))
	rapid.Check(t, func(t *rapid.T) {
		body := rapid.SliceOf(surrogateRich).Draw(t, "body")
		data := append([]byte(marks.Draw(t, "mark")), body[:len(body)&^1]...)
		checkRoundTrip(t, data)
	})
	for b := 1; b < 256; b++ {
		checkRoundTrip(t, []byte{'a', byte(b)})
	}
}

func checkRoundTrip(t interface{ Fatalf(string, ...any) }, data []byte) {
	text, enc, err := Decode(data)
	if err != nil {
		t.Fatalf("Decode(%q): %v", data, err)
	}
	if back, err := Encode(text, enc); err != nil || !bytes.Equal(back, data) {
		t.Fatalf("%q came back from %v as %q, %v", data, enc, back, err)
	}
}

func TestEncodeNamesWhatDoesNotFit(t *testing.T) {
	for _, char := range []string{"ж", "\u0080", "\ufffd"} {
		if _, err := Encode("a\n"+char, Windows1252); err == nil || !strings.Contains(err.Error(), "on line 2") {
			t.Errorf("Encode(%q): %v", char, err)
		}
	}
}

func TestLineEnd(t *testing.T) {
	for text, want := range map[string]string{"a": "\n", "a\nb\r\n": "\n", "a\r\nb\n": "\r\n", "a\rb": "\r"} {
		if got := LineEnd(text); got != want {
			t.Errorf("LineEnd(%q) = %q, want %q", text, got, want)
		}
	}
}
