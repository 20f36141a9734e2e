package ide

import (
	"context"

	"github.com/heitml-tools/heitml/internal/project"
)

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
