package dialect

// This file decides which conversions a server makes, unasked or by a cast.

import (
	"cmp"
	"errors"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// converted returns o as a value of type to. A constant is converted at once.
func (t *translator) converted(o operand, to Type, how manner) operand {
	t.requireAgreement(o, to, how)
	if t.session.server.emptyIsZero && o.Kind == Unknown && o.value == "" && (to.Kind == Int || to.Kind == Float) {
		o.value = "0"
	}
	result := operand{Type: to, sql: o.sql, at: o.at, isCollated: o.isCollated}
	switch {
	case o.isNull():
		result.isConstant = true
	case o.isConstant && (!to.Kind.isTemporal() || !isRelativeMoment(textOf(o.value))):
		value, err := conversion{from: o.Type, to: to, manner: how, now: t.session.settings.Now}.try(o.value)
		if problem, ok := errors.AsType[*Error](err); ok {
			problem.Offset, problem.Length = o.at.Start, len(o.at.Text)
		}
		check(err)
		result.sql, result.isConstant, result.value = quoteValue(value), true, value
	case o.isUnsettled || !keepsValue(o.Type, to, how):
		result.sql = routineSQL("convert", o.sql, quoteText(o.spelling()), quoteText(to.spelling()), quoteValue(int64(how)))
	}
	return result
}

// requireAgreement gives up on the conversions that each function of MySQL makes in a way of its own.
func (t *translator) requireAgreement(o operand, to Type, how manner) {
	switch {
	case !t.isMySQL() || how == loading:
	case o.Kind == Int && o.alsoNumber && (to.Kind == Text || to.Kind == Bytes):
		t.unsupported(o.at, "a BIT value as text")
	case o.Kind == Time && to.Kind.isDated():
		t.unsupported(o.at, "a time of day as a date")
	}
}

func (c conversion) try(v any) (result any, err error) {
	defer catch(&err)
	return c.apply(v), nil
}

// keepsValue reports whether a conversion surely leaves the stored value as it is.
func keepsValue(from, to Type, how manner) bool {
	if from.Kind == Unknown && to.Kind == Text || from.Kind == Other && to.Kind == Text {
		from.Kind = Text
	}
	switch {
	case from.Kind != to.Kind:
		return from.Kind == Bool && to.Kind == Int
	case to.Kind == Int:
		return how == inPassing || to.Size == 0 && !to.Unsigned
	case to.Kind == Decimal:
		return how == inPassing && (!to.Scaled || from.Scaled && from.Scale == to.Scale)
	case to.Kind == Text:
		return how == inPassing && to.Values == nil && from.holdsBlanks() == to.holdsBlanks() && (from.Padded || !to.Padded)
	}
	return how == inPassing && from.Zoned == to.Zoned && (to.Kind != Float || to.Size != 4)
}

// implicit converts o for an operator or function that takes the given kind.
func (t *translator) implicit(o operand, kind Kind) operand {
	if kind == Text {
		return t.asText(o)
	}
	if o.Kind == kind && !o.Zoned {
		return o
	}
	to := t.typeOf(kind)
	if t.isMySQL() && (o.Kind == Int && kind == Decimal || o.Kind.isTemporal() && kind.isTemporal()) {
		to.Scale, to.Scaled = o.Scale, true
	}
	return t.implicitType(o, to)
}

func (t *translator) implicitType(o operand, to Type) operand {
	t.requireKnown(o)
	if !t.isMySQL() && !t.widens(o.Kind, to.Kind) {
		refuse(o.at, "a value of type %s cannot stand where %s is needed; add a cast", o.Kind, to.Kind)
	}
	return t.converted(o, to, inPassing)
}

// requireTyped is for a function of PostgreSQL that has a form for each of several types.
func (t *translator) requireTyped(e *expr, o operand) {
	if o.Kind == Unknown && !t.isMySQL() && !t.session.server.isOld {
		refuse(e.at, "function %s(unknown) is not unique; add a cast", e.name)
	}
}

func (t *translator) requireKnown(o operand) {
	if o.Kind == Other {
		t.unsupported(o.at, "operations on a value of this type")
	}
}

// widens reports whether PostgreSQL converts between two kinds unasked.
func (t *translator) widens(from, to Kind) bool {
	switch {
	case from == to, from == Unknown:
		return true
	case from.isNumber() && to.isNumber():
		return from < to
	case to == Text:
		return t.session.server.isOld
	}
	return from == Date && to == Timestamp || from == Time && to == Interval
}

// asText keeps the collation, but not the size or the values of an enum.
func (t *translator) asText(o operand) operand {
	to := t.typeOf(Text)
	to.Collation = o.Collation
	return t.implicitType(o, to)
}

// anyAsText is asText where PostgreSQL too takes a value of any type.
func (t *translator) anyAsText(o operand) operand {
	to := t.typeOf(Text)
	to.Collation = o.Collation
	return t.converted(o, to, inPassing)
}

func (t *translator) cast(e *expr, sc *scope) operand {
	o, to := t.exactExpr(e.args[0], sc), e.typ
	if !to.Kind.isNumber() {
		o = t.settled(o)
	}
	switch {
	case to.Kind == Other && o.Kind == Unknown, o.Kind == Other && to.Kind == Text:
	case to.Kind == Other:
		t.unsupported(e.at, "a cast to "+e.name)
	case t.isMySQL():
		t.requireKnown(o)
	case o.Kind == Text, to.Kind == Text, t.assigns(o.Kind, to.Kind), o.Kind == Int && to.Kind == Bool, o.Kind == Bool && to.Kind == Int:
	default:
		t.requireKnown(o)
		refuse(e.at, "cannot cast type %s to %s", o.Kind, to.Kind)
	}
	if to.Kind == Text && to.Size == 0 && !to.Padded && to.Collation == "" && (!t.isMySQL() || o.Kind != Bytes) {
		if t.isMySQL() {
			o.Collation = ""
		}
		return t.anyAsText(o)
	}
	return t.converted(o, to, casting)
}

// assigns reports whether PostgreSQL stores one kind in a column of another.
func (t *translator) assigns(from, to Kind) bool {
	return t.widens(from, to) || to == Text || from.isNumber() && to.isNumber() ||
		from == Timestamp && to.isTemporal() || from == Interval && to == Time
}

// assignable converts o for a column of type to.
func (t *translator) assignable(o operand, to Type, how manner) operand {
	isDumped := how == loading || t.session.settings.Seeding
	if !t.isMySQL() && !isDumped && !t.assigns(o.Kind, to.Kind) {
		if to.Kind == Other {
			t.unsupported(o.at, "operations on a value of this type")
		}
		refuse(o.at, "the column is of type %s but the expression is of type %s", to.Kind, o.Kind)
	}
	return t.converted(o, to, how)
}

// unify converts operands, in place, to the type that can hold them all, and returns it.
func (t *translator) unify(at sqltext.Token, operands []operand) Type {
	typ := t.commonType(at, operands)
	for i, o := range operands {
		operands[i] = t.converted(o, typ, inPassing)
	}
	return typ
}

func (t *translator) commonType(at sqltext.Token, operands []operand) Type {
	typ := t.typeOf(Unknown)
	for _, o := range operands {
		switch {
		case o.Kind == Unknown:
		case typ.Kind == Unknown:
			typ = o.Type
		default:
			typ = t.wider(at, typ, o.Type)
		}
	}
	switch {
	case typ.Kind == Unknown && !t.isMySQL():
		typ.Kind = Text
	case typ.Kind == Text:
		typ.Collation = t.commonCollation(operands)
		// Between char(n) and other text, PostgreSQL goes by the first.
		first := operands[slices.IndexFunc(operands, func(o operand) bool { return o.Kind != Unknown })]
		if first.Padded && !typ.Padded && !t.isMySQL() {
			typ.Padded, typ.Size = true, 0
		}
	}
	if t.isMySQL() {
		typ.Values, typ.alsoNumber = nil, false
		if !typ.isEarlyTimestamp() {
			typ.Width = 0
		}
	} else if len(operands) > 1 { // a size holds only if all have it
		typ.Scaled, typ.Scale = false, 0
		if typ.Kind == Text && !allOfKind(operands, Text) {
			typ.Size = 0
		}
	}
	return typ
}

func allOfKind(operands []operand, kind Kind) bool {
	for _, o := range operands {
		if o.Kind != kind {
			return false
		}
	}
	return true
}

func (t *translator) wider(at sqltext.Token, a, b Type) Type {
	if a.Kind > b.Kind {
		a, b = b, a
	}
	typ := t.typeOf(b.Kind)
	switch {
	case a.Kind.isNumber() && b.Kind.isNumber():
		return t.widerNumber(a, b)
	case a.Kind == Text && b.Kind == Text:
		typ.Padded = a.Padded && b.Padded
		if a.Size == b.Size {
			typ.Size = a.Size
		}
		if len(a.Values) == len(b.Values) {
			typ.Values = a.Values
		}
	case a.Kind == b.Kind, a.Kind.isDated() && b.Kind.isDated():
		typ.Zoned, typ.Scale, typ.Scaled = a.Zoned || b.Zoned, max(a.Scale, b.Scale), t.isMySQL()
		if a.Width == b.Width {
			typ.Width = a.Width
		}
	case b.Kind == Other:
		t.unsupported(at, "operations on a value of this type")
	case t.isMySQL() && a.Kind.isTemporal() && b.Kind.isTemporal():
		t.unsupported(at, "a time of day as a date")
	case t.isMySQL() && (a.Kind == Bytes || b.Kind == Bytes):
		typ.Kind = Bytes
	case t.isMySQL(), t.session.server.isOld && (a.Kind == Text || b.Kind == Text):
		typ.Kind = Text
	case !t.widens(a.Kind, b.Kind):
		refuse(at, "the types %s and %s cannot be matched; add a cast", a.Kind, b.Kind)
	}
	return typ
}

// widerNumber takes the narrower kind first.
func (t *translator) widerNumber(a, b Type) Type {
	typ := t.typeOf(b.Kind)
	switch {
	case b.Kind == Int:
		typ.Unsigned = a.Unsigned && b.Unsigned
		if a.Size != 0 && b.Size != 0 {
			typ.Size = max(a.Size, b.Size)
		}
	case b.Kind == Float && b.Size == 4 && (a.Kind == Float && a.Size == 4 || a.Kind != Float && !t.isMySQL()):
		typ.Size = 4
	}
	if t.isMySQL() && b.Kind != Int && a.hasFixedScale() && b.hasFixedScale() {
		typ.Scale, typ.Scaled = max(a.Scale, b.Scale), true
	}
	return typ
}

func (t Type) hasFixedScale() bool { return t.Scaled || t.Kind == Int }

// commonCollation returns the one that wins among the operands that are text.
func (t *translator) commonCollation(operands []operand) string {
	rank := func(o operand) int64 {
		if o.Kind != Text || o.Collation == "" {
			return 0
		}
		return 1 + boolValue(strings.HasSuffix(o.Collation, "_bin")) + 2*boolValue(strings.HasPrefix(o.Collation, "utf")) + 4*boolValue(o.isCollated)
	}
	var winner operand
	for _, o := range operands {
		if rank(o) > rank(winner) {
			winner = o
		}
	}
	return winner.Collation
}

// collator returns the one for comparing o, which is empty for numbers.
func (t *translator) collator(o operand, ordering bool) string {
	t.requireKnown(o)
	if o.Kind == Unknown {
		o.Kind = Text
	}
	if !t.isMySQL() && o.Collation == "" {
		o.Collation = t.session.settings.Collation
	}
	name, known := o.collator(ordering)
	if !known {
		t.unsupported(o.at, "comparisons in the collation "+cmp.Or(o.Collation, "of the database"))
	}
	return name
}

// collated returns o's SQL for a comparison. The collation is always named, as
// SQLite would else take one from anywhere inside the expression.
func (t *translator) collated(o operand, ordering bool) string {
	if name := t.collator(o, ordering); name != "" {
		return o.sql + " collate " + name
	}
	return o.sql
}

// sortKey returns the SQL by which o is sorted. An enum goes by the order of its values.
func (t *translator) sortKey(o operand) string {
	if o.Values != nil {
		return t.ordinalOf(o).sql
	}
	return t.collated(o, true)
}

func (t *translator) ordinalOf(o operand) operand {
	return t.routine(t.typeOf(Int), "ordinal", o, t.word(o.spelling()))
}
