package database

import (
	"database/sql"
	"strconv"
	"strings"
	"time"
)

// realDigits is how many significant decimal digits a float64 always keeps.
const realDigits = 15

// decimal converts a database's exact number: to an integer if it is written
// as one, else to a real. It stays text if either would lose digits.
func decimal(text string) any {
	whole, fraction, isReal := strings.Cut(text, ".")
	if !isReal {
		if n, err := strconv.ParseInt(text, 10, 64); err == nil {
			return n
		}
		return text
	}
	digits := strings.TrimLeft(whole+strings.TrimRight(fraction, "0"), "-0")
	if len(digits) > realDigits {
		return text
	}
	return realOrText(text)
}

func realOrText(text string) any {
	if f, err := strconv.ParseFloat(text, 64); err == nil {
		return f
	}
	return text
}

// timeText writes t as SQL does, with no more parts than it has.
func timeText(t time.Time, isDate bool) string {
	_, offset := t.Zone()
	switch {
	case offset != 0:
		return t.Format("2006-01-02 15:04:05.999999999-07:00")
	case isDate && t.Equal(t.Truncate(24*time.Hour)):
		return t.Format(time.DateOnly)
	default:
		return t.Format("2006-01-02 15:04:05.999999999")
	}
}

// A converter turns a driver's value, from a column of the given type, into
// one that [Tx.Query] may yield.
type converter func(value any, columnType string) any

// scanRows serves [Tx.Query] from rows, which it closes.
func scanRows(rows *sql.Rows, convert converter, yield func([]any) bool) ([]string, error) {
	defer rows.Close()
	types, err := rows.ColumnTypes()
	if err != nil {
		return nil, err
	}
	columns := make([]string, len(types))
	row := make([]any, len(types))
	targets := make([]any, len(types))
	for i, t := range types {
		columns[i], targets[i] = t.Name(), &row[i]
	}
	for rows.Next() {
		if err := rows.Scan(targets...); err != nil {
			return nil, err
		}
		for i, t := range types {
			row[i] = convert(row[i], t.DatabaseTypeName())
		}
		if !yield(row) {
			break
		}
	}
	return columns, rows.Err()
}
