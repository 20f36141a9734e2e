package dialect

import (
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

func postgresDateFunctions() map[string]function {
	all := map[string]function{
		"days between": {run: func(_ *Session, a []any) any { return finiteMoment(a[0]).dayNumber() - finiteMoment(a[1]).dayNumber() }},
		"time between": {run: timeBetween},
		"interval*":    {run: func(_ *Session, a []any) any { return intervalOf(a[0]).times(floatOf(a[1])).String() }},
		"interval/": {run: func(s *Session, a []any) any {
			if floatOf(a[1]) == 0 {
				return s.undefined(divisionByZero)
			}
			return intervalOf(a[0]).times(1 / floatOf(a[1])).String()
		}},
		"age":           {run: func(_ *Session, a []any) any { return age(finiteMoment(a[0]), finiteMoment(a[1])).String() }},
		"date_trunc":    {run: truncateMoment},
		"moment part":   {run: momentPart},
		"interval part": {run: intervalPart},
		"moment text":   {run: momentText},
		"parse moment":  {run: parseMomentText},
		"to_date":       {signature: "text text > date", run: func(s *Session, a []any) any { return momentOf(parseMomentText(s, a)).date() }},
		"make_date": {signature: "int int int > date", run: func(s *Session, a []any) any {
			return momentOf(parseMomentText(s, []any{joinValues(a, "-"), "YYYY-MM-DD"})).date()
		}},
	}
	for name, sign := range map[string]float64{"+": 1, "-": -1} {
		all["date"+name] = function{run: func(_ *Session, a []any) any {
			return shifted(a[0], interval{days: 1}.times(sign*floatOf(a[1]))).date()
		}}
		all["timestamp"+name] = function{run: func(_ *Session, a []any) any { return shifted(a[0], signed(a[1], sign)).String() }}
		all["interval"+name] = function{run: func(_ *Session, a []any) any { return intervalOf(a[0]).plus(signed(a[1], sign)).String() }}
	}
	return all
}

func signed(v any, sign float64) interval {
	if sign < 0 {
		return intervalOf(v).negated()
	}
	return intervalOf(v)
}

// finiteMoment reads a stored date or timestamp of PostgreSQL.
func finiteMoment(v any) moment {
	m := momentOf(v)
	if m.hasZero() {
		giveUp(sqltext.Postgres, nowhere, "calculations with the date "+textOf(v))
	}
	return m
}

func shifted(v any, by interval) moment {
	m := finiteMoment(v).plus(by)
	if !m.inRange() || m.year == 0 {
		giveUp(sqltext.Postgres, nowhere, "dates outside the years 1 to 9999")
	}
	return m
}

func timeBetween(_ *Session, args []any) any {
	micros := finiteMoment(args[0]).time().UnixMicro() - finiteMoment(args[1]).time().UnixMicro()
	return interval{days: micros / microsPerDay, micros: micros % microsPerDay}.String()
}

// age subtracts part by part, and borrows the days of the earlier date's month.
func age(later, earlier moment) interval {
	if later.time().Before(earlier.time()) {
		return age(earlier, later).negated()
	}
	i := interval{int64((later.year-earlier.year)*12 + later.month - earlier.month), int64(later.day - earlier.day), later.clock - earlier.clock}
	if i.micros < 0 {
		i.micros, i.days = i.micros+microsPerDay, i.days-1
	}
	if i.days < 0 {
		i.days, i.months = i.days+int64(daysIn(earlier.year, earlier.month)), i.months-1
	}
	return i
}

// truncateMoment is date_trunc.
func truncateMoment(_ *Session, args []any) any {
	m := finiteMoment(args[1])
	switch unit, known := unitNamed(strings.ToLower(textOf(args[0]))); {
	case !known || unit.months > 120:
		giveUp(sqltext.Postgres, nowhere, "the unit "+textOf(args[0]))
	case unit.months != 0:
		months := (m.year*12 + m.month - 1) / int(unit.months) * int(unit.months)
		m = moment{year: months / 12, month: months%12 + 1, day: 1}
	case unit.days == 7:
		m = m.plus(interval{days: -int64(m.daysSinceMonday()), micros: -m.clock})
	default:
		m.clock -= m.clock % (unit.micros + unit.days*microsPerDay)
	}
	return m.String()
}

func secondsText(micros int64) string {
	d := wholeDecimal(micros)
	d.scale = microDigits
	return d.String()
}

// momentPart takes the name of a field and a timestamp, and returns a decimal.
func momentPart(s *Session, args []any) any {
	m := finiteMoment(args[1])
	var part int
	switch field := strings.TrimSuffix(strings.ToLower(textOf(args[0])), "s"); field {
	case "epoch":
		return secondsText(m.time().UnixMicro())
	case "century":
		part = (m.year + 99) / 100
	case "decade":
		part = m.year / 10
	case "year":
		part = m.year
	case "isoyear":
		part = m.week(isoWeekMode).year
	case "quarter":
		part = (m.month + 2) / 3
	case "month":
		part = m.month
	case "week":
		part = m.week(isoWeekMode).number
	case "day":
		part = m.day
	case "doy":
		part = m.time().YearDay()
	case "dow":
		part = int(m.time().Weekday())
	case "isodow":
		part = m.daysSinceMonday() + 1
	default:
		return intervalPart(s, []any{field, clockText(m.clock)})
	}
	return textOf(int64(part))
}

// intervalPart is momentPart for an interval or time.
func intervalPart(_ *Session, args []any) any {
	const secondsPerYear = 31_557_600
	i := intervalOf(args[1])
	var part int64
	switch strings.TrimSuffix(strings.ToLower(textOf(args[0])), "s") {
	case "epoch":
		return secondsText(i.months/12*secondsPerYear*microsPerSecond + (i.months%12*daysPerMonth+i.days)*microsPerDay + i.micros)
	case "second":
		return secondsText(i.micros % microsPerMinute)
	case "year":
		part = i.months / 12
	case "month":
		part = i.months % 12
	case "day":
		part = i.days
	case "hour":
		part = i.micros / microsPerHour
	case "minute":
		part = i.micros / microsPerMinute % 60
	default:
		giveUp(sqltext.Postgres, nowhere, "the field "+textOf(args[0]))
	}
	return textOf(part)
}
