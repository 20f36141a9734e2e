package sheet

// This file lists the ways in which cells spell their values.

import (
	"slices"
	"strings"
	"time"
)

// A habit is a choice between notations that holds for a whole file.
type habit uint8

const (
	noHabit habit = iota
	decimalPoint
	decimalComma
	dayFirst
	monthFirst
)

type notation struct {
	columnType Type // Decimal and DateTime narrow to Integer and Date if all cells allow
	habit      habit
	// read returns a cell's value as SQL spells it.
	read func(cell string) (string, bool)
}

var notations = []*notation{
	{Decimal, decimalPoint, numberReader(".", ",")},
	{Decimal, decimalComma, numberReader(",", ".")},
	{Boolean, noHabit, readBoolean},
	{DateTime, dayFirst, timeReader("2/1/2006", "2-1-2006")},
	{DateTime, monthFirst, timeReader("1/2/2006", "1-2-2006")},
}

// maxDigits is what a spreadsheet's numbers hold. Longer ones are labels, such as those of accounts.
const maxDigits = 15

// groupMarks set off thousands under either decimal mark.
var groupMarks = strings.NewReplacer(" ", "'", "\u00a0", "'", "\u202f", "'", "’", "'")

func numberReader(decimalMark, groupMark string) func(string) (string, bool) {
	return func(cell string) (string, bool) {
		sign, unsigned := cutSign(cell)
		whole, fraction, hasFraction := strings.Cut(unsigned, decimalMark)
		if !isDigits(whole) {
			whole = withoutGroups(strings.ReplaceAll(groupMarks.Replace(whole), groupMark, "'"))
		}
		isLabel := len(whole) > 1 && whole[0] == '0' || len(whole) > maxDigits // a postcode, say
		if whole == "" || isLabel || hasFraction && !isDigits(fraction) {
			return "", false
		}
		if hasFraction {
			return sign + whole + "." + fraction, true
		}
		return sign + whole, true
	}
}

// cutSign knows no plus, which starts telephone numbers.
func cutSign(cell string) (sign, rest string) {
	for _, minus := range []string{"-", "−"} {
		if rest, ok := strings.CutPrefix(cell, minus); ok {
			return "-", rest
		}
	}
	return "", cell
}

// withoutGroups returns the digits of a number such as 1'234'567, or "".
func withoutGroups(number string) string {
	groups := strings.Split(number, "'")
	for i, group := range groups {
		if !isDigits(group) || len(group) > 3 || i > 0 && len(group) < 3 {
			return ""
		}
	}
	return strings.Join(groups, "")
}

func isDigits(text string) bool { return text != "" && strings.Trim(text, "0123456789") == "" }

func readBoolean(cell string) (string, bool) {
	switch strings.ToLower(cell) {
	case "true", "wahr", "vrai":
		return "true", true
	case "false", "falsch", "faux":
		return "false", true
	}
	return "", false
}

// plainDates mean the same everywhere. A year of two digits never does.
var plainDates = []string{"2006-1-2", "2006/1/2", "2.1.2006", "2-Jan-2006", "2 Jan 2006", "2 January 2006", "Jan 2, 2006", "January 2, 2006"}

var clocks = []string{" 15:04:05", " 15:04", "T15:04:05", " 3:04:05 PM", " 3:04 PM"}

func timeReader(ownDates ...string) func(string) (string, bool) {
	dates := slices.Concat(plainDates, ownDates)
	return func(cell string) (string, bool) {
		if !strings.Contains(cell, ":") {
			return reformat(cell, dates, "", time.DateOnly)
		}
		for _, clock := range clocks {
			if value, ok := reformat(cell, dates, clock, time.DateTime+".999999"); ok {
				return value, true
			}
		}
		return "", false
	}
}

func reformat(cell string, dates []string, clock, result string) (string, bool) {
	for _, date := range dates {
		if t, err := time.Parse(date+clock, cell); err == nil {
			return t.Format(result), true
		}
	}
	return "", false
}
