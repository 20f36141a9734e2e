package sheet

// This file cuts the text into records, and finds the delimiter and the header.

import (
	"bufio"
	"encoding/csv"
	"errors"
	"io"
	"iter"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqldump"
)

// sampleSize is how many records decide the layout.
const sampleSize = 200

// delimiters is in order of preference. A comma comes late, as it is the
// likeliest to stand inside cells.
var delimiters = []rune{'\t', ';', ',', '|'}

// errBareQuote asks for another reading, with hasBareQuotes.
var errBareQuote = errors.New("a quote inside a cell that is not quoted")

type layout struct {
	delimiter     rune
	hasBareQuotes bool // as in: 5" disk
	headerLine    int
}

// A record is a line of cells, of which at least one is not blank.
type record struct {
	line  int
	cells []string
}

func (r record) cell(i int) string {
	if i >= len(r.cells) {
		return ""
	}
	return r.cells[i]
}

func (r record) filled() (count int) {
	for _, cell := range r.cells {
		if !isBlank(cell) {
			count++
		}
	}
	return count
}

// findLayout takes the delimiter under which the most records are as wide as the header.
func findLayout(open Opener) (layout, error) {
	var best layout
	bestFit := -1
	for _, delimiter := range delimiters {
		sample, err := sampleWith(delimiter, open)
		if err != nil {
			return best, err
		}
		if len(sample) == 0 {
			continue
		}
		header := headerIndex(sample)
		if fit := fitOf(sample[header:]); fit > bestFit {
			best, bestFit = layout{delimiter: delimiter, headerLine: sample[header].line}, fit
		}
	}
	if bestFit < 0 {
		return best, mistakeAt(1, "the file is empty; its first line must name the columns")
	}
	return best, nil
}

func sampleWith(delimiter rune, open Opener) (sample []record, err error) {
	for record, err := range (layout{delimiter: delimiter, hasBareQuotes: true}).records(open) {
		if _, isMistake := errors.AsType[*sqldump.Error](err); isMistake || len(sample) == sampleSize {
			break // under the right delimiter, the survey will report it
		}
		if err != nil {
			return nil, err
		}
		record.cells = slices.Clone(record.cells)
		sample = append(sample, record)
	}
	return sample, nil
}

// headerIndex passes over titles: lines that fill one cell, or under half of
// what most lines fill.
func headerIndex(sample []record) int {
	counts := make([]int, len(sample))
	for i, r := range sample {
		counts[i] = r.filled()
	}
	slices.Sort(counts)
	usual := counts[len(counts)/2]
	if usual == 1 {
		return 0
	}
	return slices.IndexFunc(sample, func(r record) bool { return r.filled() > 1 && 2*r.filled() >= usual })
}

// fitOf counts the records that are as wide as the first, if that has several cells.
func fitOf(records []record) (fit int) {
	width := len(records[0].cells)
	for _, r := range records {
		if width > 1 && len(r.cells) == width {
			fit++
		}
	}
	return fit
}

func (l layout) records(open Opener) iter.Seq2[record, error] {
	return func(yield func(record, error) bool) {
		text, err := open()
		if err != nil {
			yield(record{}, err)
			return
		}
		defer text.Close()
		reader := csv.NewReader(lineFeeds{bufio.NewReader(text)})
		reader.Comma = l.delimiter
		reader.LazyQuotes = l.hasBareQuotes
		reader.FieldsPerRecord = -1
		reader.ReuseRecord = true
		for {
			next, err := nextRecord(reader)
			if errors.Is(err, io.EOF) || !yield(next, err) || err != nil {
				return
			}
		}
	}
}

const quoteMistake = `a quoted cell does not end at its delimiter; close it, and write a quote inside it as ""`

func nextRecord(reader *csv.Reader) (record, error) {
	for {
		cells, err := reader.Read()
		if errors.Is(err, csv.ErrBareQuote) {
			return record{}, errBareQuote
		}
		if mistake, ok := errors.AsType[*csv.ParseError](err); ok {
			return record{}, mistakeAt(mistake.StartLine, quoteMistake)
		}
		if err != nil {
			return record{}, err
		}
		line, _ := reader.FieldPos(0)
		next := record{line, cells}
		if reader.LazyQuotes && slices.ContainsFunc(cells, mayHaveSwallowedLines(reader.Comma)) {
			return record{}, mistakeAt(line, quoteMistake)
		}
		if next.filled() > 0 && !isDelimiterHint(next) {
			return next, nil
		}
	}
}

// mayHaveSwallowedLines guards the lenient reading, in which a quote that is
// never closed would silently take the following rows into its cell.
func mayHaveSwallowedLines(delimiter rune) func(cell string) bool {
	return func(cell string) bool {
		_, laterLines, _ := strings.Cut(cell, "\n")
		return strings.ContainsRune(laterLines, delimiter) && (strings.Contains(cell, `"`) || strings.HasSuffix(cell, "\n"))
	}
}

// isDelimiterHint recognises Excel's first line "sep=;".
func isDelimiterHint(r record) bool {
	return r.line == 1 && r.filled() == 1 && strings.HasPrefix(r.cells[0], "sep=") && len(r.cells[0]) <= len("sep=;")
}

// lineFeeds turns each lone CR into LF, which alone ends a record for package
// csv, and so it does with the Ctrl-Z that DOS programs put at a file's end.
type lineFeeds struct{ *bufio.Reader }

func (l lineFeeds) Read(p []byte) (int, error) {
	n, err := l.Reader.Read(p)
	for i, b := range p[:n] {
		if b != '\r' && b != '\x1a' {
			continue
		}
		after := p[i+1 : n]
		if len(after) == 0 {
			after, _ = l.Peek(1)
		}
		if len(after) == 0 || b == '\r' && after[0] != '\n' {
			p[i] = '\n'
		}
	}
	return n, err
}
