package dialect

// This file holds the translator, and sends each form of expression to its translation.

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/lang/sqltext"
)

// An operand is a translated expression. Its SQL needs no further parentheses.
type operand struct {
	Type
	sql string
	at  sqltext.Token

	isConstant bool
	value      any // if it is constant

	isCollated  bool // by COLLATE, which overrules the other side
	isUnsettled bool // a decimal of MySQL that has more digits than its type shows
}

// A translator translates one statement.
type translator struct {
	ctx     context.Context //nolint:containedctx // It lives for one call, and reads tables deep inside it.
	session *Session
	dialect sqltext.Dialect

	aliases  int            // how many tables have been named
	budget   int            // bytes of SQL that may yet be written
	volatile map[*expr]bool // the calls so far whose result varies
	writes   bool           // the statement changes a sequence
}

// The SQL of an expression is copied at each level above it, and some, such as
// BETWEEN, name an operand twice. The budget ends what would grow without bound.
const (
	baseBudget    = 64 << 20
	budgetPerByte = 64
)

// translator takes the parser that has read the statement, if it is at hand.
func (s *Session) translator(ctx context.Context, p *parser) *translator {
	s.readServer(ctx)
	t := &translator{ctx: ctx, session: s, dialect: s.settings.Dialect, budget: baseBudget}
	if p != nil {
		t.budget += budgetPerByte * len(p.scanner.Text)
	}
	return t
}

func (t *translator) spend(at sqltext.Token, sql string) {
	t.budget -= len(sql) + budgetPerByte
	if t.budget < 0 {
		t.unsupported(at, "a statement this intricate")
	}
}

func (t *translator) isMySQL() bool { return t.dialect == sqltext.MySQL }

func (t *translator) unsupported(at sqltext.Token, what string) { giveUp(t.dialect, at, what) }

func (t *translator) typeOf(kind Kind) Type { return Type{Dialect: t.dialect, Kind: kind} }

func (t *translator) constant(typ Type, value any) operand {
	return operand{Type: typ, sql: quoteValue(value), isConstant: true, value: value}
}

func (t *translator) truth(sql string) operand {
	return operand{Type: truthType(t.dialect), sql: "(" + sql + ")"}
}

func (o operand) isNull() bool { return o.isConstant && o.value == nil }

func sqlOf(operands []operand) []string {
	list := make([]string, len(operands))
	for i, o := range operands {
		list[i] = o.sql
	}
	return list
}

// routine returns the call of one, with a result of the given type.
func (t *translator) routine(result Type, name string, args ...operand) operand {
	return operand{Type: result, sql: routineSQL(name, sqlOf(args)...)}
}

// word returns a constant argument for a routine.
func (t *translator) word(text string) operand { return t.constant(t.typeOf(Text), text) }

// expr translates e, in which names mean what they do in sc.
func (t *translator) expr(e *expr, sc *scope) operand { return t.settled(t.exactExpr(e, sc)) }

// settled rounds a decimal to the digits that its type shows.
func (t *translator) settled(o operand) operand {
	if !o.isUnsettled {
		return o
	}
	return t.converted(o, o.Type, inPassing)
}

// exactExpr is for arithmetic, which takes a decimal with all its digits.
func (t *translator) exactExpr(e *expr, sc *scope) operand {
	ungrouped := len(sc.ungrouped)
	o := t.translate(e, sc)
	o.at = e.at
	if slices.Contains(sc.groupKeys, o.sql) {
		sc.ungrouped = sc.ungrouped[:ungrouped]
	}
	t.spend(e.at, o.sql)
	return o
}

func (t *translator) translate(e *expr, sc *scope) operand {
	switch e.form {
	case literalForm:
		return t.constant(e.typ, e.value)
	case columnForm:
		return t.column(e, sc)
	case variableForm:
		return t.variable(e)
	case operatorForm:
		return t.operator(e, sc)
	case callForm:
		return t.call(e, sc)
	case castForm:
		return t.cast(e, sc)
	case collateForm:
		o := t.asText(t.expr(e.args[0], sc))
		o.Collation, o.isCollated = e.name, true
		return o
	case caseForm:
		return t.choice(e.at, e.args, sc)
	case subqueryForm:
		return t.scalarSubquery(e, sc)
	case existsForm:
		return t.truth("exists (" + t.query(e.query, sc).sql + ")")
	case anyForm, allForm:
		return t.quantified(e, sc)
	case listForm:
		t.unsupported(e.at, "rows and arrays as values")
	case defaultForm, intervalForm:
	}
	t.unsupported(e.at, fmt.Sprintf("%s in this place", strings.ToUpper(e.at.Text)))
	return operand{}
}

func (t *translator) exprs(list []*expr, sc *scope) []operand {
	operands := make([]operand, len(list))
	for i, e := range list {
		operands[i] = t.expr(e, sc)
	}
	return operands
}

// condition returns SQL that is 1, 0 or null, or else an integer that counts as such.
func (t *translator) condition(e *expr, sc *scope) string {
	o := t.expr(e, sc)
	switch {
	case !t.isMySQL():
		return t.implicit(o, Bool).sql
	case o.Kind == Int:
		return o.sql
	}
	return "(" + t.implicit(o, Float).sql + " <> 0)"
}

// choice translates conditions and results in turns, and last the result otherwise.
func (t *translator) choice(at sqltext.Token, args []*expr, sc *scope) operand {
	var conditions []string
	var results []operand
	for i, arg := range args {
		if i%2 == 0 && i < len(args)-1 {
			conditions = append(conditions, t.condition(arg, sc))
		} else {
			results = append(results, t.expr(arg, sc))
		}
	}
	slices.Reverse(results) // PostgreSQL's choice of a type starts with ELSE
	typ := t.unify(at, results)
	slices.Reverse(results)
	var sql strings.Builder
	for i, condition := range conditions {
		sql.WriteString(" when " + condition + " then " + results[i].sql)
	}
	return operand{Type: typ, sql: "case" + sql.String() + " else " + results[len(conditions)].sql + " end"}
}

func (t *translator) scalarSubquery(e *expr, sc *scope) operand {
	r := t.singleColumn(e, sc)
	o := r.columns[0].operand
	if o.Kind == Unknown {
		o.Kind = Text
	}
	o.sql = "(" + r.sql + ")"
	if !r.isOneRow { // SQLite would take the first of several
		o.sql = "(select " + aggregateSQL("only", "null", outputName(0)) + " from " + o.sql + ")"
	}
	return o
}

func (t *translator) singleColumn(e *expr, sc *scope) relation {
	r := t.query(e.query, sc)
	if len(r.columns) != 1 {
		refuse(e.at, "the subquery must return only one column")
	}
	return r
}
