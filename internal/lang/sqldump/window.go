package sqldump

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"
	"unsafe"
)

const (
	// chunkSize is the least that is read at a time.
	chunkSize = 256 << 10
	// maxStatement bounds the window. An INSERT of many rows is cut long before.
	maxStatement = 256 << 20
)

var errTooLong = fmt.Errorf("a statement or row is longer than the limit of %d MiB; is a quote not closed?", maxStatement>>20)

// A window is the part of a seed that has been read but not yet taken.
type window struct {
	from  io.Reader
	text  string
	atEnd bool

	line, offset int // of the start of text
	afterCR      bool
	lineEnd      string // of the last line taken

	// protected is the length of the start of text that [coding.protect] has seen.
	protected int
	// hasLegacy means that text has held bytes that are not UTF-8.
	hasLegacy bool
}

// grow doubles the window, so that reading a long statement again costs little.
func (w *window) grow() error {
	if len(w.text) >= maxStatement {
		return errTooLong
	}
	data := make([]byte, len(w.text)+max(chunkSize, len(w.text)))
	filled := copy(data, w.text)
	for filled < len(data) && !w.atEnd {
		n, err := w.from.Read(data[filled:])
		filled += n
		w.atEnd = errors.Is(err, io.EOF)
		if err != nil && !w.atEnd {
			return err
		}
	}
	w.text = unsafe.String(unsafe.SliceData(data), filled)
	if w.atEnd {
		w.text = strings.TrimSuffix(w.text, "\x1a") // DOS's end of file
	}
	w.hasLegacy = w.hasLegacy || !utf8.ValidString(w.wholeCharacters())
	return nil
}

// wholeCharacters leaves out what may be the start of a character that is still to be read.
func (w *window) wholeCharacters() string {
	end := len(w.text)
	for !w.atEnd && end > 0 && end > len(w.text)-utf8.UTFMax && w.text[end-1] >= utf8.RuneSelf {
		end--
		if utf8.RuneStart(w.text[end]) {
			break
		}
	}
	return w.text[:end]
}

// take moves the window's start on by n bytes, and returns them.
func (w *window) take(n int) string {
	taken := w.text[:n]
	if n == 0 {
		return taken
	}
	w.line += countLines(taken)
	if w.afterCR && taken[0] == '\n' {
		w.line--
	}
	w.afterCR = taken[n-1] == '\r'
	w.text, w.offset, w.protected = w.text[n:], w.offset+n, max(0, w.protected-n)
	return taken
}

// insert puts text, which has no line end, before the window's start.
func (w *window) insert(text string) {
	w.text, w.offset, w.protected = text+w.text, w.offset-len(text), w.protected+len(text)
}

// takeLine returns the next line without its end, or io.EOF.
func (w *window) takeLine() (string, error) { return w.takeUpTo(indexLineEnd) }

// takeLikeLast is takeLine for data, in which only the kind of line end that was
// taken last counts. Old dumps hold a CR of a value as it is.
func (w *window) takeLikeLast() (string, error) {
	lineEnd := w.lineEnd
	line, err := w.takeUpTo(func(text string) int {
		if lineEnd == "\r" {
			return strings.IndexByte(text, '\r')
		}
		return strings.IndexByte(text, '\n')
	})
	if w.lineEnd = lineEnd; lineEnd == "\r\n" {
		line = strings.TrimSuffix(line, "\r")
	}
	return line, err
}

func (w *window) takeUpTo(indexEnd func(string) int) (string, error) {
	for {
		end := indexEnd(w.text)
		switch {
		case end >= 0 && (end+1 < len(w.text) || w.atEnd):
			if w.lineEnd = w.text[end : end+1]; strings.HasPrefix(w.text[end:], "\r\n") {
				w.lineEnd = "\r\n"
			}
			return w.take(end + len(w.lineEnd))[:end], nil
		case w.atEnd && w.text == "":
			return "", io.EOF
		case w.atEnd:
			return w.take(len(w.text)), nil
		}
		if err := w.grow(); err != nil {
			return "", err
		}
	}
}

func indexLineEnd(text string) int {
	for i := range len(text) {
		if c := text[i]; c == '\n' || c == '\r' {
			return i
		}
	}
	return -1
}

// countLines counts the line ends of text: LF, CR LF and CR.
func countLines(text string) int {
	count := strings.Count(text, "\n")
	if strings.IndexByte(text, '\r') >= 0 {
		count += strings.Count(text, "\r") - strings.Count(text, "\r\n")
	}
	return count
}
