// Package site opens a folder of heitml pages, and checks and runs them as the
// commands of heitml-ls do: with the folder's heitml.toml, its encodings, the
// bundled library, databases and sessions.
//
// A [Site] is safe for concurrent use, and each call sees the files as they are
// then. A page is compiled when it first runs, and again only after a change to
// a file that it came from.
//
// An effect is a mail, a shell command, a file to write or an update of a real
// database. Effects are recorded, and carried out only as far as [Allow] says,
// so a stranger's site can be run without changing anything outside the process.
//
// A file is named by its absolute path, or by its path from the site's root.
package site

import (
	"errors"
	"io"
	"log"
	"os"
	"path/filepath"
	"time"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/project/sitecheck"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// Options holds what the caller decides, and no file of a site can. The zero
// value only records effects.
type Options struct {
	Allow Allow

	// Timeout bounds each run of a page. Zero means 10 s.
	Timeout time.Duration

	// Notices, if not nil, gets a line for each thing that the databases have to
	// say: how far a large seed has got, and which of its statements were skipped.
	Notices io.Writer
}

// Allow says which effects are carried out. Without DBWrite, pages change a copy
// in memory of an SQLite database, and only read from a database server.
type Allow struct {
	Shell, Mail, WriteFile, DBWrite bool
}

// A Site is an open folder of pages, with the databases and sessions that its runs share.
type Site struct {
	root  string
	files *project.Live
	host  *host.Site
}

// Open opens the site that the folder dir belongs to. Its root is the nearest
// folder upward with a heitml.toml, or else dir. Open fails if that file has
// mistakes, with a line for each. The caller should Close the site.
func Open(dir string, opts Options) (*Site, error) {
	abs, err := source.Abs(dir)
	if err != nil {
		return nil, source.NewFileError(dir, err)
	}
	info, err := os.Stat(abs)
	if err != nil {
		return nil, source.NewFileError(dir, err)
	}
	if !info.IsDir() {
		return nil, source.NewFileError(dir, errors.New("is a file; open the folder that holds it"))
	}
	root := project.FindRoot(abs, abs)
	if snap := project.Open(root); snap.ConfigErr() != nil {
		return nil, configError(snap)
	}
	return &Site{
		root:  root,
		files: project.NewLive(root),
		host:  host.NewSite(host.Options{Allow: host.Allow(opts.Allow), Timeout: opts.Timeout, Notify: linesTo(opts.Notices)}),
	}, nil
}

func linesTo(w io.Writer) func(string) {
	if w == nil {
		return nil
	}
	logger := log.New(w, "", 0) // which lets one goroutine write at a time
	return func(line string) { logger.Println(line) }
}

// Root returns the absolute path of the site's folder.
func (s *Site) Root() string { return s.root }

// Close frees the databases and ends the sessions. Runs that are under way may still finish.
func (s *Site) Close() { s.host.Close() }

// Position returns the line and the column of a byte offset in src, such as the
// start of a finding or of an effect's place. Both count from 1, the column in characters.
func Position(src *syntax.Source, offset int) (line, column int) {
	at := source.MapperOf(src).Position(offset, source.Chars)
	return at.Line + 1, at.Column + 1
}

// path returns the name by which a snapshot knows a file.
func (s *Site) path(file string) string {
	if filepath.IsAbs(file) {
		return source.Canonical(file)
	}
	return filepath.Join(s.root, filepath.FromSlash(file))
}

func configError(snap *project.Snapshot) error {
	return project.JoinConfigErrors(sitecheck.ConfigErrors(snap))
}
