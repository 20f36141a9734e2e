// Package baseline records the findings that a site has today, so that check can
// report only new ones.
//
// A finding is recognised by its file, its rule and the code at and around it,
// white space left out. Neither its line number nor its message counts, so it
// survives moved lines, formatting, another encoding and a newer release.
//
// A baseline may stem from a release that read every legacy encoding as
// Windows-1252. So a finding that is not known is also sought as it would read then.
package baseline

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/heitml-tools/heitml/internal/cli/report"
	"github.com/heitml-tools/heitml/internal/source"
)

// formatVersion covers the layout of the file and the way keys are made.
const formatVersion = 1

// contextChars is how much of a finding's code, and of its line on either side,
// identifies it. A bound keeps the cost linear when a page is one long line.
const contextChars = 60

// A key identifies findings that cannot be told apart.
type key struct {
	File string `json:"file"` // relative to the baseline's folder, with slashes
	Rule string `json:"rule"`
	Code string `json:"code"`
	Line string `json:"context"` // a hash
}

type entry struct {
	key
	Count int `json:"count"`
}

// A Baseline is the content of one baseline file.
type Baseline struct {
	path, dir string
	counts    map[key]int
}

// Load reads a baseline file. If it does not exist the error matches
// fs.ErrNotExist, and the Baseline is empty and usable.
func Load(path string) (*Baseline, error) {
	abs, err := source.Abs(path)
	if err != nil {
		return nil, err
	}
	b := &Baseline{path: path, dir: filepath.Dir(abs), counts: map[key]int{}}
	data, err := os.ReadFile(path) // it may outgrow the limit for source files
	if err == nil {
		err = b.parse(data)
	}
	if err != nil {
		return b, source.NewFileError(path, err)
	}
	return b, nil
}

func (b *Baseline) parse(data []byte) error {
	if text, _, err := source.Decode(data); err == nil {
		data = []byte(text)
	}
	if len(bytes.TrimSpace(data)) == 0 {
		return nil
	}
	var content struct {
		Version  int             `json:"version"`
		Findings json.RawMessage `json:"findings"`
	}
	err := json.Unmarshal(data, &content)
	if syntaxErr, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("not a baseline file: line %d: %w", bytes.Count(data[:syntaxErr.Offset], []byte("\n"))+1, err)
	}
	if content.Version > formatVersion {
		return fmt.Errorf("a baseline of version %d, but this release reads version %d; update the heitml tools", content.Version, formatVersion)
	}
	var entries []entry
	if err != nil || content.Version < 1 || json.Unmarshal(content.Findings, &entries) != nil {
		return errors.New(`not a baseline file: it needs a "version" and a list of "findings"`)
	}
	for _, e := range entries {
		b.counts[e.key] += max(e.Count, 1)
	}
	return nil
}

// Filter returns the findings that the baseline does not cover, and how many of
// its entries for the checked files are no longer found.
func (b *Baseline) Filter(findings []report.Finding, checked []string) (fresh []report.Finding, gone int) {
	seen := map[key]int{}
	var misread misreading
	for _, f := range findings {
		k := b.keyOf(f)
		if seen[k] >= b.counts[k] {
			if old, ok := misread.span(f.Span); ok {
				k = b.keyOf(report.Finding{Span: old, Rule: f.Rule})
			}
		}
		if seen[k] >= b.counts[k] && f.Rule == "def-mismatch" && len(f.Notes) > 0 {
			// The first release reported a def that should be a defenv at the place of its note.
			k = b.keyOf(report.Finding{Span: f.Notes[0].Span, Rule: f.Rule})
		}
		if seen[k]++; seen[k] > b.counts[k] {
			fresh = append(fresh, f)
		}
	}
	isChecked := b.fileSet(checked)
	for k, count := range b.counts {
		if isChecked[k.File] {
			gone += max(count-seen[k], 0)
		}
	}
	return fresh, gone
}

// Update records findings and writes the file. They replace the entries of the
// checked files; those of other files stay for as long as the file exists.
func (b *Baseline) Update(findings []report.Finding, checked []string) error {
	counts, isChecked := map[key]int{}, b.fileSet(checked)
	for _, f := range findings {
		counts[b.keyOf(f)]++
	}
	for k, count := range b.counts {
		if !isChecked[k.File] && b.exists(k.File) {
			counts[k] = max(counts[k], count)
		}
	}
	b.counts = counts
	data, err := b.marshal()
	if err != nil {
		return err
	}
	return source.WriteFile(b.path, data)
}

func (b *Baseline) exists(rel string) bool {
	_, err := os.Lstat(filepath.Join(b.dir, filepath.FromSlash(rel)))
	return !errors.Is(err, fs.ErrNotExist)
}

// marshal writes one sorted entry a line, so that versions of the file merge well.
func (b *Baseline) marshal() ([]byte, error) {
	entries := make([]entry, 0, len(b.counts))
	for k, count := range b.counts {
		entries = append(entries, entry{k, count})
	}
	slices.SortFunc(entries, func(x, y entry) int {
		return cmp.Or(cmp.Compare(x.File, y.File), cmp.Compare(x.Rule, y.Rule), cmp.Compare(x.Code, y.Code), cmp.Compare(x.Line, y.Line))
	})
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	fmt.Fprintf(&out, "{\n  \"version\": %d,\n  \"findings\": [", formatVersion)
	for i, e := range entries {
		if i > 0 {
			out.WriteByte(',')
		}
		out.WriteString("\n    ")
		if err := encoder.Encode(e); err != nil {
			return nil, err
		}
		out.Truncate(out.Len() - len("\n"))
	}
	out.WriteString("\n  ]\n}\n")
	return out.Bytes(), nil
}

func (b *Baseline) fileSet(paths []string) map[string]bool {
	set := make(map[string]bool, len(paths))
	for _, path := range paths {
		set[b.rel(path)] = true
	}
	return set
}

// rel returns a file's name as JSON can store it.
func (b *Baseline) rel(path string) string {
	if rel, err := filepath.Rel(b.dir, path); err == nil {
		path = rel
	}
	return strings.ToValidUTF8(filepath.ToSlash(path), "\ufffd")
}

func (b *Baseline) keyOf(f report.Finding) key {
	text := f.Text.Text()
	lineStart, lineEnd := f.Text.LineSpan(f.Text.Position(f.Start, source.Bytes).Line)
	start := min(max(f.Start, lineStart), lineEnd)
	end := min(max(f.End, start), lineEnd)
	hash := sha256.Sum256([]byte(lastChars(text[lineStart:start]) + "\n" + firstChars(text[start:lineEnd])))
	return key{b.rel(f.File), f.Rule, firstChars(text[start:end]), fmt.Sprintf("%x", hash[:6])}
}

// firstChars returns the first contextChars characters that are not white space.
func firstChars(text string) string {
	chars := make([]rune, 0, contextChars)
	for _, r := range text {
		if len(chars) == contextChars {
			break
		}
		if !unicode.IsSpace(r) {
			chars = append(chars, r)
		}
	}
	return string(chars)
}

// lastChars is firstChars from the other end.
func lastChars(text string) string {
	from := len(text)
	for count := 0; from > 0 && count < contextChars; {
		r, size := utf8.DecodeLastRuneInString(text[:from])
		if from -= size; !unicode.IsSpace(r) {
			count++
		}
	}
	return firstChars(text[from:])
}
