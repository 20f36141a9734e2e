package main

import (
	"context"
	"errors"
	"flag"
	"os"
	"os/signal"
	"runtime/debug"
	"strings"
	"syscall"
	"time"

	"github.com/heitml-tools/heitml/internal/host"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/interp"
)

var _ = register(command{
	name:    "render",
	args:    "[-query 'a=1&b=2'] [-now RFC3339] [-timeout 10s] [-allow LIST] FILE|-",
	summary: "Run a page and print what it produces.",
	details: `The page's output, and nothing more, goes to standard output. With "-" the page
is read from standard input, as if it lay in the current folder.

Mail, shell commands, written files and updates of a real database are listed on
standard error, and carried out only under -allow.

The exit code is 1 if the page fails. What it printed until then is kept.`,
	setup: func(flags *flag.FlagSet) runFunc {
		r := &renderer{}
		flags.StringVar(&r.query, "query", "", "the form fields (ff), as a URL's query `string`")
		flags.Func("now", "the page's date and `time`, such as 2001-03-09T14:30:00Z", r.setNow)
		flags.DurationVar(&r.opts.Timeout, "timeout", 10*time.Second, "the page's time limit")
		flags.Var(&r.opts.Allow, "allow", host.AllowUsage)
		return r.run
	},
})

// stdinName is the file name of a page read from standard input.
const stdinName = "<stdin>"

type renderer struct {
	query string
	now   time.Time
	opts  host.Options
}

func (r *renderer) setNow(text string) (err error) {
	if r.now, err = time.Parse(time.RFC3339, text); err != nil {
		return errors.New("write it as 2001-03-09T14:30:00Z or 2001-03-09T14:30:00+01:00")
	}
	return nil
}

func (r *renderer) run(ctx context.Context, std streams, args []string) error {
	if len(args) != 1 {
		return usageErrorf("name one page, or - for standard input")
	}
	if r.opts.Timeout <= 0 {
		return usageErrorf("-timeout must be more than zero")
	}
	snap, page, err := openPage(args[0], std)
	if err != nil {
		return err
	}

	tuneCollector()
	// An interrupt must also reach the page's shell commands and queries.
	ctx, stop := signal.NotifyContext(ctx, os.Interrupt, syscall.SIGTERM)
	defer stop()
	site := host.NewSite(r.opts)
	defer site.Close()
	fields := host.ParseQuery(strings.TrimPrefix(r.query, "?"))
	result := site.Run(ctx, std.out, snap, host.Request{Page: page, Fields: fields, Now: r.now})

	log := newRenderLog(std.err)
	log.effects(result)
	if failure, ok := errors.AsType[*interp.Error](result.Err); ok {
		log.failure(failure)
		return exitStatus(exitFailed)
	}
	return result.Err
}

// openPage returns the project of the page that arg names, and the page's path.
func openPage(arg string, std streams) (snap *project.Snapshot, page string, err error) {
	name := arg
	if arg == "-" {
		name = stdinName
	}
	if page, err = source.Abs(name); err != nil {
		return nil, "", err
	}
	snap = project.Open(project.FindRoot(page))
	if arg == "-" {
		text, _, err := source.Read(stdinName, std.in)
		return snap.WithBuffer(page, text), page, err
	}
	if _, err := snap.File(page); err != nil {
		return nil, "", source.NewFileError(arg, err)
	}
	return snap, page, nil
}

// tuneCollector suits a process that ends with its page: it collects rarely, but
// keeps garbage from adding much to the page's memory limit.
func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(400)
	}
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(700 << 20)
	}
}
