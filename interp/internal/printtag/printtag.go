package printtag

import (
	"strconv"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/interp/internal/value"
)

// A Quoter quotes for the current database. It panics if it cannot.
type Quoter interface {
	Quote(text string) string
	QuoteName(name string) string
}

// A Printer formats values into its Output.
type Printer struct {
	Output
	SQL Quoter

	scratch []byte // the text of the number being printed
}

// Bare prints v as ? does without a format: escaped in the page, and as it is
// in a capture.
func (p *Printer) Bare(v value.Value) {
	switch {
	case v.IsString() && p.InPage():
		p.html(v.Text())
	case v.IsString():
		p.Text(v.Text())
	case v.IsNumber():
		p.scratch = value.AppendNumber(p.scratch[:0], v)
		p.Text(value.Borrow(p.scratch))
	case v.IsBool():
		p.Text(strconv.FormatBool(v.Bool()))
	case v.IsObject() && p.InPage():
		p.showObject(v.Object())
	case v.IsObject():
		(&inspector{write: p.Text, fields: maxNestedFields}).line(v)
	}
}

// Format prints v, which the source calls name, in the given format.
func (p *Printer) Format(v value.Value, name string, spec *printfmt.Spec) {
	o := v.Object()
	if o == nil {
		if !omitted(v, spec) {
			p.field(v, name, spec)
		}
		return
	}
	if spec.Context == printfmt.HTML && !spec.NamesOnly {
		p.label(name, spec)
		if spec.Conversion != 't' {
			p.showObject(o)
			return
		}
	}
	prefix := ""
	if spec.Conversion == 't' && spec.Context != printfmt.HTML && name != "" {
		prefix = name + "."
	}
	p.fields(o, prefix, spec)
}

func omitted(v value.Value, spec *printfmt.Spec) bool {
	return v.IsNull() && spec.Null == printfmt.NullOmit && !spec.NamesOnly
}

// fields prints each field of o that is not itself an object.
func (p *Printer) fields(o *value.Object, prefix string, spec *printfmt.Spec) {
	separator := ""
	for i, v := range o.Values() {
		if v.IsObject() || omitted(v, spec) {
			continue
		}
		p.heap.Charge(1) // so that a run that prints nothing here can still be stopped
		p.Text(separator)
		separator = spec.Separator
		name := o.NameAt(i).String()
		if name != "" || spec.Context == printfmt.Form || spec.Context == printfmt.FormTable || spec.Context == printfmt.URL {
			name = prefix + name // "list." sends an unnamed field back as an array element
		}
		p.field(v, name, spec)
	}
}

func inTable(spec *printfmt.Spec) bool {
	return spec.Context == printfmt.Table || spec.Context == printfmt.FormTable
}

// name prints a field name so that it is nothing but a name in the context.
func (p *Printer) name(name string, spec *printfmt.Spec) {
	switch {
	case inTable(spec):
		p.Text("<td>")
		p.html(name)
		p.Text("</td>")
	case spec.Context == printfmt.HTML || spec.Context == printfmt.Form:
		p.html(name)
	case spec.Context == printfmt.Parameter:
		p.attributeName(name)
	case spec.Context == printfmt.URL:
		p.url(name)
	case spec.Context == printfmt.Query && name != "" && !isPlainName(name):
		p.Text(p.SQL.QuoteName(name))
	default:
		p.Text(name)
	}
}

// label prints what option n puts before a value.
func (p *Printer) label(name string, spec *printfmt.Spec) {
	if !spec.Name || name == "" {
		return
	}
	p.name(name, spec)
	if !inTable(spec) {
		p.Text("=")
	}
}

