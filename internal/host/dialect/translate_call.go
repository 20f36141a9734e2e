package dialect

// This file translates the calls whose signature is in a table, and those that both servers have besides.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

func (t *translator) call(e *expr, sc *scope) operand {
	if t.isAggregate(e.name) {
		return t.aggregate(e, sc)
	}
	if e.distinct || e.order != nil {
		t.unsupported(e.at, "the aggregate "+e.name)
	}
	own := t.postgresCall
	if t.isMySQL() {
		own = t.mysqlCall
	}
	if o, ok := own(e, sc); ok {
		return o
	}
	if o, ok := t.commonCall(e, sc); ok {
		return o
	}
	if t.session.functions()[e.name].signature == "" {
		t.unsupported(e.at, "the function "+e.name)
	}
	return t.apply(e, e.name, t.exprs(e.args, sc))
}

// arguments translates those of a call, of which there must be from least to most.
func (t *translator) arguments(e *expr, sc *scope, least, most int) []operand {
	t.countArguments(e, len(e.args), least, most)
	return t.exprs(e.args, sc)
}

func (t *translator) countArguments(e *expr, count, least, most int) {
	if count < least || count > most {
		t.unsupported(e.at, e.name+" with this number of arguments")
	}
}

// apply calls the function of that name for e.
func (t *translator) apply(e *expr, name string, args []operand) operand {
	f := t.session.functions()[name]
	list, result, _ := strings.Cut(f.signature, "> ")
	list, takesCollator := strings.CutPrefix(list, "collator ")
	words := t.parameterWords(e, strings.Fields(list), len(args))

	var texts []operand
	for i, arg := range args {
		if words[i] == "text" || words[i] == "shown" {
			texts = append(texts, arg)
		}
	}
	text := operand{Type: t.typeOf(Text), at: e.at}
	text.Collation = t.commonCollation(texts)
	isBinary := slices.ContainsFunc(texts, func(o operand) bool { return o.Kind == Bytes && (t.isMySQL() || words[0] == "text") })

	var sql []string
	switch {
	case takesCollator && isBinary:
		sql = append(sql, quoteText(bytewise))
	case takesCollator:
		sql = append(sql, quoteText(t.collator(text, false)))
	}
	for i, arg := range args {
		sql = append(sql, t.parameter(words[i], arg, isBinary).sql)
	}
	o := operand{Type: t.resultType(result, text.Type), sql: routineSQL(name, sql...)}
	if f.traits&varies != 0 {
		t.noteVolatile(e)
		o.sql = volatileSQL(name, sql...)
	}
	t.writes = t.writes || f.traits&writes != 0
	if isBinary && result == "text" {
		return t.routine(t.typeOf(Bytes), "narrow", o)
	}
	return o
}

// noteVolatile fails where one call would be made twice, with two results.
func (t *translator) noteVolatile(e *expr) {
	if t.volatile[e] && e.name != "last_insert_id" && e.name != "currval" && e.name != "lastval" {
		t.unsupported(e.at, e.name+" in a place where its value is needed twice")
	}
	if t.volatile == nil {
		t.volatile = map[*expr]bool{}
	}
	t.volatile[e] = true
}

// parameterWords returns the word of a signature for each of count arguments.
func (t *translator) parameterWords(e *expr, signature []string, count int) []string {
	least, most := 0, len(signature)
	for _, word := range signature {
		least += int(boolValue(!strings.HasSuffix(word, "?")))
		if strings.HasSuffix(word, "...") {
			most = count
		}
	}
	t.countArguments(e, count, least, most)
	words := make([]string, count)
	for i := range words {
		words[i] = strings.TrimRight(signature[min(i, len(signature)-1)], "?.")
	}
	return words
}

// parameter converts an argument for a word of a signature. Beside the kinds, these are:
//
//	shown    text, of any type, as it would be printed
//	octets   the bytes of a text or binary string
//	inexact  a float, where PostgreSQL would compute a decimal exactly
func (t *translator) parameter(word string, o operand, isBinary bool) operand {
	switch {
	case word == "text", word == "shown" && t.isMySQL():
		return t.textArgument(o, isBinary)
	case word == "shown" && o.Kind == Bool:
		return operand{sql: "substr('ft', " + o.sql + " + 1, 1)"}
	case word == "shown":
		return operand{sql: t.withBlanks(o)}
	case word == "octets" && !t.isMySQL() && o.Kind != Bytes:
		return t.asText(o)
	case word == "octets":
		return t.implicit(o, Bytes)
	case word == "inexact" && o.Kind == Decimal && !t.isMySQL():
		t.unsupported(o.at, "this function of a numeric that is not cast to float")
	case word == "int" && o.Kind != Int && o.Kind.isNumber() && t.session.server.isOld:
		return t.converted(o, t.typeOf(Int), inPassing)
	}
	return t.implicit(o, t.resultType(word, Type{}).Kind)
}

// resultType returns the type for a word of a signature. "text" is that of the arguments, "ascii" has no collation of its own.
func (t *translator) resultType(word string, text Type) Type {
	switch word {
	case "text":
		return text
	case "ascii":
		return t.typeOf(Text)
	case "int":
		return t.wholeType()
	case "long":
		return t.typeOf(Int)
	case "inexact":
		return t.typeOf(Float)
	}
	typ, _ := spelledType(t.dialect, word)
	return typ
}

