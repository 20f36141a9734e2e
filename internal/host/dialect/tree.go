package dialect

// This file declares what the parser builds.

import "github.com/heitml-tools/heitml/internal/lang/sqltext"

// A form is a class of expressions.
type form uint8

const (
	literalForm  form = iota // value, of typ
	columnForm               // table.name; the name "*" only in a select list
	variableForm             // @name
	defaultForm              // the word DEFAULT
	operatorForm             // name applied to args
	callForm                 // name(args)
	castForm                 // args[0] as typ, which the server calls name
	collateForm              // args[0] collate name
	intervalForm             // MySQL's interval args[0] name
	caseForm                 // args are condition, result, … and last the else
	listForm                 // (args) or array[args]
	subqueryForm             // (query)
	existsForm               // exists (query)
	anyForm                  // args[0] name any (query), or any of args[1:]
	allForm                  // the same with all
)

// An expr is an expression.
type expr struct {
	form form
	at   sqltext.Token // where errors point
	text string        // as written

	name, table string
	args        []*expr
	query       *query
	value       any
	typ         Type

	// Of an aggregate's call.
	distinct bool
	order    []ordering

	// label is PostgreSQL's name for a column of this expression, where it is not name.
	label string
}

func (e *expr) isStar() bool { return e.form == columnForm && e.at.Is("*") }

type ordering struct {
	*expr
	descending bool
	nulls      string // "first", "last" or empty
}

// A query is a select, or two queries joined by a set operator.
type query struct {
	at   sqltext.Token
	with []*tableRef

	operator    string // such as "union all"
	left, right *query // left alone is a query in parentheses

	distinct   bool
	distinctOn []*expr
	countsRows bool // SQL_CALC_FOUND_ROWS
	items      []item
	from       *tableRef
	where      *expr
	groups     []ordering
	having     *expr

	order         []ordering
	limit, offset *expr
}

// An item is an entry of a select list.
type item struct {
	*expr
	alias    string
	hasAlias bool
}

// A tableRef is a table, a subquery or a join after FROM.
type tableRef struct {
	at          sqltext.Token
	name, alias string
	query       *query
	columnNames []string

	join        string // "," or SQLite's words before JOIN
	left, right *tableRef
	on          *expr
	using       []*expr
	natural     bool
}

// A change is an insert, update or delete.
type change struct {
	at     sqltext.Token
	verb   string // also "replace"
	ignore bool

	// target is the table of an insert or delete, or of PostgreSQL's update.
	target *tableRef

	// rows has the FROM, WHERE, ORDER BY and LIMIT of an update or delete.
	rows query

	columns []*expr
	values  [][]*expr
	source  *query

	// assignments are those of an update, or of an insert that meets a duplicate.
	assignments []assignment
	onConflict  bool
	conflictKey []*expr
	returning   []item
}

type assignment struct{ column, value *expr }