// field prints a value that is no object.
func (p *Printer) field(v value.Value, name string, spec *printfmt.Spec) {
	if spec.NamesOnly {
		p.name(name, spec)
		return
	}
	p.label(name, spec)
	c := p.convert(v, spec)
	if inTable(spec) {
		if c.right {
			p.Text(`<td align="right">`)
		} else {
			p.Text("<td>")
		}
	}
	switch spec.Context {
	case printfmt.HTML, printfmt.Table:
		p.htmlCell(&c)
	case printfmt.ASCII:
		p.padded(&c, (*Output).Text)
	case printfmt.URL:
		p.padded(&c, (*Output).url)
	case printfmt.Parameter:
		p.Text(`"`)
		p.htmlCell(&c)
		p.Text(`"`)
	case printfmt.Form, printfmt.FormTable:
		p.input(&c, name, spec)
	case printfmt.Query:
		p.sqlLiteral(&c)
	}
	if inTable(spec) {
		p.Text("</td>")
	}
}

// A cell is a value converted to text, still to be padded and escaped.
type cell struct {
	text    string
	fill    string
	missing int  // characters of padding
	right   bool // aligned to the right
	bare    bool // a number or keyword, which is neither quoted in SQL nor escaped in HTML
}

func (p *Printer) convert(v value.Value, spec *printfmt.Spec) cell {
	c := cell{fill: " ", right: spec.OtherSide, bare: true}
	if v.IsNull() {
		v, c.text = replaceNull(spec.Null)
	}
	switch {
	case v.IsInt() && spec.Conversion == 'c':
		c.text, c.right, c.bare = string(v.Int()), !c.right, false
	case v.IsNumber():
		p.scratch = formatNumber(p.scratch, v, spec)
		c.text, c.right = value.Borrow(p.scratch), !c.right
	case v.IsBool():
		c.text = strconv.FormatBool(v.Bool())
	case v.IsString():
		if spec.Precision >= 0 {
			v = p.heap.Substring(v, 0, spec.Precision)
		}
		if c.text, c.bare = v.Text(), false; spec.ZeroPad {
			c.fill = "0"
		}
	}
	if spec.Width > 0 {
		c.missing = spec.Width - utf8.RuneCountInString(c.text)
	}
	return c
}

// replaceNull returns the value or else the word that stands for null.
func replaceNull(mode printfmt.NullMode) (v value.Value, word string) {
	switch mode {
	case printfmt.NullZero:
		v = value.Int(0)
	case printfmt.NullRealZero:
		v = value.Real(0)
	case printfmt.NullFalse:
		v = value.Bool(false)
	case printfmt.NullEmpty, printfmt.NullOmit:
		v = value.Constant("")
	case printfmt.NullSpace:
		v = value.Constant(" ")
	case printfmt.NullLower:
		word = "null"
	case printfmt.NullUpper:
		word = "NULL"
	case printfmt.NullNbsp:
		word = "&nbsp;"
	}
	return v, word
}

func (o *Output) padded(c *cell, write func(*Output, string)) {
	if !c.right {
		write(o, c.text)
	}
	for range c.missing {
		write(o, c.fill)
	}
	if c.right {
		write(o, c.text)
	}
}

func (o *Output) htmlCell(c *cell) {
	if c.bare {
		o.padded(c, (*Output).Text)
	} else {
		o.padded(c, (*Output).html)
	}
}

func (p *Printer) input(c *cell, name string, spec *printfmt.Spec) {
	if spec.Hidden {
		p.Text(`<input type="hidden" name="`)
	} else {
		p.Text(`<input type="text" name="`)
	}
	p.html(name)
	p.Text(`" value="`)
	c.missing = 0 // blanks would come back as part of the value
	p.htmlCell(c)
	if spec.Width > 0 && !spec.Hidden {
		p.Text(`" size="` + strconv.Itoa(spec.Width))
	}
	p.Text(`">`)
}

func (p *Printer) sqlLiteral(c *cell) {
	if c.bare {
		if p.endsWith('-') && c.text != "" && c.text[0] == '-' {
			p.Text(" ") // two minus signs would start a comment
		}
		p.padded(c, (*Output).Text)
		return
	}
	text := c.text
	if c.missing > 0 {
		start := p.Capture()
		p.padded(c, (*Output).Text)
		text = p.Release(start).Text()
	}
	p.heap.Charge(2 * len(text))
	p.Text(p.SQL.Quote(text))
}
