package dialect

import (
	"cmp"
	"fmt"
	"math"
	"strings"
)

const daysPerMonth = 30 // where an interval's months must be measured in days

// An interval is a length of time. Months and days are apart, as their lengths vary.
type interval struct{ months, days, micros int64 }

// intervalOf reads a stored interval or time.
func intervalOf(v any) interval {
	i, _ := parseInterval(textOf(v))
	return i
}

func (i interval) plus(other interval) interval {
	return interval{i.months + other.months, i.days + other.days, i.micros + other.micros}
}

func (i interval) negated() interval { return interval{-i.months, -i.days, -i.micros} }

// times passes the fractions of months on to the days, and those of days to the time.
func (i interval) times(factor float64) interval {
	nearMicro := func(f float64) float64 { return math.Round(f*1e6) / 1e6 }
	months, monthFraction := math.Modf(float64(i.months) * factor)
	days, dayFraction := math.Modf(float64(i.days) * factor)
	moreDays, moreFraction := math.Modf(nearMicro(monthFraction * daysPerMonth))
	carried, fraction := math.Modf(dayFraction + moreFraction)
	micros := math.RoundToEven(float64(i.micros)*factor + fraction*float64(microsPerDay))
	if max(math.Abs(months), math.Abs(days)) > math.MaxInt32 || math.Abs(micros) > math.MaxInt64/2 {
		refuse(nowhere, "interval out of range")
	}
	return interval{int64(months), int64(days + moreDays + carried), int64(micros)}
}

// compareIntervals is called by SQLite with any text, and takes one that is out of range for equal.
func compareIntervals(a, b string) int {
	defer catch(new(error))
	x, y := intervalOf(a), intervalOf(b)
	difference := x.plus(y.negated())
	days := difference.months*daysPerMonth + difference.days + difference.micros/microsPerDay
	return cmp.Or(cmp.Compare(days, 0), cmp.Compare(difference.micros%microsPerDay, 0))
}

// String writes i as PostgreSQL does by default.
func (i interval) String() string {
	var parts []string
	plus := "" // a positive part has a sign after a negative one
	for index, n := range []int64{i.months / 12, i.months % 12, i.days} {
		if n == 0 {
			continue
		}
		part := fmt.Sprintf("%d %s", n, []string{"year", "mon", "day"}[index])
		if n != 1 {
			part += "s"
		}
		if n < 0 {
			parts, plus = append(parts, part), "+"
		} else {
			parts, plus = append(parts, plus+part), ""
		}
	}
	switch {
	case i.micros < 0:
		parts = append(parts, clockText(i.micros))
	case i.micros > 0 || len(parts) == 0:
		parts = append(parts, plus+clockText(i.micros))
	}
	return strings.Join(parts, " ")
}

// unitNamed returns the length of a unit of either server.
func unitNamed(name string) (unit interval, ok bool) {
	if name != "s" && name != "ms" && name != "us" {
		name = strings.TrimSuffix(name, "s")
	}
	switch name {
	case "microsecond", "us", "usec":
		return interval{micros: 1}, true
	case "millisecond", "ms", "msec":
		return interval{micros: 1000}, true
	case "second", "sec", "s":
		return interval{micros: microsPerSecond}, true
	case "minute", "min", "m":
		return interval{micros: microsPerMinute}, true
	case "hour", "hr", "h":
		return interval{micros: microsPerHour}, true
	case "day", "d":
		return interval{days: 1}, true
	case "week", "w":
		return interval{days: 7}, true
	case "month", "mon":
		return interval{months: 1}, true
	case "quarter":
		return interval{months: 3}, true
	case "year", "yr", "y":
		return interval{months: 12}, true
	case "decade":
		return interval{months: 120}, true
	case "century", "centurie":
		return interval{months: 1200}, true
	}
	return unit, false
}

// parseInterval reads the like of "@ 1 year 2 days 03:04:05 ago".
func parseInterval(text string) (total interval, ok bool) {
	text, isPast := strings.CutSuffix(strings.ToLower(strings.Trim(text, "@ ")), " ago")
	for ; text != ""; text = strings.TrimLeft(text, ", ") {
		var part interval
		if part, text, ok = takeIntervalPart(text); !ok {
			return total, false
		}
		total = total.plus(part)
	}
	if isPast {
		total = total.negated()
	}
	return total, ok
}

func takeIntervalPart(text string) (part interval, rest string, ok bool) {
	if micros, rest := takeClock(skipSign(text)); rest != skipSign(text) {
		if text[0] == '-' {
			micros = -micros
		}
		return interval{micros: micros}, rest, true
	}
	number, rest := numberPrefix(text)
	rest = strings.TrimLeft(rest, " ")
	after := strings.TrimLeft(rest, "abcdefghijklmnopqrstuvwxyz")
	name := rest[:len(rest)-len(after)]
	switch {
	case name != "":
	case strings.Contains(after, ":"):
		name = "day"
	case after == "":
		name = "second"
	}
	unit, ok := unitNamed(name)
	if unit.months >= 12 { // a fraction of a year is whole months
		return interval{months: int64(math.RoundToEven(floatOf(number) * float64(unit.months)))}, after, number != ""
	}
	return unit.times(floatOf(number)), after, ok && number != ""
}
