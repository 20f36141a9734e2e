package lsp

import (
	"context"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/project/sitecheck"
	"github.com/heitml-tools/heitml/syntax"
)

// quickPages is how many of the pages that read a file judge it at each keystroke.
const quickPages = 2

// A judge computes the findings of files and remembers the latest of each.
//
// A library is judged in every page that includes it, which on a large site
// takes seconds. So a few pages give a provisional verdict at once, and all of
// them the final one, equal to that of "heitml-ls check", when typing pauses.
type judge struct {
	mu       sync.Mutex
	verdicts map[string]verdict
}

// A verdict is the findings of one file in one workspace.
type verdict struct {
	workspace *workspace
	findings  []analysis.Finding
	final     bool

	sampled []analysis.Finding // what the few pages found, if the verdict is provisional
	lesson  lesson
}

// A lesson is how the last final verdict differed from what the few pages found.
// Applied to the next provisional ones, it keeps diagnostics from flickering.
type lesson struct {
	refuted map[claim]bool // nil before the first final verdict
	missed  []analysis.Finding
}

// A claim is a finding apart from its place, which typing moves.
type claim struct{ rule, message string }

func (j *judge) latest(name string) verdict {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.verdicts[name]
}

func (j *judge) remember(name string, v verdict) {
	j.mu.Lock()
	defer j.mu.Unlock()
	if j.verdicts == nil {
		j.verdicts = map[string]verdict{}
	}
	if known := j.verdicts[name]; known.workspace != v.workspace || !known.final {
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
	previous := j.latest(v.name)
	if previous.workspace == v.workspace {
		return previous, nil
	}
	readers := v.readersOf(v.name)
	site, all := readers[0].site, readers[0].pages
	sample := samplePages(all, site.Buffers())
	found, err := sitecheck.CheckIn(ctx, site, sample, []string{v.name})
	if err != nil {
		return verdict{}, err
	}
	next := verdict{workspace: v.workspace, findings: found, final: true}
	if len(all) > quickPages || len(readers) > 1 {
		next = verdict{workspace: v.workspace, findings: previous.lesson.apply(found, v.source), sampled: found, lesson: previous.lesson}
	}
	j.remember(v.name, next)
	return next, nil
}

// samplePages prefers the pages that are open, since the user is working on those.
// It needs all to be sorted, and overwrites open.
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
	return slices.Sorted(slices.Values(sample[:quickPages]))
}

// final returns the final findings of files, by file.
func (j *judge) final(ctx context.Context, w *workspace, names ...string) (map[string][]analysis.Finding, error) {
	byFile := map[string][]analysis.Finding{}
	var files []string
	for _, name := range names {
		if known := j.latest(name); known.workspace == w && known.final {
			byFile[name] = known.findings
		} else {
			files = append(files, name)
		}
	}
	found, err := checkInReaders(ctx, w, files)
	if err != nil {
		return nil, err
	}
	for _, name := range files {
		byFile[name] = found[name]
		previous := j.latest(name)
		next := verdict{workspace: w, findings: byFile[name], final: true, lesson: previous.lesson}
		if previous.workspace == w && !previous.final {
			next.lesson = learn(previous.sampled, next.findings)
		}
		j.remember(name, next)
	}
	return byFile, nil
}

// checkInReaders judges each file in all sites that read it.
func checkInReaders(ctx context.Context, w *workspace, names []string) (map[string][]analysis.Finding, error) {
	var sites []*project.Snapshot
	pages, files := map[*project.Snapshot][]string{}, map[*project.Snapshot][]string{}
	for _, name := range names {
		for _, r := range w.readersOf(name) {
			if files[r.site] == nil {
				sites = append(sites, r.site)
			}
			pages[r.site] = append(pages[r.site], r.pages...)
			files[r.site] = append(files[r.site], name)
		}
	}
	byFile := map[string][]analysis.Finding{}
	for _, site := range sites {
		slices.Sort(pages[site])
		findings, err := sitecheck.CheckIn(ctx, site, slices.Compact(pages[site]), files[site])
		if err != nil {
			return nil, err
		}
		inSite := groupByFile(findings)
		for _, name := range files[site] {
			if earlier, judged := byFile[name]; judged {
				byFile[name] = unite(withoutRefuted(earlier, inSite[name]), withoutRefuted(inSite[name], earlier))
			} else {
				byFile[name] = inSite[name]
			}
		}
	}
	return byFile, nil
}

func groupByFile(findings []analysis.Finding) map[string][]analysis.Finding {
	byFile := map[string][]analysis.Finding{}
	for _, f := range findings {
		byFile[f.Source.Name()] = append(byFile[f.Source.Name()], f)
	}
	return byFile
}

// withoutRefuted drops what one site calls unused and another does not.
func withoutRefuted(findings, other []analysis.Finding) []analysis.Finding {
	confirmed := spotsOf(other)
	return slices.DeleteFunc(slices.Clone(findings), func(f analysis.Finding) bool {
		return f.Rule == "unused" && !confirmed[spot{f.Rule, f.Start, f.End}]
	})
}

// unite returns the findings of one file from two lists, in order and each spot once.
func unite(a, b []analysis.Finding) []analysis.Finding {
	findings := slices.Concat(a, without(b, spotsOf(a)))
	slices.SortStableFunc(findings, func(a, b analysis.Finding) int { return a.Start - b.Start })
	return findings
}

// A spot is a finding apart from its message, which may depend on the page.
type spot struct {
	rule       string
	start, end int
}

func spotsOf(findings []analysis.Finding) map[spot]bool {
	spots := make(map[spot]bool, len(findings))
	for _, f := range findings {
		spots[spot{f.Rule, f.Start, f.End}] = true
	}
	return spots
}

func without(findings []analysis.Finding, spots map[spot]bool) []analysis.Finding {
	return slices.DeleteFunc(slices.Clone(findings), func(f analysis.Finding) bool { return spots[spot{f.Rule, f.Start, f.End}] })
}

func learn(sampled, final []analysis.Finding) lesson {
	l := lesson{refuted: map[claim]bool{}, missed: without(final, spotsOf(sampled))}
	for _, f := range without(sampled, spotsOf(final)) {
		l.refuted[claim{f.Rule, f.Message}] = true
	}
	return l
}

func (l lesson) apply(sampled []analysis.Finding, src *syntax.Source) []analysis.Finding {
	findings := slices.DeleteFunc(slices.Clone(sampled), func(f analysis.Finding) bool {
		// Most of a library is unused by any two pages.
		return l.refuted[claim{f.Rule, f.Message}] || l.refuted == nil && f.Rule == "unused"
	})
	var carried []analysis.Finding
	for _, f := range l.missed {
		if moved, ok := moveTo(f, src); ok {
			carried = append(carried, moved)
		}
	}
	return unite(findings, carried)
}

// moveTo finds a finding's place in a later text, if all edits were on one side of it.
func moveTo(f analysis.Finding, later *syntax.Source) (analysis.Finding, bool) {
	old, text := f.Source.Text(), later.Text()
	f.Source = later
	if strings.HasPrefix(text, old[:f.End]) {
		return f, true
	}
	unmoved := old[f.Start:]
	shift := len(text) - len(old)
	f.Start += shift
	f.End += shift
	return f, strings.HasSuffix(text, unmoved)
}
