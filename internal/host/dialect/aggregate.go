package dialect

// This file has the aggregates: their translation, and those that SQLite does not compute itself.

import (
	"slices"
	"strings"
)

func (t *translator) isAggregate(name string) bool {
	if t.isMySQL() {
		return hasWord(" count sum avg min max group_concat ", name)
	}
	return hasWord(" count sum avg min max string_agg bool_and bool_or every ", name)
}

// aggregateSQL calls one of ours. distinct is SQL: null, or the collator by which repeated values are dropped.
func aggregateSQL(name, distinct string, args ...string) string {
	return callSQL(AggregateFunction, name, append([]string{distinct}, args...))
}

func (t *translator) aggregate(e *expr, sc *scope) operand {
	if !sc.allowsAggregate {
		if sc.parent != nil {
			t.unsupported(e.at, "an aggregate in this place")
		}
		refuse(e.at, "the aggregate %s is not allowed here", e.name)
	}
	// Its arguments see the rows of the group, and no aliases.
	outside := *sc
	sc.allowsAggregate, sc.aliases = false, nil
	defer func() {
		*sc = outside
		sc.hasAggregate = true
	}()
	switch {
	case e.name == "count" && len(e.args) == 0:
		return operand{Type: t.typeOf(Int), sql: "count(*)"}
	case e.name == "group_concat", e.name == "string_agg":
		return t.joining(e, sc)
	case len(e.args) != 1:
		t.unsupported(e.at, e.name+" with this number of arguments")
	}
	o := t.exactExpr(e.args[0], sc)
	switch e.name {
	case "count":
		return t.count(e, t.settled(o))
	case "sum":
		return t.sum(e, o)
	case "avg":
		return t.average(e, o)
	case "min", "max":
		return t.extremum(e, t.settled(o), sc.soleItem == e)
	case "bool_or":
		return t.truth("max(" + t.implicit(o, Bool).sql + ")")
	}
	return t.truth("min(" + t.implicit(o, Bool).sql + ")")
}

func (t *translator) count(e *expr, o operand) operand {
	if e.distinct {
		o.sql = "distinct " + t.collated(o, false)
	}
	return operand{Type: t.typeOf(Int), sql: "count(" + o.sql + ")"}
}

func (t *translator) distinction(e *expr, o operand) string {
	if !e.distinct {
		return "null"
	}
	return quoteText(t.collator(o, false))
}

func (t *translator) sum(e *expr, o operand) operand {
	t.requireTyped(e, o)
	if o.Kind == Time && !t.isMySQL() {
		o = t.implicit(o, Interval)
	}
	if o.Kind != Interval {
		o = t.asNumber(o)
	}
	result := operand{Type: t.typeOf(o.Kind), isUnsettled: o.isUnsettled}
	result.Scale, result.Scaled = o.Scale, t.isMySQL() && o.hasFixedScale()
	name := kindWords[o.Kind] + " sum"
	switch {
	case o.Kind == Int && !t.isMySQL() && 0 < o.Size && o.Size < 8:
		result.sql = "sum(" + o.sql + ")"
		if e.distinct {
			result.sql = "sum(distinct " + o.sql + ")"
		}
		return result
	case o.Kind == Int:
		result.Kind, name = Decimal, "decimal sum"
	case o.Kind == Float && o.Size == 4 && !t.isMySQL():
		result.Size, name = 4, "single sum"
	}
	result.sql = aggregateSQL(name, t.distinction(e, o), o.sql)
	return result
}

func (t *translator) average(e *expr, o operand) operand {
	if o.Kind == Int || o.Kind == Float {
		o.Size = 0 // which sums with all digits
	}
	// The sum of no rows is null, so the count is no divisor then.
	return t.calculation(e.at, "/", t.sum(e, o), t.count(e, o))
}

