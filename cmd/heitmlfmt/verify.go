package main

import (
	"context"
	"errors"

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
	refusals := make([][]*fmtr.Difference, len(jobs))
	parallel.Each(len(jobs), func(i int) {
		if jobs[i].file != nil {
			refusals[i] = verifyPage(snapshot, jobs[i], changed)
		}
	})
	for i, refused := range refusals {
		for _, d := range refused {
			if j := changed[d.File]; j.err == nil || j == jobs[i] {
				j.err = &refusal{d, jobs[i].name}
			}
		}
	}
}

// A refusal is a difference that showed in a page.
type refusal struct {
	*fmtr.Difference
	page string
}

// verifyPage returns a difference for each file that changes the page.
func verifyPage(snapshot *project.Snapshot, page *job, changed map[string]*job) (refused []*fmtr.Difference) {
	texts := map[string]string{}
	for tree := range snapshot.Page(page.name).WithIncludes() {
		if j := changed[tree.Name()]; j != nil {
			texts[j.name] = j.formatted
		}
	}
	for len(texts) > 0 {
		d, differs := errors.AsType[*fmtr.Difference](fmtr.Verify(context.Background(), page.file.Source, page.loader, texts))
		if !differs || changed[d.File] == nil {
			break
		}
		refused = append(refused, d)
		delete(texts, d.File)
	}
	return refused
}
