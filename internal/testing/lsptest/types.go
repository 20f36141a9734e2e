package lsptest

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// The protocol's types, as far as tests read them.
type (
	// Position is a line and a column.
	Position struct {
		Line      int `json:"line"`
		Character int `json:"character"`
	}
	// Range is the text between two positions.
	Range struct {
		Start Position `json:"start"`
		End   Position `json:"end"`
	}
	// Location is a range in a file.
	Location struct {
		URI   string
		Range Range
	}
	// TextEdit replaces a range.
	TextEdit struct {
		Range   Range
		NewText string
	}
	// Diagnostic is a finding.
	Diagnostic struct {
		Range              Range
		Severity           int
		Code, Message      string
		Tags               []int
		RelatedInformation []struct {
			Location Location
			Message  string
		}
	}
	// WorkspaceEdit changes several files, in either of its two forms.
	WorkspaceEdit struct {
		Changes         map[string][]TextEdit
		DocumentChanges []struct {
			TextDocument struct {
				URI     string
				Version *int
			}
			Edits []TextEdit
		}
	}
)

const severityHint = 4

// Modern returns the capabilities of a current editor that takes pushed diagnostics.
func Modern(encoding string) Object {
	markdown := []string{"markdown", "plaintext"}
	return Object{
		"general":   Object{"positionEncodings": []string{encoding}},
		"window":    Object{"workDoneProgress": true, "showDocument": Object{"support": true}},
		"workspace": Object{"workspaceEdit": Object{"documentChanges": true}},
		"textDocument": Object{
			"publishDiagnostics": Object{"relatedInformation": true, "versionSupport": true, "tagSupport": Object{"valueSet": []int{1, 2}}},
			"hover":              Object{"contentFormat": markdown},
			"definition":         Object{"linkSupport": true},
			"rename":             Object{"prepareSupport": true},
			"documentSymbol":     Object{"hierarchicalDocumentSymbolSupport": true},
			"completion":         Object{"completionItem": Object{"snippetSupport": true, "preselectSupport": true, "documentationFormat": markdown}},
			"signatureHelp": Object{"signatureInformation": Object{
				"documentationFormat": markdown, "parameterInformation": Object{"labelOffsetSupport": true},
			}},
			"codeAction": Object{
				"isPreferredSupport": true, "disabledSupport": true,
				"codeActionLiteralSupport": Object{"codeActionKind": Object{"valueSet": []string{"quickfix", "refactor"}}},
			},
		},
	}
}

// A Text is the content of a file with the way its columns are counted.
type Text struct {
	Content string
	UTF8    bool
}

// lines returns the offsets at which each line starts and, without its line end, ends.
func (t Text) lines() (spans [][2]int) {
	for start := 0; ; {
		length := strings.IndexAny(t.Content[start:], "\r\n")
		if length < 0 {
			return append(spans, [2]int{start, len(t.Content)})
		}
		spans = append(spans, [2]int{start, start + length})
		if start += length + 1; strings.HasPrefix(t.Content[start-1:], "\r\n") {
			start++
		}
	}
}

func (t Text) width(text string) int {
	if t.UTF8 {
		return len(text)
	}
	return len(utf16.Encode([]rune(text)))
}

// Position converts an offset.
func (t Text) Position(offset int) Position {
	lines := t.lines()
	line := len(lines) - 1
	for lines[line][0] > offset {
		line--
	}
	return Position{line, t.width(t.Content[lines[line][0]:min(offset, lines[line][1])])}
}

// Range converts two offsets.
func (t Text) Range(start, end int) Range { return Range{t.Position(start), t.Position(end)} }

// Offset converts a position, which must lie in the text and between two characters.
func (t Text) Offset(at Position) (int, error) {
	if lines := t.lines(); at.Line < len(lines) {
		offset, column := lines[at.Line][0], 0
		for column < at.Character && offset < lines[at.Line][1] {
			_, size := utf8.DecodeRuneInString(t.Content[offset:])
			column += t.width(t.Content[offset : offset+size])
			offset += size
		}
		if column == at.Character {
			return offset, nil
		}
	}
	return 0, fmt.Errorf("%v is no position in the text", at)
}

// Offsets converts a range, whose ends must be in order.
func (t Text) Offsets(r Range) (start, end int, err error) {
	start, startErr := t.Offset(r.Start)
	end, endErr := t.Offset(r.End)
	if err = errors.Join(startErr, endErr); err == nil && start > end {
		err = fmt.Errorf("%v ends before it starts", r)
	}
	return start, end, err
}

// Apply returns the content after edits, which must not overlap.
func (t Text) Apply(edits []TextEdit) (string, error) {
	edits = slices.Clone(edits)
	slices.SortStableFunc(edits, func(a, b TextEdit) int {
		return cmp.Or(a.Range.Start.Line-b.Range.Start.Line, a.Range.Start.Character-b.Range.Start.Character)
	})
	var out strings.Builder
	done := 0
	for _, edit := range edits {
		start, end, err := t.Offsets(edit.Range)
		if err != nil {
			return "", err
		}
		if start < done {
			return "", fmt.Errorf("the edit at %v overlaps the one before it", edit.Range)
		}
		out.WriteString(t.Content[done:start] + edit.NewText)
		done = end
	}
	return out.String() + t.Content[done:], nil
}
