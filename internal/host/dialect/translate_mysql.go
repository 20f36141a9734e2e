package dialect

// This file translates the functions of MySQL that no signature describes.

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"
)

// mysqlCall reports false for a function that it leaves to others.
func (t *translator) mysqlCall(e *expr, sc *scope) (operand, bool) {
	switch e.name {
	case "if":
		t.countArguments(e, len(e.args), 3, 3)
		return t.choice(e.at, e.args, sc), true
	case "ifnull", "nvl":
		return t.coalesce(e.at, t.arguments(e, sc, 2, 2)), true
	case "isnull":
		return t.truth(t.arguments(e, sc, 1, 1)[0].sql + " is null"), true
	case "values":
		column := *t.onlyArgument(e)[0]
		column.table = newRow
		return t.expr(&column, sc), true
	case "truncate":
		return t.rescaled(e, "trunc", sc), true
	case "rand":
		return t.apply(e, "random", t.arguments(e, sc, 0, 0)), true
	case "random":
		refuse(e.at, "MySQL has no function random; its name is rand")
	case "pi":
		return t.constant(Type{Dialect: t.dialect, Kind: Float, Scale: 6, Scaled: true}, math.Pi), true
	case "log":
		return t.logarithm(e, "ln", t.arguments(e, sc, 1, 2)), true
	case "upper", "ucase", "lower", "lcase":
		return t.inLetterCase(e, t.arguments(e, sc, 1, 1)), true
	case "hex":
		if args := t.arguments(e, sc, 1, 1); args[0].Kind.isNumber() {
			return t.apply(e, "hex number", args), true
		}
	case "field":
		return t.field(e, t.arguments(e, sc, 2, len(e.args))), true
	case "find_in_set":
		return t.findInSet(e, t.arguments(e, sc, 2, 2)), true
	case "format":
		return t.formattedNumber(e, sc), true
	default:
		return t.mysqlDateCall(e, sc)
	}
	return operand{}, false
}

// logarithm takes a number, or a base and a number.
func (t *translator) logarithm(e *expr, name string, args []operand) operand {
	if len(args) == 1 {
		return t.apply(e, name, args)
	}
	if !t.isMySQL() {
		t.unsupported(e.at, "a logarithm with a base")
	}
	return t.calculation(e.at, "/", t.apply(e, "ln", args[1:]), t.apply(e, "ln", args[:1]))
}

func (t *translator) inLetterCase(e *expr, args []operand) operand {
	switch {
	case args[0].Kind == Bytes: // which has no letters
		return args[0]
	case e.name[0] == 'u':
		return t.apply(e, "upper", args)
	}
	return t.apply(e, "lower", args)
}

func (t *translator) field(e *expr, args []operand) operand {
	isNumber := func(o operand) bool { return o.Kind.isNumber() }
	if slices.ContainsFunc(args, isNumber) { // then all are compared as numbers
		for i, o := range args {
			args[i] = t.asNumber(o)
		}
	}
	var sql strings.Builder
	for i, candidate := range args[1:] {
		equal := t.comparison(e.at, "=", args[0], candidate).sql
		t.spend(e.at, equal)
		sql.WriteString(" when " + equal + " then " + strconv.Itoa(i+1))
	}
	return operand{Type: t.typeOf(Int), sql: "case" + sql.String() + " else 0 end"}
}

// findInSet gives a constant's position among all the values that a SET column can have.
func (t *translator) findInSet(e *expr, args []operand) operand {
	found := t.apply(e, e.name, args)
	if args[1].IsSet && args[0].isConstant {
		all := t.constant(t.asText(args[1]).Type, strings.Join(args[1].Values, ","))
		found.sql = "(min(" + found.sql + ", 1) * " + t.apply(e, e.name, []operand{args[0], all}).sql + ")"
	}
	return found
}

func (t *translator) formattedNumber(e *expr, sc *scope) operand {
	t.countArguments(e, len(e.args), 2, 3)
	number, digits := t.asNumber(t.exactExpr(e.args[0], sc)), t.implicit(t.expr(e.args[1], sc), Int)
	comma, point := t.word(","), t.word(".")
	if len(e.args) == 3 {
		switch locale := textOf(e.args[2].value); strings.ToLower(locale) {
		case "en_us", "en_gb":
		case "de_de":
			comma, point = point, comma
		default:
			t.unsupported(e.args[2].at, "the locale "+cmp.Or(locale, e.args[2].text))
		}
	}
	return t.routine(t.typeOf(Text), "grouped number", number, digits, comma, point)
}

