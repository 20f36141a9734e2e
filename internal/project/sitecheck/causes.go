package sitecheck

// This file leaves one finding for each mistake. Some mistakes bring further
// findings with them, as a forgotten include does. Which ones is not guessed:
// the mistakes are mended in a buffer, and what goes away with them was theirs.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/internal/project"
)

// causeRules are those whose mistakes change how the rest of a file is read, or
// what it knows. Each has the start of the titles of the fixes that mend such a mistake.
var causeRules = map[string][]string{
	"builtin-case": {""}, "comment-in-attribute": {""}, "comment-in-text": {""}, "greater-than": {""}, "script-escape": {""},
	"sql-error": {""}, "syntax": {""}, "type-error": {"Compare"}, "unknown-function": {"Include"}, "unknown-tag": {"Include", "Change"},
}

// neverErrors are the causeRules that the first release did not have.
var neverErrors = []string{"comment-in-text", "script-escape", "sql-error"}

// parseRules report that a file cannot be read as it is.
var parseRules = []string{"def-mismatch", "include-cycle", "missing-include", "syntax", "unclosed-block"}

// remedyOf returns the edits that mend a finding which may cause others, if they lie in its file.
func remedyOf(f analysis.Finding) []analysis.Edit {
	if len(f.Fixes) == 0 {
		return nil
	}
	fix := f.Fixes[0]
	isRemedy := slices.ContainsFunc(causeRules[f.Rule], func(start string) bool { return strings.HasPrefix(fix.Title, start) })
	if !isRemedy || slices.ContainsFunc(fix.Edits, func(e analysis.Edit) bool { return e.Source != f.Source }) {
		return nil
	}
	return fix.Edits
}

// A repair is one file with its causes mended.
type repair struct {
	edits  []analysis.Edit // ordered
	causes []int           // the indexes of their findings, in order
	// sameAs holds, for a finding with the same remedy as an earlier one, the index of that.
	sameAs map[int]int
}

// repairOf takes the findings of one file.
func repairOf(findings []analysis.Finding) repair {
	r := repair{sameAs: map[int]int{}}
	mended := map[analysis.Edit]int{}
	for i, f := range findings {
		edits := remedyOf(f)
		if len(edits) == 0 {
			continue
		}
		if first, ok := mended[edits[0]]; ok {
			r.sameAs[i] = first
		} else if len(r.causes) < maxCauses && !slices.ContainsFunc(edits, r.overlaps) {
			mended[edits[0]] = i
			r.edits, r.causes = append(r.edits, edits...), append(r.causes, i)
		}
	}
	slices.SortStableFunc(r.edits, func(a, b analysis.Edit) int { return a.Start - b.Start })
	return r
}

// maxCauses keeps the work on a file with thousands of mistakes linear.
const maxCauses = 100

func (r *repair) overlaps(e analysis.Edit) bool {
	return slices.ContainsFunc(r.edits, func(other analysis.Edit) bool { return e.Start < other.End && other.Start < e.End })
}

// mayBeConsequence passes over hints, which are not worth a second check.
func (r *repair) mayBeConsequence(i int, f analysis.Finding) bool {
	return f.Severity != analysis.Hint && !slices.Contains(r.causes, i)
}

func (r *repair) mayExplain(findings []analysis.Finding) bool {
	for i, f := range findings {
		if len(r.causes) > 0 && r.mayBeConsequence(i, f) {
			return true
		}
	}
	return false
}

// moved returns where an offset is after the edits.
func (r *repair) moved(offset int) int {
	moved := offset
	for _, e := range r.edits {
		if e.End <= offset {
			moved += len(e.Text) - (e.End - e.Start)
		}
	}
	return moved
}

// withoutConsequences takes findings that are ordered by file, and the check that gave them.
func withoutConsequences(snap *project.Snapshot, findings []analysis.Finding, check func(*project.Snapshot, []string) ([]analysis.Finding, error)) ([]analysis.Finding, error) {
	files := byFile(findings)
	mended, repairs := snap, map[string]repair{}
	var names []string
	for _, list := range files {
		if r := repairOf(list); r.mayExplain(list) {
			name := list[0].Source.Name()
			mended, repairs[name], names = mended.WithBuffer(name, apply(r.edits)), r, append(names, name)
		}
	}
	if len(names) == 0 {
		return findings, nil
	}
	after, err := check(mended, names)
	if err != nil {
		return nil, err
	}
	remaining := map[string][]analysis.Finding{}
	for _, list := range byFile(after) {
		remaining[list[0].Source.Name()] = list
	}
	var kept []analysis.Finding
	for _, list := range files {
		if r, ok := repairs[list[0].Source.Name()]; ok {
			list = r.sift(list, remaining[list[0].Source.Name()], snap.Config())
		}
		kept = append(kept, list...)
	}
	return kept, nil
}

func byFile(findings []analysis.Finding) (files [][]analysis.Finding) {
	start := 0
	for i := range findings {
		if i+1 == len(findings) || findings[i+1].Source != findings[i].Source {
			files, start = append(files, findings[start:i+1]), i+1
		}
	}
	return files
}

// sift returns those of a file's findings that are causes, or are still there after the repair.
func (r *repair) sift(before, after []analysis.Finding, config *project.Config) (kept []analysis.Finding) {
	old, stays := map[int]bool{}, map[int]bool{}
	for _, f := range before {
		old[r.moved(f.Start)] = true
	}
	for _, f := range after {
		if !old[f.Start] && slices.Contains(parseRules, f.Rule) {
			return before // a wrong guess, whose errors may hide the rest
		}
		stays[f.Start] = true
	}
	dropped, count := map[int]bool{}, map[int]int{}
	for i, f := range before {
		if !r.mayBeConsequence(i, f) || stays[r.moved(f.Start)] {
			continue
		}
		cause := r.causeOf(i)
		if takesPlace(&before[cause], f, config) {
			dropped[i] = true
			count[cause]++
		}
	}
	for i, f := range before {
		if count[i] > 0 {
			f.Message += fmt.Sprintf(" (this also mends %d more)", count[i])
		}
		if !dropped[i] {
			kept = append(kept, f)
		}
	}
	return kept
}

// takesPlace reports whether a cause can stand for a consequence. A page that fails
// must not pass for want of its error, so the cause becomes one, unless its rule is
// new, and so never an error, or has its severity from the user.
func takesPlace(cause *analysis.Finding, consequence analysis.Finding, config *project.Config) bool {
	if consequence.Severity != analysis.Error || cause.Severity == analysis.Error {
		return cause.Severity != analysis.Hint
	}
	if _, isSet := config.Rules[cause.Rule]; isSet || slices.Contains(neverErrors, cause.Rule) {
		return false
	}
	cause.Severity = analysis.Error
	return true
}

// causeOf returns the cause with the same remedy as a finding, else the nearest one before it, else the first.
func (r *repair) causeOf(finding int) int {
	if cause, ok := r.sameAs[finding]; ok {
		return cause
	}
	after, _ := slices.BinarySearch(r.causes, finding)
	return r.causes[max(after-1, 0)]
}
