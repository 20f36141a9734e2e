// Package setup is the init command: it plans a site's configuration, writes or
// prints it, and says what to do next.
package setup

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/project/adopt"
	"github.com/heitml-tools/heitml/internal/source"
)

// A Command is one run of init.
type Command struct {
	// DryRun prints the files to Out instead of writing them.
	DryRun bool
	// Out gets the report or, in a dry run, the files; Err then gets the report.
	Out, Err io.Writer
}

// Run sets up the site in dir.
func (c *Command) Run(ctx context.Context, dir string) error {
	snap, err := openSite(dir)
	if err != nil {
		return source.NewFileError(dir, err)
	}
	plan, err := adopt.Init(ctx, snap)
	if err != nil {
		return err
	}
	report := c.Out
	switch {
	case adopt.HasConfig(snap):
		fmt.Fprintf(report, "%s exists already, and is left as it is.\n", shown(snap, project.ConfigName))
	case c.DryRun:
		report = c.Err
		printFiles(c.Out, snap, plan)
	default:
		if err := plan.Apply(); err != nil {
			return err
		}
		for _, write := range plan.Writes {
			fmt.Fprintf(report, "Wrote %s.\n", shown(snap, write.File))
		}
	}
	for _, note := range plan.Notes {
		fmt.Fprintln(report, note)
	}
	if !c.DryRun {
		printNextSteps(report, project.Display(snap.Root()))
	}
	return nil
}

// openSite opens the project that dir is part of, or else dir as a new one.
func openSite(dir string) (*project.Snapshot, error) {
	root, err := source.Abs(dir)
	if err != nil {
		return nil, err
	}
	if info, err := os.Stat(root); err != nil {
		return nil, errors.New("no such folder")
	} else if !info.IsDir() {
		return nil, errors.New("not a folder; name the site's folder")
	}
	snap := project.Open(project.FindRoot(root, root))
	if len(snap.Files()) == 0 && !adopt.HasConfig(snap) {
		return nil, errors.New("no .hei or .heitml file here; name the site's folder")
	}
	return snap, nil
}

func shown(snap *project.Snapshot, file string) string {
	return project.Display(filepath.Join(snap.Root(), file))
}

// printFiles starts each with its name as a comment of TOML.
func printFiles(w io.Writer, snap *project.Snapshot, plan *adopt.Plan) {
	for i, write := range plan.Writes {
		if i > 0 {
			fmt.Fprintln(w)
		}
		if len(plan.Writes) > 1 {
			fmt.Fprintf(w, "# ---- %s\n", shown(snap, write.File))
		}
		fmt.Fprint(w, write.Text)
	}
}

func printNextSteps(w io.Writer, dir string) {
	if strings.ContainsAny(dir, " '&()") {
		dir = `"` + dir + `"`
	}
	fmt.Fprintf(w, "\nNext:\n  heitml-ls preview %s    shows the pages\n  heitml-ls check %[1]s      finds mistakes in them\n", dir)
}
