package dialect

// This file reads stored values, and writes them as SQLite's literals.

import (
	"encoding/hex"
	"math"
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// maxValueBytes bounds the text that a routine builds.
const maxValueBytes = 128 << 20

func checkLength(bytes int64) {
	if bytes > maxValueBytes || bytes < 0 {
		refuse(nowhere, "the result is too long; the limit for a value is %d MiB", maxValueBytes>>20)
	}
}

func boolValue(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

func textOf(v any) string {
	switch v := v.(type) {
	case string:
		return v
	case []byte:
		return string(v)
	case int64:
		return strconv.FormatInt(v, 10)
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64)
	}
	return ""
}

func intOf(v any) int64 {
	if n, ok := v.(int64); ok {
		return n
	}
	return decimalOf(v).saturated()
}

// countOf returns a length or position, cut to where sums of such cannot overflow.
func countOf(v any) int { return int(min(max(intOf(v), -1<<30), 1<<30)) }

func floatOf(v any) float64 {
	switch v := v.(type) {
	case float64:
		return v
	case int64:
		return float64(v)
	}
	number, _ := numberPrefix(textOf(v))
	f, _ := strconv.ParseFloat(number, 64)
	return min(max(f, -math.MaxFloat64), math.MaxFloat64)
}

// quoteText returns text as SQLite's literal.
func quoteText(text string) string {
	if strings.Contains(text, "\x00") {
		return "cast(" + quoteValue([]byte(text)) + " as text)"
	}
	return "'" + strings.ReplaceAll(text, "'", "''") + "'"
}

func quoteName(name string) string { return sqltext.SQLite.QuoteName(name) }

func quoteValue(v any) string {
	switch v := v.(type) {
	case int64:
		if v < 0 {
			return "(" + textOf(v) + ")"
		}
		return textOf(v)
	case float64:
		return "(" + strconv.FormatFloat(v, 'e', -1, 64) + ")"
	case string:
		return quoteText(v)
	case []byte:
		return "x'" + hex.EncodeToString(v) + "'"
	}
	return "null"
}
