// Package fmtr formats heitml without changing the page.
//
// It changes only white space. Inside tags it sets one spacing and indents
// statements by block depth. In text it sets indentation and drops trailing
// blanks and surplus blank lines, except where white space may matter; it never
// adds white space to text where there was none, or removes all of it.
//
// Every result is checked to parse to the same program. [Verify] also runs it.
//
// # How it works
//
// The formatter never prints a tree. It walks the tree once and edits gaps: the
// white space between two tokens of a tag, or around a line break in text. All
// other bytes are copied. Three things are settled before that walk:
//
//   - Verbatim text is text whose white space may matter, as in pre, in an
//     attribute value or in content that a tag captures. It is found by following
//     the page's output through branches and calls, and has no gaps.
//   - An unknown tag is neither HTML nor defined in the file or its includes. An
//     includer may define it, so it stays as it is, with its content.
//   - A level is a stretch of text whose lines are indented one step deeper than
//     the line that opened it: a block, an HTML element or a parenthesis.
//
// An anchor is the indentation of a line that had to stay; the lines of a tag
// that opens there are indented from it. Text after the comment "heitmlfmt off"
// is fenced, and is not edited. A line that opens a fence, a script or a style is
// pinned: it stands where the line that closes it has to.
//
// [Verify] compares the two pages with a full HTML parser. It shares only the
// list of CSS selectors with the search for verbatim text, so that one mistake
// cannot pass both.
package fmtr

import (
	"errors"
	"fmt"
	"strings"

	"github.com/heitml-tools/heitml/syntax"
)

// Options adjusts the style. The zero value is the default.
type Options struct {
	// Indent is one level of indentation, of spaces or tabs. Default: two spaces.
	Indent string
	// KeepText changes nothing outside heitml's tags, so that the page's output
	// stays the same byte for byte.
	KeepText bool
}

// An Edit replaces the bytes from Start up to End with Text.
type Edit struct {
	Start, End int
	Text       string
}

// A SyntaxError lists the mistakes for which a file is not formatted. An
// include that cannot be read and a tag that is not defined are none: the file
// may be part of a page that the formatter does not see.
type SyntaxError struct {
	Errors []syntax.Error // at least one, ordered by position
}

func (e *SyntaxError) Error() string { return e.Errors[0].Message }

// ErrProgramChanged reports a fault of the formatter: its result would have
// been another program.
var ErrProgramChanged = errors.New("formatting would change the program, which is a bug in the formatter")

// Format returns the formatted text of src. The loader, which may be nil,
// supplies its includes and, if it is a [StyleLoader], its CSS. The error is a
// [*SyntaxError] or [ErrProgramChanged], unless the options are wrong.
func Format(src *syntax.Source, loader syntax.Loader, opts Options) (string, error) {
	_, text, err := format(src, loader, opts, 0, len(src.Text()))
	return text, err
}

// Edits is [Format] as minimal edits, ordered by position and not overlapping.
func Edits(src *syntax.Source, loader syntax.Loader, opts Options) ([]Edit, error) {
	return RangeEdits(src, loader, opts, 0, len(src.Text()))
}

// RangeEdits returns those of [Edits] that lie in the lines which the bytes from
// start up to end touch.
func RangeEdits(src *syntax.Source, loader syntax.Loader, opts Options, start, end int) ([]Edit, error) {
	start, end = wholeLines(src.Text(), start, end)
	edits, _, err := format(src, loader, opts, start, end)
	return minimize(src.Text(), edits), err
}

// IsFormatted reports whether [Format] would leave src as it is. It is quicker,
// having no result to build and check.
func IsFormatted(src *syntax.Source, loader syntax.Loader, opts Options) (bool, error) {
	_, edits, err := plan(src, loader, opts, true)
	return err == nil && len(edits) == 0, err
}

func plan(src *syntax.Source, loader syntax.Loader, opts Options, firstOnly bool) (*syntax.Tree, []Edit, error) {
	if opts.Indent == "" {
		opts.Indent = "  "
	}
	if strings.Trim(opts.Indent, blanks) != "" {
		return nil, nil, fmt.Errorf("the indent %q is not made of spaces or tabs", opts.Indent)
	}
	tree := syntax.Parse(src, loader)
	if err := syntaxError(tree); err != nil {
		return nil, nil, err
	}
	return tree, layOut(tree, loader, opts, firstOnly), nil
}

func format(src *syntax.Source, loader syntax.Loader, opts Options, start, end int) ([]Edit, string, error) {
	tree, edits, err := plan(src, loader, opts, false)
	if err != nil {
		return nil, "", err
	}
	edits = within(edits, start, end)
	if len(edits) == 0 {
		return nil, src.Text(), nil
	}
	text := Apply(src.Text(), edits)
	if !sameProgram(tree, syntax.Parse(syntax.NewSource(src.Name(), text), loader), opts.KeepText) {
		return nil, "", ErrProgramChanged
	}
	return edits, text, nil
}

func syntaxError(tree *syntax.Tree) error {
	var mistakes []syntax.Error
	for _, e := range tree.Errors() {
		if e.Kind != syntax.MissingInclude && e.Kind != syntax.IncludeCycle && e.Kind != syntax.UnknownTag {
			mistakes = append(mistakes, e)
		}
	}
	if mistakes == nil {
		return nil
	}
	return &SyntaxError{mistakes}
}
