package sheet

// This file names the columns and finds their types.

import (
	"fmt"
	"slices"
	"strings"
	"time"
)

// evidence is what the cells of one column have shown so far.
type evidence struct {
	name       string
	candidates []candidate // the notations that read every cell
	hasValues  bool
	// dispute is the first cell that the candidates read differently.
	dispute     string
	disputeLine int
	// ids holds the values of a column called id, until one is repeated or missing.
	ids map[string]bool
}

type candidate struct {
	*notation
	scale    int
	hasClock bool
}

func survey(name string, open Opener, layout layout) (*Table, error) {
	table := &Table{Name: name, HeaderLine: layout.headerLine, open: open, layout: layout}
	var columns []*evidence
	for record, err := range layout.records(open) {
		switch {
		case err != nil:
		case record.line < layout.headerLine:
			table.notice("line %d is taken for a title, and passed over", record.line)
		case record.line == layout.headerLine:
			columns, err = readHeader(record)
		default:
			err = weigh(columns, record, layout.delimiter)
		}
		if err != nil {
			return nil, err
		}
	}
	habits := habitsOf(columns, layout.delimiter)
	for i, column := range columns {
		if column.name != "" || column.hasValues {
			table.addColumn(i, column, habits)
		}
	}
	return table, nil
}

func (t *Table) notice(format string, args ...any) {
	t.Notices = append(t.Notices, fmt.Sprintf(format, args...))
}

func readHeader(header record) (columns []*evidence, err error) {
	if first := strings.TrimSpace(header.cells[0]); isDigits(first) {
		return nil, mistakeAt(header.line, fmt.Sprintf("this line starts with the number %s, but must name the columns; add a header line", first))
	}
	seen := map[string]bool{}
	for _, cell := range header.cells {
		column := &evidence{name: strings.Join(strings.Fields(cell), " ")}
		key := strings.ToLower(column.name)
		if seen[key] && key != "" {
			return nil, mistakeAt(header.line, fmt.Sprintf("two columns are called %q; rename one", column.name))
		}
		seen[key] = true
		if key == "id" {
			column.ids = map[string]bool{}
		}
		for _, notation := range notations {
			column.candidates = append(column.candidates, candidate{notation: notation})
		}
		columns = append(columns, column)
	}
	return columns, nil
}

func weigh(columns []*evidence, row record, delimiter rune) error {
	surplus := record{cells: row.cells[min(len(columns), len(row.cells)):]}
	if surplus.filled() > 0 {
		return mistakeAt(row.line, fmt.Sprintf("%d cells, but the header names %d columns; put quotes round a cell that holds %q",
			len(row.cells), len(columns), string(delimiter)))
	}
	for i, column := range columns {
		column.see(strings.TrimSpace(row.cell(i)), row.line)
	}
	return nil
}

func (e *evidence) see(cell string, line int) {
	if e.ids[cell] || !isDigits(cell) {
		e.ids = nil
	} else if e.ids != nil {
		e.ids[strings.Clone(cell)] = true
	}
	if cell == "" || isNull(cell) {
		return
	}
	e.hasValues = true
	kept, previous := e.candidates[:0], ""
	for _, c := range e.candidates {
		value, ok := c.read(cell)
		if !ok {
			continue
		}
		if len(kept) > 0 && value != previous && e.dispute == "" {
			e.dispute, e.disputeLine = cell, line
		}
		_, fraction, _ := strings.Cut(value, ".")
		c.scale = max(c.scale, len(fraction))
		c.hasClock = c.hasClock || len(value) > len(time.DateOnly)
		kept, previous = append(kept, c), value
	}
	e.candidates = kept
}

// habitsOf goes by the columns that only one notation reads. Where none has
// decimals, the delimiter tells: a comma cannot be the decimal mark too.
func habitsOf(columns []*evidence, delimiter rune) map[habit]bool {
	habits := map[habit]bool{}
	for _, column := range columns {
		if len(column.candidates) == 1 {
			habits[column.candidates[0].habit] = true
		}
	}
	if delimiter == ',' && !habits[decimalComma] {
		habits[decimalPoint] = true
	}
	return habits
}

func (t *Table) addColumn(place int, e *evidence, habits map[habit]bool) {
	column := Column{Name: e.name}
	if e.name == "" {
		column.Name = fmt.Sprintf("column%d", place+1)
	}
	candidates := e.candidates
	if len(candidates) > 1 && e.dispute != "" {
		candidates = slices.DeleteFunc(slices.Clone(candidates), func(c candidate) bool { return !habits[c.habit] })
		if len(candidates) != 1 {
			t.noticeDispute(column.Name, e)
			candidates = nil
		}
	}
	var chosen candidate
	if e.hasValues && len(candidates) > 0 {
		chosen = candidates[0]
		column.Type, column.Scale = chosen.narrowed()
	}
	column.IsKey = column.Type == Integer && e.ids != nil
	t.Columns = append(t.Columns, column)
	t.cells = append(t.cells, place)
	t.notations = append(t.notations, chosen.notation)
}

func (t *Table) noticeDispute(column string, e *evidence) {
	first, _ := e.candidates[0].read(e.dispute)
	second, _ := e.candidates[1].read(e.dispute)
	t.notice("the column %q stays text, as %s on line %d may mean %s or %s; save it in one of those forms, with commas between the cells",
		column, e.dispute, e.disputeLine, first, second)
}

func (c candidate) narrowed() (columnType Type, scale int) {
	switch {
	case c.columnType == Decimal && c.scale > 0:
		return Decimal, c.scale
	case c.columnType == Decimal:
		return Integer, 0
	case c.columnType == DateTime && !c.hasClock:
		return Date, 0
	}
	return c.columnType, 0
}
