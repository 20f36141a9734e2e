package link

// This file decides which files a dynamic include can name.

import (
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/heitml-tools/heitml/internal/source"
	"github.com/heitml-tools/heitml/syntax"
)

// A Search is how a site finds included files, as a project's snapshot does
// for the interpreter.
type Search interface {
	// SearchFolders returns the folders in which the includes of a file are sought.
	SearchFolders(from string) []string
	// Resolve returns the file that the file called from gets by including name.
	Resolve(from, name string) (string, error)
}

// A DynamicInclude is what the text of <include>…</include> tells of its file.
// A computed part may be any text, folders too, but is taken not to climb with
// ".." out of a folder that the fixed text before it names.
type DynamicInclude struct {
	search   Search
	from     string
	fixed    []string // the files of the spellings without a computed part
	patterns []pathPattern
	missing  bool
}

// A pathPattern matches the folded paths that one spelling means in one folder.
type pathPattern struct {
	*regexp.Regexp
	folder string // "" if the spelling does not start from a known one
}

// NewDynamicInclude reads an IncludeBlock node. With a nil search, any folder
// may be one that is searched.
func NewDynamicInclude(n syntax.Node, search Search) *DynamicInclude {
	d := &DynamicInclude{search: search, from: n.Tree().Name()}
	for _, spelling := range spellingsOf(n.Body()) {
		d.add(strings.ReplaceAll(trimSpelling(spelling), `\`, "/"))
	}
	return d
}

func (d *DynamicInclude) add(spelling string) {
	switch {
	case d.search == nil:
		d.patterns = append(d.patterns, pathPattern{Regexp: compilePath(computed + "/" + spelling)})
	case !strings.Contains(spelling, computed):
		if file, err := d.search.Resolve(d.from, spelling); err == nil {
			d.fixed = append(d.fixed, file)
		} else {
			d.missing = true
		}
	case source.IsAbsolute(spelling):
		d.patterns = append(d.patterns, pathPattern{Regexp: compilePath(spelling)})
	default:
		for _, folder := range d.search.SearchFolders(d.from) {
			path := spelling
			if !strings.HasPrefix(spelling, computed) {
				path = filepath.ToSlash(folder) + "/" + spelling
			}
			d.patterns = append(d.patterns, pathPattern{compilePath(path), folder})
		}
	}
}

// IsMissingFile reports whether the include spells out a file that cannot be found.
func (d *DynamicInclude) IsMissingFile() bool { return d.missing }

// MayName reports whether some run of the include may read the file.
func (d *DynamicInclude) MayName(file string) bool {
	if slices.Contains(d.fixed, file) {
		return true
	}
	path := "/" + strings.TrimPrefix(source.FoldPath(filepath.ToSlash(file)), "/")
	return slices.ContainsFunc(d.patterns, func(p pathPattern) bool {
		return p.MatchString(path) && d.reaches(p.folder, file)
	})
}

// Files returns, sorted, the files that the include spells out, and those of
// the candidates that it may name.
func (d *DynamicInclude) Files(candidates []string) []string {
	files := slices.Clone(d.fixed)
	for _, file := range candidates {
		if d.MayName(file) {
			files = append(files, file)
		}
	}
	slices.Sort(files)
	return slices.Compact(files)
}

// reaches is false if the name that a file has in a folder is forbidden, or
// finds another file in a folder that is searched earlier.
func (d *DynamicInclude) reaches(folder, file string) bool {
	if folder == "" {
		return true
	}
	name, err := filepath.Rel(folder, file)
	if err != nil {
		return false
	}
	found, err := d.search.Resolve(d.from, filepath.ToSlash(name))
	return err == nil && found == file
}

// compilePath returns the expression for what a slashed spelling matches, in
// folded paths that start with a slash.
func compilePath(spelling string) *regexp.Regexp {
	var expr strings.Builder
	for _, part := range cleanParts(source.FoldPath(spelling)) {
		if strings.Trim(part, computed) == "" {
			expr.WriteString("(?:/.*)?") // it may be empty or "."
			continue
		}
		expr.WriteString("/" + strings.ReplaceAll(regexp.QuoteMeta(part), computed, ".*"))
	}
	return regexp.MustCompile("(?s)^" + expr.String() + "$")
}

// cleanParts splits a spelling at its slashes and resolves "." and "..". Where
// dots meet a computed part, nothing is known of the folder so far.
func cleanParts(spelling string) (parts []string) {
	all := strings.Split(spelling, "/")
	for i, part := range all {
		last := len(parts) - 1
		switch {
		case part == "" || part == ".":
		case part == ".." && last >= 0 && strings.Contains(parts[last], computed), i < len(all)-1 && mayBeDots(part):
			parts = []string{computed}
		case part == "..":
			parts = parts[:max(last, 0)]
		default:
			parts = append(parts, part)
		}
	}
	return parts
}

// mayBeDots reports whether the fixed dots of a part with computed text may belong to a "." or "..".
func mayBeDots(part string) bool {
	if !strings.Contains(part, computed) {
		return false
	}
	isDotted := strings.Contains(part, ".") && strings.Trim(part, "."+computed) == ""
	return isDotted || strings.HasSuffix(part, computed+".") || strings.HasSuffix(part, computed+"..")
}
