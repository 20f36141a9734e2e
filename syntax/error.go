package syntax

// An Error is one mistake in a file.
type Error struct {
	Kind       ErrorKind
	Start, End int
	// Message says what was expected and how to mend it. It has no position.
	Message string
}

func (e Error) Error() string { return e.Message }

// ErrorKind sorts errors for the tools that treat them differently.
type ErrorKind uint8

const (
	// Malformed is anything the grammar refuses that has no kind of its own.
	Malformed ErrorKind = iota
	// UnknownTag is a chained statement that reads as the call or end tag of
	// a tag that is not defined. It is at the name, and may be no mistake if
	// a library is missing.
	UnknownTag
	// UnclosedBlock is a built-in block without its end tag, at its Keyword.
	UnclosedBlock
	// UnclosedEnvironment is the call of a defenv without its end tag, at its Name.
	UnclosedEnvironment
	// StrayEndTag is an EndTag, or a marker such as else, that nothing open can use.
	StrayEndTag
	// EndTagForDef is an EndTag of a tag that takes none because def defines it.
	EndTagForDef
	// WrongDefEnd is the EndTag of a definition that names another kind of definition.
	WrongDefEnd
	// MissingInclude is an include that the [Loader] refused, at its file name.
	MissingInclude
	// IncludeCycle is an include of a file that is being included, or one
	// past the limits on includes, at its file name.
	IncludeCycle
)
