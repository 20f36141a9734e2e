package main

import (
	"cmp"
	"io"

	"github.com/heitml-tools/heitml/fmtr"
	"github.com/heitml-tools/heitml/internal/parallel"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/project/fmtconfig"
	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// inputName stands for standard input that -filename does not name.
const inputName = "<standard input>"

// A batch is one run of the command.
type batch struct {
	options
	stdout, stderr io.Writer
	settings       fmtconfig.Resolver
	exit           int
	lastProblem    string
}

// A job is one file on its way through a batch.
type job struct {
	name      string
	file      *project.File
	loader    syntax.Loader
	stored    string // its bytes
	encoding  source.Encoding
	formatted string // not computed for -l alone
	untidy    bool
	err       error
}

func (j *job) changes() bool { return j.err == nil && j.untidy }

func (b *batch) formatInput(stdin io.Reader) {
	data, err := source.ReadRawFrom(cmp.Or(b.filename, inputName), stdin)
	name := inputName
	if err == nil && b.filename != "" {
		name, err = source.Abs(b.filename)
	}
	if err != nil {
		b.problem(err)
		return
	}
	snapshot := project.Open(project.FindRoot(name))
	text, encoding, err := snapshot.Decode(data)
	if err != nil {
		b.problem(source.NewFileError(cmp.Or(b.filename, inputName), err))
		return
	}
	j := b.format(snapshot.WithBuffer(name, text), name)
	j.stored, j.encoding = data, encoding
	b.report(j)
}

func (b *batch) formatPaths(paths []string) {
	selections, errs := project.Select(paths)
	for _, err := range errs {
		b.problem(err)
	}
	for _, selection := range selections {
		if err := selection.Snapshot.ConfigErr(); err != nil {
			b.problem(err)
			continue
		}
		jobs := make([]*job, len(selection.Files))
		parallel.Each(len(jobs), func(i int) { jobs[i] = b.format(selection.Snapshot, selection.Files[i]) })
		if b.write {
			if b.verify {
				refuseChangedPages(selection.Snapshot, jobs)
			}
			parallel.Each(len(jobs), func(i int) { jobs[i].write() })
		}
		for _, j := range jobs {
			b.report(j)
		}
	}
}

func (b *batch) format(snapshot *project.Snapshot, name string) *job {
	settings, err := b.settings.For(snapshot, name)
	j := &job{name: name, loader: settings.Loader}
	if j.err = err; err != nil {
		return j
	}
	if j.file, err = snapshot.File(name); err != nil {
		if !settings.Ignored {
			j.err = source.NewFileError(project.Display(name), err)
		}
		return j
	}
	j.stored, j.encoding, j.formatted = snapshot.Stored(name), j.file.Encoding, j.file.Text()
	if settings.Ignored {
		return j
	}
	settings.KeepText = settings.KeepText || b.keepText
	src := syntax.NewSource(name, j.file.Text()) // the snapshot's own would keep the tree alive
	if b.list && !b.write && !b.diff {
		tidy, err := fmtr.IsFormatted(src, settings.Loader, settings.Options)
		j.untidy, j.err = !tidy, err
	} else {
		j.formatted, j.err = fmtr.Format(src, settings.Loader, settings.Options)
		j.untidy = j.formatted != src.Text()
	}
	return j
}

// encoded returns the formatted file's bytes.
func (j *job) encoded() ([]byte, error) {
	data, err := source.EncodeLike(j.stored, j.encoding, j.formatted)
	if err != nil {
		return nil, source.NewFileError(project.Display(j.name), err)
	}
	return data, nil
}

func (j *job) write() {
	if !j.changes() {
		return
	}
	err := source.Rewrite(j.name, j.encoding, j.file.Text(), j.formatted)
	if err == nil {
		return
	}
	// A link to the file may have been written already.
	now, _ := source.ReadRaw(j.name)
	if text, _ := source.DecodeFile(now, j.encoding); text != j.formatted {
		j.err = source.NewFileError(project.Display(j.name), err)
	}
}
