package dialect

// This file holds dates with their time of day, and reads them as each server does.

import (
	"fmt"
	"strconv"
	"strings"
	"time"
)

const (
	microDigits     = 6
	microsPerSecond = int64(1_000_000)
	microsPerMinute = 60 * microsPerSecond
	microsPerHour   = 60 * microsPerMinute
	microsPerDay    = 24 * microsPerHour
	lastYear        = 9999
)

// A moment is what a calendar and a clock show. In MySQL, the parts of the date may be zero.
type moment struct {
	year, month, day int
	clock            int64 // microseconds since midnight
}

func momentAt(t time.Time) moment {
	clock := clockOf(int64(t.Hour()), int64(t.Minute()), int64(t.Second())) + int64(t.Nanosecond()/1000)
	return moment{t.Year(), int(t.Month()), t.Day(), clock}
}

func clockOf(hour, minute, second int64) int64 {
	return hour*microsPerHour + minute*microsPerMinute + second*microsPerSecond
}

// momentOf reads a stored date or timestamp.
func momentOf(v any) moment {
	m, _ := parsePlausibleMoment(textOf(v))
	return m
}

func (m moment) in(zone *time.Location) time.Time {
	return time.Date(m.year, time.Month(m.month), m.day, 0, 0, int(m.clock/microsPerSecond), int(m.clock%microsPerSecond)*1000, zone)
}

func (m moment) time() time.Time { return m.in(time.UTC) }

func (m moment) hasZero() bool { return m.month == 0 || m.day == 0 }

func (m moment) inRange() bool { return 0 <= m.year && m.year <= lastYear }

// isPlausible is all that MySQL asked of a date before version 5.
func (m moment) isPlausible() bool { return m.inRange() && m.month <= 12 && m.day <= 31 }

func (m moment) isValid() bool {
	return m.isPlausible() && (m.hasZero() || m.day <= daysIn(m.year, m.month))
}

func daysIn(year, month int) int {
	return time.Date(year, time.Month(month+1), 0, 0, 0, 0, 0, time.UTC).Day()
}

// dayNumber counts from 1970-01-01.
func (m moment) dayNumber() int64 {
	m.clock = 0
	return m.time().UnixMicro() / microsPerDay
}

// plus adds months first, and keeps the day within the month that it reaches.
func (m moment) plus(i interval) moment {
	const farthest = 4_000_000 // days or months; beyond any date, and short of overflow
	bounded := func(n int64) int { return int(min(max(n, -farthest), farthest)) }
	first := time.Date(m.year, time.Month(m.month+bounded(i.months)), 1, 0, 0, 0, 0, time.UTC)
	m.year, m.month = first.Year(), int(first.Month())
	m.day = min(m.day, daysIn(m.year, m.month)) + bounded(i.days) + bounded(i.micros/microsPerDay)
	m.clock += i.micros % microsPerDay
	return momentAt(m.time())
}

func (m moment) date() string { return fmt.Sprintf("%04d-%02d-%02d", m.year, m.month, m.day) }

func (m moment) String() string { return m.date() + " " + clockText(m.clock) }

// clockText writes microseconds as hours, minutes and seconds, with no more decimals than they have.
func clockText(micros int64) string {
	sign := ""
	if micros < 0 {
		sign, micros = "-", -micros
	}
	text := fmt.Sprintf("%s%02d:%02d:%02d", sign, micros/microsPerHour, micros/microsPerMinute%60, micros/microsPerSecond%60)
	if fraction := micros % microsPerSecond; fraction != 0 {
		text += strings.TrimRight(fmt.Sprintf(".%06d", fraction), "0")
	}
	return text
}

// takeDigits cuts up to most digits from the start of text.
func takeDigits(text string, most int) (n, length int, rest string) {
	for length < min(most, len(text)) && '0' <= text[length] && text[length] <= '9' {
		n = n*10 + int(text[length]-'0')
		length++
	}
	return n, length, text[length:]
}

// takeFraction reads the like of ".25" as microseconds.
func takeFraction(text string) (micros int64, rest string) {
	rest, found := strings.CutPrefix(text, ".")
	if !found {
		return 0, text
	}
	n, length, rest := takeDigits(rest, microDigits)
	for range microDigits - length {
		n *= 10
	}
	return int64(n), skipDigits(rest)
}

