package sitecheck

import (
	"context"
	"slices"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

// maxFixRounds bounds the rounds that fixes need when they overlap or uncover each other.
const maxFixRounds = 10

// Fix applies the safe fixes of the findings in the named files and writes the
// files that change. It returns the snapshot that sees them, the names of those
// written, and an error for each one that could not be.
func Fix(ctx context.Context, snap *project.Snapshot, files []string) (next *project.Snapshot, written []string, errs []error) {
	fixed, err := fixInBuffers(ctx, snap, files)
	if err != nil {
		return snap, nil, []error{err}
	}
	for _, name := range fixed.Buffers() {
		old, err := snap.File(name)
		if err == nil {
			enc, _ := snap.EncodingOf(name)
			err = source.Rewrite(name, enc, old.Text(), fixed.Buffer(name).Text())
		}
		if err != nil {
			errs = append(errs, source.NewFileError(project.Display(name), err))
		} else {
			written = append(written, name)
		}
	}
	if len(written) == 0 {
		return snap, nil, errs
	}
	return snap.WithDiskChanges(written...), written, errs
}

// fixInBuffers returns the snapshot with a buffer for each fixed file.
func fixInBuffers(ctx context.Context, snap *project.Snapshot, files []string) (*project.Snapshot, error) {
	editable := make(map[string]bool, len(files))
	for _, file := range files {
		editable[file] = true
	}
	findings, err := Check(ctx, snap, files)
	for round := 0; round < maxFixRounds && err == nil; round++ {
		edits := safeEdits(findings, editable)
		if len(edits) == 0 {
			break
		}
		next := snap
		for name, list := range edits {
			next = next.WithBuffer(name, apply(list))
		}
		var after []analysis.Finding
		after, err = Check(ctx, next, files)
		harmed := withMoreErrors(findings, after)
		if len(harmed) == 0 {
			snap, findings = next, after
			continue
		}
		// The round is dropped, and tried again without the files to blame.
		for name := range edits {
			affected := slices.Concat([]string{name}, snap.PagesOf(name), snap.Includes(name))
			if slices.ContainsFunc(affected, func(f string) bool { return harmed[f] }) {
				delete(editable, name)
			}
		}
	}
	return snap, err
}

// withMoreErrors returns the files that have more errors after a change than before.
func withMoreErrors(before, after []analysis.Finding) map[string]bool {
	old := countErrors(before)
	files := map[string]bool{}
	for name, count := range countErrors(after) {
		if count > old[name] {
			files[name] = true
		}
	}
	return files
}

func countErrors(findings []analysis.Finding) map[string]int {
	byFile := map[string]int{}
	for _, f := range findings {
		if f.Severity == analysis.Error {
			byFile[f.Source.Name()]++
		}
	}
	return byFile
}

// safeEdits returns, by file, the edits of each finding's first safe fix, leaving
// out for this round any fix that touches an earlier one.
func safeEdits(findings []analysis.Finding, editable map[string]bool) map[string][]analysis.Edit {
	edits := map[string][]analysis.Edit{}
	taken := map[string][]bool{} // by file and offset
	blocked := func(e analysis.Edit) bool {
		name := e.Source.Name()
		return !editable[name] || taken[name] != nil && slices.Contains(taken[name][e.Start:e.End+1], true)
	}
	for _, f := range findings {
		i := slices.IndexFunc(f.Fixes, func(fix analysis.Fix) bool { return fix.Safe })
		if i < 0 || slices.ContainsFunc(f.Fixes[i].Edits, blocked) {
			continue
		}
		for _, e := range f.Fixes[i].Edits {
			name := e.Source.Name()
			if taken[name] == nil {
				taken[name] = make([]bool, len(e.Source.Text())+1)
			}
			for offset := e.Start; offset <= e.End; offset++ {
				taken[name][offset] = true
			}
			edits[name] = append(edits[name], e)
		}
	}
	return edits
}

// apply returns the text of one source after edits to it.
func apply(edits []analysis.Edit) string {
	plain := make([]source.Edit, len(edits))
	for i, e := range edits {
		plain[i] = source.Edit{Start: e.Start, End: e.End, Text: e.Text}
	}
	return source.Apply(edits[0].Source.Text(), plain)
}
