package interp

import (
	"math"
	"strconv"
	"strings"

	"github.com/heitml-tools/heitml/interp/internal/value"
)

func isKind(kind value.Kind) function {
	return func(_ *machine, args []value.Value) value.Value { return value.Bool(args[0].Kind() == kind) }
}

func toInteger(m *machine, args []value.Value) value.Value {
	v, base := args[0], 10
	if len(args) > 1 {
		if base = int(args[1].Int()); base < 2 || base > 36 {
			m.fail("the base of integer must be from 2 to 36, not %d", base)
		}
	}
	switch {
	case v.IsString():
		if n, err := strconv.ParseInt(v.Text(), base, 32); err == nil {
			return value.Int(int32(n))
		}
	case v.IsNumber():
		if whole := math.Trunc(v.Real()); math.MinInt32 <= whole && whole <= math.MaxInt32 {
			return value.Int(int32(whole))
		}
	}
	return value.Null()
}

func toReal(_ *machine, args []value.Value) value.Value {
	switch v := args[0]; {
	case v.IsNumber():
		return value.Real(v.Real())
	// Go would also read hexadecimal, underscores, "inf" and "nan".
	case v.IsString() && strings.TrimLeft(v.Text(), "0123456789+-.eE") == "":
		if x, err := strconv.ParseFloat(v.Text(), 64); err == nil {
			return value.Real(x)
		}
	}
	return value.Null()
}

func squareRoot(m *machine, args []value.Value) value.Value {
	if args[0].Real() < 0 {
		m.fail("sqr needs a number that is not negative, not %s", describe(args[0]))
	}
	return value.Real(math.Sqrt(args[0].Real()))
}
