package printtag

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/interp/internal/value"
)

const (
	maxLine = 80 // characters of an object that is shown on one line

	// Nested objects are shown up to these bounds. Objects that share their
	// parts could otherwise take exponential space.
	maxDepth        = 10
	maxNestedFields = 100_000

	elided = "(...)"
)

// An inspector writes values in the notation for debugging: (a=1, [1]="x").
type inspector struct {
	write  func(string)
	full   func() bool     // if not nil, reports that no more is wanted
	path   []*value.Object // the objects being written
	fields int             // nested fields that may still be written
}

// enter reports whether o is to be written out, and then puts it on the path.
func (in *inspector) enter(o *value.Object) bool {
	if len(in.path) > 0 {
		if len(in.path) >= maxDepth || in.fields <= 0 || slices.Contains(in.path, o) {
			return false
		}
		in.fields -= o.Len()
	}
	in.path = append(in.path, o)
	return true
}

func (in *inspector) leave() { in.path = in.path[:len(in.path)-1] }

func className(o *value.Object) string {
	if o.Class == nil {
		return ""
	}
	return o.Class.Name
}

func fieldLabel(o *value.Object, i int) string {
	if name := o.NameAt(i); name != nil {
		return name.String()
	}
	return "[" + strconv.Itoa(i) + "]"
}

func (in *inspector) line(v value.Value) {
	switch v.Kind() {
	case value.KindNull:
		in.write("null")
	case value.KindBool:
		in.write(strconv.FormatBool(v.Bool()))
	case value.KindInt, value.KindReal:
		in.write(string(value.AppendNumber(nil, v)))
	case value.KindString:
		in.write(`"`)
		in.write(v.Text())
		in.write(`"`)
	case value.KindObject:
		in.objectLine(v.Object())
	}
}

func (in *inspector) objectLine(o *value.Object) {
	in.write(className(o))
	if !in.enter(o) {
		in.write(elided)
		return
	}
	in.write("(")
	for i, v := range o.Values() {
		if in.full != nil && in.full() {
			break
		}
		if i > 0 {
			in.write(", ")
		}
		in.write(fieldLabel(o, i))
		in.write("=")
		in.line(v)
	}
	in.write(")")
	in.leave()
}

// shortLine returns v on one line, cut to limit characters, and whether all of it fits.
func (in *inspector) shortLine(v value.Value, limit int) (string, bool) {
	var line strings.Builder
	room := utf8.UTFMax * (limit + 1)
	trial := *in
	trial.write = func(s string) { line.WriteString(s[:min(len(s), room-line.Len())]) }
	trial.full = func() bool { return line.Len() == room }
	trial.line(v)
	for at := range line.String() {
		if limit--; limit < 0 {
			return line.String()[:at], false
		}
	}
	return line.String(), true
}

// Describe returns v as one line of plain text, shortened to about limit characters.
func Describe(v value.Value, limit int) string {
	line, whole := (&inspector{fields: maxNestedFields}).shortLine(v, limit)
	if !whole {
		line += "…"
	}
	return lineEnds.Replace(strings.ToValidUTF8(line, "\uFFFD"))
}

var lineEnds = strings.NewReplacer("\n", `\n`, "\r", `\r`, "\t", `\t`, "\x1b", `\x1b`)

// showObject writes o as HTML: on one line if that is short, else as a table.
func (o *Output) showObject(object *value.Object) {
	o.show(&inspector{write: o.html, fields: maxNestedFields}, object.Value())
}

func (o *Output) show(in *inspector, v value.Value) {
	object := v.Object()
	if object == nil {
		in.line(v)
		return
	}
	if _, fits := in.shortLine(v, maxLine); fits || !in.enter(object) {
		in.line(v)
		return
	}
	o.Text(`<table border="1">`)
	if class := className(object); class != "" {
		o.Text("<caption>")
		o.html(class)
		o.Text("</caption>")
	}
	for i, field := range object.Values() {
		o.Text("<tr><th>")
		o.html(fieldLabel(object, i))
		o.Text("</th><td>")
		o.show(in, field)
		o.Text("</td></tr>")
	}
	o.Text("</table>")
	in.leave()
}
