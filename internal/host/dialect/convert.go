package dialect

// This file turns a value of one type into one of another.

import (
	"math"
	"math/big"
	"slices"
	"strconv"
	"strings"
	"time"
)

// A manner says how a conversion treats a value that does not fit. The numbers
// are arguments of a routine, so they stay as they are.
type manner int64

const (
	inPassing manner = iota // for an operator or function
	casting
	storing
	storingLeniently // MySQL outside strict mode takes the nearest value
	loading          // from a dump
)

type conversion struct {
	from, to Type
	manner   manner
	now      time.Time // also gives the time zone; zero is the machine's
}

func (c conversion) currentTime() time.Time {
	if c.now.IsZero() {
		return time.Now()
	}
	return c.now
}

// isStrict reports whether a value that does not fit is an error.
func (c conversion) isStrict() bool { return !c.to.isMySQL() || c.manner == storing }

func (c conversion) stores() bool { return c.manner >= storing }

// misfit fails if the conversion is strict.
func (c conversion) misfit(v any) {
	switch {
	case !c.to.isMySQL():
		refuse(nowhere, "invalid input syntax for type %s: %.80q", c.to.Kind, textOf(v))
	case c.isStrict():
		refuse(nowhere, "incorrect %s value: %.80q", c.to.Kind, textOf(v))
	}
}

func (c conversion) outOfRange() {
	if c.isStrict() {
		refuse(nowhere, "%s value out of range", c.to.Kind)
	}
}

func (c conversion) apply(v any) any {
	if v == nil {
		return nil
	}
	switch c.to.Kind {
	case Bool:
		return c.toBool(v)
	case Int:
		return c.toInt(c.asNumber(v))
	case Decimal:
		return c.toDecimal(c.asNumber(v))
	case Float:
		return c.toFloat(c.asNumber(v))
	case Text:
		return c.toText(v)
	case Bytes:
		return c.toBytes(v)
	case Date, Timestamp:
		return c.toMoment(v)
	case Time:
		return c.toTime(v)
	case Interval:
		return c.toInterval(v)
	case Unknown, Other:
	}
	return textOf(v)
}

func (c conversion) fromText() bool {
	return c.from.Kind == Text || c.from.Kind == Unknown || c.from.Kind == Bytes
}

func (c conversion) toBool(v any) any {
	if !c.fromText() {
		return boolValue(floatOf(v) != 0)
	}
	word := strings.TrimSpace(textOf(v))
	isTrue := hasWord(" t tr tru true y ye yes on 1 ", word)
	if !isTrue && !hasWord(" f fa fal fals false n no of off 0 ", word) {
		c.misfit(v)
	}
	return boolValue(isTrue)
}

// withoutMarks leaves the digits of a date or time.
var withoutMarks = strings.NewReplacer("-", "", ":", "", " ", "").Replace

// asNumber returns an int64, a float64 or the text of a number.
func (c conversion) asNumber(v any) any {
	switch {
	case c.from.isEarlyTimestamp():
		return timestampDigits(textOf(v), c.from.Width)
	case c.from.Kind.isTemporal():
		digits := withoutMarks(textOf(v))
		if strings.HasPrefix(textOf(v), "-") {
			return "-" + digits
		}
		return digits
	case !c.fromText():
		return v
	case c.from.Values != nil && c.to.isMySQL():
		return c.from.ordinal(textOf(v))
	case c.from.alsoNumber || c.to.alsoNumber:
		return new(big.Int).SetBytes([]byte(textOf(v))).String()
	}
	if text, ok := v.(string); ok {
		if n, err := strconv.ParseInt(text, 10, 64); err == nil {
			return n
		}
	} else if _, isBytes := v.([]byte); !isBytes {
		return v // a plain column holds values of any kind
	}
	return c.numberIn(textOf(v))
}

