package dialect

import (
	"math"
	"slices"
	"strings"
	"time"
)

// daysBeforeEpoch is TO_DAYS('1970-01-01').
const daysBeforeEpoch = 719528

// ofDate makes a function of a date, which gives null if its month or day is zero.
func ofDate[T any](result string, f func(moment) T) function {
	return function{signature: "timestamp > " + result, run: func(_ *Session, args []any) any {
		if m := momentOf(args[0]); !m.hasZero() {
			return f(m)
		}
		return nil
	}}
}

func datePart(f func(moment) int) function {
	return function{signature: "timestamp > int", run: func(_ *Session, args []any) any { return f(momentOf(args[0])) }}
}

func clockPart(unit, count int64) function {
	return function{signature: "time > int", run: func(_ *Session, args []any) any {
		micros := intervalOf(args[0]).micros
		return max(micros, -micros) / unit % count
	}}
}

func mysqlDateFunctions() map[string]function {
	return map[string]function{
		"year":           datePart(func(m moment) int { return m.year }),
		"quarter":        datePart(func(m moment) int { return (m.month + 2) / 3 }),
		"month":          datePart(func(m moment) int { return m.month }),
		"day,dayofmonth": datePart(func(m moment) int { return m.day }),
		"hour":           clockPart(microsPerHour, math.MaxInt64),
		"minute":         clockPart(microsPerMinute, 60),
		"second":         clockPart(microsPerSecond, 60),
		"microsecond":    clockPart(1, microsPerSecond),

		"dayofweek":  ofDate("int", func(m moment) int { return int(m.time().Weekday()) + 1 }),
		"weekday":    ofDate("int", moment.daysSinceMonday),
		"dayofyear":  ofDate("int", func(m moment) int { return m.time().YearDay() }),
		"dayname":    ofDate("ascii", func(m moment) string { return m.time().Weekday().String() }),
		"to_days":    ofDate("int", func(m moment) int64 { return m.dayNumber() + daysBeforeEpoch }),
		"weekofyear": ofDate("int", func(m moment) int { return m.week(isoWeekMode).number }),

		"monthname":      {signature: "timestamp > ascii", run: func(s *Session, a []any) any { return dateFormat(s, []any{a[0], "%M"}) }},
		"week":           {signature: "timestamp int? > int", run: weekNumber(false)},
		"yearweek":       {signature: "timestamp int? > int", run: weekNumber(true)},
		"datediff":       {signature: "timestamp timestamp > int", run: dateDifference},
		"timestampdiff":  {signature: "text timestamp timestamp > int", run: timestampDifference},
		"last_day":       {signature: "timestamp > date", run: lastDay},
		"from_days":      {signature: "int > date", run: fromDays},
		"makedate":       {signature: "int int > date", run: makeDate},
		"period_add":     {signature: "int int > int", run: periodAdd},
		"period_diff":    {signature: "int int > int", run: func(_ *Session, a []any) any { return periodMonths(a[0]) - periodMonths(a[1]) }},
		"time_to_sec":    {signature: "time > int", run: func(_ *Session, a []any) any { return intervalOf(a[0]).micros / microsPerSecond }},
		"sec_to_time":    {signature: "decimal > time", run: func(_ *Session, a []any) any { return clockText(clampClock(microsIn(a[0]))) }},
		"maketime":       {signature: "int int int > time", run: makeTime},
		"timediff":       {signature: "text text > time", run: timeDifference},
		"date_format":    {signature: "timestamp text > ascii", run: dateFormat},
		"time_format":    {signature: "time text > ascii", run: timeFormat},
		"str_to_date":    {run: parseDateFormat},
		"unix_timestamp": {signature: "timestamp? > int", run: unixTimestamp},
		"from_unixtime":  {signature: "decimal > timestamp", run: fromUnixTime},
		"shift":          {run: shift},
	}
}

func (m moment) daysSinceMonday() int { return (int(m.time().Weekday()) + 6) % 7 }

