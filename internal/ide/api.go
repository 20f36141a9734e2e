package ide

import (
	"context"

	"github.com/heitml-tools/heitml/internal/project"
)

// A Description is what a hover shows for the name or string at Span.
type Description struct {
	Span
	Markdown string
}

// Hover describes the tag, function, variable, field, include or format string
// at offset.
func Hover(ctx context.Context, snap *project.Snapshot, file string, offset int) (*Description, error) {
	return nil, ctx.Err()
}

// A Target is a place that go-to-definition leads to.
type Target struct {
	Origin   Span // the name that was asked about
	Location      // the name where it is defined; empty, at 0, for a whole file
	Whole    Span // the definition or statement round Location
}

// Definition returns where the name at offset is defined. Of several
// definitions of a method, the one that runs comes first.
func Definition(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Target, error) {
	return nil, ctx.Err()
}

// A Reference is one occurrence of a name.
type Reference struct {
	Location
	Declares bool // a definition, a parameter or a variable's first assignment
	Writes   bool // it declares or assigns
}

// References returns all occurrences in the project of what the name at offset
// denotes, ordered by file and offset.
func References(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Reference, error) {
	return nil, ctx.Err()
}

// Highlights is like [References] within file alone.
func Highlights(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Reference, error) {
	return nil, ctx.Err()
}

// PrepareRename returns the name at offset if it can be renamed, and a
// [*Refusal] if it cannot.
func PrepareRename(ctx context.Context, snap *project.Snapshot, file string, offset int) (Span, error) {
	return Span{}, refuse("there is no name here that can be renamed")
}

// Rename returns the edits, ordered by file, that give the tag, method,
// parameter or variable at offset a new name, or a [*Refusal].
func Rename(ctx context.Context, snap *project.Snapshot, file string, offset int, name string) ([]FileEdits, error) {
	return nil, refuse("there is no name here that can be renamed")
}

// A Move renames a file or folder. Both paths are absolute.
type Move struct{ From, To string }

// RenameFiles returns the edits, ordered by file, that keep every static
// include pointing at its file. snap is the project before the moves, and the
// edits name the files as they are called before them.
func RenameFiles(ctx context.Context, snap *project.Snapshot, moves []Move) ([]FileEdits, error) {
	return nil, ctx.Err()
}

// An Extraction moves a selection into a new def.
type Extraction struct {
	Name  string // of the new def; free in every page that reads the file
	Edits []Edit // to the file of the selection, ordered as in FileEdits
}

// Extract returns the change that moves the selected statements into a def,
// or a [*Refusal] if that could change what the page does.
func Extract(ctx context.Context, snap *project.Snapshot, file string, selection Span) (*Extraction, error) {
	return nil, refuse("select whole statements")
}

// Kind sorts completions and hierarchy items, for their icons.
type Kind uint8

// The kinds of names.
const (
	KindKeyword  Kind = iota + 1 // a built-in tag or a reserved word
	KindFunction                 // a top-level def or defenv, or a built-in function
	KindMethod
	KindClass
	KindVariable
	KindParameter
	KindField
	KindConstant // a server variable
	KindFile
	KindFolder
	KindFormat
)

// CompletionTriggers are the characters after which an editor should ask for
// completions unbidden.
const CompletionTriggers = `<./"'`

// A Completion is one thing that could be typed.
type Completion struct {
	Label    string
	Kind     Kind
	Detail   string // one line: a signature, a type or an origin
	Markdown string // documentation; may be empty

	// Edit inserts plain text. Its span lies on one line and touches the cursor.
	Edit
	// Snippet, if not empty, replaces Edit.Text for editors that know tab stops.
	// It is in TextMate syntax: $1, ${1:name}, $0, with "\", "$" and "}" escaped.
	Snippet string
	// Filter is what the text from Edit.Start to the cursor is matched against.
	Filter string
	// Also holds further edits to the same file, such as a new include.
	Also []Edit
	// Preferred marks the one completion to select at first, if there is one.
	Preferred bool
}

// Complete returns what could be typed at offset, best first. The editor does
// the filtering by what is typed already, unless partial is set: then the list
// was cut short, and the editor should ask again as the user types on.
func Complete(ctx context.Context, snap *project.Snapshot, file string, offset int) (list []Completion, partial bool, err error) {
	return nil, false, ctx.Err()
}

// SignatureTriggers are the characters after which an editor should ask for
// signature help unbidden.
const SignatureTriggers = "(, ="

// A Signature shows the parameters of the call that is being typed.
type Signature struct {
	Label    string
	Markdown string
	Params   []Span // byte spans in Label
	Active   int    // index in Params of the argument at the cursor, or -1
}

// SignatureHelp returns the signature of the innermost call round offset.
func SignatureHelp(ctx context.Context, snap *project.Snapshot, file string, offset int) (*Signature, error) {
	return nil, ctx.Err()
}

// A Hint names the parameter of the positional argument that starts at Offset.
type Hint struct {
	Offset int
	Label  string // such as "title:"; an editor pads it on the right
}

// InlayHints returns the hints within a span of a file, in order.
func InlayHints(ctx context.Context, snap *project.Snapshot, file string, within Span) ([]Hint, error) {
	return nil, ctx.Err()
}

// An Item is a method, class or page in a call or type hierarchy. Its File and
// Start identify it: pass them to the functions that expand it.
type Item struct {
	Name     string
	Kind     Kind   // KindFunction, KindMethod, KindClass or KindFile
	Detail   string // the signature
	Location        // of the name; empty, at 0, for the top level of a file
	Whole    Span
}

// A Call is an edge of the call hierarchy.
type Call struct {
	Item  Item   // the other end
	Sites []Span // the names of the calls, in the caller's file
}

// CallItems returns the method that the name at offset defines or calls.
func CallItems(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Item, error) {
	return nil, ctx.Err()
}

// IncomingCalls returns the callers of the item at file and offset.
func IncomingCalls(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Call, error) {
	return nil, ctx.Err()
}

// OutgoingCalls returns what the item at file and offset calls.
func OutgoingCalls(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Call, error) {
	return nil, ctx.Err()
}

// TypeItems returns the class that the name at offset denotes.
func TypeItems(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Item, error) {
	return nil, ctx.Err()
}

// Supertypes returns the classes that the item at file and offset inherits directly.
func Supertypes(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Item, error) {
	return nil, ctx.Err()
}

// Subtypes returns the classes that directly inherit the item at file and offset.
func Subtypes(ctx context.Context, snap *project.Snapshot, file string, offset int) ([]Item, error) {
	return nil, ctx.Err()
}
