package lsp

import (
	"context"
	"maps"
	"slices"
	"sync"

	"github.com/heitml-tools/heitml/internal/project"
)

// quickPages is how many of the pages that read a file judge it at each keystroke.
const quickPages = 2

// A verdict is the findings of one file in one snapshot.
type verdict struct {
	site     *project.Snapshot
	findings []finding
	// final is false if only some of the pages that read the file were asked.
	final bool
}

// A judge computes the findings of files and remembers the latest of each.
//
// A library is judged in every page that includes it, which on a large site
// takes seconds. So a few pages give a provisional verdict at once, and all of
// them the final one, equal to that of "heitml-ls check", when typing pauses.
type judge struct {
	mu       sync.Mutex
	verdicts map[string]verdict
}

func (j *judge) known(site *project.Snapshot, name string) (verdict, bool) {
	j.mu.Lock()
	defer j.mu.Unlock()
	known := j.verdicts[name]
	return known, known.site == site
}

func (j *judge) remember(name string, v verdict) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.verdicts == nil {
		j.verdicts = map[string]verdict{}
	}
	if known := j.verdicts[name]; known.site != v.site || !known.final {
		j.verdicts[name] = v
	}
}

// forgetClosed lets go of the snapshots in which closed files were judged.
func (j *judge) forgetClosed(w *workspace) {
	j.mu.Lock()
	defer j.mu.Unlock()
	maps.DeleteFunc(j.verdicts, func(name string, _ verdict) bool { return w.documents[name] == nil })
}

// quick returns a verdict at a cost that does not grow with the site.
func (j *judge) quick(ctx context.Context, v *view) (verdict, error) {
	if known, ok := j.known(v.site, v.name); ok {
		return known, nil
	}
	all := v.site.PagesOf(v.name)
	pages := samplePages(all, v.site.Buffers())
	findings, err := check(ctx, v.site, pages, []string{v.name})
	if err != nil {
		return verdict{}, err
	}
	result := verdict{site: v.site, findings: findings, final: len(pages) == len(all)}
	j.remember(v.name, result)
	return result, nil
}

// samplePages prefers the pages that are open, since the user is working on those.
func samplePages(all, open []string) []string {
	if len(all) <= quickPages {
		return all
	}
	sample := slices.DeleteFunc(open, func(name string) bool {
		_, found := slices.BinarySearch(all, name)
		return !found
	})
	for _, page := range all[:quickPages] {
		if !slices.Contains(sample, page) {
			sample = append(sample, page)
		}
	}
	sample = sample[:quickPages]
	slices.Sort(sample)
	return sample
}

// final returns the final findings of files of one site, by file.
func (j *judge) final(ctx context.Context, site *project.Snapshot, names ...string) (map[string][]finding, error) {
	byFile := map[string][]finding{}
	var files, pages []string
	for _, name := range names {
		if known, ok := j.known(site, name); ok && known.final {
			byFile[name] = known.findings
		} else {
			files, pages = append(files, name), append(pages, site.PagesOf(name)...)
		}
	}
	if files == nil {
		return byFile, nil
	}
	slices.Sort(pages)
	findings, err := check(ctx, site, slices.Compact(pages), files)
	if err != nil {
		return nil, err
	}
	for _, f := range findings {
		byFile[f.File] = append(byFile[f.File], f)
	}
	for _, name := range files {
		j.remember(name, verdict{site: site, findings: byFile[name], final: true})
	}
	return byFile, nil
}
