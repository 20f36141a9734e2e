// Package adopt looks at a site that was copied off its server, and works out the
// configuration under which it runs: where its includes lie, which dumps hold its
// tables, and what tables it needs if none does.
//
// Each function returns a [Plan]: the files to write, and notes for the user.
// [Init] plans a whole heitml.toml; [AddInclude] and [AddTables] plan one
// addition, for the preview's notices. Nothing is written before [Plan.Apply],
// and that only creates files or adds to a heitml.toml that has not changed since.
//
// A draft is a seed script of tables and columns that is inferred from the
// site's SQL and from the fields that its pages read of rows.
package adopt

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

// A Plan is a change to a site.
type Plan struct {
	// Title says in a few words what the plan does.
	Title string
	// Writes has heitml.toml last, so that it never names a file that is not there.
	Writes []Write
	// Notes are sentences about what was found and what is still lacking.
	Notes []string

	root string
}

// A Write is the whole new text of one file.
type Write struct {
	File string // relative to the root, with slashes
	Text string

	old *project.File // nil for a new file
}

var errExists = errors.New("exists already, so it was left alone")

// Apply writes the files. The error is a *source.FileError.
func (p *Plan) Apply() error {
	for _, w := range p.Writes {
		path := filepath.Join(p.root, filepath.FromSlash(w.File))
		var err error
		switch {
		case w.old != nil:
			err = source.Rewrite(path, w.old.Encoding, w.old.Text(), w.Text)
		case exists(path):
			err = errExists
		default:
			err = source.WriteFile(path, []byte(w.Text))
		}
		if err != nil {
			return source.NewFileError(w.File, err)
		}
	}
	return nil
}

func (p *Plan) note(format string, args ...any) {
	p.Notes = append(p.Notes, fmt.Sprintf(format, args...))
}

func exists(path string) bool {
	_, err := os.Lstat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

func configPath(snap *project.Snapshot) string { return filepath.Join(snap.Root(), project.ConfigName) }

// HasConfig reports whether the site has a heitml.toml, readable or not.
func HasConfig(snap *project.Snapshot) bool { return exists(configPath(snap)) }

// relative returns a path as heitml.toml and the notes spell it.
func relative(snap *project.Snapshot, path string) string {
	if rel, err := filepath.Rel(snap.Root(), path); err == nil {
		path = rel
	}
	return filepath.ToSlash(path)
}

// listed names a few items and counts the rest.
func listed(items []string) string {
	const shown = 6
	if len(items) <= shown {
		return strings.Join(items, ", ")
	}
	return fmt.Sprintf("%s and %d more", strings.Join(items[:shown], ", "), len(items)-shown)
}
