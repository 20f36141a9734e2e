package dialect

// This file translates operators, and of those the comparisons and patterns itself.

import (
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

func (t *translator) operator(e *expr, sc *scope) operand {
	switch e.name {
	case "and", "or":
		conditions := make([]string, len(e.args))
		for i, arg := range e.args {
			conditions[i] = t.condition(arg, sc)
		}
		return t.truth(balanced(conditions, e.name))
	case "xor":
		return t.truth("(not " + t.condition(e.args[0], sc) + ") <> (not " + t.condition(e.args[1], sc) + ")")
	case "not":
		return t.truth("not " + t.condition(e.args[0], sc))
	case "is true", "is false":
		return t.truth(t.condition(e.args[0], sc) + " " + e.name)
	case "is not null":
		return t.truth(t.expr(e.args[0], sc).sql + " is not null")
	case "is null":
		return t.isNull(e, sc)
	case "=", "<>", "<", "<=", ">", ">=", "<=>":
		return t.comparison(e.at, t.comparisonName(e), t.expr(e.args[0], sc), t.expr(e.args[1], sc))
	case "like", "ilike", "similar", "regexp", "~", "~*":
		return t.match(e, t.exprs(e.args, sc))
	case "||":
		return t.concatenation(e.at, t.expr(e.args[0], sc), t.expr(e.args[1], sc))
	}
	return t.arithmetic(e, sc)
}

// comparisonName knows that early PostgreSQL takes "= null" for "is null".
func (t *translator) comparisonName(e *expr) string {
	isNull := func(arg *expr) bool { return arg.form == literalForm && arg.value == nil }
	if t.session.server.equalsNull && e.name == "=" && slices.ContainsFunc(e.args, isNull) {
		return "<=>"
	}
	return e.name
}

// balanced joins conditions in a tree of little depth, since SQLite limits that.
func balanced(conditions []string, operator string) string {
	if len(conditions) == 1 {
		return conditions[0]
	}
	half := len(conditions) / 2
	return "(" + balanced(conditions[:half], operator) + " " + operator + " " + balanced(conditions[half:], operator) + ")"
}

func (t *translator) isNull(e *expr, sc *scope) operand {
	o := t.expr(e.args[0], sc)
	// In WHERE, MySQL takes the zero date of a NOT NULL column for null.
	if t.isMySQL() && sc.inWhere && o.Kind.isDated() && e.args[0].form == columnForm && !o.NullIsNow {
		if found, _ := t.resolve(e.args[0], sc); found != nil && found.notNull {
			return t.truth(o.sql + " is null or " + o.sql + " in ('0000-00-00', '0000-00-00 00:00:00')")
		}
	}
	return t.truth(o.sql + " is null")
}

func (t *translator) comparison(at sqltext.Token, name string, a, b operand) operand {
	ordering := name != "=" && name != "<>" && name != "<=>"
	if name == "<=>" {
		name = "is"
	}
	a, b = t.comparable(at, a, b)
	if ordering && a.Values != nil {
		a, b = t.ordinalOf(a), t.ordinalOf(b)
	}
	return t.truth(t.collated(a, ordering) + " " + name + " " + b.sql)
}

// comparable converts two operands to what they are compared as. The first has the collation.
func (t *translator) comparable(at sqltext.Token, a, b operand) (operand, operand) {
	pair := []operand{a, b}
	t.requireKnown(a)
	t.requireKnown(b)
	typ := t.comparisonType(at, a, b)
	for i, o := range pair {
		switch {
		case o.Kind == Int && typ.Kind == Float && !typ.Scaled: // SQLite compares these itself, with an index
		case typ.Kind == Float && typ.Scaled:
			pair[i] = t.converted(o, typ, casting)
		case t.isMySQL() && typ.Kind.isTemporal() && !o.Kind.isTemporal(): // what is no date counts as zero
			pair[i] = t.converted(o, typ, storingLeniently)
		default:
			pair[i] = t.converted(o, typ, inPassing)
		}
	}
	return pair[0], pair[1]
}

func (t *translator) comparisonType(at sqltext.Token, a, b operand) Type {
	if !t.isMySQL() || a.Kind == Unknown || b.Kind == Unknown {
		typ := t.commonType(at, []operand{a, b})
		if a.Kind != Unknown && b.Kind != Unknown && (typ.Kind == Float && a.Kind != b.Kind) || typ.Kind == Int {
			typ.Size = 0
		}
		if typ.Kind == Text && !t.isMySQL() { // blanks at the end count if a side is of the type text
			isText := func(o operand) bool { return o.Kind == Text && !o.Padded && o.Size == 0 }
			typ.Padded, typ.Size = (a.Padded || b.Padded) && !isText(a) && !isText(b), 1
		}
		return typ
	}
	isString := func(o operand) bool { return o.Kind == Text || o.Kind == Bytes }
	switch {
	case a.Kind == Date && t.isWholeDay(b), b.Kind == Date && t.isWholeDay(a):
		return t.typeOf(Date)
	case a.Kind.isDated() || b.Kind.isDated():
		return t.typeOf(Timestamp)
	case a.Kind == Time || b.Kind == Time:
		return t.typeOf(Time)
	case isString(a) && isString(b), a.Kind.isNumber() && b.Kind.isNumber():
		typ := t.commonType(at, []operand{a, b})
		typ.Size, typ.Padded = 0, false
		typ.Scaled = typ.Scaled && typ.Kind == Float
		return typ
	}
	return t.typeOf(Float)
}

func (t *translator) isWholeDay(o operand) bool {
	return o.Kind == Date || o.isConstant && momentOf(o.value).clock == 0
}

// quantified translates IN, ANY and ALL.
func (t *translator) quantified(e *expr, sc *scope) operand {
	left := t.expr(e.args[0], sc)
	if e.query == nil {
		return t.quantifiedList(e, left, t.exprs(e.args[1:], sc))
	}
	r := t.singleColumn(e, sc)
	right, from := r.columns[0].operand, " from ("+r.sql+")"
	if right.Kind == Unknown {
		right.Kind = Text
	}
	if isIn := e.form == anyForm && e.name == "="; isIn || e.form == allForm && e.name == "<>" {
		left, right = t.comparable(e.at, left, right)
		sql := t.collated(left, false) + " in (select " + right.sql + from + ")"
		if !isIn {
			sql = "not " + sql
		}
		return t.truth(sql)
	}
	// With unknown between false and true, ANY is the greatest outcome and ALL the least.
	outcome := "coalesce(2 * " + t.comparison(e.at, e.name, left, right).sql + ", 1)"
	decisive := "coalesce(max(outcome), 0)"
	if e.form == allForm {
		decisive = "coalesce(min(outcome), 2)"
	}
	return t.truth("select nullif(" + decisive + ", 1) / 2 from (select " + outcome + " as outcome" + from + ")")
}

func (t *translator) quantifiedList(e *expr, left operand, list []operand) operand {
	if e.form == allForm || e.name != "=" {
		conditions := make([]string, len(list))
		for i, right := range list {
			conditions[i] = t.comparison(e.at, e.name, left, right).sql
			t.spend(e.at, conditions[i])
		}
		if e.form == allForm {
			return t.truth(balanced(conditions, "and"))
		}
		return t.truth(balanced(conditions, "or"))
	}
	// The left side may be converted differently for some of the values.
	var lefts []string
	var values [][]string
	for _, right := range list {
		if len(list) > 1 && (left.Kind == Float || right.Kind == Float) { // only "=" allows for a float's rounding
			left.Scaled, right.Scaled = false, false
		}
		a, b := t.comparable(e.at, left, right)
		sql := t.collated(a, false)
		t.spend(e.at, sql)
		i := slices.Index(lefts, sql)
		if i < 0 {
			i, lefts, values = len(lefts), append(lefts, sql), append(values, nil)
		}
		values[i] = append(values[i], b.sql)
	}
	for i := range lefts {
		lefts[i] += " in (" + strings.Join(values[i], ", ") + ")"
	}
	return t.truth(balanced(lefts, "or"))
}

// match translates LIKE and the regular expressions.
func (t *translator) match(e *expr, args []operand) operand {
	subject := args[0]
	args, isBinary := t.textArguments(args)
	if !t.isMySQL() && subject.Padded {
		args[0].sql = t.withBlanks(subject)
	}
	collator := bytewise
	if t.isMySQL() && !isBinary {
		subject = args[0]
		subject.Collation = t.commonCollation(args)
		collator = t.collator(subject, false)
	}
	escape := t.word(`\`)
	if len(args) > 2 {
		escape = args[2]
	}
	return t.routine(truthType(t.dialect), "match", args[0], args[1], escape, t.word(e.name), t.word(collator))
}

// withBlanks returns the SQL for the text of any value of PostgreSQL, where char(n) has its padding.
func (t *translator) withBlanks(o operand) string {
	if !o.Padded {
		return t.anyAsText(o).sql
	}
	return routineSQL("pad", o.sql, quoteText(o.spelling()))
}

// textArguments converts all to text. If one is a binary string, they become widened bytes.
func (t *translator) textArguments(args []operand) (texts []operand, isBinary bool) {
	isBinary = slices.ContainsFunc(args, func(o operand) bool { return o.Kind == Bytes })
	for _, o := range args {
		texts = append(texts, t.textArgument(o, isBinary))
	}
	return texts, isBinary
}

func (t *translator) textArgument(o operand, isBinary bool) operand {
	if isBinary {
		return t.routine(t.typeOf(Text), "widen", t.implicit(o, Bytes))
	}
	return t.asText(o)
}

func (t *translator) concatenation(at sqltext.Token, a, b operand) operand {
	isText := func(o operand) bool { return o.Kind == Text || o.Kind == Unknown }
	t.requireKnown(a)
	t.requireKnown(b)
	switch {
	case a.Kind == Bytes && b.Kind != Text, b.Kind == Bytes && a.Kind != Text:
		return operand{Type: t.typeOf(Bytes), sql: "cast(" + t.implicit(a, Bytes).sql + " || " + t.implicit(b, Bytes).sql + " as blob)"}
	case !isText(a) && !isText(b) && !t.session.server.isOld:
		refuse(at, "operator does not exist: %s || %s", a.Kind, b.Kind)
	}
	result := operand{Type: t.typeOf(Text), sql: "(" + t.anyAsText(a).sql + " || " + t.anyAsText(b).sql + ")"}
	result.Collation = t.commonCollation([]operand{a, b})
	return result
}
