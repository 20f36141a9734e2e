package main

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/heitml-tools/heitml/fmtr"
	"github.com/heitml-tools/heitml/internal/parallel"
	"github.com/heitml-tools/heitml/internal/project"
)

// refuseChangedPages renders each file of the batch that is changed or includes
// a changed one, and fails the jobs whose formatting makes a difference.
func refuseChangedPages(snapshot *project.Snapshot, jobs []*job) {
	changed := map[string]*job{}
	for _, j := range jobs {
		if j.changes() {
			changed[j.name] = j
		}
	}
	if len(changed) == 0 {
		return
	}
	refusals := make([]map[string]error, len(jobs))
	parallel.Each(len(jobs), func(i int) {
		if jobs[i].file != nil {
			refusals[i] = verifyPage(snapshot, jobs[i], changed)
		}
	})
	for i, refused := range refusals {
		for name, difference := range refused {
			j := changed[name]
			if j == jobs[i] {
				j.err = fmt.Errorf("left alone: %w", difference)
			} else if j.err == nil {
				j.err = fmt.Errorf("left alone: in %s, %w", project.Display(jobs[i].name), difference)
			}
		}
	}
}

// verifyPage returns the files that must not be formatted for this page's sake.
func verifyPage(snapshot *project.Snapshot, page *job, changed map[string]*job) map[string]error {
	texts := map[string]string{}
	for tree := range snapshot.Page(page.name).WithIncludes() {
		if j := changed[tree.Name()]; j != nil {
			texts[j.name] = j.formatted
		}
	}
	verify := func(texts map[string]string) error {
		if len(texts) == 0 {
			return nil
		}
		return fmtr.Verify(context.Background(), page.file.Source, snapshot, texts)
	}
	if verify(texts) == nil {
		return nil
	}
	refused, accepted := map[string]error{}, map[string]string{}
	for _, name := range slices.Sorted(maps.Keys(texts)) {
		accepted[name] = texts[name]
		if err := verify(accepted); err != nil {
			refused[name] = err
			delete(accepted, name)
		}
	}
	return refused
}
