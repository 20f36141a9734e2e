package dialect

// This file translates the functions of PostgreSQL that no signature describes.

import "strings"

// postgresCall reports false for a function that it leaves to others.
func (t *translator) postgresCall(e *expr, sc *scope) (operand, bool) {
	switch e.name {
	case "trunc":
		return t.rescaled(e, "trunc", sc), true
	case "log":
		return t.logarithm(e, "log10", t.arguments(e, sc, 1, 2)), true
	case "sign":
		args := t.arguments(e, sc, 1, 1)
		if args[0].Kind == Decimal {
			return t.implicit(t.apply(e, e.name, args), Decimal), true
		}
		return t.implicit(t.apply(e, e.name, args), Float), true
	case "div":
		args := t.arguments(e, sc, 2, 2)
		return t.implicit(t.calculation(e.at, "div", args[0], args[1]), Decimal), true
	case "substring":
		args := t.arguments(e, sc, 2, 3)
		if args[1].Kind != Text && args[1].Kind != Unknown {
			return t.apply(e, e.name, args), true
		}
		t.countArguments(e, len(args), 2, 2)
		return t.routine(t.typeOf(Text), "regexp substring", t.asText(args[0]), t.asText(args[1])), true
	case "octet_length":
		args := t.arguments(e, sc, 1, 1)
		if args[0].Padded {
			args[0] = operand{Type: t.typeOf(Text), sql: t.withBlanks(args[0])}
		}
		return t.apply(e, e.name, args), true
	case "text", "int2", "int4", "int8", "float4", "float8", "bool":
		return t.cast(&expr{at: e.at, args: t.onlyArgument(e), typ: typeNamed(t.dialect, e.name)}, sc), true
	case "pg_get_serial_sequence":
		return t.serialSequence(e, sc), true
	case "set_config":
		return t.constant(t.typeOf(Text), ""), t.session.settings.Seeding
	case "to_char":
		args := t.arguments(e, sc, 2, 2)
		t.requireTyped(e, args[0])
		return t.toChar(args[0], t.asText(args[1])), true
	}
	return t.postgresDateCall(e, sc)
}

func (t *translator) toChar(o, template operand) operand {
	switch {
	case o.Kind.isNumber():
		return t.routine(t.typeOf(Text), "number text", o, template, t.word(o.spelling()))
	case o.Kind == Interval, o.Kind == Time:
		return t.routine(t.typeOf(Text), "moment text", o, template, t.word("interval"))
	}
	return t.routine(t.typeOf(Text), "moment text", t.implicit(o, Timestamp), template)
}

func (t *translator) zonedType() Type { return Type{Dialect: t.dialect, Kind: Timestamp, Zoned: true} }

func (t *translator) postgresDateCall(e *expr, sc *scope) (operand, bool) {
	switch e.name {
	case "now", "current_timestamp", "transaction_timestamp", "statement_timestamp", "clock_timestamp":
		return t.now(t.withPrecision(e, t.zonedType())), true
	case "localtimestamp":
		return t.now(t.withPrecision(e, t.typeOf(Timestamp))), true
	case "localtime":
		return t.now(t.withPrecision(e, t.typeOf(Time))), true
	case "extract", "date_part":
		args := t.arguments(e, sc, 2, 2)
		t.requireTyped(e, args[1])
		part := t.datePart(t.asText(args[0]), args[1])
		if e.name == "date_part" || t.session.server.isOld {
			return t.implicit(part, Float), true
		}
		return part, true
	case "date_trunc":
		args := t.arguments(e, sc, 2, 2)
		t.requireTyped(e, args[1])
		if args[1].Kind == Interval || args[1].Kind == Time {
			t.unsupported(e.at, "date_trunc of an interval")
		}
		result := t.routine(t.typeOf(Timestamp), e.name, t.asText(args[0]), t.implicit(args[1], Timestamp))
		args[1].Zoned = args[1].Zoned || args[1].Kind == Date
		return t.zonedLike(result, args[1]), true
	case "age":
		args := t.arguments(e, sc, 1, 2)
		if len(args) == 1 {
			args = []operand{t.now(t.typeOf(Date)), args[0]}
		}
		return t.routine(t.typeOf(Interval), e.name, t.implicit(args[0], Timestamp), t.implicit(args[1], Timestamp)), true
	case "to_timestamp":
		return t.toTimestamp(t.arguments(e, sc, 1, 2)), true
	}
	return operand{}, false
}

// datePart returns a decimal.
func (t *translator) datePart(field, o operand) operand {
	isEpoch := strings.EqualFold(textOf(field.value), "epoch")
	switch {
	case o.Kind == Interval, o.Kind == Time:
		return t.routine(t.typeOf(Decimal), "interval part", field, o)
	case o.Zoned && isEpoch: // which counts from the stored UTC
		return t.routine(t.typeOf(Decimal), "moment part", field, o)
	}
	part := t.routine(t.typeOf(Decimal), "moment part", field, t.implicit(o, Timestamp))
	if o.Kind == Date && isEpoch {
		return t.routine(part.Type, "rescale", part, t.constant(t.typeOf(Int), int64(0)), t.word("round"))
	}
	return part
}

func (t *translator) toTimestamp(args []operand) operand {
	if len(args) == 2 {
		return t.converted(t.routine(t.typeOf(Timestamp), "parse moment", t.asText(args[0]), t.asText(args[1])), t.zonedType(), inPassing)
	}
	seconds := t.routine(t.typeOf(Interval), "interval*", t.word("00:00:01"), t.implicit(args[0], Float))
	return t.routine(t.zonedType(), "timestamp+", t.word("1970-01-01"), seconds)
}
