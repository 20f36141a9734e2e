package report

import (
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
	"golang.org/x/text/width"

	"github.com/heitml-tools/heitml/internal/source"
)

// A Printer writes messages that start "file:line:column:". On a terminal it adds
// the source line with a caret and, unless NO_COLOR is set, colour.
type Printer struct {
	w                io.Writer
	dir              string
	excerpts, colour bool
}

// NewPrinter returns a printer to w that names the files below dir relative to it.
func NewPrinter(w io.Writer, dir string) *Printer {
	p := &Printer{w: w, dir: dir}
	if file, ok := w.(*os.File); ok && term.IsTerminal(int(file.Fd())) {
		p.excerpts = true
		p.colour = os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb" && enableColour(file)
	}
	return p
}

// Select Graphic Rendition codes.
const (
	bold   = "1"
	faint  = "2"
	red    = "1;31"
	yellow = "1;33"
	cyan   = "1;36"
)

// Print writes "file:line:column: label: message". The labels "error" and
// "warning" have colours of their own. Control characters are made visible, so
// that a file cannot command the terminal.
func (p *Printer) Print(at Span, label, message string) {
	tone := cyan
	switch label {
	case "error":
		tone = red
	case "warning":
		tone = yellow
	}
	r := at.region()
	place := fmt.Sprintf("%s:%d:%d:", visible(source.Relative(p.dir, at.File)), r.Line, r.Column)
	fmt.Fprintln(p.w, p.paint(bold, place), p.paint(tone, label+":"), visible(message))
	if !p.excerpts {
		return
	}
	before, marked, after := excerpt(at, r.Line-1)
	gutter := fmt.Sprintf("%5d |", r.Line)
	fmt.Fprintln(p.w, p.paint(faint, gutter), before+marked+after)
	fmt.Fprintln(p.w, p.paint(faint, fmt.Sprintf("%*s", len(gutter), "|")),
		strings.Repeat(" ", cells(before))+p.paint(tone, strings.Repeat("^", max(cells(marked), 1))))
}

func (p *Printer) paint(code, text string) string {
	if !p.colour {
		return text
	}
	return "\x1b[" + code + "m" + text + "\x1b[0m"
}

// excerptWidth is roughly how much of a long line is shown, so that it fits a
// terminal and the caret stays below its place.
const excerptWidth = 70

// excerpt returns a span's first line in three parts, ready to show.
func excerpt(at Span, line int) (before, marked, after string) {
	text := at.Text.Text()
	lineStart, lineEnd := at.Text.LineSpan(line)
	start := min(max(at.Start, lineStart), lineEnd)
	from := max(lineStart, min(start-excerptWidth/2, lineEnd-excerptWidth))
	to := min(lineEnd, from+excerptWidth)
	for from > lineStart && !utf8.RuneStart(text[from]) {
		from--
	}
	for to < lineEnd && !utf8.RuneStart(text[to]) {
		to++
	}
	end := min(max(at.End, start), to)
	before, marked, after = visible(text[from:start]), visible(text[start:end]), visible(text[end:to])
	if from > lineStart {
		before = "…" + before
	}
	if to < lineEnd {
		after += "…"
	}
	return before, marked, after
}

// visible turns white space into blanks, and other control characters and invalid bytes into U+FFFD.
func visible(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t' || r == '\n' || r == '\r':
			return ' '
		case unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r):
			return utf8.RuneError
		}
		return r
	}, text)
}

// cells returns the columns that text takes on a terminal.
func cells(text string) (n int) {
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			n += 2
		default:
			n++
		}
	}
	return n
}