func (t *translator) extremum(e *expr, o operand, isAlone bool) operand {
	switch {
	case o.Kind == Bool:
		refuse(e.at, "function %s(boolean) does not exist", e.name)
	case o.Values != nil && !t.isMySQL():
		t.unsupported(e.at, e.name+" of an enum")
	}
	result := operand{Type: o.Type, sql: e.name + "(" + t.collated(o, true) + ")"}
	// With its own, SQLite takes the other columns from the row that has the extreme; MySQL takes the first row.
	if t.isMySQL() && !isAlone {
		result.sql = aggregateSQL(e.name, "null", o.sql, quoteText(t.collator(o, true)))
	}
	return result
}

// joining translates GROUP_CONCAT and string_agg.
func (t *translator) joining(e *expr, sc *scope) operand {
	var text, separator, first operand
	if t.isMySQL() {
		args := t.arguments(e, sc, 1, len(e.args))
		text, separator, first = t.apply(e, "concat", args), t.word(textOf(e.value)), args[0]
	} else {
		args := t.arguments(e, sc, 2, 2)
		text, separator, first = t.asText(args[0]), t.asText(args[1]), args[0]
	}
	var order []string
	for _, o := range e.order {
		key := first
		if o.value != int64(1) {
			key = notPosition(t.expr(o.expr, sc))
		}
		order = append(order, t.ordered(key, o))
	}
	if e.distinct && order == nil { // both servers sort to find the duplicates
		order = []string{t.sortKey(first)}
	}
	sql := aggregateSQL("join", t.distinction(e, text), text.sql, separator.sql+clause(" order by ", order))
	return operand{Type: text.Type, sql: sql}
}

// An Aggregate is one of ours, while it takes the rows of a group.
type Aggregate struct {
	session *Session
	rows    int
	seen    []any // sorted
	result  any
	joined  strings.Builder
}

// Aggregate starts on a group.
func (s *Session) Aggregate() *Aggregate { return &Aggregate{session: s} }

// Step takes the arguments of [AggregateFunction] for one row.
func (a *Aggregate) Step(args []any) (err error) {
	defer catchInCallback(&err)
	name, distinct, value := textOf(args[0]), args[1], args[2]
	if value == nil && name != "only" || distinct != nil && a.hasSeen(value, textOf(distinct)) {
		return nil
	}
	a.rows++
	switch name {
	case "only":
		if a.rows > 1 {
			refuse(nowhere, "a subquery that stands for a value returns more than one row")
		}
		a.result = value
	case "min", "max":
		sign := 2*boolValue(name == "max") - 1
		if a.rows == 1 || int64(compareValues(value, a.result, textOf(args[3])))*sign > 0 {
			a.result = value
		}
	case "join":
		a.join(value, args[3])
	default:
		a.add(name, value)
	}
	return nil
}

func (a *Aggregate) hasSeen(value any, collator string) bool {
	at, found := slices.BinarySearchFunc(a.seen, value, func(x, y any) int { return compareValues(x, y, collator) })
	if !found {
		a.seen = slices.Insert(a.seen, at, value)
	}
	return found
}

func (a *Aggregate) join(value, separator any) {
	if a.rows > 1 {
		a.joined.WriteString(textOf(separator))
	}
	a.joined.WriteString(textOf(value))
	checkLength(int64(a.joined.Len()))
	a.result = a.joined.String()
}

func (a *Aggregate) add(name string, value any) {
	switch name {
	case "decimal sum":
		total, ok := a.result.(decimal)
		if !ok {
			total = wholeDecimal(0)
		}
		a.result = total.plus(decimalOf(value))
	case "single sum":
		a.result = float64(float32(floatOf(a.result)) + float32(floatOf(value)))
	case "float sum": // SQLite's own corrects for rounding, which the servers do not
		a.result = a.session.finite(floatOf(a.result) + floatOf(value))
	default:
		a.result = intervalOf(a.result).plus(intervalOf(value)).String()
	}
}

// Result returns the value for the rows so far.
func (a *Aggregate) Result() any {
	if total, ok := a.result.(decimal); ok {
		return total.String()
	}
	return a.result
}
