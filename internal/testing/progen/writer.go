package progen

import (
	"math/rand/v2"
	"strconv"
	"strings"
)

// A writer joins statements and text, choosing brackets and spacing at random.
type writer struct {
	rand     *rand.Rand
	lineEnd  string
	out      strings.Builder
	inCode   bool
	comments int
}

func (w *writer) chance(percent int) bool { return w.rand.IntN(100) < percent }

func (w *writer) pick(choices ...string) string { return choices[w.rand.IntN(len(choices))] }

// code writes one statement. In it, " " is a gap that may be empty and "~" one
// that may not; both stay as they are inside a string.
func (w *writer) code(statement string) {
	if w.inCode && w.chance(60) {
		w.out.WriteString(w.gap(false) + ";")
		if w.chance(70) {
			statement = strings.TrimPrefix(statement, "let~")
		}
	} else {
		w.text("")
		w.out.WriteString("<")
	}
	w.inCode = true
	w.out.WriteString(w.gap(false))
	var quote rune
	for _, c := range statement {
		switch {
		case quote == 0 && (c == ' ' || c == '~'):
			w.out.WriteString(w.gap(c == '~'))
			continue
		case c == quote:
			quote = 0
		case quote == 0 && (c == '"' || c == '\''):
			quote = c
		}
		w.out.WriteRune(c)
	}
}

func (w *writer) text(text string) {
	if w.inCode {
		w.out.WriteString(w.gap(false) + ">")
		w.inCode = false
	}
	w.out.WriteString(text)
}

func (w *writer) gap(needed bool) string {
	switch n := w.rand.IntN(100); {
	case n < 2:
		return " " + w.comment() + " "
	case n < 8:
		return w.lineBreak()
	case n < 16:
		return w.pick("  ", "\t")
	case n < 55 || needed:
		return " "
	}
	return ""
}

func (w *writer) lineBreak() string {
	return w.pick("", "", "", " ", "\t ") + w.pick("\n", "\n", "\n", "\n\n", "\n \n\n\n") + w.pick("", "", " ", "    ", "\t", "       ")
}

// comment returns a comment that differs from all others.
func (w *writer) comment() string {
	w.comments++
	note := "note" + strconv.Itoa(w.comments)
	return w.pick("/* "+note+" */", "/* "+note+"\n   <if> */", "// "+note+" <b>\n", "//\t"+note+"  \n")
}

// finish returns the text written so far and starts a new one.
func (w *writer) finish() string {
	w.text(w.pick("", "\n", "\n\n\n"))
	defer w.out.Reset()
	return strings.ReplaceAll(w.out.String(), "\n", w.lineEnd)
}
