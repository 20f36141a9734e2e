package project

import (
	"sync"
	"unicode/utf8"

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
	old := previous.Text()
	head, tail := sharedEnds(old, text)
	file := previous.edit(head, len(old)-tail, text[head:len(text)-tail])
	file.Encoding = enc
	return file
}

// sharedEnds returns how many bytes of whole characters a and b have in common
// at their start and, after that, at their end.
func sharedEnds(a, b string) (head, tail int) {
	shorter := min(len(a), len(b))
	for head < shorter && a[head] == b[head] {
		head++
	}
	for head > 0 && head < len(a) && !utf8.RuneStart(a[head]) {
		head--
	}
	for tail < shorter-head && a[len(a)-1-tail] == b[len(b)-1-tail] {
		tail++
	}
	for tail > 0 && !utf8.RuneStart(a[len(a)-tail]) {
		tail--
	}
	return head, tail
}
