package project

import (
	"sync"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// A File is one immutable version of a file or buffer. Snapshots hand out the
// same *File for as long as it is unchanged.
type File struct {
	Source   *syntax.Source
	Mapper   *source.Mapper
	Encoding source.Encoding // as read from disk; UTF-8 for ASCII and for a buffer. See Snapshot.EncodingOf.

	includesOnce sync.Once
	includes     fileIncludes // see includesOf

	wordsOnce sync.Once
	words     map[string]bool // see mayDefine

	stylingOnce sync.Once
	styling     Styling

	declaredOnce sync.Once
	declared     []source.Declaration // see declarations

	asSeed seedFacts // of a buffer
}

func newFile(name, text string, enc source.Encoding) *File {
	return &File{Source: syntax.NewSource(name, text), Mapper: source.NewMapper(text), Encoding: enc}
}

// Text returns the file's decoded text.
func (f *File) Text() string { return f.Mapper.Text() }

func (f *File) edit(start, end int, text string) *File {
	src := f.Source.Edit(start, end, text)
	return &File{Source: src, Mapper: f.Mapper.Update(src.Text(), start, end), Encoding: f.Encoding}
}

// successor returns the version of a file that has the given text, sharing what
// it can with the previous version, which may be nil.
func successor(previous *File, name, text string, enc source.Encoding) *File {
	switch {
	case previous == nil:
		return newFile(name, text, enc)
	case previous.Text() == text && previous.Encoding == enc:
		return previous
	case previous.Text() == text:
		return &File{Source: previous.Source, Mapper: previous.Mapper, Encoding: enc}
	}
	change := source.Difference(previous.Text(), text)
	file := previous.edit(change.Start, change.End, change.Text)
	file.Encoding = enc
	return file
}
