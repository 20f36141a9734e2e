package dialect

// This file has the timestamps and passwords of MySQL before version 4.1.

import (
	"fmt"
	"strings"
)

const fullTimestampWidth = len("YYYYMMDDhhmmss")

// makeEarlyTimestamp takes the number in timestamp(8) for the digits that are
// shown. A column that names the present is from a later server, whatever its script seems.
func (c *columnDraft) makeEarlyTimestamp() {
	if c.typ.OnUpdateNow || c.defaultValue != nil && c.defaultValue.at("current_timestamp", "now") {
		return
	}
	width := c.typ.digits + c.typ.digits%2
	if width == 0 || width > fullTimestampWidth {
		width = fullTimestampWidth
	}
	c.typ.Width, c.typ.Scale = width, 0
}

func (t Type) isEarlyTimestamp() bool { return t.Kind == Timestamp && t.Width > 0 }

// timestampDigits shows a stored timestamp. Only two of the widths have the century.
func timestampDigits(stored string, width int) string {
	digits := withoutMarks(momentOf(stored).String())
	if width != fullTimestampWidth && width != len("YYYYMMDD") {
		digits = digits[len("CC"):]
	}
	return digits[:min(width, len(digits))]
}

// dumpedTimestamp reads what timestampDigits writes, perhaps without its leading zeros.
func dumpedTimestamp(digits string, width int) (moment, bool) {
	filling := strings.Repeat("0", width-len(digits))
	missingParts := strings.Repeat("0", max(0, len("YYMMDD")-width))
	return parsePlausibleMoment(filling + digits + missingParts)
}

// oldPassword is the hash of 16 digits. It passes over blanks and tabs.
func oldPassword(text string) string {
	if text == "" {
		return ""
	}
	first, second, sum := uint32(1345345333), uint32(0x12345671), uint32(7)
	for _, b := range []byte(text) {
		if b == ' ' || b == '\t' {
			continue
		}
		first ^= (first&63+sum)*uint32(b) + first<<8
		second += second<<8 ^ first
		sum += uint32(b)
	}
	const withoutSign = 1<<31 - 1
	return fmt.Sprintf("%08x%08x", first&withoutSign, second&withoutSign)
}
