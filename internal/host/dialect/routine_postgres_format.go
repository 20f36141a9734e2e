package dialect

// This file writes and reads dates by the templates of to_char.

import (
	"fmt"
	"strings"
	"time"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// templateCodes are those of to_char. One that starts with another comes before it.
const templateCodes = "A.M. P.M. AM PM A.D. B.C. AD BC CC DAY DDD DD DY D FF FX HH24 HH12 HH IDDD ID IW IYYY IYY IY I J " +
	"MI MM MONTH MON MS OF Q RM SSSSS SSSS SS TM TZ US WW W Y,YYY YYYY YYY YY Y"

// A templatePart is a code or a piece of text.
type templatePart struct {
	code    string // in upper case; empty for text
	written string
	compact bool   // after FM
	ordinal string // the TH or th after it
}

func parseTemplate(template string) (parts []templatePart) {
	for template != "" {
		var part templatePart
		if strings.HasPrefix(template, "FM") || strings.HasPrefix(template, "fm") {
			part.compact, template = true, template[len("FM"):]
		}
		part.code = templateCode(template)
		switch {
		case part.code != "":
			part.written, template = template[:len(part.code)], template[len(part.code):]
			if strings.HasPrefix(template, "TH") || strings.HasPrefix(template, "th") {
				part.ordinal, template = template[:len("TH")], template[len("TH"):]
			}
		case strings.HasPrefix(template, `"`):
			part.written, template, _ = strings.Cut(template[1:], `"`)
		case template != "":
			if strings.HasPrefix(template, `\"`) {
				template = template[1:]
			}
			part.written, template = template[:1], template[1:]
		}
		parts = append(parts, part)
	}
	return parts
}

// templateCode returns the code that template starts with, which is all in one letter case unless it is a name.
func templateCode(template string) string {
	for code := range strings.SplitSeq(templateCodes, " ") {
		written := template[:min(len(code), len(template))]
		if written == code || written == strings.ToLower(code) || isNameCode(code) && written == initcap(code) {
			return code
		}
	}
	return ""
}

func isNameCode(code string) bool { return hasWord(" month mon day dy ", code) }

// momentText is to_char of a timestamp, or with a third argument of an interval.
func momentText(_ *Session, args []any) any {
	if args[1] == "" {
		return nil
	}
	var m moment
	isInterval := len(args) > 2
	if isInterval {
		i := intervalOf(args[0])
		m = moment{int(i.months / 12), int(i.months % 12), int(i.days), i.micros}
	} else {
		m = finiteMoment(args[0])
	}
	var text strings.Builder
	for _, part := range parseTemplate(textOf(args[1])) {
		if isInterval && part.code != "" && (!hasWord(" yyyy mm dd hh24 hh12 hh mi ss ms us am pm ", part.code) || strings.Contains(textOf(args[0]), "-")) {
			giveUp(sqltext.Postgres, nowhere, part.written+" in to_char of this interval")
		}
		text.WriteString(part.format(m))
	}
	return text.String()
}

func (part templatePart) format(m moment) string {
	const longestName = len("September")
	var name string
	switch part.code {
	case "":
		return part.written
	case "MONTH", "MON":
		name = time.Month(m.month).String()
	case "DAY", "DY":
		name = m.time().Weekday().String()
	case "AM", "PM":
		name = formatClockCode(m.clock, 'p')
	case "A.M.", "P.M.":
		name = formatClockCode(m.clock, 'p')[:1] + ".M."
	case "AD", "BC":
		name = "AD"
	default:
		return part.formatNumber(m)
	}
	switch {
	case part.code == "MON", part.code == "DY":
		name = name[:3]
	case isNameCode(part.code) && !part.compact:
		name = fmt.Sprintf("%-*s", longestName, name)
	}
	return inCaseOf(part.written, name)
}

func inCaseOf(model, text string) string {
	switch model {
	case strings.ToUpper(model):
		return strings.ToUpper(text)
	case strings.ToLower(model):
		return strings.ToLower(text)
	}
	return text
}

func (part templatePart) formatNumber(m moment) string {
	n, width := templateNumber(m, part.code)
	if width == 0 {
		giveUp(sqltext.Postgres, nowhere, part.written+" in to_char")
	}
	if part.compact && part.code != "MS" && part.code != "US" {
		width = 1
	}
	text := fmt.Sprintf("%0*d", width, n)
	if part.ordinal != "" {
		text += inCaseOf(part.ordinal, ordinalSuffix(n))
	}
	return text
}

// templateNumber returns a width of zero for a code that it does not know.
func templateNumber(m moment, code string) (n, width int) {
	const julianEpoch = 2440588
	seconds := int(m.clock / microsPerSecond)
	switch code {
	case "YYYY", "YYY", "YY", "Y":
		return m.year % int(powerOfTen(len(code)).Int64()), len(code)
	case "IYYY":
		return m.week(isoWeekMode).year, 4
	case "CC":
		return (m.year + 99) / 100, 2
	case "Q":
		return (m.month + 2) / 3, 1
	case "MM":
		return m.month, 2
	case "IW":
		return m.week(isoWeekMode).number, 2
	case "WW":
		return (m.time().YearDay() + 6) / 7, 2
	case "W":
		return (m.day + 6) / 7, 1
	case "DDD":
		return m.time().YearDay(), 3
	case "DD":
		return m.day, 2
	case "D":
		return int(m.time().Weekday()) + 1, 1
	case "ID":
		return m.daysSinceMonday() + 1, 1
	case "J":
		return int(m.dayNumber()) + julianEpoch, 1
	case "HH24":
		return seconds / 3600, 2
	case "HH12", "HH":
		return (seconds/3600+11)%12 + 1, 2
	case "MI":
		return seconds / 60 % 60, 2
	case "SS":
		return seconds % 60, 2
	case "SSSS", "SSSSS":
		return seconds, 1
	case "MS":
		return int(m.clock % microsPerSecond / 1000), 3
	case "US":
		return int(m.clock % microsPerSecond), 6
	}
	return 0, 0
}

// parseMomentText is to_timestamp of a text and a template. Punctuation only separates.
func parseMomentText(_ *Session, args []any) any {
	text := textOf(args[0])
	fields := dateFields{moment: moment{year: -1, month: 1, day: 1}}
	for _, part := range parseTemplate(textOf(args[1])) {
		if text = strings.TrimLeft(text, " .,:/-"); text == "" {
			break
		}
		rest, ok := fields.takeTemplatePart(text, part)
		if !ok {
			refuse(nowhere, "invalid value %.20q for %q", text, part.written)
		}
		text = rest
	}
	if fields.year <= 0 {
		giveUp(sqltext.Postgres, nowhere, "dates outside the years 1 to 9999")
	}
	m, ok := fields.complete()
	if m.month, m.day = max(m.month, 1), max(m.day, 1); !ok || !m.isValid() {
		refuse(nowhere, "date/time field value out of range: %.80q", textOf(args[0]))
	}
	return m.String()
}

func (f *dateFields) takeTemplatePart(text string, part templatePart) (rest string, ok bool) {
	field, width := &f.year, 2
	switch part.code {
	case "":
		return strings.TrimPrefix(text, part.written), true
	case "MONTH", "MON":
		name, rest := takeLetters(text)
		f.month = monthNamed(name)
		return rest, f.month != 0
	case "DAY", "DY":
		name, rest := takeLetters(text)
		return rest, isWeekday(name)
	case "AM", "PM":
		return f.takeMeridiem(text)
	case "YYYY":
		width = 4
	case "YY":
	case "MM":
		field = &f.month
	case "DD":
		field = &f.day
	case "HH24", "HH12", "HH":
		field = &f.hour
	case "MI":
		field = &f.minute
	case "SS":
		field = &f.second
	default:
		giveUp(sqltext.Postgres, nowhere, part.written+" in a date that is read")
	}
	n, length, rest := takeDigits(text, width)
	switch *field = n; part.code {
	case "YY":
		if f.year = fullYear(n); skipDigits(rest) != rest {
			f.year, length, rest = takeDigits(text, 4)
		}
	case "HH12", "HH":
		f.hour %= 12
		return rest, 1 <= n && n <= 12
	}
	return rest, length > 0
}