// The bits of WEEK's mode.
const (
	mondayFirst   = 1
	noWeekZero    = 2 // the days before the first week belong to the last year
	otherFirstDay = 4 // reverses which week is first: the one with four days if weeks start on Monday, else the first whole one

	isoWeekMode = mondayFirst | noWeekZero
)

type week struct{ year, number int }

func (m moment) week(mode int) week {
	firstDay := func(year int) int64 {
		newYear := moment{year: year, month: 1, day: 1}
		passed := int64(newYear.time().Weekday())
		if mode&mondayFirst != 0 {
			passed = int64(newYear.daysSinceMonday())
		}
		fourDaysDo := (mode&mondayFirst != 0) != (mode&otherFirstDay != 0)
		if passed == 0 || fourDaysDo && passed < 4 {
			return newYear.dayNumber() - passed
		}
		return newYear.dayNumber() - passed + 7
	}
	year, day := m.year, m.dayNumber()
	switch {
	case mode&noWeekZero == 0:
	case day < firstDay(year):
		year--
	case day >= firstDay(year+1):
		year++
	}
	return week{year, int(day-firstDay(year)+7) / 7}
}

func weekNumber(withYear bool) routine {
	return func(_ *Session, args []any) any {
		m, mode := momentOf(args[0]), countOf(optional(args, 1, int64(0)))
		switch {
		case m.hasZero():
			return nil
		case withYear:
			w := m.week(mode | noWeekZero)
			return w.year*100 + w.number
		}
		return m.week(mode).number
	}
}

func dateDifference(_ *Session, args []any) any {
	a, b := momentOf(args[0]), momentOf(args[1])
	if a.hasZero() || b.hasZero() {
		return nil
	}
	return a.dayNumber() - b.dayNumber()
}

func timestampDifference(s *Session, args []any) any {
	unit, known := unitNamed(strings.TrimPrefix(textOf(args[0]), "sql_tsi_"))
	from, to := momentOf(args[1]), momentOf(args[2])
	switch {
	case !known:
		giveUp(s.settings.Dialect, nowhere, "the unit "+textOf(args[0]))
	case from.hasZero() || to.hasZero():
		return nil
	case unit.months != 0:
		return age(to, from).months / unit.months
	}
	return (to.time().UnixMicro() - from.time().UnixMicro()) / (unit.days*microsPerDay + unit.micros)
}

func dateOrNull(m moment) any {
	if !m.inRange() {
		return nil
	}
	return m.date()
}

func lastDay(_ *Session, args []any) any {
	m := momentOf(args[0])
	if m.month == 0 {
		return nil
	}
	m.day = daysIn(m.year, m.month)
	return m.date()
}

func fromDays(_ *Session, args []any) any {
	const daysOfYearZero = 366
	if intOf(args[0]) < daysOfYearZero {
		return moment{}.date()
	}
	return dateOrNull(moment{year: 1970, month: 1, day: 1}.plus(interval{days: intOf(args[0]) - daysBeforeEpoch}))
}

func makeDate(_ *Session, args []any) any {
	year := countOf(args[0])
	if intOf(args[1]) < 1 || year < 0 {
		return nil
	}
	if year < 100 {
		year = fullYear(year)
	}
	return dateOrNull(moment{year: year, month: 1, day: 1}.plus(interval{days: intOf(args[1]) - 1}))
}

func makeTime(_ *Session, args []any) any {
	micros, ok := parseMySQLClock(joinValues(args, ":"))
	if !ok || min(intOf(args[1]), intOf(args[2])) < 0 || max(intOf(args[1]), intOf(args[2])) > 59 {
		return nil
	}
	return clockText(micros)
}

// periodMonths counts the months up to YYYYMM or YYMM.
func periodMonths(period any) int {
	year, month := countOf(period)/100, countOf(period)%100
	if year < 100 {
		year = fullYear(year)
	}
	return year*12 + month - 1
}

func periodAdd(_ *Session, args []any) any {
	months := periodMonths(args[0]) + countOf(args[1])
	return months/12*100 + months%12 + 1
}

