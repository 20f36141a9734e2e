package source

import (
	"slices"
	"sort"
	"strings"
	"sync"
	"sync/atomic"
	"unicode/utf8"
)

// A Unit is what a column counts.
type Unit uint8

// The units: Unicode characters for people, UTF-8 bytes and UTF-16 code units
// for editors.
const (
	Chars Unit = iota
	Bytes
	UTF16Units
)

// A Position is a line and a column, both counted from 0.
type Position struct{ Line, Column int }

// A Mapper converts between byte offsets and positions in one text. LF, CRLF
// and CR end lines. It does no work until asked, is safe for concurrent use,
// and answers in logarithmic time however long a line is.
type Mapper struct {
	text   string
	starts atomic.Pointer[[]int32] // where each line starts

	marksOnce sync.Once
	marks     []mark // built only when a long line is asked about
}

// A mark records the width of the text before a character boundary, per Unit.
type mark [3]int32

// markSpacing bounds the bytes scanned for one conversion.
const markSpacing = 256

// NewMapper returns the mapper of text.
func NewMapper(text string) *Mapper { return &Mapper{text: text} }

// Text returns the mapped text.
func (m *Mapper) Text() string { return m.text }

// Update returns the mapper of text, which is m's text with the bytes from
// start to end replaced. It scans only the replacement; m stays valid.
func (m *Mapper) Update(text string, start, end int) *Mapper {
	next := NewMapper(text)
	known := m.starts.Load()
	if known == nil {
		return next
	}
	// Whether a line starts at an offset depends on the bytes on both sides of
	// it, so the starts at both borders of the edit are found anew.
	old, shift := *known, len(text)-len(m.text)
	before, _ := slices.BinarySearch(old, int32(max(start, 1)))
	after, _ := slices.BinarySearch(old, int32(end+1))
	starts := append(make([]int32, 0, len(old)+1), old[:before]...)
	starts = appendLineStarts(starts, text, max(start-1, 0), end+shift)
	moved := len(starts)
	starts = append(starts, old[after:]...)
	for i := moved; i < len(starts); i++ {
		starts[i] += int32(shift)
	}
	next.starts.Store(&starts)
	return next
}

// appendLineStarts adds the start of each line that follows a line end in text[from:to].
func appendLineStarts(starts []int32, text string, from, to int) []int32 {
	if strings.IndexByte(text[from:to], '\r') < 0 {
		for {
			i := strings.IndexByte(text[from:to], '\n')
			if i < 0 {
				return starts
			}
			from += i + 1
			starts = append(starts, int32(from))
		}
	}
	for i := from; i < to; i++ {
		if text[i] == '\n' || text[i] == '\r' && (i+1 == len(text) || text[i+1] != '\n') {
			starts = append(starts, int32(i+1))
		}
	}
	return starts
}

func (m *Mapper) lineStarts() []int32 {
	if starts := m.starts.Load(); starts != nil {
		return *starts
	}
	starts := make([]int32, 1, strings.Count(m.text, "\n")+1)
	starts = appendLineStarts(starts, m.text, 0, len(m.text))
	m.starts.Store(&starts)
	return starts
}

// LineCount returns the number of lines. What follows the last line end is a
// line, even if it is empty.
func (m *Mapper) LineCount() int { return len(m.lineStarts()) }

// LineSpan returns the offsets at which a line starts and ends, its line end
// left out. A line before the first or after the last is empty and lies at that
// end of the text.
func (m *Mapper) LineSpan(line int) (start, end int) {
	starts := m.lineStarts()
	switch {
	case line < 0:
		return 0, 0
	case line >= len(starts):
		return len(m.text), len(m.text)
	case line == len(starts)-1:
		return int(starts[line]), len(m.text)
	}
	start, end = int(starts[line]), int(starts[line+1])-1
	if end > start && m.text[end-1:end+1] == "\r\n" {
		end--
	}
	return start, end
}

// Line returns the text of a line without its line end.
func (m *Mapper) Line(line int) string {
	start, end := m.LineSpan(line)
	return m.text[start:end]
}

// Position returns the position of a byte offset. An offset outside the text is
// moved to the nearest end; one inside a character or a CRLF, to its start.
func (m *Mapper) Position(offset int, unit Unit) Position {
	offset = min(max(offset, 0), len(m.text))
	line, exact := slices.BinarySearch(m.lineStarts(), int32(offset))
	if !exact {
		line--
	}
	start, end := m.LineSpan(line)
	offset = min(offset, end)
	if offset-start <= markSpacing {
		return Position{line, m.width(start, offset, unit)}
	}
	return Position{line, m.widthBefore(offset, unit) - m.widthBefore(start, unit)}
}

// Offset returns the byte offset of a position. A column past the end of its
// line means that end, a line past the last means the end of the text, and a
// column inside a character means its start.
func (m *Mapper) Offset(pos Position, unit Unit) int {
	start, end := m.LineSpan(pos.Line)
	column := min(pos.Column, end-start)
	if column > markSpacing {
		target := m.widthBefore(start, unit) + column
		if near := m.markAt(target, unit); int(near[Bytes]) > start {
			start, column = int(near[Bytes]), target-int(near[unit])
		}
	}
	for start < end {
		size, width := measure(m.text[start:], unit)
		if width > column {
			break
		}
		start, column = start+size, column-width
	}
	return min(start, end)
}

// width measures the whole characters of text[from:to].
func (m *Mapper) width(from, to int, unit Unit) int {
	total := 0
	for from < to {
		if m.text[from] < utf8.RuneSelf {
			from, total = from+1, total+1
			continue
		}
		size, width := measure(m.text[from:], unit)
		if from += size; from <= to {
			total += width
		}
	}
	return total
}

func (m *Mapper) widthBefore(offset int, unit Unit) int {
	near := m.markAt(offset, Bytes)
	return int(near[unit]) + m.width(int(near[Bytes]), offset, unit)
}

// markAt returns the last mark that lies at most width units into the text.
func (m *Mapper) markAt(width int, unit Unit) mark {
	m.marksOnce.Do(m.buildMarks)
	return m.marks[sort.Search(len(m.marks), func(i int) bool { return int(m.marks[i][unit]) > width })-1]
}

func (m *Mapper) buildMarks() {
	m.marks = make([]mark, 1, len(m.text)/markSpacing+2)
	for offset, chars, pairs := 0, 0, 0; offset < len(m.text); {
		for stop := min(offset+markSpacing, len(m.text)); offset < stop; chars++ {
			if m.text[offset] < utf8.RuneSelf {
				offset++
				continue
			}
			size, width := measure(m.text[offset:], UTF16Units)
			offset, pairs = offset+size, pairs+width-1
		}
		m.marks = append(m.marks, mark{Chars: int32(chars), Bytes: int32(offset), UTF16Units: int32(chars + pairs)})
	}
}

// measure returns the size in bytes and the width in units of text's first character.
func measure(text string, unit Unit) (size, width int) {
	r, size := nextChar(text)
	switch {
	case unit == Bytes:
		return size, size
	case unit == UTF16Units && r > 0xffff:
		return size, 2
	}
	return size, 1
}
