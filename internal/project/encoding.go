package project

// This file decides the encoding of a file that does not tell its own. Nothing
// here runs for a site whose files are all ASCII or UTF-8.

import (
	"cmp"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"github.com/heitml-tools/heitml/internal/parallel"
	"github.com/heitml-tools/heitml/internal/source"
)

// A Charset is an encoding that files of the site declare.
type Charset struct {
	Encoding source.Encoding
	File     string // the first, by name, that does
}

// SiteEncoding returns the encoding of what does not tell its own: the one in
// heitml.toml, else the only one of Charsets, else Windows-1252 as a guess.
// Unless it is configured, the first call reads all files of the site.
func (s *Snapshot) SiteEncoding() (enc source.Encoding, guessed bool) { return s.siteEncodingFor("") }

// siteEncodingFor is SiteEncoding without the answers that data refutes.
func (s *Snapshot) siteEncodingFor(data string) (enc source.Encoding, guessed bool) {
	if configured := s.Config().Encoding; configured != nil && configured.Fits(data) {
		return *configured, false
	}
	if declared := s.Charsets(); len(declared) == 1 && declared[0].Encoding.Fits(data) {
		return declared[0].Encoding, false
	}
	return source.Windows1252, true
}

// EncodingOf returns the encoding in which a file is stored on disk, whether or
// not it is open as a buffer. For ASCII and for a file that cannot be read, it
// is the one for letters yet to be added: what the file or the site names, else
// UTF-8. So guessed is true only if letters may be misread.
func (s *Snapshot) EncodingOf(name string) (enc source.Encoding, guessed bool) {
	st := &stored{}
	if filepath.IsAbs(name) {
		st = s.disk.read(name)
	}
	switch {
	case st.own == nil && !source.IsUTF8(st.data):
		return s.siteEncodingFor(st.data)
	case st.own != nil && (st.own.Encoding != source.UTF8 || !source.IsASCII(st.data) || IsConfig(name)):
		return st.own.Encoding, false
	case len(st.declarations()) > 0:
		return st.declarations()[0].Encoding, false
	}
	if enc, guessed := s.SiteEncoding(); !guessed {
		return enc, false
	}
	return source.UTF8, false
}

// EncodingDoubt says why the encoding of a file is a guess that the user should
// settle, or returns "". Windows-1252 in a site that declares nothing is none.
func (s *Snapshot) EncodingDoubt(name string) string {
	if !filepath.IsAbs(name) {
		return ""
	}
	st := s.disk.read(name)
	if st.own != nil || st.err != nil {
		return ""
	}
	if _, guessed := s.siteEncodingFor(st.data); !guessed {
		return ""
	}
	var declared []string
	for _, charset := range s.Charsets() {
		declared = append(declared, fmt.Sprintf("%s in %s", charset.Encoding.Label(), source.Relative(s.root, charset.File)))
	}
	switch {
	case s.Config().Encoding != nil:
		return "it is not in UTF-8, as " + ConfigName + " says; convert it, or set `encoding` there to the one that it is in"
	case len(declared) > 1:
		return "the site declares " + strings.Join(declared, ", ") + "; set `encoding` in " + ConfigName
	case len(declared) == 1:
		return "the site declares " + declared[0] + ", which this file is not in; convert it, or set `encoding` in " + ConfigName
	}
	return ""
}

// Decode returns the text of a file of this site that is not read through File,
// such as standard input. The error is that of source.DecodeFile.
func (s *Snapshot) Decode(data string) (text string, enc source.Encoding, err error) {
	enc, known := source.Detect(data)
	if !known {
		enc, _ = s.siteEncodingFor(data)
	}
	text, err = source.DecodeFile(data, enc)
	return text, enc, err
}

// ReadText reads a stream and decodes it as Decode does. The error is a
// *source.FileError with name as its path.
func (s *Snapshot) ReadText(name string, r io.Reader) (string, error) {
	data, err := source.ReadRawFrom(name, r)
	if err != nil {
		return "", err
	}
	text, _, err := s.Decode(data)
	if err != nil {
		return "", source.NewFileError(name, err)
	}
	return text, nil
}