func fullYear(twoDigits int) int {
	const pivot = 70
	if twoDigits < pivot {
		return 2000 + twoDigits
	}
	return 1900 + twoDigits
}

func parseMySQLMoment(text string) (moment, bool) {
	if m, ok := parsePlausibleMoment(text); ok && m.isValid() {
		return m, true
	}
	return moment{}, false
}

// parsePlausibleMoment reads digits in the order year to second, with any punctuation between them or none.
func parsePlausibleMoment(text string) (m moment, ok bool) {
	text = strings.TrimSpace(text)
	run := len(text) - len(skipDigits(text))
	isCompact := run > 4
	widths := [...]int{4, 2, 2, 2, 2, 2}
	if isCompact && run != len("YYYYMMDD") && run < len("YYYYMMDDhhmmss") {
		widths[0] = 2
	}
	var parts [len(widths)]int
	count, yearDigits := 0, 0
	for ; count < len(parts); count++ {
		if count > 0 {
			text = strings.TrimLeft(text, "-/.:,_+*@^ T")
		}
		var length int
		if parts[count], length, text = takeDigits(text, widths[count]); length == 0 {
			break
		}
		if !isCompact && skipDigits(text) != text {
			return moment{}, false
		}
		if count == 0 {
			yearDigits = length
		}
	}
	fraction, _ := takeFraction(text)
	m = moment{parts[0], parts[1], parts[2], clockOf(int64(parts[3]), int64(parts[4]), int64(parts[5])) + fraction}
	if yearDigits == 2 && m != (moment{}) {
		m.year = fullYear(m.year)
	}
	if count < 3 || parts[3] > 23 || parts[4] > 59 || parts[5] > 59 || !m.isPlausible() {
		return moment{}, false
	}
	return m, true
}

// parseMySQLClock reads a TIME: [-][days ]h:m[:s], hhmmss, or the time of a timestamp.
func parseMySQLClock(text string) (micros int64, ok bool) {
	text = strings.TrimSpace(text)
	if m, ok := parseMySQLMoment(text); ok && len(strings.Split(text, ".")[0]) >= len("YYMMDDhhmmss") {
		return m.clock, true
	}
	rest, negative := strings.CutPrefix(text, "-")
	first, length, rest := takeDigits(rest, 9)
	hour, minute, second := first/10000, first/100%100, first%100
	if after, hasDays := strings.CutPrefix(rest, " "); hasDays || strings.HasPrefix(rest, ":") {
		hour = first
		if hasDays {
			hour, _, rest = takeDigits(after, 2)
			hour += 24 * first
		}
		minute, _, rest = takeDigits(strings.TrimPrefix(rest, ":"), 2)
		second, _, rest = takeDigits(strings.TrimPrefix(rest, ":"), 2)
	}
	fraction, _ := takeFraction(rest)
	micros = clampClock(clockOf(int64(hour), int64(minute), int64(second)) + fraction)
	if negative {
		micros = -micros
	}
	return micros, length > 0 && minute < 60 && second < 60
}

// clampClock keeps a TIME of MySQL within its range.
func clampClock(micros int64) int64 {
	longest := clockOf(838, 59, 59)
	return min(max(micros, -longest), longest)
}

func monthNamed(name string) int {
	for month := time.January; month <= time.December; month++ {
		if full := month.String(); strings.EqualFold(name, full) || strings.EqualFold(name, full[:3]) {
			return int(month)
		}
	}
	return 0
}

func isWeekday(name string) bool {
	for day := range time.Weekday(7) {
		if full := day.String(); strings.EqualFold(name, full) || strings.EqualFold(name, full[:3]) {
			return true
		}
	}
	return false
}

// A postgresMoment is a date or timestamp of PostgreSQL while it is read.
type postgresMoment struct {
	moment
	zone    *time.Location // nil if none is given
	numbers []string       // of the date
}

