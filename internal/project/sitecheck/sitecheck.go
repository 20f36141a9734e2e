package sitecheck

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"sync"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/internal/lang/siteview"
	"github.com/heitml-tools/heitml/internal/parallel"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/project/tables"
	"github.com/heitml-tools/heitml/internal/spelling"
	"github.com/heitml-tools/heitml/syntax"
)

// Check returns the findings in the named files, ordered by file and position,
// each file judged in every page that reads it. Ignored, bundled and unreadable
// files have none. The only error is that of ctx.
func Check(ctx context.Context, snap *project.Snapshot, files []string) ([]analysis.Finding, error) {
	return CheckIn(ctx, snap, Pages(snap, files), files)
}

// Pages returns, sorted, the pages in which Check judges the named files.
func Pages(snap *project.Snapshot, files []string) []string {
	return slices.Clone(snap.PagesOfAll(files))
}

// CheckIn is Check with the pages given. A file that none of them reads is judged
// as a page of its own. With only some of a fragment's pages the answer is quick
// but provisional: it lacks what only the others bring out, and may call unused
// what only they use.
func CheckIn(ctx context.Context, snap *project.Snapshot, pages, files []string) ([]analysis.Finding, error) {
	findings, err := analyze(ctx, snap, pages, files)
	if err != nil {
		return nil, err
	}
	return withoutConsequences(snap, findings, func(mended *project.Snapshot, files []string) ([]analysis.Finding, error) {
		return analyze(ctx, mended, pagesReading(snap, pages, files), files)
	})
}

// pagesReading returns those of the pages that read any of the files.
func pagesReading(snap *project.Snapshot, pages, files []string) []string {
	return slices.DeleteFunc(slices.Clone(pages), func(name string) bool {
		page := snap.Page(name)
		if page == nil {
			return true
		}
		for tree := range page.WithIncludes() {
			if _, isRead := slices.BinarySearch(files, tree.Name()); isRead {
				return false
			}
		}
		return true
	})
}

// analyze returns all that the rules find.
func analyze(ctx context.Context, snap *project.Snapshot, pages, files []string) ([]analysis.Finding, error) {
	wanted := make(map[string]bool, len(files))
	for _, file := range files {
		if !project.IsBundled(file) && !snap.Ignored(file) {
			wanted[file] = true
		}
	}
	if len(wanted) == 0 {
		return nil, ctx.Err()
	}
	trees := parse(ctx, snap, pages)
	trees = append(trees, parse(ctx, snap, unread(wanted, trees))...)
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	view := siteview.View{Files: snap, Links: newLinkedSite(snap), Databases: databases{tables.Of(snap)}}
	findings, err := analysis.Check(siteview.With(ctx, view), trees, analysis.Options{
		Severities:    severities(snap.Config()),
		Only:          func(file string) bool { return wanted[file] },
		Ignored:       func(file string) bool { return project.IsBundled(file) || snap.Ignored(file) },
		FindLibrary:   func(from, name string) string { return findLibrary(snap, from, name) },
		DynamicPages:  sync.OnceValue(func() []*syntax.Tree { return parse(ctx, snap, snap.DynamicPages()) }),
		EncodingDoubt: snap.EncodingDoubt,
		IncludeSearch: snap,
	})
	for i := range findings {
		findings[i].Fixes = slices.DeleteFunc(findings[i].Fixes, editsBundled)
	}
	return findings, err
}

func editsBundled(fix analysis.Fix) bool {
	return slices.ContainsFunc(fix.Edits, func(e analysis.Edit) bool { return project.IsBundled(e.Source.Name()) })
}

// CheckWithIncludes is Check plus the errors and warnings of the files that the
// named ones include. Their hints are left out: what these pages do not use,
// others may.
func CheckWithIncludes(ctx context.Context, snap *project.Snapshot, files []string) ([]analysis.Finding, error) {
	findings, err := CheckIn(ctx, snap, Pages(snap, files), slices.Concat(files, snap.Includes(files...)))
	named := make(map[string]bool, len(files))
	for _, file := range files {
		named[file] = true
	}
	return slices.DeleteFunc(findings, func(f analysis.Finding) bool {
		return !named[f.Source.Name()] && (f.Severity == analysis.Hint || f.Rule == "unused")
	}), err
}

// parse returns the trees of the pages that can be read. It stops early if ctx ends.
func parse(ctx context.Context, snap *project.Snapshot, pages []string) []*syntax.Tree {
	trees := make([]*syntax.Tree, len(pages))
	parallel.EachFor(ctx, len(pages), func(i int) {
		if ctx.Err() == nil {
			trees[i] = snap.Page(pages[i])
		}
	})
	return slices.DeleteFunc(trees, func(tree *syntax.Tree) bool { return tree == nil })
}

// unread returns the files, sorted, that are in none of the pages.
func unread(files map[string]bool, pages []*syntax.Tree) []string {
	left := maps.Clone(files)
	for _, page := range pages {
		if len(left) == 0 {
			break
		}
		for tree := range page.WithIncludes() {
			delete(left, tree.Name())
		}
	}
	return slices.Sorted(maps.Keys(left))
}

// maxDefiners bounds the search when many pages define a name and none can be included.
const maxDefiners = 8

func findLibrary(snap *project.Snapshot, from, name string) string {
	tried := 0
	for definer := range snap.Definers(name) {
		if include, ok := snap.IncludeName(from, definer); ok && definer != from {
			return include
		}
		if tried++; tried == maxDefiners {
			break
		}
	}
	return ""
}

func severities(config *project.Config) map[string]analysis.Severity {
	byRule := make(map[string]analysis.Severity, len(config.Rules))
	for rule, severity := range config.Rules {
		byRule[rule] = analysis.Severity(severity)
	}
	return byRule
}

// RuleIDs returns the id of every rule, sorted.
func RuleIDs() (ids []string) {
	for _, rule := range analysis.Rules() {
		ids = append(ids, rule.ID)
	}
	return ids
}

// ConfigErrors returns the snapshot's ConfigErrors and one for each unknown rule
// that the configuration names, in the order of the file.
func ConfigErrors(snap *project.Snapshot) []*project.ConfigError {
	errs, config, known := slices.Clone(snap.ConfigErrors()), snap.Config(), RuleIDs()
	for rule := range config.Rules {
		if slices.Contains(known, rule) {
			continue
		}
		hint := `"heitml-ls help rules" lists them`
		if near, ok := spelling.Nearest(rule, slices.Values(known)); ok {
			hint = fmt.Sprintf("did you mean %q?", near)
		}
		errs = append(errs, config.ErrorAt(fmt.Sprintf("unknown rule %q; %s", rule, hint), "rules", rule))
	}
	slices.SortStableFunc(errs, func(a, b *project.ConfigError) int { return a.Start - b.Start })
	return errs
}
