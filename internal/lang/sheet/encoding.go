package sheet

// This file finds a sheet's encoding. A spreadsheet saves in the code page of
// Windows, whichever encoding the site has for the same alphabet.

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/internal/lang/sqldump"
	"github.com/heitml-tools/heitml/internal/source"
)

// windowsCounterparts has, by label, what Windows uses in place of an encoding.
var windowsCounterparts = map[string]string{
	"iso-8859-2": "windows-1250", "iso-8859-16": "windows-1250", "iso-8859-15": "windows-1252",
	"iso-8859-5": "windows-1251", "koi8-r": "windows-1251", "koi8-u": "windows-1251", "ibm866": "windows-1251",
	"iso-8859-7": "windows-1253", "iso-8859-8": "windows-1255", "iso-8859-6": "windows-1256",
	"iso-8859-4": "windows-1257", "iso-8859-13": "windows-1257",
	"euc-jp": "shift_jis", "iso-2022-jp": "shift_jis",
}

// maxSample bounds the bytes that are kept to choose an encoding by.
const maxSample = 1 << 20

// A sample holds the first words of a file that go beyond ASCII.
type sample struct {
	words []word
	size  int
	stray word // the first that is not UTF-8; its line is 0 if there is none
}

type word struct {
	bytes string
	line  int
}

// encodingOf also returns a notice if the letters may be meant otherwise.
func encodingOf(open Opener, siteEncoding func() source.Encoding) (enc source.Encoding, doubt string, err error) {
	stored, err := open()
	if err != nil {
		return source.UTF8, "", err
	}
	defer stored.Close()
	content, _, err := sqldump.Unpack(stored)
	if err != nil {
		return source.UTF8, "", err
	}
	start, _ := content.Peek(len("\ufeff"))
	if enc, _ := source.Detect(string(start)); enc.HasMark() {
		return enc, "", nil
	}
	s, err := sampleOf(io.LimitReader(content, maxSize))
	if err != nil || s.stray.line == 0 {
		return source.UTF8, "", err
	}
	enc, doubt = s.choose(siteEncoding())
	return enc, doubt, nil
}

func sampleOf(content io.Reader) (s sample, err error) {
	lines := bufio.NewReader(content)
	for line := 1; err == nil && (s.size < maxSample || s.stray.line == 0); {
		var text string
		text, err = lines.ReadString('\n')
		for part := range strings.SplitSeq(strings.TrimRight(text, "\r\n"), "\r") {
			s.add(part, line)
			line++
		}
	}
	if errors.Is(err, io.EOF) {
		return s, nil
	}
	return s, err
}

func (s *sample) add(text string, line int) {
	if source.IsASCII(text) || s.size >= maxSample && utf8.ValidString(text) {
		return
	}
	// None of these marks is ever the second byte of a character.
	for bytes := range strings.FieldsFuncSeq(text, func(r rune) bool { return strings.ContainsRune(" \t,;\"", r) }) {
		if s.stray.line == 0 && !utf8.ValidString(bytes) {
			s.stray = word{bytes, line}
		}
		if s.size < maxSample && !source.IsASCII(bytes) {
			s.words = append(s.words, word{strings.Clone(bytes), line})
			s.size += len(bytes)
		}
	}
}

func (s *sample) choose(site source.Encoding) (enc source.Encoding, doubt string) {
	var all strings.Builder
	for _, w := range s.words {
		all.WriteString(w.bytes + " ")
	}
	text := all.String()
	if source.UTF8.Fits(text) && site.IsLegacy() {
		return site, fmt.Sprintf("most letters look like UTF-8, but all are read as %v because of %.40q on line %d; if they come out wrong, mend that line",
			site, s.stray.bytes, s.stray.line)
	}
	windows, hasCounterpart := source.LookupEncoding(windowsCounterparts[site.Label()])
	switch {
	case !hasCounterpart || !isLegible(windows.Decode(text)):
		return site, ""
	case !isLegible(site.Decode(text)):
		return windows, fmt.Sprintf("read as %v, since it has bytes that are no letters in the site's %v", windows, site)
	}
	for _, w := range s.words {
		if ours, theirs := site.Decode(w.bytes), windows.Decode(w.bytes); ours != theirs {
			return site, fmt.Sprintf("read in the site's %v, which gives %.40q on line %d; if that should be %.40q, as in %v, save the file as UTF-8",
				site, ours, w.line, theirs, windows)
		}
	}
	return site, ""
}

// isLegible reports whether a decoder has found a character for each byte beyond ASCII.
func isLegible(text string) bool {
	return !strings.ContainsFunc(text, func(r rune) bool {
		return r == utf8.RuneError || r >= utf8.RuneSelf && unicode.IsControl(r)
	})
}
