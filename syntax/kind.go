package syntax

//go:generate go run golang.org/x/tools/cmd/stringer@v0.53.0 -type Kind

// Kind tells what a [Node] is.
//
// The comments give the children of each inner node. Space and Comment leaves
// may stand between any two of them, but only a Block starts or ends with one.
// In a node with an error, children may be absent, a Bad node may stand for an
// expression, and a Skipped leaf may end the header.
type Kind uint8

// The kinds. Their numbers may change; use the names.
const (
	None Kind = iota // the zero Node

	// Leaves in text.

	Text         // printed as it stands
	Escape       // the backslash of "<\x"; prints nothing
	EditorEscape // "<%", "<server>" and the like; prints nothing
	Comment      // in text or in a tag; excludes the line end
	Space        // in a tag, or between "<" and an Escape; prints nothing
	Skipped      // what the parser passed over after an error

	// Separators, which are children of a Block.

	Open      // the "<" of a heitml tag
	Close     // the ">" of a heitml tag
	Semicolon // ";"
	SelfClose // the "/" of "/>"; a child of the Call it ends, if there is one

	// Other leaves in a tag.

	Keyword      // the name of a built-in tag, or "?"
	Name         // an identifier that is not a variable
	Equals       // "="
	Comma        // ","
	Or           // "||"
	And          // "&&"
	Equal        // "=="
	NotEqual     // "!="
	Less         // "<", "&lt"
	LessEqual    // "<=", "&le"
	Greater      // "&gt"
	GreaterEqual // ">=", "&ge"
	Plus         // "+"
	Minus        // "-"
	Star         // "*"
	Slash        // "/"
	Percent      // "%"
	Not          // "!"
	Dot          // "."
	LeftParen    // "("
	RightParen   // ")"
	LeftBracket  // "["
	RightBracket // "]"
	StarStar     // "**"
	At           // "@"
	Ellipsis     // "..."

	// Expressions that are leaves.

	Variable   // includes gl, ff, se, page, server variables and format words
	Integer    // digits
	Real       // digits with a point
	String     // with its quotes; see [Node.StringValue]
	Word       // an unquoted include name or attribute value; a string
	True       // true
	False      // false
	Null       // null
	EmptyTuple // emptytuple
	This       // this
	Parent     // parent
	Creator    // creator

	// Other expressions.

	Paren      // LeftParen expr RightParen
	Unary      // (Minus | Not) expr
	Binary     // expr (operator expr)+ of one precedence, Comma too; see [Node.Operands]
	Assignment // (Variable | Field | Index) Equals expr
	Field      // expr Dot Name
	Index      // expr LeftBracket expr RightBracket
	FuncCall   // (Name | Field | Index) Args; a Name is a function, the others a method
	Bad        // stands for a missing expression, or holds a stray tag in a Block

	// Statements.

	Print        // Keyword expr [expr]
	Let          // [Keyword] expr
	Return       // Keyword [expr]
	Break        // Keyword
	Defbody      // Keyword
	Inherit      // Keyword Name (Comma Name)*; in the Block of a Def
	Modifier     // Keyword: defhtml, defautoclose or defwysiwyg; in the Block of a Def
	Include      // Keyword [[Name Equals] (Word | String)]: a static include, or includeonce
	IncludeBlock // Keyword Block EndTag: a dynamic include
	If           // Keyword expr Block Clause* EndTag
	While        // Keyword expr Block EndTag
	For          // Keyword expr expr expr Block [Clause] EndTag; Commas are optional
	Forin        // Keyword expr expr Block [Clause] EndTag; Commas are optional
	Assign       // Keyword expr Block EndTag
	Mail         // Keyword Args Block EndTag
	Shell        // Keyword Block EndTag
	WriteFile    // Keyword [Name Equals] expr Block EndTag
	CallEnv      // Keyword FuncCall Block EndTag
	DBQuery      // Keyword [Variable] Block Clause* EndTag
	DBUpdate     // Keyword Block EndTag
	DBDatabase   // Keyword ([Name Equals] expr | Block EndTag)
	Def          // Keyword Name Params Block EndTag: def, defenv or defclass
	Call         // Name Args [SelfClose | Block [EndTag]]: a user tag

	// Parts of statements.

	Block  // statements, separators and the leaves of text; also the root
	Clause // Keyword [expr] Block: elsif, else, forsep or a section of dbquery
	EndTag // Slash (Keyword | Name); its brackets belong to the Blocks around it
	Args   // [LeftParen] (Arg | Comma)* [RightParen]; may be empty
	Arg    // [Name Equals] expr, or a Name alone in the call of a defhtml tag
	Params // [LeftParen] (Param | Comma)* [RightParen]; may be empty
	Param  // [Star | StarStar] Name [Equals expr] | At (Name | This) | Ellipsis

	endOfText
)

// IsExpr reports whether nodes of kind k are expressions.
func (k Kind) IsExpr() bool { return Variable <= k && k <= Bad }

// IsStatement reports whether nodes of kind k are heitml tags. Text is not.
func (k Kind) IsStatement() bool { return Print <= k && k <= Call }

// IsTrivia reports whether k is Space or Comment.
func (k Kind) IsTrivia() bool { return k == Space || k == Comment }
