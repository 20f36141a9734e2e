package dialect

import (
	"cmp"
	"math"
	"math/big"
	"math/rand/v2"
)

func compareNumbers(a, b any) int {
	x, isInt := a.(int64)
	if y, bothInt := b.(int64); isInt && bothInt {
		return cmp.Compare(x, y)
	}
	return cmp.Compare(floatOf(a), floatOf(b))
}

// undefined is the result of what has none, which is null in MySQL.
func (s *Session) undefined(why string) any {
	if !s.isMySQL() {
		refuse(nowhere, "%s", why)
	}
	return nil
}

const divisionByZero = "division by zero"

// intCalculation takes two integers, an operator and the type of the result.
func intCalculation(s *Session, args []any) any {
	a, b := big.NewInt(intOf(args[0])), big.NewInt(intOf(args[1]))
	switch operator := textOf(args[2]); {
	case operator == "+":
		a.Add(a, b)
	case operator == "-":
		a.Sub(a, b)
	case operator == "*":
		a.Mul(a, b)
	case b.Sign() == 0:
		return s.undefined(divisionByZero)
	case operator == "/":
		a.Quo(a, b)
	default:
		a.Rem(a, b)
	}
	typ := s.typeSpelled(args[3])
	return conversion{from: typ, to: typ, manner: storing}.toInt(narrowest(a))
}

func narrowest(n *big.Int) any {
	if n.IsInt64() {
		return n.Int64()
	}
	return n.String()
}

// bitCalculation takes what intCalculation does. "#" is the exclusive or.
func bitCalculation(s *Session, args []any) any {
	a, b := intOf(args[0]), intOf(args[1])
	isShort := s.typeSpelled(args[3]).Size != 0 && s.typeSpelled(args[3]).Size <= 4
	switch operator := textOf(args[2]); {
	case operator == "&":
		a &= b
	case operator == "|":
		a |= b
	case operator == "#":
		a ^= b
	case b < 0, !s.isMySQL() && (b > 63 || isShort && b > 31):
		giveUp(s.settings.Dialect, nowhere, "a shift by that many bits")
	case operator == "<<":
		a <<= b
	case s.isMySQL():
		a = int64(uint64(a) >> b)
	default:
		a >>= b
	}
	if s.isMySQL() && a < 0 {
		giveUp(s.settings.Dialect, nowhere, "integers beyond 63 bits")
	}
	if isShort {
		return int64(int32(a))
	}
	return a
}

func wholeQuotient(s *Session, args []any) any {
	a, b := decimalOf(args[0]), decimalOf(args[1])
	if b.sign() == 0 {
		return s.undefined(divisionByZero)
	}
	whole := Type{Dialect: s.settings.Dialect, Kind: Int}
	return conversion{from: whole, to: whole, manner: storing}.toInt(a.divided(b, 0, towardZero).String())
}

func decimalCalculation(operator string) routine {
	return func(s *Session, args []any) any {
		a, b := decimalOf(args[0]), decimalOf(args[1])
		switch {
		case operator == "+":
			return a.plus(b).String()
		case operator == "-":
			return a.plus(b.negated()).String()
		case operator == "*":
			return a.times(b).String()
		case b.sign() == 0:
			return s.undefined(divisionByZero)
		case operator == "%":
			return a.modulo(b).String()
		case s.isMySQL():
			return a.mysqlQuotient(b).String()
		}
		return a.postgresQuotient(b).String()
	}
}

func floatCalculation(operator string) routine {
	return func(s *Session, args []any) any {
		a, b := floatOf(args[0]), floatOf(args[1])
		switch {
		case operator == "+":
			return s.finite(a + b)
		case operator == "-":
			return s.finite(a - b)
		case operator == "*":
			return s.finite(a * b)
		case operator == "^":
			return s.finite(math.Pow(a, b))
		case b == 0:
			return s.undefined(divisionByZero)
		case operator == "%":
			return math.Mod(a, b)
		}
		return s.finite(a / b)
	}
}

func (s *Session) finite(f float64) any {
	switch {
	case math.IsNaN(f):
		return s.undefined("the argument is outside the function's domain")
	case math.IsInf(f, 0):
		refuse(nowhere, "the value is out of range")
	}
	return f
}

// rescale takes a number, the digits to keep, and "round", "trunc", "floor" or "ceil".
func rescale(_ *Session, args []any) any {
	scale := min(max(countOf(args[1]), -maxDigits), maxDigits)
	exact, approximate := rounding(toNearest), math.RoundToEven
	switch args[2] {
	case "trunc":
		exact, approximate = towardZero, math.Trunc
	case "floor":
		exact, approximate = downward, math.Floor
	case "ceil":
		exact, approximate = upward, math.Ceil
	}
	switch v := args[0].(type) {
	case float64:
		return roundFloat(v, scale, approximate)
	case int64:
		return wholeDecimal(v).rescaled(min(scale, 0), exact).saturated()
	}
	return decimalOf(args[0]).rescaled(scale, exact).String()
}

func absolute(_ *Session, args []any) any {
	switch v := args[0].(type) {
	case float64:
		return math.Abs(v)
	case int64:
		return max(v, -v)
	}
	return decimalOf(args[0]).abs().String()
}

func mathFunctions() map[string]function {
	unary := func(f func(float64) float64) function {
		return function{signature: "inexact > float", run: func(s *Session, a []any) any { return s.finite(f(floatOf(a[0]))) }}
	}
	logarithm := func(f func(float64) float64) function {
		return unary(func(x float64) float64 {
			if x == 0 {
				return math.NaN()
			}
			return f(x)
		})
	}
	angular := func(f func(float64) float64) function {
		return function{signature: "float > float", run: unary(f).run}
	}
	return map[string]function{
		"sqrt": unary(math.Sqrt), "exp": unary(math.Exp),
		"ln": logarithm(math.Log), "log10": logarithm(math.Log10), "log2": logarithm(math.Log2),
		"sin": angular(math.Sin), "cos": angular(math.Cos), "tan": angular(math.Tan),
		"asin": angular(math.Asin), "acos": angular(math.Acos), "atan": angular(math.Atan),
		"radians": angular(func(x float64) float64 { return x * (math.Pi / 180) }),
		"degrees": angular(func(x float64) float64 { return x * (180 / math.Pi) }),
		"atan2":   {signature: "float float > float", run: func(_ *Session, a []any) any { return math.Atan2(floatOf(a[0]), floatOf(a[1])) }},
		"pi":      {signature: "> float", run: func(*Session, []any) any { return math.Pi }},
		"sign":    {signature: "float > int", run: func(_ *Session, a []any) any { return cmp.Compare(floatOf(a[0]), 0) }},
		"random":  {signature: "> float", traits: varies, run: func(*Session, []any) any { return rand.Float64() }},
	}
}