func (c conversion) numberIn(text string) string {
	number, rest := numberPrefix(text)
	if !c.to.isMySQL() && hasWord(" nan infinity inf ", skipSign(text)) {
		giveUp(c.to.Dialect, nowhere, "the number "+text)
	}
	isWhole := !strings.ContainsAny(number, ".eE")
	if number == "" || strings.TrimSpace(rest) != "" || c.to.Kind == Int && !isWhole && !c.to.isMySQL() {
		c.misfit(text)
	}
	if c.to.Kind == Int && !isWhole && !c.stores() {
		return number[:strings.IndexAny(number, ".eE")]
	}
	return number
}

// ordinal returns the position of an enum's value, or the bits of a set's.
func (t Type) ordinal(text string) (n int64) {
	if !t.IsSet {
		return int64(slices.Index(t.Values, text) + 1)
	}
	for member := range strings.SplitSeq(text, ",") {
		if i := slices.Index(t.Values, member); i >= 0 {
			n |= 1 << i
		}
	}
	return n
}

func (c conversion) toInt(v any) any {
	if f, ok := v.(float64); ok {
		v = math.RoundToEven(f)
	}
	n, ok := v.(int64)
	if !ok {
		whole := decimalOf(v).rounded(0)
		if n = whole.saturated(); !whole.digits.IsInt64() {
			c.beyondInt64(whole)
		}
	}
	switch {
	case c.to.isYear && 0 < n && n < 100:
		return int64(fullYear(int(n)))
	case c.to.Unsigned && n < 0 && c.manner == casting:
		giveUp(c.to.Dialect, nowhere, "integers beyond 63 bits")
	case c.manner == inPassing && c.to.isMySQL(), c.manner == loading:
		return n
	}
	low, high := c.to.intRange()
	if n < low || n > high {
		c.outOfRange()
	}
	return min(max(n, low), high)
}

func (c conversion) beyondInt64(n decimal) {
	if c.to.Unsigned && n.sign() > 0 || c.manner == loading {
		giveUp(c.to.Dialect, nowhere, "integers beyond 63 bits")
	}
	c.outOfRange()
}

func (t Type) intRange() (low, high int64) {
	low, high = math.MinInt64, math.MaxInt64
	if 0 < t.Size && t.Size < 8 {
		high = 1<<(8*t.Size-1) - 1
		if t.Unsigned {
			high = 2*high + 1
		}
		low = -high - 1
	}
	if t.Unsigned {
		low = 0
	}
	return low, high
}

func (c conversion) toDecimal(v any) any {
	if f, ok := v.(float64); ok && !c.to.isMySQL() {
		v = strconv.FormatFloat(f, 'g', c.from.reliableDigits(), 64)
	}
	d := decimalOf(v)
	if !c.to.Scaled {
		return d.String()
	}
	d = d.rounded(c.to.Scale)
	if c.to.Unsigned && d.sign() < 0 && c.stores() {
		c.outOfRange()
		d.digits = new(big.Int)
	}
	if c.to.Size > 0 && c.manner != inPassing && len(d.abs().digits.String()) > c.to.Size {
		c.outOfRange()
		largest := new(big.Int).Sub(powerOfTen(c.to.Size), big.NewInt(1))
		d.digits = largest.Mul(largest, big.NewInt(int64(d.sign())))
	}
	return d.String()
}

// reliableDigits returns how many decimal digits a float always keeps.
func (t Type) reliableDigits() int {
	if t.Size == 4 {
		return 6
	}
	return 15
}

func (c conversion) toFloat(v any) any {
	f := floatOf(v)
	if c.to.Scaled && c.manner != inPassing {
		f = roundFloat(f, c.to.Scale, math.RoundToEven)
	}
	if c.to.Size != 4 {
		return f
	}
	if math.Abs(f) > math.MaxFloat32 {
		c.outOfRange()
		f = math.Copysign(math.MaxFloat32, f)
	}
	return float64(float32(f))
}

func roundFloat(f float64, scale int, round func(float64) float64) float64 {
	factor := math.Pow10(max(scale, -scale))
	switch {
	case scale < 0 && math.IsInf(factor, 0):
		return 0
	case scale < 0:
		return round(f/factor) * factor
	case math.IsInf(f*factor, 0) || math.IsInf(factor, 0):
		return f
	}
	return round(f*factor) / factor
}
