package dialect

// This file has the conversions to text and to binary strings.

import (
	"encoding/hex"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"
)

func (c conversion) toText(v any) any {
	text := c.from.format(v, c.currentTime().Location())
	if data, ok := v.([]byte); ok && c.to.isMySQL() && (c.manner != loading || !utf8.Valid(data)) {
		text = decodeText(data, c.to.Collation)
	}
	switch {
	case c.to.holdsBlanks() && !c.stores():
		return c.from.padded(text)
	case c.from.holdsBlanks():
		text = strings.TrimRight(text, " ")
	}
	if c.to.Values != nil {
		return c.toMember(text)
	}
	if c.to.Size > 0 && c.manner != inPassing && utf8.RuneCountInString(text) > c.to.Size {
		kept := string([]rune(text)[:c.to.Size])
		if c.manner == storing && len(strings.TrimRight(text, " ")) > len(kept) {
			refuse(nowhere, "value too long for a column of %d characters", c.to.Size)
		}
		text = kept
	}
	if c.to.isMySQL() && c.manner == storing && decodeText(encodeText(text, c.to.Collation), c.to.Collation) != text {
		refuse(nowhere, "incorrect string value: %.80q has characters that %s lacks", text, c.to.Collation)
	}
	if c.to.Padded {
		return strings.TrimRight(text, " ")
	}
	return text
}

// toMember returns the value of an enum or set that text names or numbers.
func (c conversion) toMember(text string) string {
	if !c.to.isMySQL() {
		if !slices.Contains(c.to.Values, text) {
			refuse(nowhere, "invalid input value for enum: %.80q", text)
		}
		return text
	}
	ordinal, found := c.to.findMembers(text)
	if n, err := strconv.ParseInt(text, 10, 64); err == nil && (!found || c.from.Kind == Int) {
		ordinal, found = n, c.to.IsSet || 0 < n && n <= int64(len(c.to.Values))
	}
	if !found && c.isStrict() {
		refuse(nowhere, "data truncated: %.80q is none of the column's values", text)
	}
	var members []string
	for i, value := range c.to.Values {
		if c.to.IsSet && ordinal&(1<<i) != 0 || !c.to.IsSet && ordinal == int64(i+1) {
			members = append(members, value)
		}
	}
	return strings.Join(members, ",")
}

// findMembers is like ordinal, but goes by the collation.
func (t Type) findMembers(text string) (ordinal int64, found bool) {
	compare := comparer(mysqlCollator(t.Collation))
	find := func(name string) int {
		return slices.IndexFunc(t.Values, func(value string) bool { return compare(value, name) == 0 })
	}
	if !t.IsSet {
		i := find(text)
		return int64(i + 1), i >= 0
	}
	found = true
	for member := range strings.SplitSeq(text, ",") {
		if i := find(member); i >= 0 {
			ordinal |= 1 << i
		} else if text != "" {
			found = false
		}
	}
	return ordinal, found
}

func (c conversion) toBytes(v any) any {
	data, isBytes := v.([]byte)
	switch {
	case isBytes:
	case c.to.isMySQL():
		data = encodeText(c.from.format(v, time.UTC), c.from.Collation)
	default:
		data = parseBytea(textOf(v))
	}
	if c.to.Size == 0 || c.manner == inPassing {
		return data
	}
	if len(data) > c.to.Size && c.manner != loading {
		if c.isStrict() {
			refuse(nowhere, "value too long for a column of %d bytes", c.to.Size)
		}
		return data[:c.to.Size]
	}
	if c.to.Padded {
		return slices.Concat(data, make([]byte, max(0, c.to.Size-len(data))))
	}
	return data
}

// parseBytea reads PostgreSQL's two ways to write bytes: \x1f8b, and octal escapes.
func parseBytea(text string) []byte {
	if digits, ok := strings.CutPrefix(text, `\x`); ok {
		return parseHex(digits)
	}
	data := make([]byte, 0, len(text))
	for i := 0; i < len(text); i++ {
		switch rest := text[i:]; {
		case rest[0] != '\\':
			data = append(data, rest[0])
		case strings.HasPrefix(rest, `\\`):
			data = append(data, '\\')
			i++
		default:
			code, err := strconv.ParseUint(rest[1:min(len(rest), len(`\000`))], 8, 8)
			if err != nil || len(rest) < len(`\000`) {
				refuse(nowhere, "invalid input syntax for type bytea")
			}
			data = append(data, byte(code))
			i += len("000")
		}
	}
	return data
}

func parseHex(digits string) []byte {
	data, err := hex.DecodeString(digits)
	if err != nil {
		refuse(nowhere, "invalid hexadecimal data")
	}
	return data
}

// format returns the text that the server makes of a value of type t.
func (t Type) format(v any, zone *time.Location) string {
	switch t.Kind {
	case Bool:
		return strconv.FormatBool(v != int64(0))
	case Int:
		if n, ok := v.(int64); ok && t.Width > 0 {
			return fmt.Sprintf("%0*d", t.Width, n)
		}
	case Float:
		return t.formatFloat(floatOf(v))
	case Bytes:
		if !t.isMySQL() {
			return `\x` + hex.EncodeToString([]byte(textOf(v)))
		}
	case Time, Timestamp:
		return t.formatTime(textOf(v), zone)
	default:
	}
	return textOf(v)
}

func (t Type) formatTime(text string, zone *time.Location) string {
	if t.isEarlyTimestamp() {
		return timestampDigits(text, t.Width)
	}
	if m, isFinite := parseMySQLMoment(text); t.Zoned && isFinite {
		local := m.time().In(zone)
		return momentAt(local).String() + zoneText(local)
	}
	if !t.isMySQL() || t.Scale == 0 {
		return text
	}
	whole, fraction, _ := strings.Cut(text, ".")
	return whole + "." + (fraction + "000000")[:min(t.Scale, microDigits)]
}

// zoneText writes t's offset as PostgreSQL does, without parts that are zero.
func zoneText(t time.Time) string {
	return strings.TrimSuffix(strings.TrimSuffix(t.Format("-07:00:00"), ":00"), ":00")
}

func (t Type) formatFloat(f float64) string {
	if t.Scaled {
		return strconv.FormatFloat(f, 'f', t.Scale, 64)
	}
	bits, firstTooLarge, smallest := 64, 1e15, 1e-4
	switch {
	case t.isMySQL():
		smallest = 1e-15
		if t.Size == 4 {
			f = floatOf(strconv.FormatFloat(f, 'e', 5, 64))
		}
	case t.Size == 4:
		bits, firstTooLarge = 32, 1e6
	}
	if size := math.Abs(f); size == 0 || smallest <= size && size < firstTooLarge {
		return strconv.FormatFloat(f, 'f', -1, bits)
	}
	text := strconv.FormatFloat(f, 'e', -1, bits)
	if t.isMySQL() {
		return strings.Replace(text, "e+", "e", 1)
	}
	return text
}

// holdsBlanks reports whether t is PostgreSQL's char without a size. Its values
// are the only ones that carry their own padding.
func (t Type) holdsBlanks() bool { return t.Kind == Text && t.Padded && t.Size == 0 && !t.isMySQL() }

// padded returns the text of PostgreSQL's char(n) with its blanks.
func (t Type) padded(text string) string {
	if !t.Padded || t.isMySQL() {
		return text
	}
	return text + strings.Repeat(" ", max(0, t.Size-utf8.RuneCountInString(text)))
}