func (t *translator) mysqlDateCall(e *expr, sc *scope) (operand, bool) {
	whole := func(kind Kind) Type { return Type{Dialect: t.dialect, Kind: kind, Scaled: true} }
	switch e.name {
	case "now", "sysdate", "current_timestamp", "localtime", "localtimestamp":
		return t.now(t.withPrecision(e, whole(Timestamp))), true
	case "curdate":
		return t.now(t.typeOf(Date)), true
	case "curtime", "current_time":
		return t.now(t.withPrecision(e, whole(Time))), true
	case "utc_timestamp", "utc_date", "utc_time":
		typ, _ := spelledType(t.dialect, strings.TrimPrefix(e.name, "utc_")+" scaled")
		return t.converted(t.routine(t.typeOf(Timestamp), "clock"), typ, casting), true
	case "time":
		return t.implicit(t.arguments(e, sc, 1, 1)[0], Time), true
	case "timestamp":
		return t.implicit(t.arguments(e, sc, 1, 1)[0], Timestamp), true
	case "date_add", "adddate", "date_sub", "subdate", "timestampadd":
		return t.dateSum(e, sc), true
	case "addtime", "subtime":
		args := t.arguments(e, sc, 2, 2)
		return t.timeSum(e, args[0], t.apply(e, "time_to_sec", args[1:])), true
	case "extract":
		return t.mysqlExtract(e, t.arguments(e, sc, 2, 2)[1]), true
	case "from_unixtime":
		args := t.arguments(e, sc, 1, 2)
		if args[0] = t.ofSeconds(e, args[0]); len(args) == 2 {
			return t.apply(e, "date_format", args), true
		}
		return args[0], true
	case "sec_to_time":
		return t.ofSeconds(e, t.arguments(e, sc, 1, 1)[0]), true
	case "str_to_date":
		args := t.arguments(e, sc, 2, 2)
		if !args[1].isConstant {
			t.unsupported(e.at, "STR_TO_DATE with a computed format")
		}
		return t.routine(whole(formatKind(args[1].value)), e.name, t.asText(args[0]), t.asText(args[1])), true
	}
	return operand{}, false
}

// ofSeconds translates a call whose result shows as many decimals as its argument can have.
func (t *translator) ofSeconds(e *expr, seconds operand) operand {
	result := t.apply(e, e.name, []operand{seconds})
	result.Scale = microDigits
	if seconds.hasFixedScale() {
		result.Scale = min(seconds.Scale, microDigits)
	}
	return result
}

// withPrecision reads the digits of a second that the like of now(3) asks for.
func (t *translator) withPrecision(e *expr, typ Type) Type {
	t.countArguments(e, len(e.args), 0, 1)
	if len(e.args) == 1 {
		typ.Scale, typ.Scaled = min(max(countOf(e.args[0].value), 0), microDigits), true
	}
	return typ
}

func (t *translator) dateSum(e *expr, sc *scope) operand {
	if e.name == "timestampadd" {
		t.countArguments(e, len(e.args), 3, 3)
		return t.shiftedDate(t.expr(e.args[2], sc), "+", &expr{at: e.args[0].at, name: textOf(e.args[0].value), args: e.args[1:2]}, sc)
	}
	t.countArguments(e, len(e.args), 2, 2)
	amount := e.args[1]
	if amount.form != intervalForm {
		if strings.HasPrefix(e.name, "date_") {
			refuse(amount.at, "syntax error: %s takes an INTERVAL", e.name)
		}
		amount = &expr{at: amount.at, name: "day", args: e.args[1:]}
	}
	return t.shiftedDate(t.expr(e.args[0], sc), signIn(e.name), amount, sc)
}

func signIn(function string) string {
	if strings.Contains(function, "sub") {
		return "-"
	}
	return "+"
}

// timeSum translates ADDTIME and SUBTIME. Text is a time unless it has a date.
func (t *translator) timeSum(e *expr, start, seconds operand) operand {
	if start.Kind == Text && start.isConstant && !strings.Contains(strings.TrimPrefix(textOf(start.value), "-"), "-") {
		start = t.implicit(start, Time)
	}
	if start.Kind == Date || start.Kind == Text && start.isConstant {
		start = t.implicit(start, Timestamp)
	}
	if !start.Kind.isTemporal() {
		t.unsupported(e.at, e.name+" of a value that is neither a time nor a date")
	}
	return t.routine(start.Type, "shift", start, seconds, t.word("second"), t.word(signIn(e.name)), t.word(kindWords[start.Kind]))
}

// mysqlExtract puts the parts of a compound unit side by side, with two digits each.
func (t *translator) mysqlExtract(e *expr, date operand) operand {
	names := mysqlUnitNames(textOf(e.args[0].value))
	if names == nil {
		t.unsupported(e.args[0].at, "the unit "+e.args[0].at.Text)
	}
	if !date.Kind.isDated() && strings.HasPrefix(names[0], "day") {
		date = t.implicit(date, Timestamp)
	}
	sql := "0"
	for _, name := range names {
		sql = "(" + sql + " * 100 + " + t.apply(e, name, []operand{date}).sql + ")"
	}
	return operand{Type: t.typeOf(Int), sql: sql}
}
