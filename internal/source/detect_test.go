package source

import (
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"pgregory.net/rapid"
)

func named(t testing.TB, label string) Encoding {
	enc, ok := LookupEncoding(label)
	if !ok {
		t.Fatalf("%q is unknown", label)
	}
	return enc
}

func TestLabels(t *testing.T) {
	for label, want := range map[string]string{
		"latin1": "windows-1252", "US-ASCII": "windows-1252", "ISO_8859-2": "iso-8859-2", "iso-8859-9": "windows-1254",
		"x-sjis": "shift_jis", "gb2312": "gbk", "ks_c_5601-1987": "euc-kr", "iso-8859-8-i": "iso-8859-8", "utf8": "utf-8",
	} {
		if got := named(t, label).Label(); got != want {
			t.Errorf("%q means %s, want %s", label, got, want)
		}
	}
	for _, label := range Labels() {
		if got := named(t, label).Label(); got != label {
			t.Errorf("%q means %s", label, got)
		}
	}
	for _, label := range []string{"", "iso-2022-kr", "utf-7"} {
		if enc, ok := LookupEncoding(label); ok {
			t.Errorf("%q means %v", label, enc)
		}
	}
}

var detections = map[string]string{ // the label, or "" if the file does not tell
	"plain":                             "utf-8",
	"<meta charset=koi8-r>":             "utf-8",
	"<meta charset=koi8-r>ü":            "utf-8",
	"\xef\xbb\xbf<meta charset=big5>":   "utf-8",
	"\xfc":                              "",
	"\x1b$BF|\x1b(B":                    "",
	"\x1b$BF|\x1b(B ü":                  "utf-8",
	"\x1b[1m":                           "utf-8",
	"<meta charset=iso-2022-jp>\x1b$BF": "iso-2022-jp",

	"\xfc<META HTTP-EQUIV=Content-Type CONTENT='text/html; Charset = KOI8-R'>":     "koi8-r",
	"\xfc<meta content=\"text/html;charset='big5'\"\rhttp-equiv=\"content-type\">": "big5",
	"\xfc<meta http-equiv=content-type content=text/html; charset=euc-jp>":         "euc-jp",
	"\xfc<? \"<meta charset=\\\"gbk\\\">\" html>":                                  "gbk",
	"\xfc<meta charset=koi8-u/>":                                                   "koi8-u",
	"\xfc<meta name=keywords content='charset=big5'>":                              "",
	"\xfc<metadata charset=big5>":                                                  "",
	"\xfc<meta charset=<? cs>><meta charset=nonsense><meta charset=big5>":          "big5",
	"\xfc<!-- <meta charset=gbk> -->/* <meta charset=gbk> */<meta charset=big5>":   "big5",
	"\xfc\n  // <meta charset=gbk>\n<a href=http://x><meta charset=big5>":          "big5",
	"\xfc<input accept=image/*><!--><meta charset=big5>":                           "big5",
	"\xfc" + strings.Repeat(" ", 5000) + "<meta charset=big5>":                     "big5",
	"@charset \"koi8-r\";\xfc":                                                     "koi8-r",

	"<meta charset=utf-8>gr\xfcn":     "",
	"<meta charset=utf-16>grün ü\xa0": "utf-8",
}

func TestDetect(t *testing.T) {
	for data, want := range detections {
		if enc, known := Detect(data); known != (want != "") || known && enc.Label() != want {
			t.Errorf("Detect(%q) = %v, %v; want %q", data, enc, known, want)
		}
	}
}

func TestEncodeLike(t *testing.T) {
	for _, test := range []struct{ label, old, from, to, want string }{
		{"iso-8859-2", "a\xb3", "a", "ż", "\xbf\xb3"},
		{"iso-8859-7", "a\xae\xe1", "a", "bb", "bb\xae\xe1"},
		{"shift_jis", "\x87\x90a\x81\xe0", "a", "", "\x87\x90\x81\xe0"},
		{"shift_jis", "\x87\x90 a \x81\xe0", "a", "b", "\x87\x90 b \x81\xe0"},
		{"euc-jp", "\xa4 a", "a", "b", "\xa4 b"},
		{"iso-2022-jp", "\x1b$@F|\x1b(Ja", "a", "b", "\x1b$@F|\x1b(Jb"},
	} {
		enc := named(t, test.label)
		got, err := EncodeLike(test.old, enc, strings.Replace(enc.Decode(test.old), test.from, test.to, 1))
		if err != nil || string(got) != test.want {
			t.Errorf("%+v: got %q, %v", test, got, err)
		}
	}
}

func TestEncodeLikeRefuses(t *testing.T) {
	for _, test := range []struct{ label, old, text, want string }{
		{"iso-8859-2", "a\xb3", "a\nж", `'ж' on line 2 cannot be stored in ISO-8859-2`},
		{"shift_jis", "\x87\x90", "≒日", "bytes outside the edit"},
		{"windows-1252", "\xc3\xa4\xfc", "Ã¤", "would not read the same"},
	} {
		if _, err := EncodeLike(test.old, named(t, test.label), test.text); err == nil || !strings.Contains(err.Error(), test.want) {
			t.Errorf("%+v: %v", test, err)
		}
	}
}

// checkReading checks what must hold for any bytes in a legacy encoding.
func checkReading(t interface{ Fatalf(string, ...any) }, data string, enc Encoding) {
	text := enc.Decode(data)
	if streamed, _ := io.ReadAll(enc.NewReader(iotest.OneByteReader(strings.NewReader(data)))); string(streamed) != text {
		t.Fatalf("%v: %q is %q, but %q as a stream", enc, data, text, streamed)
	}
	if offsets := RawOffsets(data, enc); len(offsets) != len(text)+1 || !slices.IsSorted(offsets) || offsets[len(text)] != len(data) {
		t.Fatalf("%v: %q has the offsets %v", enc, data, offsets)
	}
	if edited, err := EncodeLike(data, enc, " "+text); err == nil && string(edited) != " "+data {
		t.Fatalf("%v: a blank before %q gives %q", enc, data, edited)
	}
}

func TestAnEditChangesNoOtherByte(t *testing.T) {
	pieces := rapid.SampledFrom([]string{"a", " ", "\n", "0", "\\", "\x1b$B", "\x1b(B", "\x1b(J", "F|", "\x81", "\x87\x90", "\x8f", "\xa4", "\xae", "\xff"})
	rapid.Check(t, func(t *rapid.T) {
		data := strings.Join(rapid.SliceOf(pieces).Draw(t, "data"), "")
		for enc := Windows1252; int(enc) < len(encodingNames); enc++ {
			checkReading(t, data, enc)
		}
	})
}

func FuzzDetect(f *testing.F) {
	for data := range detections {
		f.Add(data, uint8(len(data)))
	}
	f.Fuzz(func(t *testing.T, data string, fallback uint8) {
		end := 0
		for _, d := range Declarations(data) {
			if d.Start < end || d.End <= d.Start || d.End > len(data) || d.Encoding.HasMark() {
				t.Fatalf("%+v in %q", d, data)
			}
			end = d.End
		}
		enc, known := Detect(data)
		if !known {
			enc = Windows1252 + Encoding(fallback)%(Encoding(len(encodingNames))-Windows1252)
		}
		if enc.IsLegacy() {
			checkReading(t, data, enc)
		}
		if text, err := DecodeFile(data, enc); err == nil {
			if back, err := EncodeLike(data, enc, text); err != nil || string(back) != data {
				t.Fatalf("%q came back from %v as %q, %v", data, enc, back, err)
			}
		}
	})
}
