package flow

import (
	"github.com/heitml-tools/heitml/internal/lang/builtin"
	"github.com/heitml-tools/heitml/internal/lang/link"
	"github.com/heitml-tools/heitml/syntax"
)

// A Frame is the page or one method: a set of variables.
type Frame struct {
	Method *link.Method // nil for the page
	// Variables lists every name that the frame mentions.
	Variables []Variable
	// Uncalled is set for a method that the page does not reach.
	Uncalled bool
	// Dynamic is set if code that cannot be seen may use the variables.
	Dynamic bool
	// Calls counts the calls of an open method, and Keywords those that pass each folded name.
	Calls    int
	Keywords map[string]int
	Facts
}

// A Variable is a name in a frame.
type Variable struct {
	Name     string // as first written
	Assigned bool
	Used     bool
	// Declaration is the first assignment or the input parameter that gives
	// the variable a value for the frame's own use. It may be the zero Node.
	Declaration syntax.Node
}

// Facts are what the walk of a frame has noticed.
type Facts struct {
	Reads       []Read
	LateReads   []LateRead
	Calls       []Call
	TypeFaults  []TypeFault
	Comparisons []Comparison
	Conditions  []Condition
	Formats     []syntax.Node // String leaves that are no valid format
	GlobalReads []syntax.Node // unguarded Fields of gl
	Demands     []Demand
	Injections  []Injection
	Deposits    []Deposit
	Unreachable []Span
	Defbodies   []syntax.Node // outside a defenv
}

// A Read is the use of a variable that some path has not assigned.
type Read struct {
	Node syntax.Node
	// Sometimes is set if another path has.
	Sometimes bool
}

// A LateRead is the use of a variable that only the files of some dynamic includes can have assigned.
type LateRead struct {
	Node     syntax.Node
	Includes []syntax.Node
}

// A Call is a Call, FuncCall or Mail node with something to remark on.
type Call struct {
	Node syntax.Node
	// Method and Builtin are both nil for an unknown function and for mail.
	Method  *link.Method
	Builtin *builtin.Entry
	// Problems holds why the arguments do not fit, whichever override runs.
	Problems []link.Problem
	// Endless is set if the method calls itself on every path.
	Endless bool
	// Early is set if a function is called before any definition of it.
	Early bool
	// EnvAsFunction is set if a defenv is called in an expression.
	EnvAsFunction bool
	// ByName is set if the class of the receiver is not known. Then Method is
	// one of those with that name, and Problems holds if the arguments fit none.
	ByName bool
	// Class is that of the receiver, if it is known and lacks the method.
	Class *link.Class
	// Abstract is set if Method is a class without a constructor.
	Abstract bool
}

// A TypeFault is an operand that must make its operation fail.
type TypeFault struct {
	Node syntax.Node // the operand, or the operator if neither operand is wrong alone
	// Role names the operand for a message: `the condition of <if>`.
	Role      string
	Got, Want builtin.Type
	// Left is the type of the other operand, if Node is an operator.
	Left builtin.Type
	// Use is where a method needs the type, if Node is its argument.
	Use syntax.Node
}

// A Comparison is an == or != whose operands have no type in common.
type Comparison struct {
	Left, Operator, Right syntax.Node
	LeftType, RightType   builtin.Type
}

// A Condition is an operand that may be meant as the left side of a comparison:
// one that is tested but need not be a Boolean, or one that ends a let or return.
type Condition struct {
	Node syntax.Node
	Type builtin.Type
}

// A Span reaches from the start of First to the end of Last, two siblings.
type Span struct{ First, Last syntax.Node }

// A Sink is a use of text in which request data does harm. Sinks combine with |.
type Sink uint16

// The sinks.
const (
	RawHTML Sink = 1 << iota
	SQL
	Shell
	Code
	IncludeName
	FileName // of writefile

	// In these places of the page, escaping for HTML is not enough.
	Unquoted // in a tag, outside quotes
	Script   // in a script, outside its strings
	Handler  // in an attribute such as onclick
	Address  // at the start of a URL

	inContext = Unquoted | Script | Handler | Address
	allSinks  = RawHTML | SQL | Shell | Code | IncludeName | FileName | inContext
)

// An Injection is request data that reaches a sink.
type Injection struct {
	Sink  Sink
	Print syntax.Node // or the WriteFile
	// Store is nil if the data is of this request. Otherwise it is read from
	// that Field of the store, and harmful only if [Site.Feeds] says so.
	Store *Store
	Field string
	// Type is the type of what Print prints.
	Type builtin.Type
	// Path leads from where the data is first read to just before Print.
	Path []Step
	// Quoted is set if the data has been made an SQL literal on the way, to no avail.
	Quoted bool
	Spot   Spot
}

// A Step is one place that request data passes.
type Step struct {
	Node syntax.Node
	Kind StepKind
}

// StepKind says what happens at a Step.
type StepKind uint8

const (
	// Source is where request data is read.
	Source StepKind = iota
	// Stored is the variable or field that receives the data.
	Stored
	// Passed is an argument.
	Passed
	// Returned is the value of a return.
	Returned
	// Printed is a print into assign.
	Printed
	// Written is a print into the SQL that fills a column.
	Written
	// Fetched is the read of a column or of a field of se.
	Fetched
)
