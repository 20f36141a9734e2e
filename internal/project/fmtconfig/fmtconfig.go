// Package fmtconfig decides how a file is formatted, so that heitmlfmt and the
// language server agree. heitml.toml wins over .editorconfig; an editor's own
// tab settings play no part.
package fmtconfig

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"mvdan.cc/editorconfig"

	"github.com/heitml-tools/heitml/fmtr"
	"github.com/heitml-tools/heitml/internal/project"
	"github.com/heitml-tools/heitml/internal/source"
)

// maxIndent is the widest indent_size that is followed.
const maxIndent = 16

// Settings say how one file is formatted.
type Settings struct {
	fmtr.Options
	Loader  fmtr.StyleLoader // the site, with its CSS
	Ignored bool             // the file is to be left as it is
}

// A Resolver finds settings. It reads each .editorconfig and style sheet once,
// so a server uses a new one for each request. The zero value is ready, and
// safe for concurrent use.
type Resolver struct {
	mu       sync.Mutex
	files    map[string]*editorconfig.File // by folder; nil where there is none
	patterns map[string]*regexp.Regexp
	site     *styledSite // of the latest snapshot
}

// For returns the settings for the file or buffer of that name. It fails if
// heitml.toml has a mistake or an .editorconfig cannot be read.
func (r *Resolver) For(snapshot *project.Snapshot, name string) (Settings, error) {
	if err := snapshot.ConfigErr(); err != nil {
		return Settings{}, err
	}
	path := name
	if !filepath.IsAbs(path) {
		path = filepath.Join(snapshot.Root(), "unnamed.hei")
	}
	section, err := r.editorConfig(path)
	if err != nil {
		return Settings{}, err
	}
	config := snapshot.Config().Format
	rel, inProject := snapshot.Rel(name)
	return Settings{
		Options: fmtr.Options{Indent: cmp.Or(config.Indent, indent(section)), KeepText: config.KeepText},
		Loader:  r.styled(snapshot),
		Ignored: project.IsBundled(name) || snapshot.Ignored(name) || inProject && config.Ignore.Match(rel) ||
			strings.EqualFold(section.Get("ignore"), "true"),
	}, nil
}

func (r *Resolver) styled(snapshot *project.Snapshot) *styledSite {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.site == nil || r.site.Snapshot != snapshot {
		r.site = newStyledSite(snapshot)
	}
	return r.site
}

// editorConfig does the search itself, so that the files may be in any of the
// encodings and line ends that pages may.
func (r *Resolver) editorConfig(path string) (editorconfig.Section, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.files == nil {
		r.files, r.patterns = map[string]*editorconfig.File{}, map[string]*regexp.Regexp{}
	}
	var section editorconfig.Section
	for below, dir := path, filepath.Dir(path); dir != below; below, dir = dir, filepath.Dir(dir) {
		file, err := r.fileIn(dir)
		if err == nil && file != nil {
			err = r.addProperties(&section, file, strings.TrimLeft(path[len(dir):], `/\`))
		}
		if err != nil {
			return section, source.NewFileError(project.Display(filepath.Join(dir, editorconfig.DefaultName)), err)
		}
		if file != nil && file.Root {
			break
		}
	}
	return section, nil
}

func (r *Resolver) fileIn(dir string) (*editorconfig.File, error) {
	if file, ok := r.files[dir]; ok {
		return file, nil
	}
	var file *editorconfig.File
	text, _, err := source.ReadFile(filepath.Join(dir, editorconfig.DefaultName))
	if err == nil {
		file, err = editorconfig.Parse(strings.NewReader(sectionForEachKey(text)))
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	r.files[dir] = file
	return file, nil
}

// sectionForEachKey repeats a section's heading before each of its lines. The last of a
// repeated key must win; the library takes the first in a section, but the last section.
func sectionForEachKey(text string) string {
	var out strings.Builder
	heading := ""
	for line := range strings.FieldsFuncSeq(text, func(r rune) bool { return r == '\r' || r == '\n' }) {
		if strings.HasPrefix(strings.TrimSpace(line), "[") {
			heading = line + "\n"
		}
		out.WriteString(heading + line + "\n")
	}
	return out.String()
}

func (r *Resolver) addProperties(to *editorconfig.Section, file *editorconfig.File, rel string) (err error) {
	defer func() { // the library panics on a malformed pattern
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the name of a section is not a valid pattern: %v", cause)
		}
	}()
	to.Add(file.Filter(rel, nil, r.patterns).Properties...)
	return nil
}

func indent(section editorconfig.Section) string {
	if strings.EqualFold(section.Get("indent_style"), "tab") {
		return "\t"
	}
	size := section.IndentSize()
	if section.Get("indent_size") == "tab" {
		size, _ = strconv.Atoi(section.Get("tab_width"))
	}
	if 0 < size && size <= maxIndent {
		return strings.Repeat(" ", size)
	}
	return ""
}