// AsText returns a value from outside, such as a form field or text from a
// database, as UTF-8. What is not UTF-8 already is read in the site's encoding.
func (s *Snapshot) AsText(value string) string {
	if source.IsUTF8(value) {
		return value
	}
	enc, _ := s.siteEncodingFor(value)
	return strings.ToValidUTF8(enc.Decode(value), "\ufffd")
}

// foldEntry is source.FoldPath for a name on disk, which a copy of an old site
// may still have in the site's encoding.
func (s *Snapshot) foldEntry(entry fs.DirEntry) string {
	return source.FoldPath(s.AsText(entry.Name()))
}

// spellings returns the names in a folder that are name in any spelling or encoding.
func (s *Snapshot) spellings(list *listing, name string) []string {
	names := list.foldedMatches(name)
	if len(names) > 0 || source.IsASCII(name) {
		return names
	}
	folded := source.FoldPath(name)
	for _, entry := range list.entries {
		if !source.IsUTF8(entry.Name()) && s.foldEntry(entry) == folded {
			names = append(names, entry.Name())
		}
	}
	return names
}

// Charsets returns the encodings that the site's heitml files declare in meta
// elements or, if they declare none, its HTML files, sorted by label. Buffers
// count. The slice must not be changed.
func (s *Snapshot) Charsets() []Charset {
	s.charsetsOnce.Do(func() {
		s.layout.surveyOnce.Do(func() {
			s.layout.surveyed.Store(true)
			s.layout.survey = s.newSurvey()
		})
		found := s.layout.survey
		if s.charsets = s.charsetsOf(found.heitml()); len(s.charsets) == 0 {
			s.charsets = s.charsetsOf(found.html())
		}
		charsets := s.charsets // a pointer into s would keep it alive
		s.latestCharsets.Store(&charsets)
	})
	return s.charsets
}

// A survey has the files that may declare a charset, sorted: those on disk that
// do, and the buffers, which may start to at any keystroke.
type survey struct{ heitml, html func() []string }

func (s *Snapshot) newSurvey() *survey {
	var heitml, html []string
	for _, name := range s.Includable(filepath.Join(s.root, ConfigName)) {
		switch ext := strings.ToLower(filepath.Ext(name)); {
		case s.Ignored(name) || source.Within(s.root, name) && s.walk(s.root).passesOver(s.root, name):
		case IsSource(name):
			heitml = append(heitml, name)
		case ext == ".html" || ext == ".htm":
			html = append(html, name)
		}
	}
	// Not s itself, which the layout would keep alive with all its trees.
	d, buffers := s.disk, s.Buffers()
	return &survey{
		heitml: sync.OnceValue(func() []string { return d.declarers(heitml, buffers) }),
		html:   sync.OnceValue(func() []string { return d.declarers(html, buffers) }),
	}
}

func (d *disk) declarers(files, buffers []string) []string {
	parallel.Each(len(files), func(i int) {
		if !slices.Contains(buffers, files[i]) && len(d.read(files[i]).declarations()) == 0 {
			files[i] = ""
		}
	})
	return slices.DeleteFunc(files, func(name string) bool { return name == "" })
}

func (s *Snapshot) charsetsOf(files []string) []Charset {
	found := map[source.Encoding]Charset{}
	for _, name := range slices.Backward(files) {
		for _, declared := range s.declarationsOf(name) {
			found[declared.Encoding] = Charset{declared.Encoding, name}
		}
	}
	return slices.SortedFunc(maps.Values(found), func(a, b Charset) int { return cmp.Compare(a.Encoding.Label(), b.Encoding.Label()) })
}

func (s *Snapshot) declarationsOf(name string) []source.Declaration {
	if buffer := s.buffers[name]; buffer != nil {
		return buffer.declarations()
	}
	return s.disk.read(name).declarations()
}

// redeclares reports whether an edit changes charsets on which the layout may rest.
func (l *layout) redeclares(before, after *File) bool {
	return l.surveyed.Load() && !slices.EqualFunc(before.declarations(), after.declarations(), func(a, b source.Declaration) bool {
		return a.Encoding == b.Encoding
	})
}