// parsePostgresMoment reads ISO's order, and month, day and year as the default DateStyle does.
func parsePostgresMoment(text string) (m postgresMoment, ok bool) {
	if len(text) > len("2001-02-03") && text[len("2001-02-03")] == 'T' {
		text = strings.Replace(text, "T", " ", 1)
	}
	for field := range strings.FieldsSeq(strings.ReplaceAll(text, ",", " ")) {
		if !m.readField(strings.ToLower(field)) {
			return m, false
		}
	}
	return m, m.placeNumbers()
}

func (m *postgresMoment) readField(field string) bool {
	switch {
	case field[0] == '+', field[0] == '-', zoneOffsets[field] != "":
		return m.readZone(field)
	case strings.Contains(field, ":"):
		var rest string
		m.clock, rest = takeClock(field)
		return m.clock <= microsPerDay && (rest == "" || rest != field && m.readField(rest))
	case field == "am", field == "pm":
		m.clock = m.clock%(microsPerDay/2) + boolValue(field == "pm")*microsPerDay/2
		return true
	case isWeekday(field):
		return true
	}
	for part := range strings.FieldsFuncSeq(field, func(r rune) bool { return strings.ContainsRune("-/.", r) }) {
		switch month := monthNamed(part); {
		case month != 0:
			m.month = month
		case skipDigits(part) == "":
			m.numbers = append(m.numbers, part)
		default:
			return false
		}
	}
	return true
}

// takeClock reads h:m[:s[.fraction]], or else nothing.
func takeClock(text string) (micros int64, rest string) {
	hour, length, rest := takeDigits(text, 9)
	if length == 0 || !strings.HasPrefix(rest, ":") {
		return 0, text
	}
	minute, _, rest := takeDigits(rest[1:], 2)
	second, _, rest := takeDigits(strings.TrimPrefix(rest, ":"), 2)
	fraction, rest := takeFraction(rest)
	if minute > 59 || second > 60 {
		return 0, text
	}
	return clockOf(int64(hour), int64(minute), int64(second)) + fraction, rest
}

// zoneOffsets has the abbreviations that old dumps are likely to hold.
var zoneOffsets = map[string]string{
	"z": "+00", "utc": "+00", "gmt": "+00", "wet": "+00", "bst": "+01", "cet": "+01", "met": "+01", "mez": "+01",
	"cest": "+02", "mest": "+02", "mesz": "+02", "eet": "+02", "eest": "+03", "jst": "+09",
	"west": "+01", "msk": "+03", "msd": "+04", "hkt": "+08", "kst": "+09", "nzst": "+12", "nzdt": "+13",
	"awst": "+08", "acst": "+09:30", "aest": "+10", "aedt": "+11", "adt": "-03", "ast": "-04", "akdt": "-08", "akst": "-09", "hst": "-10",
	"edt": "-04", "est": "-05", "cdt": "-05", "cst": "-06", "mdt": "-06", "mst": "-07", "pdt": "-07", "pst": "-08",
}

func (m *postgresMoment) readZone(field string) bool {
	if offset, isNamed := zoneOffsets[field]; isNamed {
		field = offset
	}
	hours, length, rest := takeDigits(field[1:], 2)
	minutes, _, rest := takeDigits(strings.TrimPrefix(rest, ":"), 2)
	seconds, _, rest := takeDigits(strings.TrimPrefix(rest, ":"), 2)
	offset := (hours*60+minutes)*60 + seconds
	if field[0] == '-' {
		offset = -offset
	}
	m.zone = time.FixedZone("", offset)
	return length > 0 && rest == ""
}

func (m *postgresMoment) placeNumbers() bool {
	n := m.numbers
	if len(n) == 1 && (len(n[0]) == len("YYYYMMDD") || len(n[0]) == len("YYMMDD")) {
		split := len(n[0]) - len("MMDD")
		n = []string{n[0][split : split+2], n[0][split+2:], n[0][:split]}
	}
	if len(n) > 0 && len(n[0]) > 2 { // the year comes first
		n = append(n[1:], n[0])
	}
	if m.month == 0 && len(n) > 0 {
		m.month, _ = strconv.Atoi(n[0])
		n = n[1:]
	}
	if len(n) != 2 {
		return false
	}
	m.day, _ = strconv.Atoi(n[0])
	m.year, _ = strconv.Atoi(n[1])
	if len(n[1]) <= 2 {
		m.year = fullYear(m.year)
	}
	return true
}
