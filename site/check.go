package site

// The methods of this file concern the whole site. Each reads it afresh and
// retains nothing, so that checking does not weigh on a process that runs pages.

import (
	"context"
	"errors"
	"slices"

	"github.com/heitml-tools/heitml/analysis"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/project/sitecheck"
	"github.com/heitml-tools/heitml/internal/source"
)

// Pages returns the .hei and .heitml files that no other file statically
// includes, sorted, as paths from the root with slashes. It leaves out hidden and
// ignored files, and folders that have a heitml.toml of their own.
func (s *Site) Pages() ([]string, error) {
	snap := project.Open(s.root)
	if err := snap.ConfigErr(); err != nil {
		return nil, err
	}
	var pages []string
	for _, page := range snap.Pages() {
		if rel, inside := snap.Rel(page); inside {
			pages = append(pages, rel)
		}
	}
	return pages, nil
}

// Check returns the findings in the named files, or with none in the whole site,
// and the errors and warnings in what these include. A fragment is judged in the
// pages that include it. The findings are ordered by file and position, and their
// sources are named by absolute paths. No page is run.
//
// Files that cannot be read give an error with a line for each, beside the
// findings of the others. Any other error comes without findings.
func (s *Site) Check(ctx context.Context, files ...string) ([]analysis.Finding, error) {
	chosen, err := s.choose(files)
	if err != nil {
		return nil, err
	}
	findings, err := sitecheck.CheckWithIncludes(ctx, chosen.snap, chosen.readable)
	if err != nil {
		return nil, err
	}
	return findings, errors.Join(chosen.errs...)
}

// Fix applies the safe fixes of the findings in the named files, or with none in
// the whole site, and returns the absolute paths of the files that it has
// rewritten. The error has a line for each file that could not be read or written.
func (s *Site) Fix(ctx context.Context, files ...string) (written []string, err error) {
	chosen, err := s.choose(files)
	if err != nil {
		return nil, err
	}
	_, written, errs := sitecheck.Fix(ctx, chosen.snap, chosen.readable)
	return written, errors.Join(slices.Concat(chosen.errs, errs)...)
}

// A choice is the files that a call is about.
type choice struct {
	snap     *project.Snapshot
	readable []string
	errs     []error // a *source.FileError for each of the others
}

func (s *Site) choose(files []string) (choice, error) {
	paths := make([]string, len(files))
	for i, file := range files {
		paths[i] = s.path(file)
	}
	c := choice{snap: project.Open(s.root).WithFiles(paths)}
	if err := configError(c.snap); err != nil {
		return c, err
	}
	if len(files) == 0 {
		paths = c.snap.Files()
		c.errs = c.snap.WalkErrors()
	}
	c.snap.Index() // reads the files in parallel
	for _, path := range paths {
		if _, err := c.snap.File(path); err != nil {
			c.errs = append(c.errs, source.NewFileError(project.Display(path), err))
		} else {
			c.readable = append(c.readable, path)
		}
	}
	return c, nil
}
