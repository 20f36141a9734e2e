package dialect

// This file is the arithmetic of DECIMAL and NUMERIC.

import (
	"cmp"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// maxDigits bounds a decimal on each side of its point.
const maxDigits = 2000

// A decimal is the exact number digits / 10^scale. It is never changed.
type decimal struct {
	digits *big.Int
	scale  int
}

func wholeDecimal(n int64) decimal { return decimal{digits: big.NewInt(n)} }

func powerOfTen(n int) *big.Int {
	if n > 2*maxDigits {
		refuse(nowhere, "the number is out of range")
	}
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(n)), nil)
}

// numberPrefix returns the number that text starts with after any white space, and the rest.
func numberPrefix(text string) (number, rest string) {
	text = strings.TrimLeft(text, " \t\r\n")
	rest = skipDigits(skipSign(text))
	if fraction, ok := strings.CutPrefix(rest, "."); ok {
		rest = skipDigits(fraction)
	}
	if !strings.ContainsAny(text[:len(text)-len(rest)], digitSet) {
		return "", text
	}
	if rest != "" && rest[0]|0x20 == 'e' {
		if exponent := skipSign(rest[1:]); skipDigits(exponent) != exponent {
			rest = skipDigits(exponent)
		}
	}
	return text[:len(text)-len(rest)], rest
}

const digitSet = "0123456789"

func skipDigits(text string) string { return strings.TrimLeft(text, digitSet) }

func skipSign(text string) string {
	if text != "" && (text[0] == '-' || text[0] == '+') {
		return text[1:]
	}
	return text
}

// decimalOf converts a stored number. Text counts as far as it is one.
func decimalOf(v any) decimal {
	if n, ok := v.(int64); ok {
		return wholeDecimal(n)
	}
	number, _ := numberPrefix(textOf(v))
	mantissa, exponent, _ := strings.Cut(strings.ToLower(number), "e")
	whole, fraction, _ := strings.Cut(mantissa, ".")
	shift, err := strconv.Atoi(cmp.Or(exponent, "0"))
	if err != nil || len(whole) > maxDigits || len(fraction) > maxDigits || shift > maxDigits || shift < -maxDigits {
		refuse(nowhere, "the number is out of range")
	}
	digits, ok := new(big.Int).SetString(whole+fraction, 10)
	if !ok {
		return wholeDecimal(0)
	}
	d := decimal{digits, len(fraction) - shift}
	return d.rounded(max(d.scale, 0))
}

func (d decimal) String() string {
	text := new(big.Int).Abs(d.digits).String()
	if d.scale > 0 {
		text = strings.Repeat("0", max(0, d.scale+1-len(text))) + text
		text = text[:len(text)-d.scale] + "." + text[len(text)-d.scale:]
	}
	if d.sign() < 0 {
		return "-" + text
	}
	return text
}

func (d decimal) sign() int { return d.digits.Sign() }

func (d decimal) negated() decimal { return decimal{new(big.Int).Neg(d.digits), d.scale} }

func (d decimal) abs() decimal { return decimal{new(big.Int).Abs(d.digits), d.scale} }

// A rounding divides integers.
type rounding func(a, b *big.Int) *big.Int

func towardZero(a, b *big.Int) *big.Int { return new(big.Int).Quo(a, b) }

func downward(a, b *big.Int) *big.Int { return new(big.Int).Div(a, b) } // b is positive

func upward(a, b *big.Int) *big.Int { return new(big.Int).Neg(downward(new(big.Int).Neg(a), b)) }

func toNearest(a, b *big.Int) *big.Int {
	quotient, rest := new(big.Int).QuoRem(a, b, new(big.Int))
	if rest.Lsh(rest, 1).CmpAbs(b) >= 0 {
		quotient.Add(quotient, big.NewInt(int64(a.Sign()*b.Sign())))
	}
	return quotient
}

