package dialect

// This file chooses the arithmetic that the types of two operands call for.

import (
	"fmt"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// mysqlMaxScale is the most digits that MariaDB shows after the point.
const mysqlMaxScale = 38

func (t *translator) arithmetic(e *expr, sc *scope) operand {
	last := e.args[len(e.args)-1]
	switch {
	case last.form == intervalForm && (e.name == "+" || e.name == "-"):
		return t.shiftedDate(t.expr(e.args[0], sc), e.name, last, sc)
	case e.args[0].form == intervalForm && e.name == "+":
		return t.shiftedDate(t.expr(last, sc), e.name, e.args[0], sc)
	}
	a := t.exactExpr(e.args[0], sc)
	switch e.name {
	case "negate":
		return t.negation(a)
	case "invert":
		return t.bitwise(e.at, "#", a, t.constant(a.Type, int64(-1)))
	}
	b := t.exactExpr(last, sc)
	switch {
	case e.name == "^" && !t.isMySQL():
		return t.power(e.at, a, b)
	case e.name == "^":
		return t.bitwise(e.at, "#", a, b)
	case hasWord(" & | # << >> ", e.name):
		return t.bitwise(e.at, e.name, a, b)
	}
	return t.calculation(e.at, e.name, a, b)
}

// asNumber returns o as the number that arithmetic makes of it.
func (t *translator) asNumber(o operand) operand {
	switch {
	case o.Kind.isNumber():
		return o
	case t.isMySQL() && (o.Kind.isTemporal() || o.alsoNumber || o.Values != nil):
		return t.implicit(o, Int)
	}
	return t.implicit(o, Float)
}

func (t *translator) negation(o operand) operand {
	if o.Kind == Interval {
		return t.routine(o.Type, "interval*", o, t.constant(t.typeOf(Float), -1.0))
	}
	o = t.asNumber(o)
	o.Type = o.computed()
	o.Unsigned = false
	switch value := o.value.(type) {
	case int64:
		return t.constant(o.Type, -value)
	case float64:
		return t.constant(o.Type, 0-value)
	case string:
		return t.constant(o.Type, decimalOf(value).negated().String())
	}
	if o.Kind == Decimal {
		o.sql = routineSQL("decimal-", "0", o.sql)
	} else {
		o.sql = "(0 - " + o.sql + ")"
	}
	return o
}

// computed returns the type that a number has after arithmetic, which MySQL does in double precision.
func (t Type) computed() Type {
	t.Width, t.alsoNumber, t.isYear = 0, false, false
	if t.isMySQL() && t.Kind == Float {
		t.Size = 0
	}
	return t
}

func (t *translator) bitwise(at sqltext.Token, name string, a, b operand) operand {
	typ := t.typeOf(Int)
	if !t.isMySQL() {
		typ = t.commonType(at, []operand{a, b})
	}
	return t.routine(typ, "bits", t.implicit(a, Int), t.implicit(b, Int), t.word(name), t.word(typ.spelling()))
}

// power is exact in PostgreSQL if a side is a decimal, which only floats are here.
func (t *translator) power(at sqltext.Token, a, b operand) operand {
	if !t.isMySQL() && (a.Kind == Decimal || b.Kind == Decimal) && a.Kind != Float && b.Kind != Float {
		t.unsupported(at, "a power of a numeric that is not cast to float")
	}
	return t.routine(t.typeOf(Float), "float^", t.implicit(a, Float), t.implicit(b, Float))
}

// calculation translates +, -, *, /, % and div.
func (t *translator) calculation(at sqltext.Token, name string, a, b operand) operand {
	if !t.isMySQL() {
		t.requireKnown(a)
		t.requireKnown(b)
		if isTimed(a.Kind) || isTimed(b.Kind) {
			return t.timeCalculation(at, name, a, b)
		}
		a.Scaled, b.Scaled = false, false
		if a.Kind == Unknown && b.Kind.isNumber() {
			a = t.implicitType(a, b.Type)
		} else if b.Kind == Unknown && a.Kind.isNumber() {
			b = t.implicitType(b, a.Type)
		}
	}
	a, b = t.asNumber(a), t.asNumber(b)
	typ := t.wider(at, a.Type, b.Type)
	switch {
	case name == "div":
		return t.routine(t.typeOf(Int), "div", t.implicit(a, Decimal), t.implicit(b, Decimal))
	case typ.Kind == Float:
		return t.floatCalculation(at, name, typ, a, b)
	case typ.Kind == Int && (name != "/" || !t.isMySQL()):
		if t.isMySQL() {
			typ.Size, typ.Unsigned = 0, a.Unsigned || b.Unsigned && name != "%"
		}
		return t.routine(typ, "int", a, b, t.word(name), t.word(typ.spelling()))
	}
	return t.decimalCalculation(name, a, b)
}

func (t *translator) floatCalculation(at sqltext.Token, name string, typ Type, a, b operand) operand {
	if name == "%" && !t.isMySQL() {
		refuse(at, "operator does not exist: %s %% %s", a.Kind, b.Kind)
	}
	if t.isMySQL() || a.Kind != b.Kind {
		typ.Size = 0
	}
	if name == "/" && typ.Scaled {
		typ.Scale += mysqlExtraScale
	}
	result := t.routine(typ, "float"+name, t.implicit(a, Float), t.implicit(b, Float))
	return t.converted(result, typ, inPassing)
}

func (t *translator) decimalCalculation(name string, a, b operand) operand {
	result := t.routine(t.typeOf(Decimal), "decimal"+name, a, b)
	if !t.isMySQL() {
		return result
	}
	scale := max(a.Scale, b.Scale)
	switch name {
	case "*":
		scale = a.Scale + b.Scale
	case "/":
		scale = a.Scale + mysqlExtraScale
	}
	result.Scale, result.Scaled = min(scale, mysqlMaxScale), a.hasFixedScale() && b.hasFixedScale()
	result.isUnsettled = name == "/" || a.isUnsettled || b.isUnsettled || scale > mysqlMaxScale
	return result
}

func isTimed(k Kind) bool { return k.isTemporal() || k == Interval }

// timeCalculation translates PostgreSQL's arithmetic on dates, times and intervals.
func (t *translator) timeCalculation(at sqltext.Token, name string, a, b operand) operand {
	a, b = t.typedLiteral(at, name, a, b), t.typedLiteral(at, name, b, a)
	if name == "*" && b.Kind == Interval || name == "+" && (b.Kind.isDated() || a.Kind == Interval) {
		a, b = b, a
	}
	isSum := name == "+" || name == "-"
	switch {
	case a.Kind == Date && b.Kind == Int && isSum:
		return t.routine(a.Type, "date"+name, a, b)
	case a.Kind == Date && b.Kind == Date && name == "-":
		return t.routine(t.wholeType(), "days between", a, b)
	case a.Kind.isDated() && b.Kind.isDated() && name == "-":
		pair := []operand{a, b}
		t.unify(at, pair)
		return t.routine(t.typeOf(Interval), "time between", pair...)
	case a.Kind == Interval && b.Kind.isNumber() && (name == "*" || name == "/"):
		return t.routine(a.Type, "interval"+name, a, t.implicit(b, Float))
	case isSum && isTimed(a.Kind) && (b.Kind == Interval || b.Kind == Time):
		return t.shiftedByInterval(name, a, b)
	}
	refuse(at, "operator does not exist: %s %s %s", a.Kind, name, b.Kind)
	return operand{}
}

// typedLiteral gives a string literal the type that the other side of an operator suggests.
func (t *translator) typedLiteral(at sqltext.Token, name string, o, other operand) operand {
	switch {
	case o.Kind != Unknown:
		return o
	case name == "-":
		return t.converted(o, other.Type, inPassing)
	case name != "+":
		return t.implicit(o, Float)
	case other.Kind == Date:
		t.unsupported(at, "the sum of a date and a literal without a type")
	}
	return t.implicit(o, Interval)
}

func (t *translator) shiftedByInterval(name string, a, b operand) operand {
	if a.Kind.isDated() {
		result := t.routine(t.typeOf(Timestamp), "timestamp"+name, t.implicit(a, Timestamp), b)
		return t.zonedLike(result, a)
	}
	result := t.routine(t.typeOf(Interval), "interval"+name, a, b)
	if a.Kind == Time && b.Kind == Interval {
		return t.converted(result, a.Type, inPassing)
	}
	return result
}

// zonedLike gives a timestamp, which is by the session's clock, a time zone if model has one.
func (t *translator) zonedLike(o, model operand) operand {
	to := o.Type
	to.Zoned = model.Zoned
	return t.converted(o, to, inPassing)
}

// wholeType is PostgreSQL's integer.
func (t *translator) wholeType() Type { return Type{Dialect: t.dialect, Kind: Int, Size: 4} }

// shiftedDate translates MySQL's date + INTERVAL n unit.
func (t *translator) shiftedDate(date operand, sign string, amount *expr, sc *scope) operand {
	units := mysqlUnits(amount.name)
	if units == nil {
		t.unsupported(amount.at, fmt.Sprintf("the unit %s", strings.ToUpper(amount.name)))
	}
	count := t.expr(amount.args[0], sc)
	hasFraction := amount.name == "second" && count.Kind != Int
	if len(units) > 1 || hasFraction {
		count = t.asText(count)
	} else {
		count = t.implicit(count, Int)
	}
	typ := date.Type
	typ.Width = 0
	switch {
	case date.Kind == Time && units[0].micros == 0:
		t.unsupported(amount.at, "days or months added to a time of day")
	case date.Kind.isNumber() && !date.isConstant:
		t.unsupported(amount.at, "an interval added to a number")
	case date.Kind == Date && units[len(units)-1].micros != 0:
		typ.Kind = Timestamp
	case !date.Kind.isTemporal():
		typ, date = t.typeOf(Text), t.asText(date)
	}
	return t.routine(typ, "shift", date, count, t.word(amount.name), t.word(sign), t.word(kindWords[typ.Kind]))
}