// commonCall reports false for a function that it leaves to the table.
func (t *translator) commonCall(e *expr, sc *scope) (operand, bool) {
	switch e.name {
	case "coalesce":
		return t.coalesce(e.at, t.arguments(e, sc, 1, len(e.args))), true
	case "nullif":
		args := t.arguments(e, sc, 2, 2)
		return t.nullIf(e, args[0], args[1]), true
	case "greatest", "least":
		return t.extreme(e, t.arguments(e, sc, 1, len(e.args))), true
	case "mod":
		args := t.arguments(e, sc, 2, 2)
		return t.calculation(e.at, "%", args[0], args[1]), true
	case "pow", "power":
		args := t.arguments(e, sc, 2, 2)
		return t.power(e.at, args[0], args[1]), true
	case "abs":
		o := t.asNumber(t.arguments(e, sc, 1, 1)[0])
		return t.routine(o.computed(), "absolute", o), true
	case "round":
		return t.rescaled(e, "round", sc), true
	case "floor", "ceil", "ceiling":
		t.countArguments(e, len(e.args), 1, 1)
		return t.rescaled(e, strings.TrimSuffix(e.name, "ing"), sc), true
	case "date":
		return t.cast(&expr{at: e.at, args: t.onlyArgument(e), typ: t.typeOf(Date)}, sc), true
	case "current_date":
		return t.now(t.typeOf(Date)), true
	}
	return operand{}, false
}

func (t *translator) onlyArgument(e *expr) []*expr {
	t.countArguments(e, len(e.args), 1, 1)
	return e.args
}

func (t *translator) coalesce(at sqltext.Token, args []operand) operand {
	typ := t.unify(at, args)
	return operand{Type: typ, sql: "coalesce(" + strings.Join(sqlOf(args), ", ") + ", null)"}
}

func (t *translator) nullIf(e *expr, o, other operand) operand {
	equal := t.comparison(e.at, "=", o, other)
	if !t.isMySQL() && o.Kind != other.Kind && (o.Kind == Unknown || o.Kind.isNumber()) { // as its "=" takes it
		o = t.converted(o, t.comparisonType(e.at, o, other), inPassing)
	}
	return operand{Type: o.Type, sql: "case when " + equal.sql + " then null else " + o.sql + " end"}
}

func (t *translator) extreme(e *expr, args []operand) operand {
	typ := t.commonType(e.at, args)
	hasTime := slices.ContainsFunc(args, func(o operand) bool { return o.Kind.isTemporal() })
	for _, o := range args { // MySQL compares mixed arguments as it does for "<"
		if t.isMySQL() && hasTime && !o.Kind.isTemporal() && !o.isNull() && !isDateLiteral(o) {
			t.unsupported(o.at, e.name+" of a date and another value")
		}
		if t.isMySQL() && typ.Kind == Text && o.Kind != Text && o.Kind != Unknown {
			typ = t.comparisonType(e.at, o, operand{Type: typ})
			if o.Kind == Date {
				typ.Kind = Date
			}
		}
	}
	for i, o := range args {
		args[i] = t.converted(o, typ, inPassing)
	}
	sign := t.constant(t.typeOf(Int), 2*boolValue(e.name == "greatest")-1)
	collator := t.word(t.collator(operand{Type: typ, at: e.at}, true))
	return t.routine(typ, "extreme", append([]operand{sign, collator}, args...)...)
}

func isDateLiteral(o operand) bool {
	_, isDate := parseMySQLMoment(textOf(o.value))
	return isDate && len(textOf(o.value)) <= len("2001-02-03")
}

// rescaled translates a call that rounds, in one of the ways of [rescale].
func (t *translator) rescaled(e *expr, way string, sc *scope) operand {
	t.countArguments(e, len(e.args), 1, 2)
	o := t.exactExpr(e.args[0], sc)
	switch {
	case t.isMySQL() && o.Kind.isTemporal():
		t.unsupported(e.at, e.name+" of a date or time")
	case !t.isMySQL() && o.Kind == Unknown && len(e.args) == 2:
		o = t.implicit(o, Decimal)
	}
	o = t.asNumber(o)
	digits := t.constant(t.typeOf(Int), int64(0))
	if len(e.args) == 2 {
		digits = t.implicit(t.expr(e.args[1], sc), Int)
	}
	switch {
	case t.isMySQL():
	case len(e.args) == 2 && o.Kind == Float:
		refuse(e.at, "function %s(double precision, integer) does not exist", e.name)
	case len(e.args) == 2:
		o = t.implicit(o, Decimal)
	case o.Kind == Int:
		o = t.implicit(o, Float)
	}
	typ := t.typeOf(o.Kind)
	result := t.routine(typ, "rescale", o, digits, t.word(way))
	switch {
	case !t.isMySQL() || o.Kind == Int:
	case digits.isConstant:
		result.Scale, result.Scaled = min(max(countOf(digits.value), 0), mysqlMaxScale), true
	case o.Kind == Decimal:
		return t.converted(result, o.Type, inPassing)
	}
	return result
}

// now returns the present as a value of the given type. It is no constant, as a default may hold it.
func (t *translator) now(typ Type) operand {
	instant := t.typeOf(Timestamp)
	instant.Zoned = true
	return t.converted(t.routine(instant, "clock"), typ, casting)
}
