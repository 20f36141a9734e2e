// Package ide answers an editor's questions about a project: what a name means,
// where it is used, what could be typed here, and how to change it safely.
//
// It works on a [project.Snapshot], in byte offsets, and knows no protocol. A
// fragment is seen through the pages that include it. Where there is nothing to
// say, such as on plain text, in an unreadable file or at an offset outside the
// text, the result is nil and so is the error. An error is either the
// context's or a [*Refusal]. All functions are safe for concurrent use.
//
// # How a question is answered
//
// A page is a file that is requested, linked with its includes; a fragment is a
// file that pages include. A reading is a file as one page sees it, so a
// fragment has several, in which a name may mean different things. A request
// opens the pages that it needs and keeps none. Only facts about single files
// outlive it, each for as long as that version of the file does.
//
// A cursor is a node with its path from the page's root. An occurrence is a name
// at a cursor, with its sort (method, variable, field and so on), its role (it
// reads, assigns, defines…) and its keys, which say what it may denote. A symbol
// is all the occurrences that shared keys and shared locations tie together,
// across pages; references and rename work on it. A finder looks for the name in
// the plain text first, which spares most of each tree.
//
// Completion parses the file again with a placeholder in place of the word
// being typed, and goes by where that lands in the tree. It closes a tag that
// lacks its ">" there, so that the next tag is not read as a comparison.
//
// A field's keys also stand for all that its object may be. Its rename is refused
// where flow finds an exposure: a use of the object's names that does not write them.
//
// This package infers nothing. Which definition a call reaches is for [link] to
// say, and the type, class, fields and origins of a value for [flow].
package ide

import (
	"fmt"

	"github.com/heitml-tools/heitml/syntax"
)

// A Span is the bytes from Start up to End of some text.
type Span struct{ Start, End int }

// A Location is a span in a file, which may be a bundled file or a seed script.
// File is the name by which the snapshot knows it.
type Location struct {
	File string
	Span
}

// An Edit replaces a span by plain text.
type Edit struct {
	Span
	Text string
}

// FileEdits are the changes to one file, which is never a bundled one. They are
// ordered, do not overlap, and all refer to the text before any of them.
type FileEdits struct {
	File  string
	Edits []Edit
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
	KindElement   // of HTML
	KindAttribute // of HTML
	KindValue     // of an attribute, or a rule's id
	KindTable
)

// A Refusal says, in a sentence for the user, why a change is not made.
type Refusal struct{ Reason string }

func (r *Refusal) Error() string { return r.Reason }

func refuse(format string, args ...any) error {
	return &Refusal{fmt.Sprintf(format, args...)}
}

func spanOf(n syntax.Node) Span { return Span{n.Start(), n.End()} }

func locationOf(n syntax.Node) Location { return Location{n.Tree().Name(), spanOf(n)} }

// touches reports whether a cursor at offset is in s or at one of its ends.
func (s Span) touches(offset int) bool { return s.Start <= offset && offset <= s.End }

func (s Span) covers(t Span) bool { return s.Start <= t.Start && t.End <= s.End }
