package value

import (
	"math"
	"math/bits"
	"strconv"
)

var powersOfTen = [...]uint64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9}

// AppendFixed appends x with the given number of decimals, like C's %f.
func AppendFixed(dst []byte, x float64, decimals int) []byte {
	if math.IsNaN(x) {
		return append(dst, "nan"...)
	}
	if math.Signbit(x) {
		dst, x = append(dst, '-'), -x
	}
	switch {
	case math.IsInf(x, 0):
		return append(dst, "inf"...)
	case decimals >= len(powersOfTen) || x >= 1e9 || x < 0x1p-11 && x != 0:
		return strconv.AppendFloat(dst, x, 'f', decimals, 64)
	}
	// Prices and the like: strconv takes its slow, general path for this format.
	scale := powersOfTen[decimals]
	scaled := roundScaled(x, scale)
	dst = strconv.AppendUint(dst, scaled/scale, 10)
	if decimals == 0 {
		return dst
	}
	point := len(dst)
	dst = strconv.AppendUint(dst, scale+scaled%scale, 10)
	dst[point] = '.' // in place of the 1 that kept the leading zeros
	return dst
}

// roundScaled returns x*scale, computed exactly and rounded half to even, for x
// zero or in [2^-11, 1e9) and scale up to 1e9.
func roundScaled(x float64, scale uint64) uint64 {
	if x == 0 {
		return 0
	}
	raw := math.Float64bits(x)
	mantissa, shift := raw&(1<<52-1)|1<<52, 1075-raw>>52
	high, low := bits.Mul64(mantissa, scale)
	whole, rest := high<<(64-shift)|low>>shift, low<<(64-shift)
	if rest > 1<<63 || rest == 1<<63 && whole&1 == 1 {
		whole++
	}
	return whole
}
