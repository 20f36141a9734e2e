package project

import (
	"path/filepath"
	"sync"
	"sync/atomic"

	"github.com/heitml-tools/heitml/internal/source"
)

// A stored is one reading of a file on disk. If the file does not tell its own
// encoding, its text depends on the snapshot that asks.
type stored struct {
	path string
	data string
	err  error

	own    *File // nil if the site decides
	asRead memo[source.Encoding, decoding]
	latest atomic.Pointer[File] // the last version made, or the one before this reading

	declaredOnce sync.Once
	declared     []source.Declaration

	asSeed seedFacts
}

type decoding struct {
	file *File
	err  error
}

func readStored(path string, previous *File) *stored {
	st := &stored{path: path}
	if st.data, st.err = source.ReadRaw(path); st.err != nil {
		return st
	}
	st.latest.Store(previous)
	enc, known := source.Detect(st.data)
	if !known && IsConfig(path) { // it cannot depend on what it says
		enc, known = source.Windows1252, true
	}
	if known {
		result := st.decode(enc)
		st.own, st.err = result.file, result.err
	}
	return st
}

func (st *stored) decode(enc source.Encoding) decoding {
	text, err := source.DecodeFile(st.data, enc)
	if err != nil {
		return decoding{err: source.NewFileError(st.path, err)}
	}
	file := successor(st.latest.Load(), st.path, text, enc)
	st.latest.Store(file)
	return decoding{file: file}
}

// Stored returns the bytes from which File decodes a file on disk. They are empty
// for a buffer, and for a file that cannot be read.
func (s *Snapshot) Stored(name string) string {
	if s.buffers[name] != nil || !filepath.IsAbs(name) {
		return ""
	}
	return s.disk.read(name).data
}

func (s *Snapshot) decoded(st *stored) (*File, error) {
	if st.own != nil || st.err != nil {
		return st.own, st.err
	}
	enc, _ := s.siteEncodingFor(st.data)
	result := st.asRead.get(enc, func() decoding { return st.decode(enc) })
	return result.file, result.err
}

// declarations needs no help from the site, whose encoding rests on it.
func (st *stored) declarations() []source.Declaration {
	if st.own != nil {
		return st.own.declarations()
	}
	st.declaredOnce.Do(func() { st.declared = source.Declarations(st.data) })
	return st.declared
}

func (f *File) declarations() []source.Declaration {
	f.declaredOnce.Do(func() { f.declared = source.Declarations(f.Text()) })
	return f.declared
}