// rescaled returns d with that many digits after the point. A negative scale
// rounds to tens, hundreds and so on.
func (d decimal) rescaled(scale int, round rounding) decimal {
	switch {
	case scale < d.scale:
		d = decimal{round(d.digits, powerOfTen(d.scale-scale)), scale}
	case scale > d.scale:
		d = decimal{new(big.Int).Mul(d.digits, powerOfTen(scale-d.scale)), scale}
	}
	if scale < 0 {
		return d.rescaled(0, round)
	}
	return d
}

func (d decimal) rounded(scale int) decimal { return d.rescaled(scale, toNearest) }

func aligned(a, b decimal) (x, y *big.Int, scale int) {
	scale = max(a.scale, b.scale)
	return a.rounded(scale).digits, b.rounded(scale).digits, scale
}

func (d decimal) plus(other decimal) decimal {
	x, y, scale := aligned(d, other)
	return decimal{new(big.Int).Add(x, y), scale}
}

func (d decimal) times(other decimal) decimal {
	return decimal{new(big.Int).Mul(d.digits, other.digits), d.scale + other.scale}
}

func (d decimal) modulo(divisor decimal) decimal {
	x, y, scale := aligned(d, divisor)
	return decimal{new(big.Int).Rem(x, y), scale}
}

func (d decimal) divided(divisor decimal, scale int, round rounding) decimal {
	x, y, _ := aligned(d, divisor)
	return decimal{round(new(big.Int).Mul(x, powerOfTen(scale)), y), scale}
}

// mysqlExtraScale is how many more digits a quotient shows than its dividend.
const mysqlExtraScale = 4

// mysqlQuotient has more digits than are shown: MySQL works in groups of nine.
func (d decimal) mysqlQuotient(divisor decimal) decimal {
	const group = 9
	filled := func(digits int) int { return (digits + group - 1) / group * group }
	scale := max(filled(d.scale)+filled(divisor.scale), filled(d.scale+divisor.scale+mysqlExtraScale))
	return d.divided(divisor, scale, towardZero)
}

// postgresQuotient has at least 16 significant digits, which PostgreSQL
// estimates from the first group of four of each side.
func (d decimal) postgresQuotient(divisor decimal) decimal {
	const significant, group = 16, 4
	weight, first := d.leadingGroup()
	divisorWeight, divisorFirst := divisor.leadingGroup()
	weight -= divisorWeight
	if first <= divisorFirst {
		weight--
	}
	return d.divided(divisor, max(significant-weight*group, d.scale, divisor.scale), toNearest)
}

// leadingGroup returns d's first digit in base 10,000, and that digit's exponent.
func (d decimal) leadingGroup() (weight, digit int) {
	if d.sign() == 0 {
		return 0, 0
	}
	text := d.abs().digits.String()
	exponent := len(text) - d.scale - 1
	digit, _ = strconv.Atoi((text + "000")[:exponent&3+1])
	return exponent >> 2, digit
}

func compareDecimals(a, b string) int {
	aNegative, bNegative := strings.HasPrefix(a, "-"), strings.HasPrefix(b, "-")
	switch {
	case aNegative && bNegative:
		a, b = b[1:], a[1:]
	case aNegative:
		return -1
	case bNegative:
		return 1
	}
	aWhole, aFraction, _ := strings.Cut(a, ".")
	bWhole, bFraction, _ := strings.Cut(b, ".")
	return cmp.Or(
		cmp.Compare(len(aWhole), len(bWhole)),
		strings.Compare(aWhole, bWhole),
		strings.Compare(strings.TrimRight(aFraction, "0"), strings.TrimRight(bFraction, "0")))
}

// saturated returns the nearest int64 to d's whole part.
func (d decimal) saturated() int64 {
	switch whole := d.rescaled(0, towardZero).digits; {
	case whole.IsInt64():
		return whole.Int64()
	case whole.Sign() < 0:
		return math.MinInt64
	}
	return math.MaxInt64
}
