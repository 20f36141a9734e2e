package printtag

import (
	"bytes"
	"math"
	"slices"
	"strconv"

	"github.com/heitml-tools/heitml/internal/lang/printfmt"
	"github.com/heitml-tools/heitml/interp/internal/value"
)

// formatNumber returns the number v as C's printf writes it, zeros included but
// not yet padded with blanks. It builds the text in buf.
func formatNumber(buf []byte, v value.Value, spec *printfmt.Spec) []byte {
	var digitsAt int
	zeroPad := spec.ZeroPad && !spec.OtherSide
	if v.IsInt() {
		buf, digitsAt = formatInt(buf[:0], v.Int(), spec)
		zeroPad = zeroPad && spec.Precision < 0
	} else {
		x := v.Real()
		buf = appendSign(buf[:0], math.Signbit(x), spec)
		digitsAt = len(buf)
		buf = appendMagnitude(buf, math.Abs(x), spec)
		zeroPad = zeroPad && isFinite(x)
	}
	if zeroPad {
		buf = insertZeros(buf, digitsAt, spec.Width-len(buf))
	}
	return buf
}

func isFinite(x float64) bool { return !math.IsInf(x, 0) && !math.IsNaN(x) }

func appendSign(buf []byte, negative bool, spec *printfmt.Spec) []byte {
	switch {
	case negative:
		return append(buf, '-')
	case spec.Plus:
		return append(buf, '+')
	case spec.Space:
		return append(buf, ' ')
	}
	return buf
}

func insertZeros(buf []byte, at, count int) []byte {
	if count <= 0 {
		return buf
	}
	return slices.Insert(buf, at, bytes.Repeat([]byte{'0'}, count)...)
}

func formatInt(buf []byte, n int32, spec *printfmt.Spec) (text []byte, digitsAt int) {
	magnitude, base := uint64(uint32(n)), 8
	switch spec.Conversion {
	case 'x', 'X':
		if base = 16; spec.Alternate && n != 0 {
			buf = append(buf, "0x"...)
		}
	case 'o':
	default:
		magnitude, base = uint64(max(int64(n), -int64(n))), 10
		buf = appendSign(buf, n < 0, spec)
	}
	digitsAt = len(buf)
	if n != 0 || spec.Precision != 0 {
		buf = strconv.AppendUint(buf, magnitude, base)
	}
	buf = insertZeros(buf, digitsAt, spec.Precision-(len(buf)-digitsAt))
	if base == 8 && spec.Alternate && (len(buf) == 0 || buf[0] != '0') {
		buf = insertZeros(buf, 0, 1)
	}
	if spec.Conversion == 'X' {
		buf = bytes.ToUpper(buf)
	}
	return buf, digitsAt
}

// appendMagnitude appends the real x, which is not negative.
func appendMagnitude(buf []byte, x float64, spec *printfmt.Spec) []byte {
	precision, start := spec.Precision, len(buf)
	if precision < 0 {
		precision = 6
	}
	switch conversion := spec.Conversion | 0x20; {
	case conversion == 'e' && isFinite(x):
		buf = strconv.AppendFloat(buf, x, 'e', precision, 64)
	case conversion == 'g' && isFinite(x):
		buf = appendGeneral(buf, x, max(precision, 1), spec.Alternate)
	default:
		buf = value.AppendFixed(buf, x, precision)
	}
	if spec.Alternate && isFinite(x) && !slices.Contains(buf[start:], '.') {
		buf = slices.Insert(buf, mantissaEnd(buf), '.')
	}
	if spec.Conversion == 'E' || spec.Conversion == 'G' {
		buf = bytes.ToUpper(buf)
	}
	return buf
}

func mantissaEnd(number []byte) int {
	if i := bytes.IndexByte(number, 'e'); i >= 0 {
		return i
	}
	return len(number)
}

// appendGeneral is C's %g, which strconv's 'g' is not.
func appendGeneral(buf []byte, x float64, digits int, keepZeros bool) []byte {
	start := len(buf)
	buf = strconv.AppendFloat(buf, x, 'e', digits-1, 64)
	exponent, _ := strconv.Atoi(string(buf[mantissaEnd(buf)+1:]))
	if -4 <= exponent && exponent < digits {
		buf = value.AppendFixed(buf[:start], x, digits-1-exponent)
	}
	if keepZeros || !slices.Contains(buf[start:], '.') {
		return buf
	}
	end := mantissaEnd(buf)
	kept := bytes.TrimSuffix(bytes.TrimRight(buf[:end], "0"), []byte("."))
	return append(kept, buf[end:]...)
}
