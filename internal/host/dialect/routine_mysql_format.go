package dialect

// This file writes and reads dates by the % codes of DATE_FORMAT.

import (
	"fmt"
	"strconv"
	"strings"
	"time"
	"unicode"
)

// expandShorthands replaces the codes that stand for several others.
func expandShorthands(format any) string {
	return strings.NewReplacer("%%", "%%", "%T", "%H:%i:%s", "%r", "%h:%i:%s %p").Replace(textOf(format))
}

func dateFormat(_ *Session, args []any) any { return formatMoment(momentOf(args[0]), args[1]) }

func timeFormat(_ *Session, args []any) any {
	micros := intervalOf(args[0]).micros
	text := formatMoment(moment{clock: max(micros, -micros)}, args[1])
	if text != nil && micros < 0 {
		return "-" + textOf(text)
	}
	return text
}

func formatMoment(m moment, formatValue any) any {
	format := expandShorthands(formatValue)
	if format == "" {
		return nil
	}
	var text strings.Builder
	for i := 0; i < len(format); i++ {
		if format[i] != '%' || i+1 == len(format) {
			text.WriteByte(format[i])
			continue
		}
		i++
		needsDay := strings.IndexByte("WawjUuVvXx", format[i]) >= 0
		if needsDay && m.month == 0 || m.month == 0 && (format[i] == 'M' || format[i] == 'b') {
			return nil
		}
		text.WriteString(m.formatCode(format[i]))
	}
	return text.String()
}

func twoDigits[T int | int64](n T) string { return fmt.Sprintf("%02d", n) }

func (m moment) formatCode(code byte) string {
	switch code {
	case 'Y':
		return fmt.Sprintf("%04d", m.year)
	case 'y':
		return twoDigits(m.year % 100)
	case 'M':
		return time.Month(m.month).String()
	case 'b':
		return time.Month(m.month).String()[:3]
	case 'm':
		return twoDigits(m.month)
	case 'c':
		return strconv.Itoa(m.month)
	case 'd':
		return twoDigits(m.day)
	case 'e':
		return strconv.Itoa(m.day)
	case 'D':
		return strconv.Itoa(m.day) + ordinalSuffix(m.day)
	case 'j':
		return fmt.Sprintf("%03d", m.time().YearDay())
	case 'W':
		return m.time().Weekday().String()
	case 'a':
		return m.time().Weekday().String()[:3]
	case 'w':
		return strconv.Itoa(int(m.time().Weekday()))
	case 'U', 'u', 'V', 'v':
		return twoDigits(m.week(strings.IndexByte("UuVv", code)).number)
	case 'X', 'x':
		return fmt.Sprintf("%04d", m.week(noWeekZero+strings.IndexByte("Xx", code)).year)
	}
	return formatClockCode(m.clock, code)
}

func formatClockCode(clock int64, code byte) string {
	hour := clock / microsPerHour
	switch code {
	case 'H':
		return twoDigits(hour)
	case 'k':
		return textOf(hour)
	case 'h', 'I':
		return twoDigits((hour+11)%12 + 1)
	case 'l':
		return textOf((hour+11)%12 + 1)
	case 'i':
		return twoDigits(clock / microsPerMinute % 60)
	case 's', 'S':
		return twoDigits(clock / microsPerSecond % 60)
	case 'f':
		return fmt.Sprintf("%06d", clock%microsPerSecond)
	case 'p':
		return []string{"AM", "PM"}[hour/12%2]
	}
	return string([]byte{code})
}

func ordinalSuffix(n int) string {
	if n%100/10 == 1 || n%10 > 3 {
		return "th"
	}
	return []string{"th", "st", "nd", "rd"}[n%10]
}

// formatKind returns what STR_TO_DATE makes of a format.
func formatKind(format any) Kind {
	hasDate, hasClock := false, false
	for _, part := range strings.Split(expandShorthands(format), "%")[1:] {
		if part != "" && strings.ContainsAny(part[:1], "HkhIlisSfp") {
			hasClock = true
		} else {
			hasDate = true
		}
	}
	switch {
	case !hasClock:
		return Date
	case hasDate:
		return Timestamp
	}
	return Time
}

// A dateFields collects what is read of a date by a format.
type dateFields struct {
	moment
	hour, minute, second int
}

func (f dateFields) complete() (m moment, ok bool) {
	m = f.moment
	m.clock += clockOf(int64(f.hour), int64(f.minute), int64(f.second))
	return m, m.isPlausible() && f.hour < 24 && f.minute < 60 && f.second < 60
}

// takeMeridiem reads AM or PM, after the hour.
func (f *dateFields) takeMeridiem(text string) (rest string, ok bool) {
	word, rest := takeLetters(text)
	f.hour = f.hour%12 + 12*int(boolValue(strings.EqualFold(word, "pm")))
	return rest, hasWord(" am pm ", word)
}

func takeLetters(text string) (word, rest string) {
	rest = strings.TrimLeftFunc(text, unicode.IsLetter)
	return text[:len(text)-len(rest)], rest
}

// parseDateFormat is STR_TO_DATE. What the text ends short of is zero.
func parseDateFormat(s *Session, args []any) any {
	text, format := textOf(args[0]), strings.ReplaceAll(expandShorthands(args[1]), " ", "")
	var fields dateFields
	for ok := true; format != ""; {
		switch text = strings.TrimLeft(text, " "); {
		case text == "":
			format = ""
		case format[0] == '%' && len(format) > 1:
			text, ok = fields.takeCode(s, text, format[1])
			format = format[2:]
		default:
			ok, text, format = text[0] == format[0], text[1:], format[1:]
		}
		if !ok {
			return nil
		}
	}
	switch m, ok := fields.complete(); {
	case !ok: // but the day may be beyond the end of its month
		return nil
	case formatKind(args[1]) == Date:
		return m.date()
	case formatKind(args[1]) == Time:
		return clockText(m.clock)
	default:
		return m.String()
	}
}

func (f *dateFields) takeCode(s *Session, text string, code byte) (rest string, ok bool) {
	var field *int
	switch code {
	case 'Y', 'y':
		year, length, rest := takeDigits(text, 2+2*int(boolValue(code == 'Y')))
		if f.year = year; length <= 2 {
			f.year = fullYear(year)
		}
		return rest, length > 0
	case 'M', 'b':
		name, rest := takeLetters(text)
		f.month = monthNamed(name)
		return rest, f.month != 0
	case 'W', 'a':
		name, rest := takeLetters(text)
		return rest, isWeekday(name)
	case 'p':
		return f.takeMeridiem(text)
	case 'm', 'c':
		field = &f.month
	case 'd', 'e':
		field = &f.day
	case 'H', 'k', 'h', 'I', 'l':
		field = &f.hour
	case 'i':
		field = &f.minute
	case 's', 'S':
		field = &f.second
	default:
		giveUp(s.settings.Dialect, nowhere, fmt.Sprintf("%%%c in STR_TO_DATE", code))
	}
	n, length, rest := takeDigits(text, 2)
	*field = n
	if code == 'h' || code == 'I' || code == 'l' {
		f.hour %= 12
		return rest, 1 <= n && n <= 12
	}
	return rest, length > 0
}
