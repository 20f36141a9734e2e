package sqldump

// This file reads the data that follow PostgreSQL's COPY … FROM stdin.

import (
	"cmp"
	"errors"
	"io"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

var errCopyCutShort = errors.New(`the data of COPY end without the line \. ; is the file cut short?`)

// A copyData reads the lines of one COPY.
type copyData struct {
	reader *Reader
	line   int
	isDone bool
	row    []Value

	delimiter, null          string
	isCSV, hasHeader, hasOID bool
	quote                    string
}

// copyRows returns nil unless the data are in the seed.
func (s *Statement) copyRows() (*Rows, error) {
	c, rows := s.cursor(), &Rows{Verb: "insert"}
	c.accept(`\`)
	c.advance()
	data := &copyData{reader: s.reader, line: s.Line, quote: `"`}
	if !c.target(rows) {
		return nil, nil
	}
	data.hasOID = c.accept("with") && c.accept("oids")
	if !c.accept("from") || !c.accept("stdin") {
		return nil, nil
	}
	if err := data.readOptions(c); err != nil {
		return nil, &Error{s.Line, err}
	}
	rows.Next, rows.Line = data.next, func() int { return data.line }
	// The data may be the first bytes that are not UTF-8.
	rows.Decode = func(text string) string { return s.reader.coding.decode(text) }
	if !s.IsCommand {
		if _, err := s.reader.window.takeLine(); err != nil && !errors.Is(err, io.EOF) {
			return nil, s.reader.placed(err)
		}
	}
	return rows, nil
}

func (d *copyData) readOptions(c *cursor) error {
	texts := map[string]string{}
	for c.token.Kind != sqltext.End {
		option := strings.ToLower(c.token.Value())
		c.advance()
		switch option {
		case "delimiter", "delimiters", "null", "quote":
			c.accept("as")
			texts[strings.TrimSuffix(option, "s")] = c.token.Value()
			c.advance()
		case "csv":
			d.isCSV = true
		case "header":
			d.hasHeader = !c.accept("false") && !c.accept("off")
		case "with", "using", "(", ")", ",", ";", "format", "text", "true", "on", "freeze":
		default:
			return errors.New("the option " + option + " of COPY is not supported")
		}
	}
	d.delimiter, d.null = "\t", `\N`
	if d.isCSV {
		d.delimiter, d.null = ",", ""
	}
	for option, field := range map[string]*string{"delimiter": &d.delimiter, "null": &d.null, "quote": &d.quote} {
		if text, ok := texts[option]; ok {
			*field = text
		}
	}
	if len(d.delimiter) != 1 || len(d.quote) != 1 {
		return errors.New("the delimiter and the quote of COPY must be one byte each")
	}
	return nil
}

func (r *Reader) skipCopyData() error {
	for r.copying != nil {
		if _, err := r.copying.Next(); err != nil {
			if r.copying = nil; !errors.Is(err, io.EOF) {
				return err
			}
		}
	}
	return nil
}

func (d *copyData) next() ([]Value, error) {
	if d.isDone {
		return nil, io.EOF
	}
	d.line = d.reader.window.line
	line, err := d.takeLine()
	if d.isDone = err != nil || strings.TrimRight(line, " \r") == `\.`; d.isDone {
		return nil, cmp.Or(err, io.EOF)
	}
	d.row = d.row[:0]
	if d.isCSV {
		err = d.splitCSV(line)
	} else {
		err = d.splitText(line)
	}
	switch {
	case err != nil:
		return nil, err
	case d.hasHeader:
		d.hasHeader = false
		return d.next()
	case d.hasOID:
		return d.row[1:], nil
	}
	return d.row, nil
}

func (d *copyData) takeLine() (string, error) {
	r := d.reader
	isProtected := r.window.protected > 0
	line, err := r.window.takeLikeLast()
	if errors.Is(err, io.EOF) {
		err = errCopyCutShort
	}
	if err != nil {
		return "", r.placed(err)
	}
	r.coding.hasLegacy = r.window.hasLegacy
	if !isProtected && !d.isCSV && r.coding.hasLegacy && strings.Contains(line, `\`) {
		line, _ = r.coding.protect(line + "\n")
		line = line[:len(line)-1]
	}
	return line, r.refuseUnsupported(line, d.line)
}

func (d *copyData) splitText(line string) error {
	start, hasEscape := 0, false
	for i := 0; i <= len(line); i++ {
		switch {
		case i < len(line) && line[i] == '\\':
			if i+1 == len(line) { // Before version 7.2, this is how a line end is written.
				more, err := d.takeLine()
				if err != nil {
					return err
				}
				if len(line) > chunkSize*4 {
					return &Error{d.line, errors.New("a row of COPY is continued over more than 1 MiB of lines")}
				}
				line += "\n" + more
			}
			i++
			hasEscape = true
		case i == len(line) || line[i] == d.delimiter[0]:
			d.row = append(d.row, d.textField(line[start:i], hasEscape))
			start, hasEscape = i+1, false
		}
	}
	return nil
}

func (d *copyData) textField(field string, hasEscape bool) Value {
	switch {
	case field == d.null:
		return Value{}
	case hasEscape:
		return Value{Text, sqltext.UnescapeCopy(field)}
	}
	return Value{Text, field}
}

func (d *copyData) splitCSV(line string) error {
	var field []byte
	inQuotes, wasQuoted := false, false
	for i := 0; i <= len(line); i++ {
		switch {
		case i == len(line) && inQuotes:
			more, err := d.takeLine()
			if err != nil {
				return err
			}
			field, line, i = append(field, '\n'), more, -1
		case i == len(line) || line[i] == d.delimiter[0] && !inQuotes:
			value := Value{Text, string(field)}
			if !wasQuoted && value.Data == d.null {
				value = Value{}
			}
			d.row, field, wasQuoted = append(d.row, value), field[:0], false
		case line[i] != d.quote[0]:
			field = append(field, line[i])
		case inQuotes && strings.HasPrefix(line[i+1:], d.quote):
			field = append(field, line[i])
			i++
		default:
			inQuotes, wasQuoted = !inQuotes, true
		}
	}
	return nil
}
