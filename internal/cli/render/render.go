// Package render is the command "heitml-ls render": it runs one page through
// package site, and tells on standard error what the page did besides printing.
package render

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/interp"
	"github.com/heitml-tools/heitml/site"
)

// stdinName is the file name of a page read from standard input.
const stdinName = "<stdin>"

// A Command holds the flags and the streams of one run.
type Command struct {
	Query    string
	Now      time.Time
	Timeout  time.Duration
	Allow    host.Allow
	Encoding Encoding

	In       io.Reader
	Out, Err io.Writer
}

// Run renders the page that arg names, "-" for standard input. A page that
// fails is reported here; the error is for one that could not be started.
func (c *Command) Run(ctx context.Context, arg string) (failed bool, err error) {
	job := site.Job{Query: c.Query, Now: c.Now}
	var input []byte
	if arg == "-" {
		// Read before signals are caught, so that Ctrl-C ends a wait for input.
		input, err = io.ReadAll(io.LimitReader(c.In, source.MaxSize+1))
		if err != nil {
			return false, source.NewFileError(stdinName, err)
		}
		arg, job.Content = stdinName, bytes.NewReader(input)
	} else if _, err := os.Stat(arg); err != nil {
		return false, source.NewFileError(arg, err)
	}
	if job.File, err = source.Abs(arg); err != nil {
		return false, err
	}
	s, err := site.Open(project.FindRoot(job.File), site.Options{Allow: site.Allow(c.Allow), Timeout: c.Timeout, Notices: c.Err})
	if err != nil {
		return false, err
	}
	defer s.Close()
	// An interrupt must also reach the page's shell commands and queries.
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	out := newOutput(c.Out, c.Encoding, func() source.Encoding { return encodingOf(job.File, input) })
	result, err := s.Render(ctx, out, job)
	if closeErr := out.Close(); err == nil {
		err = closeErr
	}

	log := newLog(c.Err)
	if note := out.contradiction(); note != "" {
		log.line(arg + ": " + note)
	}
	log.effects(result)
	if failure, ok := errors.AsType[*interp.Error](err); ok {
		log.failure(failure)
		return true, nil
	}
	if _, unreadable := errors.AsType[*source.FileError](err); unreadable {
		return false, source.NewFileError(arg, err) // as the user spelled it
	}
	return false, err
}
