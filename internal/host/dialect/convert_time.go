package dialect

// This file has the conversions to dates, times and intervals.

import (
	"fmt"
	"strings"
	"time"
)

func (c conversion) toMoment(v any) any {
	if text := textOf(v); strings.HasSuffix(text, "infinity") && !c.to.isMySQL() {
		if c.manner != loading { // as text, it sorts where it should
			giveUp(c.to.Dialect, nowhere, "infinite dates")
		}
		return text
	}
	m, ok := c.momentIn(v)
	if !ok {
		c.misfit(v)
		if !c.stores() {
			return nil
		}
	}
	if c.to.Kind == Date {
		return m.date()
	}
	if fitted := c.fitClock(m.clock); fitted < microsPerDay {
		m.clock = fitted
	} else {
		m = m.plus(interval{micros: fitted - m.clock})
	}
	return m.String()
}

// fitClock drops the digits that the type has no room for. MariaDB cuts, PostgreSQL rounds.
func (c conversion) fitClock(micros int64) int64 {
	if !c.to.Scaled || c.manner == inPassing {
		return micros
	}
	step := powerOfTen(max(0, microDigits-c.to.Scale)).Int64()
	if !c.to.isMySQL() {
		micros += step / 2
	}
	return micros / step * step
}

// momentIn returns v in UTC if the new type is zoned, and else by the session's clock.
func (c conversion) momentIn(v any) (m moment, ok bool) {
	session := c.currentTime().Location()
	var zone *time.Location
	switch {
	case c.from.Kind == Time:
		m = momentAt(c.currentTime())
		m.clock = 0
		m = m.plus(intervalOf(v))
	case c.from.Zoned:
		m, zone = finiteMoment(v), time.UTC
	case c.to.isMySQL():
		return c.mysqlMoment(v)
	case c.from.Kind.isDated():
		m = momentOf(v)
	default:
		m, zone = c.postgresMoment(textOf(v))
	}
	switch {
	case c.to.Zoned && zone != nil:
		m = momentAt(m.in(zone).UTC())
	case c.to.Zoned:
		m = momentAt(m.in(session).UTC())
	case c.from.Zoned:
		m = momentAt(m.time().In(session))
	}
	return m, true
}

func (c conversion) mysqlMoment(v any) (moment, bool) {
	text := textOf(v)
	isNarrow := c.to.isEarlyTimestamp() && c.to.Width < len("YYMMDDhhmmss")
	if isNarrow && c.manner == loading && len(text) <= c.to.Width && skipDigits(text) == "" {
		return dumpedTimestamp(text, c.to.Width)
	}
	if whole, _, _ := strings.Cut(text, "."); c.from.Kind.isNumber() { // which has lost its leading zeros
		if c.manner != loading && whole != "0" && (len(whole) < len("YMMDD") || len(whole) == len("YYYMMDD")) {
			giveUp(c.to.Dialect, nowhere, "the number "+text+" as a date")
		}
		for _, length := range []int{6, 8, 12, 14} {
			if len(whole) <= length {
				text = strings.Repeat("0", length-len(whole)) + text
				break
			}
		}
	}
	if c.manner == loading || c.from.Kind.isDated() {
		return parsePlausibleMoment(text)
	}
	return parseMySQLMoment(text)
}

func (c conversion) postgresMoment(text string) (moment, *time.Location) {
	now := momentAt(c.currentTime())
	today := moment{now.year, now.month, now.day, 0}
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "now":
		return now, nil
	case "today":
		return today, nil
	case "tomorrow":
		return today.plus(interval{days: 1}), nil
	case "yesterday":
		return today.plus(interval{days: -1}), nil
	case "epoch":
		return moment{year: 1970, month: 1, day: 1}, time.UTC
	}
	m, ok := parsePostgresMoment(text)
	switch {
	case !ok && !strings.ContainsAny(text, digitSet):
		c.misfit(text)
	case !ok || !m.inRange():
		giveUp(c.to.Dialect, nowhere, fmt.Sprintf("the date %.80q", text))
	case m.hasZero() || m.year == 0 || !m.isValid():
		refuse(nowhere, "date/time field value out of range: %.80q", text)
	}
	return m.moment, m.zone
}

// isRelativeMoment reports whether PostgreSQL reads text as a date that depends on the present.
func isRelativeMoment(text string) bool {
	return hasWord(" now today tomorrow yesterday ", strings.TrimSpace(text))
}

func (c conversion) toTime(v any) any {
	var micros int64
	switch text := textOf(v); {
	case c.from.Kind.isDated(), isRelativeMoment(text) && !c.to.isMySQL():
		m, _ := c.momentIn(v)
		micros = m.clock
	case c.to.isMySQL():
		if c.from.Kind.isNumber() && len(text) == len("YYYYMMDD") {
			giveUp(c.to.Dialect, nowhere, "the number "+text+" as a time")
		}
		var ok bool
		if micros, ok = parseMySQLClock(text); !ok {
			c.misfit(v)
			if !c.stores() {
				return nil
			}
			micros = 0
		}
	case c.from.Kind == Interval:
		micros = (intervalOf(v).micros%microsPerDay + microsPerDay) % microsPerDay
	default:
		if !strings.Contains(text, ":") {
			giveUp(c.to.Dialect, nowhere, fmt.Sprintf("the time %.80q", text))
		}
		m, ok := parsePostgresMoment(text)
		if !ok {
			m, ok = parsePostgresMoment("2000-01-01 " + text)
		}
		if !ok {
			c.misfit(v)
		}
		micros = m.clock
	}
	return clockText(c.fitClock(micros))
}

func (c conversion) toInterval(v any) any {
	i, ok := parseInterval(textOf(v))
	if !ok {
		giveUp(c.to.Dialect, nowhere, fmt.Sprintf("the interval %.80q", textOf(v)))
	}
	return i.String()
}
