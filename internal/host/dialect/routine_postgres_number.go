package dialect

// This file writes and reads numbers by the templates of to_char, in the C locale.

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// A numberTemplate is like FM9,990.00 with any text before and after it.
type numberTemplate struct {
	prefix, suffix  string
	whole, fraction string // of 9, 0 and the comma
	hasPoint        bool
	compact         bool   // FM
	sign            string // "S" before, or "S" or "MI" after, with a blank for the digits
}

func parseNumberTemplate(text string) (t numberTemplate) {
	rest := text
	if at := strings.Index(strings.ToUpper(rest), "FM"); at >= 0 && at == strings.IndexAny(rest, "fF") {
		t.compact, rest = true, rest[:at]+rest[at+len("FM"):]
	}
	start, end := strings.IndexAny(rest, "90.D"), strings.LastIndexAny(rest, "90.D")+1
	if start < 0 {
		giveUp(sqltext.Postgres, nowhere, fmt.Sprintf("the template %.40q", text))
	}
	digits := strings.NewReplacer("G", ",", "g", ",", "D", ".", "d", ".").Replace(rest[start:end])
	t.prefix, t.suffix = rest[:start], rest[end:]
	t.whole, t.fraction, t.hasPoint = strings.Cut(digits, ".")
	switch {
	case strings.HasSuffix(t.prefix, "S"):
		t.sign, t.prefix = "S ", strings.TrimSuffix(t.prefix, "S")
	case strings.HasPrefix(t.suffix, "S"):
		t.sign, t.suffix = " S", t.suffix[len("S"):]
	case strings.HasPrefix(t.suffix, "MI"):
		t.sign, t.suffix = " MI", t.suffix[len("MI"):]
	}
	t.prefix, t.suffix = templateText(t.prefix), templateText(t.suffix)
	if strings.Trim(t.whole, "90, ") != "" || strings.Trim(t.fraction, "90") != "" {
		giveUp(sqltext.Postgres, nowhere, fmt.Sprintf("the template %.40q", text))
	}
	return t
}

// templateText takes off the quotes. A letter outside them may be a code, such as L for the currency.
func templateText(text string) string {
	parts := strings.Split(text, `"`)
	for i := 0; i < len(parts); i += 2 {
		if strings.ContainsAny(strings.ToUpper(parts[i]), "BCDEGLMPRSTV,") {
			giveUp(sqltext.Postgres, nowhere, fmt.Sprintf("%.40q in a template", parts[i]))
		}
	}
	return strings.Join(parts, "")
}

// numberText is to_char: it takes a number, a template and the number's type.
func numberText(s *Session, args []any) any {
	t := parseNumberTemplate(textOf(args[1]))
	number := args[0]
	if f, isFloat := number.(float64); isFloat {
		room := s.typeSpelled(args[2]).reliableDigits() - len(strconv.FormatFloat(math.Abs(f), 'f', 0, 64))
		t.hasPoint = t.hasPoint && (room > 0 || t.fraction == "") // the point goes with the last decimal
		t.fraction = t.fraction[:min(len(t.fraction), max(room, 0))]
		number = strconv.FormatFloat(f, 'f', min(len(t.fraction), maxDigits), 64)
	}
	d := decimalOf(number).rounded(len(t.fraction))
	whole, fraction, _ := strings.Cut(d.abs().String(), ".")
	places := strings.Count(t.whole, "9") + strings.Count(t.whole, "0")
	if whole == "0" && t.hasPoint && (fraction != "" || places == 0) {
		whole = ""
	}
	if len(whole) > places {
		whole, fraction = strings.Repeat("#", places), strings.Repeat("#", len(fraction))
	}
	if kept := strings.LastIndex(t.fraction, "0") + 1; t.compact {
		fraction = fraction[:kept] + strings.TrimRight(fraction[kept:], "0")
		if whole == "" && fraction == "" {
			whole = "0"
		}
	}
	text := t.fillWhole(whole, places)
	if t.hasPoint {
		text += "." + fraction
	}
	return t.prefix + t.signed(text, d.sign() < 0) + t.suffix
}

// fillWhole puts the digits in their places, with zeros from the first 0 on.
func (t numberTemplate) fillWhole(digits string, places int) string {
	var text []byte
	hasStarted := false
	for _, code := range []byte(t.whole) {
		isPlace := code == '9' || code == '0'
		hasStarted = hasStarted || code == '0' || isPlace && places <= len(digits)
		switch {
		case !hasStarted:
			code = ' '
		case isPlace && places <= len(digits):
			code = digits[len(digits)-places]
		case isPlace:
			code = '0'
		}
		text = append(text, code)
		places -= int(boolValue(isPlace))
	}
	return string(text)
}

func (t numberTemplate) signed(text string, negative bool) string {
	digits := strings.TrimLeft(text, " ")
	blanks, sign := text[:len(text)-len(digits)], " "
	if t.compact {
		blanks, sign = "", ""
	}
	switch {
	case negative:
		sign = "-"
	case strings.Contains(t.sign, "S"):
		sign = "+"
	}
	if strings.HasPrefix(t.sign, " ") {
		return blanks + digits + sign
	}
	return blanks + sign + digits
}

// toNumber takes only a text that fits its template, as the server reads any other in surprising ways.
func toNumber(_ *Session, args []any) any {
	t := parseNumberTemplate(textOf(args[1]))
	text := textOf(args[0])
	if strings.Contains(t.whole, ",") {
		text = strings.ReplaceAll(text, ",", "")
	}
	number, rest := numberPrefix(text)
	whole, fraction, _ := strings.Cut(skipSign(number), ".")
	if number == "" || rest != "" || len(whole) > len(strings.ReplaceAll(t.whole, ",", "")) || len(fraction) > len(t.fraction) {
		giveUp(sqltext.Postgres, nowhere, fmt.Sprintf("to_number of %.40q, which does not fit its template", text))
	}
	return decimalOf(number).String()
}