// timeDifference takes two times, dates or timestamps.
func timeDifference(_ *Session, args []any) any {
	read := func(text string) (micros int64, kind Kind, ok bool) {
		if m, ok := parseMySQLMoment(text); ok && strings.Contains(text[1:], "-") {
			if kind = Date; strings.Contains(text, ":") {
				kind = Timestamp
			}
			return m.time().UnixMicro(), kind, !m.hasZero()
		}
		micros, ok = parseMySQLClock(text)
		return micros, Time, ok
	}
	a, aKind, aOK := read(textOf(args[0]))
	b, bKind, bOK := read(textOf(args[1]))
	if !aOK || !bOK || aKind != bKind {
		return nil
	}
	return clockText(clampClock(a - b))
}

func unixTimestamp(s *Session, args []any) any {
	if len(args) == 0 {
		return s.settings.Now.Unix()
	}
	m := momentOf(args[0])
	if seconds := m.in(s.settings.Now.Location()).Unix(); !m.hasZero() && 0 <= seconds && seconds <= math.MaxInt32 {
		return seconds
	}
	return nil
}

func microsIn(seconds any) int64 {
	return decimalOf(seconds).times(wholeDecimal(microsPerSecond)).saturated()
}

func fromUnixTime(s *Session, args []any) any {
	if micros := microsIn(args[0]); 0 <= micros && micros/microsPerSecond <= math.MaxInt32 {
		return momentAt(time.UnixMicro(micros).In(s.settings.Now.Location())).String()
	}
	return nil
}

// unitLadder lists the units that MySQL combines, as in DAY_MINUTE.
var unitLadder = []string{"year", "month", "day", "hour", "minute", "second"}

// mysqlUnitNames returns the simple units that a unit spans, or nil if it is not known.
func mysqlUnitNames(name string) []string {
	first, last, isCompound := strings.Cut(name, "_")
	if !isCompound && (slices.Contains(unitLadder, name) || hasWord(" quarter week microsecond ", name)) {
		return []string{name}
	}
	start, end := slices.Index(unitLadder, first), slices.Index(unitLadder, last)
	if start < 0 || end <= start {
		return nil
	}
	return unitLadder[start : end+1]
}

func mysqlUnits(name string) (units []interval) {
	for _, simple := range mysqlUnitNames(name) {
		unit, _ := unitNamed(simple)
		units = append(units, unit)
	}
	return units
}

// mysqlInterval reads an amount of a unit. Of several numbers, the first ones may be missing.
func mysqlInterval(amount any, unit string) (total interval, ok bool) {
	units := mysqlUnits(unit)
	if len(units) == 1 {
		return units[0].times(floatOf(amount)), true
	}
	text := strings.TrimSpace(textOf(amount))
	numbers := strings.FieldsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
	if len(numbers) > len(units) {
		return total, false
	}
	for i, number := range numbers {
		total = total.plus(units[len(units)-len(numbers)+i].times(floatOf(number)))
	}
	if strings.HasPrefix(text, "-") {
		total = total.negated()
	}
	return total, true
}

// shift takes a date, an amount, its unit, "+" or "-", and the kind of the result.
// Text gives text, with a time of day if it had one or gains one.
func shift(_ *Session, args []any) any {
	by, ok := mysqlInterval(args[1], textOf(args[2]))
	if !ok {
		return nil
	}
	if args[3] == "-" {
		by = by.negated()
	}
	if args[4] == kindWords[Time] {
		return clockText(clampClock(intervalOf(args[0]).micros + by.days*microsPerDay + by.micros))
	}
	text := strings.TrimSpace(textOf(args[0]))
	m, ok := parseMySQLMoment(text)
	if !ok || m.hasZero() {
		return nil
	}
	units := mysqlUnits(textOf(args[2]))
	if m = m.plus(by); !m.inRange() || len(text) <= len("2001-02-03") && units[len(units)-1].micros == 0 {
		return dateOrNull(m)
	}
	return m.String()
}
